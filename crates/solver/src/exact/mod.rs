//! The proven optimum of a small problem, by dynamic programming over sets of stops: first the
//! cheapest route through each set for each vehicle, then the cheapest split among the fleet.

mod front;
mod routes;
mod split;

use self::routes::{CheapestRoutes, DepotSearch};
use crate::flock::{Flock, SLICE};
use crate::instance::Instance;
use crate::solution::{Layout, Solution};

/// Stop `i` of the instance's stops is bit `i`.
type Set = usize;

pub struct Exact {
    /// By vehicle, for the depots that are done.
    routes: Vec<CheapestRoutes>,
    depot: Option<DepotSearch>,
    best: Layout,
    is_proven: bool,
}

impl Exact {
    /// `first` stands in until the optimum is known.
    pub fn new(first: Layout) -> Self {
        Self { routes: Vec::new(), depot: None, best: first, is_proven: false }
    }

    /// No route of the optimum costs more than a whole plan that serves every stop.
    fn highest_route_cost(&self) -> f64 {
        let is_complete = self.best.score.missing.iter().all(|&count| count == 0);
        if is_complete { self.best.score.cost } else { f64::INFINITY }
    }
}

impl Flock for Exact {
    /// The whole proof is one iteration.
    fn fly(&mut self, instance: &Instance, _progress: f64) -> bool {
        if let Some(vehicle) = instance.vehicles.get(self.routes.len()) {
            let ceiling = self.highest_route_cost();
            let depot = (self.depot).get_or_insert_with(|| {
                DepotSearch::new(instance, vehicle.siblings.clone(), ceiling)
            });
            if let Some(routes) = depot.advance(instance, SLICE) {
                self.routes.extend(routes);
                self.depot = None;
            }
            return false;
        }
        let tours = split::cheapest_tours(instance, &self.routes);
        let optimum = Solution::from_layout(instance, &Layout { tours, ..Layout::default() });
        if optimum.score.beats(&self.best.score) {
            self.best = optimum.layout();
        }
        self.is_proven = true;
        true
    }

    fn best(&self) -> &Layout {
        &self.best
    }

    fn costs(&self) -> Vec<f64> {
        vec![self.best.score.cost]
    }

    fn moves(&self) -> u64 {
        0
    }

    fn is_proven(&self) -> bool {
        self.is_proven
    }
}

fn members(set: Set) -> impl Iterator<Item = usize> + Clone {
    (0..(Set::BITS - set.leading_zeros()) as usize).filter(move |stop| set >> stop & 1 == 1)
}
