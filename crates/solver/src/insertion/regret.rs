//! Regret-k insertion: the stop that would lose most by waiting goes in first.

use super::{Placement, Pricing};
use crate::instance::{Instance, Node};
use crate::solution::Solution;

/// A repair in progress. It goes a stop at a time, since a large one outlasts a slice.
pub struct Regret {
    k: usize,
    candidates: Vec<Candidate>,
}

struct Candidate {
    stop: Node,
    /// Its best place in each route and each new route that it fits, cheapest first.
    options: Vec<Placement>,
}

impl Regret {
    pub fn new(k: usize) -> Self {
        Self { k, candidates: Vec::new() }
    }

    /// Prices or inserts one pending stop. Once none fits, leaves the rest out and returns false.
    pub fn step(&mut self, instance: &Instance, solution: &mut Solution) -> bool {
        if let Some(stop) = solution.pending.pop() {
            let mut candidate = Candidate { stop, options: Vec::new() };
            for slot in 0..solution.routes.len() {
                candidate.price_route(instance, solution, slot);
            }
            candidate.price_new_routes(instance, solution);
            self.candidates.push(candidate);
            return true;
        }
        let Some(chosen) = self.most_urgent(instance) else {
            for candidate in self.candidates.drain(..) {
                solution.leave_out(instance, candidate.stop);
            }
            return false;
        };
        let Candidate { stop, options } = self.candidates.swap_remove(chosen);
        self.insert(instance, solution, stop, options[0]);
        true
    }

    /// Priority first, then a stop with fewer than k options, then regret, then the cheaper.
    fn most_urgent(&self, instance: &Instance) -> Option<usize> {
        let mut best = None;
        for (index, Candidate { stop, options }) in self.candidates.iter().enumerate() {
            let Some(cheapest) = options.first().map(|option| option.price) else { continue };
            let regret: f64 =
                options.iter().take(self.k).map(|option| option.price - cheapest).sum();
            let rank = (instance.place(*stop).level, options.len().min(self.k), -regret, cheapest);
            if best.is_none_or(|(_, best)| rank < best) {
                best = Some((index, rank));
            }
        }
        best.map(|(index, _)| index)
    }

    fn insert(
        &mut self,
        instance: &Instance,
        solution: &mut Solution,
        stop: Node,
        placement: Placement,
    ) {
        let vehicle_before = placement.slot.map(|slot| solution.routes[slot].vehicle);
        let cost_before = solution.score.cost;
        let slot = placement.apply(instance, solution, stop);
        debug_assert!(
            (solution.score.cost - cost_before - placement.price).abs()
                <= 1e-9 * (1.0 + solution.score.cost)
        );

        // Other routes' options change only if a type ran out at this depot or came free.
        let supply_changed = vehicle_before != Some(placement.vehicle)
            && (solution.free[placement.vehicle] == 0
                || vehicle_before.is_some_and(|vehicle| solution.free[vehicle] == 1));
        let siblings = &instance.vehicles[placement.vehicle].siblings;
        for candidate in &mut self.candidates {
            if !supply_changed {
                candidate.price_route(instance, solution, slot);
                continue;
            }
            for other in 0..solution.routes.len() {
                if siblings.contains(&solution.routes[other].vehicle) {
                    candidate.price_route(instance, solution, other);
                }
            }
            candidate.price_new_routes(instance, solution);
        }
    }
}

impl Candidate {
    fn price_route(&mut self, instance: &Instance, solution: &mut Solution, slot: usize) {
        if instance.place(self.stop).pin.is_none_or(|pin| pin == slot) {
            self.options.retain(|option| option.slot != Some(slot));
            self.add_option(instance, solution, |pricing| pricing.try_route(slot));
        }
    }

    fn price_new_routes(&mut self, instance: &Instance, solution: &mut Solution) {
        if instance.place(self.stop).pin.is_none() {
            self.options.retain(|option| option.slot.is_some());
            for vehicle in 0..instance.vehicles.len() {
                self.add_option(instance, solution, |pricing| pricing.try_new_route(vehicle));
            }
        }
    }

    fn add_option(
        &mut self,
        instance: &Instance,
        solution: &mut Solution,
        attempt: impl FnOnce(&mut Pricing),
    ) {
        let mut pricing = Pricing::new(instance, solution, self.stop);
        attempt(&mut pricing);
        let (best, work) = (pricing.best, pricing.work);
        solution.work += work + 8 + self.options.len() as u64;
        if let Some(placement) = best {
            let rank = self.options.partition_point(|option| option.price <= placement.price);
            self.options.insert(rank, placement);
        }
    }
}
