//! Decides what the road worker does next. Edits never call it: it sees what the document lacks.

use echoroute_editor::Source;
use echoroute_model::{Point, Shapes};
use futures::future::{AbortHandle, Abortable};
use leptos::prelude::*;
use leptos::task::spawn_local;

use super::StreetMap;
use super::jobs::Job;
use super::worker::FAILURE;
use crate::search::Start;
use crate::state::App;

/// Shapes are found in batches, so that an edit never waits long for its turn.
const MOST_LEGS_AT_ONCE: usize = 200;

#[derive(Clone)]
pub struct Running {
    /// `None` for a job that is too quick or too slight to mention.
    pub label: Option<String>,
    /// Reading an extract is for no document in particular.
    pub is_for_document: bool,
    abort: AbortHandle,
}

/// Why nothing is being measured.
#[derive(Clone, PartialEq)]
pub enum Halt {
    Cancelled,
    Failed(String),
}

impl App {
    pub(super) fn keep_measured(self) {
        let roads = self.roads;
        // A failure may be the fault of a place, so an edit is a reason to try again.
        Effect::new(move || {
            drop(self.problem.read());
            if matches!(*roads.halt.read_untracked(), Some(Halt::Failed(_))) {
                roads.halt.set(None);
            }
        });
        Effect::new(move |before: Option<(u32, Option<Source>)>| {
            let (opened, source) = (self.opened.get(), self.source.get());
            if let Some(before) = before.filter(|old| old.0 != opened || old.1 != source) {
                untrack(|| self.start_afresh(before.1 != source));
            }
            if roads.next_search.read().is_some() && !self.is_measuring() {
                let start = roads.next_search.write().take();
                let is_measured = self.unmeasured.get() == 0;
                start.filter(|_| is_measured).inspect(|&start| untrack(|| self.solve(start)));
            }
            if roads.running.read().is_none() {
                match &source {
                    Some(source) => {
                        self.next_job(source).into_iter().for_each(|job| self.start(job))
                    }
                    None => roads.worker.set_value(None),
                }
            }
            (opened, source)
        });
    }

    /// Forgets what was under way for another document, or for another source.
    fn start_afresh(self, has_other_source: bool) {
        let roads = self.roads;
        if roads.running.read().as_ref().is_some_and(|running| running.is_for_document) {
            self.abort();
        }
        roads.halt.set(None);
        roads.next_search.set(None);
        roads.wants_pharmacies.set(false);
        if has_other_source {
            roads.shapes.set(Shapes::default());
            roads.detail.set(None);
        }
    }

    fn next_job(self, source: &Source) -> Option<Job> {
        let (roads, source) = (self.roads, source.clone());
        if roads.wants_pharmacies.get() {
            return Some(Job::Pharmacies(source));
        }
        if roads.halt.read().is_some() {
            return None;
        }
        let (is_server, map) = (matches!(source, Source::Server { .. }), self.street_map());
        if !is_server && map.is_none() {
            return Some(Job::Open(source));
        }
        let detailed = roads.detail.read().as_ref().map(|detail| detail.within);
        if map.is_some_and(|map| !map.overview.is_complete)
            && let Some(view) = roads.view.get().filter(|&view| Some(view) != detailed)
        {
            return Some(Job::Detail(source, view));
        }
        if self.unmeasured.get() > 0 {
            return Some(Job::Measure(source));
        }
        // A server is spared the many plans that a search passes through.
        if is_server && self.runs.is_under_way() {
            return None;
        }
        let mut legs = self.legs_without_shape();
        legs.truncate(MOST_LEGS_AT_ONCE);
        (!legs.is_empty()).then_some(Job::Shapes(source, legs))
    }

    pub(super) fn start(self, job: Job) {
        let (roads, (abort, registration)) = (self.roads, AbortHandle::new_pair());
        let is_for_document = !matches!(job, Job::Read(_));
        roads.share.set(None);
        roads.running.set(Some(Running { label: job.label(), is_for_document, abort }));
        spawn_local(async move {
            let Ok(outcome) = Abortable::new(self.carry_out(job), registration).await else {
                return;
            };
            if let Err(cause) = outcome {
                if cause == FAILURE {
                    roads.worker.set_value(None);
                }
                roads.halt.set(Some(Halt::Failed(cause)));
            }
            roads.running.set(None);
        });
    }

    /// Ends the running job, if there is one. The next starts a new worker.
    pub(super) fn abort(self) {
        if let Some(running) = self.roads.running.get_untracked() {
            running.abort.abort();
            self.roads.worker.set_value(None);
            self.roads.running.set(None);
        }
    }

    pub(super) fn cancel_road_work(self) {
        let running = self.roads.running.get_untracked();
        if running.is_some_and(|running| running.is_for_document) {
            self.roads.halt.set(Some(Halt::Cancelled));
        }
        self.roads.wants_pharmacies.set(false);
        self.abort();
    }

    /// The streets that the document is planned on, once they are open.
    pub fn street_map(self) -> Option<StreetMap> {
        let source = self.source.get()?;
        self.roads.map.get().filter(|map| map.source == source)
    }

    /// Whether some trips are estimates that are about to be replaced.
    pub(super) fn is_measuring(self) -> bool {
        self.unmeasured.get() > 0 && self.roads.halt.read().is_none()
    }

    /// Whether the plan's times or lines are about to become better known.
    pub fn awaits_roads(self) -> bool {
        let is_at_work = self.source.read().is_some() && self.roads.halt.read().is_none();
        is_at_work && (self.unmeasured.get() > 0 || !self.legs_without_shape().is_empty())
    }

    /// Returns whether the search has to wait. If so, it starts by itself.
    pub fn solve_once_measured(self, start: Start) -> bool {
        let waits = untrack(|| self.is_measuring());
        if waits {
            self.roads.next_search.set(Some(start));
        }
        waits
    }

    /// Whether travel comes from a matrix that can't follow a place to a new position.
    pub fn has_fixed_matrix(self) -> bool {
        self.problem.read().matrix.is_some() && self.source.read().is_none()
    }

    /// The ends of each leg of the plan.
    pub fn legs(self) -> Vec<[Point; 2]> {
        self.plan.get().map(|plan| plan.legs(&self.problem.get())).unwrap_or_default()
    }

    fn legs_without_shape(self) -> Vec<[Point; 2]> {
        self.roads.shapes.read().missing(&self.legs())
    }
}
