//! A search from its start to its end. Each better plan goes into the document as it comes, so
//! stopping, a crash and a reload all keep the best so far.

use std::rc::Rc;
use std::sync::Arc;

use echoroute_editor::{Command, Document, changes_between};
use echoroute_model::Plan;
use leptos::prelude::*;

use super::job::{Record, held_part, in_order_of, job_for, repeating};
use super::pool::{Pool, STALE};
use super::protocol::{Reply, Request, Snapshot};
use super::{Active, Phase, Progress, Replanned, Start};
use crate::state::{App, RunSettings};

const NOT_STARTED: &str = "The search could not start";
const FAILED: &str = "The search failed";

impl App {
    pub fn solve(self, start: Start) {
        if self.runs.phase.get_untracked() != Phase::Idle || self.solve_once_measured(start) {
            return;
        }
        let (plan, report) = (self.plan.get_untracked(), self.report.get_untracked());
        let (from, before) = match start {
            Start::Afresh => (plan.as_deref().and_then(held_part).map(Arc::new), None),
            Start::FromPlan => (plan.clone(), plan.zip(report.map(|report| report.cost))),
        };
        self.launch(&self.settings.get_untracked(), from, before);
    }

    /// The search that made the plan on show.
    pub(super) fn run_record(self) -> Option<Record> {
        serde_json::from_value(self.document.read().run()?.clone()).ok()
    }

    /// The settings that make the plan on show again from the problem alone, if there are any.
    pub fn repeat_settings(self) -> Option<RunSettings> {
        self.run_record().filter(|record| !record.warm_start).map(|record| repeating(&record.run))
    }

    /// A run that started from a plan can be repeated only while that plan is remembered.
    pub(super) fn can_repeat(self, record: &Record) -> bool {
        let is_last = |last: &Progress| last.run == record.run;
        !record.warm_start || self.runs.progress.read().as_ref().is_some_and(is_last)
    }

    pub(super) fn repeat(self, record: &Record) {
        let from = self.runs.start.get_value().filter(|_| record.warm_start);
        self.launch(&repeating(&record.run), from, None);
    }

    fn launch(
        self,
        settings: &RunSettings,
        start: Option<Arc<Plan>>,
        before: Option<(Arc<Plan>, f64)>,
    ) {
        let (runs, problem) = (self.runs, self.problem.get_untracked());
        let pool = job_for(problem.clone(), settings, start.clone()).and_then(|job| {
            let standby = runs.standby.write_value().take();
            Pool::start(job, &Request::Lead, standby, Rc::new(move |reply| self.hear(reply)))
        });
        match pool {
            Err(cause) => self.messages.error(NOT_STARTED, cause),
            Ok(pool) => {
                self.messages.dismiss_titled(&[NOT_STARTED, FAILED]);
                runs.forget();
                runs.problem.set(Some(problem));
                runs.start.set_value(start);
                runs.active.set_value(Some(Active { pool, before }));
                runs.phase.set(Phase::Running);
            }
        }
    }

    pub(super) fn pause_or_resume(self) {
        let (request, phase) = match self.runs.phase.get_untracked() {
            Phase::Idle => return,
            Phase::Running => (Request::Pause, Phase::Paused),
            Phase::Paused => (Request::Resume, Phase::Running),
        };
        if self
            .runs
            .active
            .read_value()
            .as_ref()
            .is_some_and(|active| active.pool.tell_lead(&request).is_ok())
        {
            self.runs.phase.set(phase);
        }
    }

    /// Ends the search under way, if there is one, with the last plan that it reported.
    pub fn stop_search(self) {
        let Some(Active { before, .. }) = self.runs.end() else { return };
        let has_reported = self.runs.progress.read_untracked().is_some();
        let Some(plan) = self.plan.get_untracked().filter(|_| has_reported) else { return };
        self.show(Plan::clone(&plan));
        self.change(Document::end_gesture);
        if let (Some((old, old_cost)), Some(plan), Some(report)) =
            (before, self.plan.get_untracked(), self.report.get_untracked())
        {
            let (changes, cost_change) = (changes_between(&old, &plan), report.cost - old_cost);
            self.runs.replanned.set(Some(Replanned { plan, changes, cost_change }));
        }
    }

    fn hear(self, reply: Reply) {
        let (title, detail) = match reply {
            Reply::Progress(snapshot) => return self.take_in(*snapshot),
            Reply::Refused(cause) => (NOT_STARTED, cause),
            Reply::Stale | Reply::Frame(_) | Reply::Trial(_) => (NOT_STARTED, STALE.to_owned()),
            Reply::Crashed(cause) if self.runs.progress.read_untracked().is_some() => (
                FAILED,
                format!(
                    "A worker crashed. The best plan so far is kept, and Re-plan goes on from it.\n{cause}"
                ),
            ),
            Reply::Crashed(cause) => (
                FAILED,
                format!(
                    "A worker failed before the first plan. Check the connection, then try again or reload the page.\n{cause}"
                ),
            ),
        };
        self.stop_search();
        self.messages.error(title, detail);
    }

    fn take_in(self, Snapshot { status, samples, plan, is_final }: Snapshot) {
        let seconds = samples.last().map_or(0.0, |sample| sample.seconds);
        self.runs.course.extend(samples);
        let progress = Progress {
            run: status.run,
            share: status.progress,
            seconds,
            moves: status.moves,
            is_optimal: status.is_optimal,
        };
        self.runs.progress.set(Some(progress));
        if let Some(plan) = plan {
            self.show(match self.runs.start.get_value() {
                Some(start) => in_order_of(&start, plan),
                None => plan,
            });
        }
        if is_final {
            self.stop_search();
        }
    }

    /// All the plans of one search are one step of undo.
    fn show(self, plan: Plan) {
        let warm_start = self.runs.start.read_value().is_some();
        let record = self
            .runs
            .progress
            .get_untracked()
            .map(|progress| Record { run: progress.run, warm_start });
        let run = record.and_then(|record| serde_json::to_value(record).ok());
        if let Err(refusal) =
            self.change(|document| document.apply_in_gesture(Command::SetPlan { plan, run }))
        {
            self.messages.error(FAILED, refusal.to_string());
        }
    }
}
