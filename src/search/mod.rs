//! Running searches in web workers.

use std::sync::Arc;

use echoroute_editor::Changes;
use echoroute_model::Plan;
use leptos::prelude::*;

use crate::convergence::History;
use crate::state::App;

pub enum Start {
    Afresh,
    FromPlan,
}

#[derive(Clone)]
pub struct Replanned {
    pub plan: Arc<Plan>,
    pub changes: Changes,
    pub cost_change: f64,
}

#[derive(Clone, Copy, Default)]
pub struct Runs {
    pub history: RwSignal<History>,
    pub replanned: RwSignal<Option<Replanned>>,
}

impl Runs {
    pub fn is_under_way(self) -> bool {
        false
    }

    pub fn forget(self) {}
}

impl App {
    pub fn solve(self, _start: Start) {}

    pub fn stop_search(self) {}
}

#[component]
pub fn RunControls() -> impl IntoView {}

#[component]
pub fn RunStatus() -> impl IntoView {}
