//! What the page and its search workers say to each other.

use std::sync::Arc;

use echoroute_model::{Plan, Problem};
use echoroute_solver::{Settings, Status};
use serde::{Deserialize, Serialize};

#[derive(Clone, Serialize, Deserialize)]
pub struct Job {
    pub problem: Arc<Problem>,
    pub settings: Settings,
    pub start: Option<Arc<Plan>>,
}

#[derive(Serialize, Deserialize)]
pub enum Request {
    /// Goes to every worker first.
    Prepare(Box<Job>),
    /// Run the search. A port to each helper comes with the message.
    Lead,
    /// Carry out the orders that arrive on the port that comes with the message.
    Help {
        index: u32,
    },
    Pause,
    Resume,
}

#[derive(Serialize, Deserialize)]
pub enum Reply {
    Progress(Box<Snapshot>),
    /// The solver won't take the job, for this reason.
    Refused(String),
    Crashed(String),
    /// The worker is of another build than the page.
    Stale,
}

#[derive(Serialize, Deserialize)]
pub struct Snapshot {
    pub status: Status,
    /// Those taken since the last snapshot, ending with one taken now.
    pub samples: Vec<Sample>,
    /// The best plan, if it has changed since the last snapshot.
    pub plan: Option<Plan>,
    pub is_final: bool,
}

/// A point of the convergence chart.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Sample {
    /// Time spent searching, without pauses.
    pub seconds: f64,
    pub iterations: u32,
    /// The population's best, average and worst cost.
    pub costs: [f64; 3],
}
