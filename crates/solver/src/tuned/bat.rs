//! A bat of the default algorithm: a plan under annealing, and the best that it has held.

use crate::instance::Instance;
use crate::solution::{Layout, Score, Solution};

pub struct Bat {
    pub solution: Solution,
    /// The best valid plan that it has held.
    pub record: Layout,
    /// Its score, averaged over recent flights to see through the noise of annealing.
    pub standing: Score,
    /// The arcs in which it lately differed from the leader, per stop.
    pub difference: f64,
    /// The slots in which the plan may differ from the record, so a new record copies only those.
    stale: Vec<usize>,
    is_stale: Vec<bool>,
}

impl Bat {
    pub fn new(solution: Solution) -> Self {
        let (record, standing) = (solution.layout(), solution.score.clone());
        let (stale, is_stale) = Default::default();
        Self { solution, record, standing, difference: 1.0, stale, is_stale }
    }

    /// Its plan, scored by its standing.
    pub fn position(&self) -> Layout {
        Layout { score: self.standing.clone(), ..self.solution.layout() }
    }

    /// Its plan, with the fines in the cost.
    pub fn charged(&self) -> Layout {
        let mut plan = self.solution.layout();
        plan.score.cost = self.solution.charge();
        plan
    }

    pub fn adopt(&mut self, instance: &Instance, plan: &Layout) {
        self.solution.load(instance, plan);
        self.standing.copy_from(&plan.score);
        self.stale = (0..self.solution.routes.len()).collect();
        self.is_stale = vec![true; self.stale.len()];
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
        if self.solution.overloaded_routes() == 0 && self.solution.score.beats(&self.record.score) {
            self.update_record();
        }
    }

    pub fn end_flight(&mut self, smoothing: f64) {
        self.solution.resum_cost();
        self.standing.missing.clone_from(&self.solution.score.missing);
        self.standing.cost += smoothing * (self.solution.charge() - self.standing.cost);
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
