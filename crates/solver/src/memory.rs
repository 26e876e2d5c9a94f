//! An elite memory: the few best plans seen.

use crate::random::Random;
use crate::solution::Layout;

pub struct Memory {
    size: usize,
    /// Best first; never empty.
    plans: Vec<Layout>,
}

impl Memory {
    pub fn new(size: usize, first: Layout) -> Self {
        Self { size, plans: vec![first] }
    }

    /// Keeps a plan if it is among the best and none of the same score is kept.
    /// Returns whether it did.
    pub fn offer(&mut self, plan: &Layout) -> bool {
        let rank = self.plans.partition_point(|kept| kept.score.beats(&plan.score));
        let is_new = self.plans.get(rank).is_none_or(|next| plan.score.beats(&next.score));
        let is_kept = rank < self.size && is_new;
        if is_kept {
            self.plans.insert(rank, plan.clone());
            self.plans.truncate(self.size);
        }
        is_kept
    }

    pub fn plans(&self) -> &[Layout] {
        &self.plans
    }

    pub fn best(&self) -> &Layout {
        &self.plans[0]
    }

    pub fn pick(&self, random: &mut Random) -> &Layout {
        &self.plans[random.below(self.plans.len())]
    }
}
