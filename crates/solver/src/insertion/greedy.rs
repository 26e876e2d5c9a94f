//! Greedy insertion with blinks: one stop at a time, each at its cheapest place nearby.

use super::{Placement, Pricing};
use crate::instance::{Instance, Node, Place};
use crate::random::Random;
use crate::solution::Solution;
use crate::tuned::knob;

/// The most routes tried when the near ones fail, so that a move's cost has a ceiling.
const MOST_FAR_ROUTES: usize = 64;

#[derive(Default)]
pub struct Greedy {
    /// For each slot, the last `stamp` under which it was tried.
    tried: Vec<u64>,
    stamp: u64,
    slots: Vec<usize>,
}

impl Greedy {
    /// The cheapest place under `bound` that it doesn't overlook. See [`Pricing::loosely`].
    #[inline]
    #[allow(clippy::too_many_arguments)]
    pub fn place(
        &mut self,
        instance: &Instance,
        solution: &mut Solution,
        stop: Node,
        bound: f64,
        vehicle_weight: f64,
        blink: f64,
        random: &mut Random,
    ) -> Option<Placement> {
        let routes = solution.routes.len();
        let first_far = random.below(routes);
        let mut pricing =
            Pricing::new(instance, solution, stop).loosely(vehicle_weight, blink, random);
        pricing.bound = bound;
        if let Some(slot) = instance.place(stop).pin {
            pricing.try_route(slot);
        } else if routes <= knob(0, 12.0) as usize {
            pricing.try_everything();
        } else {
            let neighbours = instance.neighbours.of(stop);
            let (near, farther) = neighbours.split_at(neighbours.len().min(knob(1, 20.0) as usize));
            let touched = solution.touched();
            let ruined = touched[touched.len().saturating_sub(12)..].iter().map(|&slot| Some(slot));
            self.stamp += 1;
            self.tried.resize(routes + 1, 0);
            self.tried[routes] = self.stamp;
            let slot_of = |&other: &Node| solution.slot_of(other);
            self.try_routes(&mut pricing, ruined.chain(near.iter().map(slot_of)));
            pricing.work += near.len() as u64;
            if (pricing.best.is_none() && bound == f64::INFINITY)
                || pricing.bound > knob(2, 1.0) * instance.place(stop).cost_alone
            {
                let far = (first_far..routes).chain(0..first_far).take(MOST_FAR_ROUTES).map(Some);
                self.try_routes(&mut pricing, farther.iter().map(slot_of).chain(far));
                pricing.work += farther.len() as u64;
            }
            pricing.try_new_routes();
        }
        let (best, work) = (pricing.best, pricing.work);
        solution.work += work + 8;
        best
    }

    /// Lists the routes not yet tried without branching, which the processor would mispredict.
    #[inline]
    fn try_routes(&mut self, pricing: &mut Pricing, slots: impl Iterator<Item = Option<usize>>) {
        let nowhere = self.tried.len() - 1;
        self.slots.resize(nowhere + 1, 0);
        let mut count = 0;
        slots.for_each(|slot| {
            let slot = slot.unwrap_or(nowhere);
            self.slots[count] = slot;
            count +=
                usize::from(std::mem::replace(&mut self.tried[slot], self.stamp) != self.stamp);
        });
        self.slots[..count].iter().for_each(|&slot| pricing.try_route(slot));
    }
}

/// Orders the pending stops by a rule drawn at random. The last goes in first.
pub fn sort_pending(instance: &Instance, pending: &mut [Node], random: &mut Random) {
    let mut sort_by = |key: fn(&Place) -> f64| {
        pending.sort_by(|&a, &b| key(instance.place(a)).total_cmp(&key(instance.place(b))));
    };
    match random.below(knob(3, 14.0) as usize) {
        0..=2 => sort_by(|place| place.segment.load.peak),
        3..=4 => sort_by(|place| place.distance_to_depot),
        5 => sort_by(|place| -place.distance_to_depot),
        6 => sort_by(|place| place.segment.timing.ready - place.segment.timing.latest),
        7 => sort_by(|place| -place.segment.timing.ready),
        8 => sort_by(|place| place.segment.timing.latest),
        _ => random.shuffle(pending),
    }
    if instance.levels > 1 && !random.chance(0.1) {
        pending.sort_by_key(|&stop| std::cmp::Reverse(instance.place(stop).level));
    }
}
