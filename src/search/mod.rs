//! Running searches in web workers, and their controls.

mod controls;
mod job;
mod optimum;
mod pool;
#[path = "../bin/search_worker/protocol.rs"]
pub mod protocol;
mod runner;
mod settings;
mod status;

use std::sync::Arc;

use echoroute_editor::Changes;
use echoroute_model::{Plan, Problem};
use echoroute_solver::Run;
use leptos::prelude::*;

pub use self::controls::RunControls;
pub use self::job::{Record, job_for, usual_workers};
use self::pool::Standby;
pub use self::pool::{Pool, STALE};
pub use self::protocol::Sample;
pub use self::settings::{LimitFields, ParameterFields, chosen_algorithm};
pub use self::status::RunStatus;
use crate::convergence::Course;

/// What a search begins with.
#[derive(Clone, Copy, PartialEq)]
pub enum Start {
    /// Only the locked routes and pinned stops of the plan.
    Afresh,
    FromPlan,
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
enum Phase {
    #[default]
    Idle,
    Running,
    Paused,
}

/// How far the search under way has come.
#[derive(Clone)]
struct Progress {
    run: Run,
    /// From 0 to 1.
    share: f64,
    seconds: f64,
    moves: u64,
    is_optimal: bool,
}

/// What a re-plan did.
#[derive(Clone)]
pub struct Replanned {
    pub plan: Arc<Plan>,
    pub changes: Changes,
    pub cost_change: f64,
}

struct Active {
    pool: Pool,
    /// The plan and its cost before a re-plan.
    before: Option<(Arc<Plan>, f64)>,
}

/// The search under way, and what is left of the last one.
#[derive(Clone, Copy, Default)]
pub struct Runs {
    pub course: Course,
    /// What the last search was given. The open problem may have been edited since.
    pub problem: RwSignal<Option<Arc<Problem>>>,
    pub replanned: RwSignal<Option<Replanned>>,
    phase: RwSignal<Phase>,
    /// `None` until the first plan.
    progress: RwSignal<Option<Progress>>,
    /// The plan that the last search started from. Repeating it needs that too.
    start: StoredValue<Option<Arc<Plan>>>,
    active: StoredValue<Option<Active>, LocalStorage>,
    standby: StoredValue<Option<Standby>, LocalStorage>,
}

impl Runs {
    /// Running or paused.
    pub fn is_under_way(self) -> bool {
        self.phase.get() != Phase::Idle
    }

    /// Ends any search without a word, and forgets the last one.
    pub fn forget(self) {
        self.end();
        self.course.clear();
        self.problem.set(None);
        self.progress.set(None);
        self.replanned.set(None);
    }

    fn end(self) -> Option<Active> {
        let active = self.active.write_value().take()?;
        self.phase.set(Phase::Idle);
        self.warm_up();
        Some(active)
    }

    /// The first screen does without the worker. It is fetched at the first sign of a user.
    fn warm_up_on_first_use(self) {
        let is_due = StoredValue::new(true);
        for event in ["pointerover", "keydown", "input", "dragenter"] {
            window_event_listener_untyped(event, move |_| {
                if std::mem::take(&mut *is_due.write_value()) && !self.is_under_way() {
                    self.warm_up();
                }
            });
        }
    }

    fn warm_up(self) {
        self.standby.set_value(Standby::start());
    }
}
