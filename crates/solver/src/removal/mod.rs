//! The removal operators. Each is one file with one function, and one line in a list below.

mod cluster;
mod radial;
mod shaw;
mod string;
mod uniform;
mod worst;

use crate::instance::{Instance, Node};
use crate::random::Random;
use crate::solution::Solution;

/// Marks about `count` stops with [`Solution::take_out`].
pub type Operator = fn(&mut Ruin);

/// The four of the paper.
pub const PUBLISHED: &[Operator] = &[uniform::remove, cluster::remove, shaw::remove, worst::remove];

/// Those of the paper's LNS.
pub const LNS: &[Operator] = &[uniform::remove, radial::remove];

/// The default algorithm's roulette.
pub const TUNED: &[Operator] =
    &[string::remove, uniform::remove, cluster::remove, shaw::remove, worst::remove];

/// The index of string removal in [`TUNED`].
pub const STRING: usize = 0;

/// What an operator works with. The routes stay as they were while it marks stops.
pub struct Ruin<'a> {
    pub instance: &'a Instance,
    pub solution: &'a mut Solution,
    pub random: &'a mut Random,
    /// The stops to choose from: all of them in the published algorithm; in the default one,
    /// a random stop and its neighbours, nearest first. Some may be left out of the plan.
    pub pool: &'a [Node],
    pub count: usize,
}

impl Ruin<'_> {
    pub fn carry_out(mut self, operator: Operator) {
        operator(&mut self);
        self.solution.close_gaps(self.instance, self.random);
    }

    /// The stops of the pool that are on a route.
    fn served(&mut self) -> Vec<Node> {
        self.solution.work += 20 + self.pool.len() as u64;
        self.pool.iter().copied().filter(|&stop| self.solution.is_served(stop)).collect()
    }

    fn wants_more(&self) -> bool {
        self.solution.pending.len() < self.count
    }
}
