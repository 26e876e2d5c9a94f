//! What a document holds at one moment.

use std::sync::Arc;

use echoroute_model::{Plan, Problem};

use crate::survey::Survey;

/// A document without its history. Clones share their large parts.
#[derive(Clone, Debug, PartialEq)]
pub struct Contents {
    pub(crate) problem: Arc<Problem>,
    pub(crate) planned: Option<Planned>,
    pub(crate) survey: Option<Arc<Survey>>,
    pub(crate) scenarios: Arc<Vec<Scenario>>,
}

impl Contents {
    pub fn problem(&self) -> &Arc<Problem> {
        &self.problem
    }

    pub fn plan(&self) -> Option<&Arc<Plan>> {
        self.planned.as_ref().map(|planned| &planned.plan)
    }

    pub(crate) fn as_scenario(&self, name: String) -> Scenario {
        let Self { problem, planned, survey, .. } = self.clone();
        Scenario { name, problem, planned, survey }
    }

    pub(crate) fn mark_out_of_date(&mut self) {
        if let Some(planned) = &mut self.planned {
            (planned.out_of_date, planned.run) = (true, None);
        }
    }

    /// Whether the two share every part, which unlike `==` takes no time.
    pub fn is_same_as(&self, other: &Self) -> bool {
        let identity = |contents: &Self| {
            let planned = contents.planned.as_ref();
            let planned = planned.map(|planned| (Arc::as_ptr(&planned.plan), planned.out_of_date));
            let survey = contents.survey.as_ref().map(Arc::as_ptr);
            (Arc::as_ptr(&contents.problem), planned, survey, Arc::as_ptr(&contents.scenarios))
        };
        identity(self) == identity(other)
    }
}

/// A plan, free of empty routes, with what the document knows about it.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Planned {
    pub plan: Arc<Plan>,
    /// One for each route.
    pub colours: Vec<u32>,
    pub out_of_date: bool,
    pub run: Option<Arc<serde_json::Value>>,
}

impl Planned {
    pub fn plan_mut(&mut self) -> &mut Plan {
        Arc::make_mut(&mut self.plan)
    }

    pub fn drop_empty_routes(&mut self) {
        if self.plan.routes.iter().any(|route| route.stops.is_empty()) {
            let mut kept = self.plan.routes.iter().map(|route| !route.stops.is_empty());
            self.colours.retain(|_| kept.next().unwrap_or(false));
            self.plan_mut().routes.retain(|route| !route.stops.is_empty());
        }
    }
}

/// A problem and its plan, kept under a name.
#[derive(Clone, Debug, PartialEq)]
pub struct Scenario {
    pub(crate) name: String,
    pub(crate) problem: Arc<Problem>,
    pub(crate) planned: Option<Planned>,
    pub(crate) survey: Option<Arc<Survey>>,
}

impl Scenario {
    pub fn name(&self) -> &str {
        &self.name
    }

    pub fn problem(&self) -> &Arc<Problem> {
        &self.problem
    }

    pub fn plan(&self) -> Option<&Arc<Plan>> {
        self.planned.as_ref().map(|planned| &planned.plan)
    }

    pub fn colours(&self) -> &[u32] {
        self.planned.as_ref().map_or(&[], |planned| &planned.colours)
    }

    pub fn is_out_of_date(&self) -> bool {
        self.planned.as_ref().is_some_and(|planned| planned.out_of_date)
    }
}
