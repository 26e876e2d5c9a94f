//! A further thread of a search, and the messages between it and the lead.

use echoroute_model::{Plan, Problem};
use serde::{Deserialize, Serialize};

use super::setup::Setup;
use super::{Error, Settings};
use crate::flock::Flock;
use crate::instance::Instance;
use crate::solution::{Layout, Score};

/// One round of work, which the lead sends to every helper. Its contents are private.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Order {
    pub(super) iterations: u32,
    pub(super) progress: f64,
    pub(super) elites: Vec<Layout>,
    /// A thread sends its best plan only if it beats this.
    pub(super) to_beat: Score,
}

/// A helper's answer to an [`Order`]. Its contents are private.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Outcome {
    pub(super) thread: u32,
    pub(super) best: Option<Layout>,
    pub(super) elite: Option<Layout>,
    pub(super) costs: Vec<f64>,
    pub(super) moves: u64,
}

impl Outcome {
    pub(super) fn of(flock: &dyn Flock, thread: u32, to_beat: &Score) -> Self {
        let best = Some(flock.best()).filter(|best| best.score.beats(to_beat)).cloned();
        Self { thread, best, elite: None, costs: flock.costs(), moves: flock.moves() }
    }
}

/// Flies its own bats on a thread or in a worker, a round at a time.
pub struct Helper {
    instance: Instance,
    flock: Box<dyn Flock>,
    index: u32,
}

impl Helper {
    /// Takes the same arguments as its [`Search`](super::Search), and an index from 1 to
    /// [`Search::helpers`](super::Search::helpers).
    pub fn new(
        problem: &Problem,
        settings: &Settings,
        start: Option<&Plan>,
        index: u32,
    ) -> Result<Self, Error> {
        let Setup { instance, flock, .. } = Setup::new(problem, settings, start, index)?;
        Ok(Self { instance, flock, index })
    }

    /// Takes up to about a tenth of a second. Give the outcome to the search.
    pub fn carry_out(&mut self, order: &Order) -> Outcome {
        self.flock.welcome(&self.instance, &order.elites);
        for _ in 0..order.iterations {
            while !self.flock.fly(&self.instance, order.progress) {}
        }
        Outcome {
            elite: self.flock.elite(),
            ..Outcome::of(&*self.flock, self.index, &order.to_beat)
        }
    }
}
