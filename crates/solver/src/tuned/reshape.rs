//! Changes to ruined routes that inserting stops one by one would never make.

use super::knob;
use crate::instance::{Instance, Node};
use crate::random::Random;
use crate::solution::Solution;

#[derive(Default)]
pub struct Reshaper {
    first: Vec<Node>,
    second: Vec<Node>,
}

impl Reshaper {
    /// Now and then changes a route that the removal touched. Stops that no longer fit go pending.
    #[inline]
    pub fn shake(&mut self, instance: &Instance, solution: &mut Solution, random: &mut Random) {
        let touched = solution.touched();
        if touched.is_empty() {
            return;
        }
        let at = random.below(touched.len());
        let slot = touched[at];
        let other = touched[(at + 1 + random.below(touched.len() - 1)) % touched.len()];
        let is_free =
            |slot: usize| !instance.is_reserved(slot) && !solution.routes[slot].is_empty();
        if !is_free(slot) {
            return;
        }
        let is_pair = other != slot && is_free(other);
        let mut draw = random.unit();
        let mut falls_on = |share: f64| {
            draw -= share;
            draw < 0.0
        };
        if falls_on(knob(13, 0.15)) {
            let siblings = &instance.vehicles[solution.routes[slot].vehicle].siblings;
            let vehicle = siblings.start + random.below(siblings.len());
            self.change_vehicle(instance, solution, slot, vehicle, random);
        } else if falls_on(knob(14, 0.03)) {
            let vehicle = random.below(instance.vehicles.len());
            self.change_vehicle(instance, solution, slot, vehicle, random);
        } else if falls_on(knob(15, 0.03)) {
            self.empty(instance, solution, slot, random);
        } else if falls_on(knob(16, 0.1)) {
            if is_pair {
                self.swap_tails(instance, solution, [slot, other], random);
            }
        } else if falls_on(knob(17, 0.02)) {
            if is_pair {
                self.swap_vehicles(instance, solution, [slot, other], random);
            }
        } else if falls_on(knob(18, 0.02)) {
            self.split(instance, solution, slot, random);
        } else if falls_on(knob(19, 0.02)) {
            self.open(instance, solution, random);
        }
    }

    /// If none of that vehicle is idle, trades with a route that has one.
    fn change_vehicle(
        &mut self,
        instance: &Instance,
        solution: &mut Solution,
        slot: usize,
        vehicle: usize,
        random: &mut Random,
    ) {
        if vehicle == solution.routes[slot].vehicle {
            return;
        }
        if solution.free[vehicle] > 0 {
            solution.set_vehicle(instance, slot, vehicle, &mut self.first);
            return solution.trim(instance, slot, random);
        }
        let first = instance.start.reserved;
        let drawn = random.whole(first, solution.routes.len() - 1);
        let holds = |&other: &usize| {
            solution.routes[other].vehicle == vehicle && !solution.routes[other].is_empty()
        };
        if let Some(other) = (drawn..solution.routes.len()).chain(first..drawn).take(64).find(holds)
        {
            self.swap_vehicles(instance, solution, [slot, other], random);
        }
    }

    fn swap_vehicles(
        &mut self,
        instance: &Instance,
        solution: &mut Solution,
        slots: [usize; 2],
        random: &mut Random,
    ) {
        let vehicles = slots.map(|slot| solution.routes[slot].vehicle);
        if vehicles[0] != vehicles[1] {
            solution.set_vehicle(instance, slots[0], vehicles[1], &mut self.first);
            solution.set_vehicle(instance, slots[1], vehicles[0], &mut self.first);
            slots.into_iter().for_each(|slot| solution.trim(instance, slot, random));
        }
    }

    fn empty(
        &mut self,
        instance: &Instance,
        solution: &mut Solution,
        slot: usize,
        random: &mut Random,
    ) {
        if solution.routes[slot].len() <= 30 {
            for position in 0..solution.routes[slot].len() {
                solution.take_out(solution.routes[slot].stop(position));
            }
            solution.close_gaps(instance, random);
        }
    }

    /// Cuts one route at random and the other where joining them crosswise is shortest and on time.
    fn swap_tails(
        &mut self,
        instance: &Instance,
        solution: &mut Solution,
        slots: [usize; 2],
        random: &mut Random,
    ) {
        let [a, b] = slots.map(|slot| &solution.routes[slot]);
        let (mut best, mut least) = (None, f64::INFINITY);
        let tries = knob(20, 2.0) as usize;
        for _ in 0..tries {
            let cut_a = random.whole(0, a.len());
            let gap_a = &a.gaps[cut_a];
            for (cut_b, gap_b) in b.gaps.iter().enumerate() {
                let (ab, ba) = (
                    instance.legs.leg(gap_a.from, gap_b.to),
                    instance.legs.leg(gap_b.from, gap_a.to),
                );
                let growth = ab.distance + ba.distance - gap_a.leg.distance - gap_b.leg.distance;
                let same = a.vehicle == b.vehicle
                    && ((cut_a == 0 && cut_b == 0) || (cut_a == a.len() && cut_b == b.len()));
                if growth < least
                    && !same
                    && gap_a.head.timing.ready + ab.duration <= gap_b.tail.timing.latest
                    && gap_b.head.timing.ready + ba.duration <= gap_a.tail.timing.latest
                {
                    (best, least) = (Some((cut_a, cut_b)), growth);
                }
            }
        }
        let work = (tries * 3 * b.gaps.len()) as u64;
        if let Some((cut_a, cut_b)) = best {
            self.first.clear();
            self.first.extend(a.stops().take(cut_a).chain(b.stops().skip(cut_b)));
            self.second.clear();
            self.second.extend(b.stops().take(cut_b).chain(a.stops().skip(cut_a)));
            let vehicles = [a.vehicle, b.vehicle];
            solution.set_route(instance, slots[0], vehicles[0], &self.first);
            solution.set_route(instance, slots[1], vehicles[1], &self.second);
            for slot in slots {
                self.enlarge(instance, solution, slot);
                solution.trim(instance, slot, random);
            }
        }
        solution.work += work;
    }

    fn enlarge(&mut self, instance: &Instance, solution: &mut Solution, slot: usize) {
        let route = &solution.routes[slot];
        if !route.is_valid {
            let mut siblings = instance.vehicles[route.vehicle].siblings.clone();
            if let Some(vehicle) =
                siblings.find(|&v| solution.free[v] > 0 && route.fits(&instance.vehicles[v]))
            {
                solution.set_vehicle(instance, slot, vehicle, &mut self.first);
            }
        }
    }

    /// Gives a route's tail to an idle vehicle.
    fn split(
        &mut self,
        instance: &Instance,
        solution: &mut Solution,
        slot: usize,
        random: &mut Random,
    ) {
        let route = &solution.routes[slot];
        let (own, siblings) = (route.vehicle, &instance.vehicles[route.vehicle].siblings);
        let vehicle = if random.chance(0.5) {
            siblings.start + random.below(siblings.len())
        } else {
            random.below(instance.vehicles.len())
        };
        if route.len() < 2 || solution.free[vehicle] <= 0 {
            return;
        }
        let cut = random.whole(1, route.len() - 1);
        self.first.clear();
        self.first.extend(route.stops());
        let (mut kept, mut given) = self.first.split_at(cut);
        if random.chance(0.5) {
            std::mem::swap(&mut kept, &mut given);
        }
        let other = solution.vacant_slot(instance);
        solution.set_route(instance, slot, own, kept);
        solution.set_route(instance, other, vehicle, given);
        [slot, other].into_iter().for_each(|slot| solution.trim(instance, slot, random));
    }

    /// Starts a new route at a pending stop, whatever it costs.
    fn open(&mut self, instance: &Instance, solution: &mut Solution, random: &mut Random) {
        let (at, vehicle) =
            (random.below(solution.pending.len()), random.below(instance.vehicles.len()));
        let stop = solution.pending[at];
        if solution.free[vehicle] > 0
            && instance.place(stop).pin.is_none()
            && instance.cost_alone(stop, &instance.vehicles[vehicle]).is_some()
        {
            solution.pending.swap_remove(at);
            let slot = solution.vacant_slot(instance);
            solution.set_route(instance, slot, vehicle, &[stop]);
        }
    }
}
