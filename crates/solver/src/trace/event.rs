//! What can happen in a search.

use serde::{Deserialize, Serialize};

use super::Operator;
use crate::insertion::Placement;
use crate::solution::{Score, Solution};

/// How far to go: to the next event that ends one of these, or something larger.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Stride {
    #[default]
    Event,
    Move,
    Bat,
    Iteration,
}

/// How good a plan is. Serving stops comes before cost.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Grade {
    /// In the tuned algorithm, with any fine for overloading.
    pub cost: f64,
    /// Stops that no vehicle could serve even alone aren't counted.
    pub left_out: u32,
}

impl Grade {
    pub(crate) fn of(score: &Score) -> Self {
        Self { cost: score.cost, left_out: score.missing.iter().sum() }
    }

    pub(crate) fn charged(solution: &Solution) -> Self {
        Self { cost: solution.charge(), ..Self::of(&solution.score) }
    }
}

/// One step of the pseudocode, just carried out.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub enum Event {
    /// There is only a quick first plan.
    #[default]
    Started,
    /// A bat has its first plan.
    Hatched,
    /// The first iteration can begin.
    SwarmReady,
    /// `chance` is the operator's share of the roulette.
    Removed {
        operator: Operator,
        chance: f64,
    },
    /// [`Tracer::inserted`](super::Tracer::inserted) is the stop, and `price` what it added.
    Inserted {
        price: f64,
        opening: Opening,
    },
    IterationEnded,

    /// As published: each move of the flight will remove so many stops.
    DrewFrequency {
        stops: usize,
    },
    /// As published: from 2 to `most`, the bat differing from the leader in `difference` arcs.
    DrewVelocity {
        difference: usize,
        most: usize,
    },
    /// As published: the `number`th move of a flight is made.
    Moved {
        number: usize,
        before: Grade,
        is_flight_best: bool,
    },
    /// As published: the flight's best plan is held against the bat's `own`.
    Rewarded {
        operator: Operator,
        own: Grade,
        gain: Option<f64>,
    },
    /// As published: the flight's best plan is offered to the bat's memory.
    Remembered {
        is_kept: bool,
    },
    /// As published: the draw was above the pulse rate, so the bat takes up a plan from memory.
    Recalled {
        draw: f64,
    },
    /// As published: the move on the plan from memory is made.
    MovedLocally {
        own: Grade,
        is_adopted: bool,
    },
    /// As published: the draw was under the pulse rate, so the bat takes its flight's best.
    Adopted {
        draw: f64,
        own: Grade,
    },
    /// As published: the bat is held against the `leader` until now.
    Challenged {
        draw: f64,
        leader: Grade,
        is_better: bool,
        leads: bool,
    },
    /// As published: the bat has a new loudness and pulse rate in place of these.
    Quietened {
        loudness: f64,
        pulse_rate: f64,
    },

    /// Tuned: a flight begins.
    TookOff,
    /// Tuned: the coming move is kept if it costs no more than this.
    DrewLimit {
        limit: f64,
    },
    /// Tuned: a ruined route is changed before it is refilled.
    Reshaped(Reshape),
    /// Tuned: the plan in hand is the move's result, before any undoing.
    Judged {
        before: Grade,
        limit: f64,
        verdict: Verdict,
    },
    /// Tuned: a flight ends, and the best plan that the bat has held is offered to the memory.
    Landed {
        moves: u64,
        record: Grade,
        is_kept: bool,
    },
    /// Tuned: the bats are sorted by standing, and the operators have new weights.
    Ranked,
    /// Tuned: whether the worst bat restarts, and from what.
    Pulsed {
        restart: Option<Elite>,
    },
    /// Tuned: pooled routes were tried in the best plan.
    Recombined {
        before: Grade,
        is_better: bool,
    },
}

impl Event {
    /// The largest stride that it ends.
    pub fn ends(&self) -> Stride {
        match self {
            Self::SwarmReady | Self::IterationEnded => Stride::Iteration,
            Self::Hatched | Self::Quietened { .. } | Self::Landed { .. } => Stride::Bat,
            Self::Moved { .. } | Self::MovedLocally { .. } | Self::Judged { .. } => Stride::Move,
            _ => Stride::Event,
        }
    }
}

/// The kind of place that a stop went into.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Opening {
    Gap,
    /// A gap of a route that moved to a larger vehicle for it.
    LargerVehicle,
    NewRoute,
}

impl Opening {
    /// Of a placement that is not yet applied.
    pub(crate) fn of(placement: &Placement, solution: &Solution) -> Self {
        match placement.slot.map(|slot| solution.routes[slot].vehicle) {
            None => Self::NewRoute,
            Some(vehicle) if vehicle == placement.vehicle => Self::Gap,
            Some(_) => Self::LargerVehicle,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Reshape {
    NewRoute,
    OtherVehicle,
    SwappedTails,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Verdict {
    Improved,
    /// No better, but within the limit.
    Tolerated,
    Rejected,
    /// A stop had no place under the limit, so the repair was cut short.
    Abandoned,
}

/// Where a restarting bat got its plan.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Elite {
    Memory,
    BetterBat,
}
