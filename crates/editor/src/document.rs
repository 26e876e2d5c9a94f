//! The open problem with its plan, scenarios and history.

use std::mem::{Discriminant, discriminant};
use std::sync::{Arc, OnceLock};

use echoroute_model::{Plan, Problem, Report, check};

use crate::history::History;
use crate::{Applied, Command, Contents, Measurement, Refusal, Scenario, edit, survey};

/// Its problem never has [`Problem::faults`], and its plan never has an empty route.
#[derive(Clone, Debug)]
pub struct Document {
    contents: Contents,
    report: OnceLock<Arc<Report>>,
    history: History,
    /// The kind of command that is being merged into the last step of undo.
    gesture: Option<Discriminant<Command>>,
}

impl Document {
    /// The problem must be free of [`Problem::faults`].
    pub fn new(problem: impl Into<Arc<Problem>>) -> Self {
        let problem = problem.into();
        Contents { problem, planned: None, survey: None, scenarios: Arc::default() }.into()
    }

    pub fn contents(&self) -> &Contents {
        &self.contents
    }

    pub fn problem(&self) -> &Arc<Problem> {
        self.contents.problem()
    }

    pub fn plan(&self) -> Option<&Arc<Plan>> {
        self.contents.plan()
    }

    /// The plan, checked against the problem as it is now. Its routes are the plan's.
    pub fn report(&self) -> Option<&Arc<Report>> {
        let plan = self.plan()?;
        Some(self.report.get_or_init(|| Arc::new(check(self.problem(), plan))))
    }

    /// A small number for each route, which no other has and which follows it from plan to plan.
    pub fn colours(&self) -> &[u32] {
        self.contents.planned.as_ref().map_or(&[], |planned| &planned.colours)
    }

    /// The search that made the plan, until the plan or the problem is edited.
    pub fn run(&self) -> Option<&serde_json::Value> {
        self.contents.planned.as_ref()?.run.as_deref()
    }

    /// Whether the problem has changed, in more than names, since the plan was made.
    pub fn is_out_of_date(&self) -> bool {
        self.contents.planned.as_ref().is_some_and(|planned| planned.out_of_date)
    }

    pub fn scenarios(&self) -> &Arc<Vec<Scenario>> {
        &self.contents.scenarios
    }

    /// The problem and plan as they are now, to compare with the scenarios.
    pub fn as_scenario(&self, name: &str) -> Scenario {
        self.contents.as_scenario(name.to_owned())
    }

    /// Carries out a command as one step of undo. One that changes nothing makes no step.
    pub fn apply(&mut self, command: Command) -> Result<Applied, Refusal> {
        self.end_gesture();
        let applied = self.apply_in_gesture(command);
        self.end_gesture();
        applied
    }

    /// Like [`apply`](Self::apply), but commands of one kind in a row share a step of undo until
    /// the gesture ends: the positions of a drag, or the plans of a search.
    pub fn apply_in_gesture(&mut self, command: Command) -> Result<Applied, Refusal> {
        let (label, kind) = (command.label(), discriminant(&command));
        let mut contents = self.contents.clone();
        let applied = edit::carry_out(&mut contents, command)?;
        let is_unchanged = Arc::ptr_eq(&contents.problem, &self.contents.problem)
            && Arc::ptr_eq(&contents.scenarios, &self.contents.scenarios)
            && contents.planned == self.contents.planned
            && contents.survey == self.contents.survey;
        if !is_unchanged {
            let before = std::mem::replace(&mut self.contents, contents);
            if self.gesture.replace(kind) != Some(kind) {
                self.history.record(label, before, &self.contents);
            }
            self.report.take();
        }
        Ok(applied)
    }

    /// Fills in the trips of unmeasured places. It completes the edit that made them so, and is no
    /// step of undo.
    pub fn take_measurement(&mut self, measurement: Measurement) {
        if survey::take(&mut self.contents, measurement) {
            self.report.take();
        }
    }

    pub fn end_gesture(&mut self) {
        self.gesture = None;
    }

    /// Takes back the gesture under way, if there is one.
    pub fn cancel_gesture(&mut self) {
        if self.gesture.is_some() {
            self.undo();
            self.history.forget_redo();
        }
    }

    /// Returns the label of the command undone.
    pub fn undo(&mut self) -> Option<&'static str> {
        self.end_gesture();
        self.report.take();
        self.history.undo(&mut self.contents)
    }

    pub fn redo(&mut self) -> Option<&'static str> {
        self.end_gesture();
        self.report.take();
        self.history.redo(&mut self.contents)
    }

    pub fn undo_label(&self) -> Option<&'static str> {
        self.history.undo_label()
    }

    pub fn redo_label(&self) -> Option<&'static str> {
        self.history.redo_label()
    }
}

impl From<Contents> for Document {
    fn from(contents: Contents) -> Self {
        Self { contents, report: OnceLock::new(), history: History::default(), gesture: None }
    }
}
