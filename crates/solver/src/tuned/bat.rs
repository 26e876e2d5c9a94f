//! A bat of the default algorithm: a plan under annealing, and the best that it has held.

use crate::instance::Instance;
use crate::solution::{Layout, Solution};

pub struct Bat {
    pub solution: Solution,
    /// The best plan since the bat last took another's.
    pub record: Layout,
    /// The slots in which the plan may differ from the record, so a new record copies only those.
    stale: Vec<usize>,
    is_stale: Vec<bool>,
    pub mean: f64,
}

impl Bat {
    pub fn new(solution: Solution) -> Self {
        Self {
            record: solution.layout(),
            mean: solution.score.cost,
            solution,
            stale: Vec::new(),
            is_stale: Vec::new(),
        }
    }

    pub fn adopt(&mut self, instance: &Instance, plan: &Layout) {
        self.solution.load(instance, plan);
        self.record = self.solution.layout();
        self.stale.clear();
        self.is_stale.clear();
    }

    /// Keeps the move in hand.
    #[inline]
    pub fn commit(&mut self) {
        self.is_stale.resize(self.solution.routes.len(), false);
        for &slot in self.solution.touched() {
            if !std::mem::replace(&mut self.is_stale[slot], true) {
                self.stale.push(slot);
            }
        }
        self.solution.commit();
        if self.solution.score.beats(&self.record.score) {
            self.update_record();
        }
    }

    fn update_record(&mut self) {
        self.record.tours.resize_with(self.solution.routes.len(), Default::default);
        for slot in self.stale.drain(..) {
            self.is_stale[slot] = false;
            let (tour, route) = (&mut self.record.tours[slot], &self.solution.routes[slot]);
            tour.vehicle = route.vehicle;
            tour.stops.clear();
            tour.stops.extend(route.stops());
        }
        self.record.score.copy_from(&self.solution.score);
    }
}
