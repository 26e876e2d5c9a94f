//! One move in a region: cut strings, reshape, insert, and accept or undo. Some begin with an exchange.

use super::placement::Placement;
use super::tables::{Site, Tables};
use super::{NO_SLOT, Region, each_slot};
use crate::instance::{Instance, Node};
use crate::random::Random;
use crate::removal::{FEWEST_ROUTES, string_around};

/// In typical legs above the ceiling: an exchange is made if it promises less than the first, and
/// strings are cut around it if it then costs less than the second.
const PROMISING: f64 = 1.0;
const REPAIRABLE: f64 = 3.0;

#[derive(Clone, Copy)]
pub struct MoveSettings {
    /// How many stops a move sets out to remove.
    pub count: usize,
    pub temperature: f64,
    /// The cost of a typical leg.
    pub leg_cost: f64,
    /// The shares of moves that price vehicles low, change a vehicle, swap tails, and exchange.
    pub discount: f64,
    pub vehicle_change: f64,
    pub tail_swap: f64,
    pub exchange: f64,
}

impl Region {
    /// Returns whether the move is accepted. If so the caller commits it; if not it is undone.
    #[inline(never)]
    pub(super) fn make_move(
        &mut self,
        instance: &Instance,
        tables: &Tables,
        settings: &MoveSettings,
        random: &mut Random,
    ) -> bool {
        let ceiling = self.cost + settings.temperature * random.exponential();
        self.work += 60;
        let vehicle_weight = if random.chance(settings.discount) { random.unit() } else { 1.0 };
        let is_ruined = if random.chance(settings.exchange) {
            let bound = ceiling - self.cost + PROMISING * settings.leg_cost;
            self.exchange(tables, bound, random).is_some_and(|centre| {
                let excess = self.cost - self.savings(tables) - ceiling;
                excess <= 0.0
                    || excess <= REPAIRABLE * settings.leg_cost
                        && self.cut_strings(instance, tables, centre, settings.count, random)
            })
        } else {
            let centre = random.pick(&self.centres);
            self.cut_strings(instance, tables, centre, settings.count, random)
                && self.reshape(tables, settings, random)
        };
        let is_accepted =
            is_ruined && self.repair(instance, tables, ceiling, vehicle_weight, random) && {
                self.refit(instance, tables);
                self.cost <= ceiling
            };
        if !is_accepted {
            self.roll_back();
        }
        is_accepted
    }

    /// Returns whether the routes can still be driven.
    #[inline(never)]
    pub(super) fn cut_strings(
        &mut self,
        instance: &Instance,
        tables: &Tables,
        centre: Node,
        count: usize,
        random: &mut Random,
    ) -> bool {
        let mut uncut = self.driven;
        for &stop in instance.neighbours.of(centre) {
            let slot = usize::from(self.slot_of[stop as usize] % 64);
            if uncut >> slot & 1 == 0 {
                continue;
            }
            let route = &self.routes[slot];
            let entry = route.entry_of(stop);
            uncut ^= 1 << slot;
            let runs = string_around(entry - 1, route.totals.stops, random);
            self.gaps[slot] = runs[0].start + 1;
            for run in runs {
                for &stop in &route.stops()[run] {
                    self.slot_of[stop as usize] = NO_SLOT;
                    self.pending.push(stop);
                }
            }
            self.work += 30;
            if !self.drop_pending(tables, slot) {
                return false;
            }
            if uncut == 0 || self.pending.len() >= count && self.saved_slots.len() >= FEWEST_ROUTES
            {
                break;
            }
        }
        true
    }

    /// A changed route may yet move to a cheaper vehicle, which makes room under the ceiling.
    #[inline(always)]
    fn savings(&self, tables: &Tables) -> f64 {
        let savings = self.saved_slots.iter().map(|&slot| self.routes[slot].totals.saving);
        if tables.rules.has_siblings { savings.sum() } else { 0.0 }
    }

    /// Inserts the absent stops at any price. Returns whether it could; if so the caller commits it.
    pub(super) fn serve_absent(
        &mut self,
        instance: &Instance,
        tables: &Tables,
        random: &mut Random,
    ) -> bool {
        self.pending.append(&mut self.absent);
        let is_served = self.repair(instance, tables, 2.0 * self.cost, 1.0, random);
        if !is_served {
            self.roll_back();
        }
        is_served
    }

    /// Inserts the pending stops, unless the cost would pass the ceiling.
    #[inline(never)]
    fn repair(
        &mut self,
        instance: &Instance,
        tables: &Tables,
        ceiling: f64,
        vehicle_weight: f64,
        random: &mut Random,
    ) -> bool {
        self.order_pending(tables, random);

        while let Some(stop) = self.pending.pop() {
            let bound = ceiling + self.savings(tables) - self.cost;
            let Some(place) = self.best_place(instance, tables, stop, bound, vehicle_weight) else {
                return false;
            };
            if !self.apply(tables, place, stop) {
                return false;
            }
        }
        true
    }

    #[inline(always)]
    pub(super) fn apply(&mut self, tables: &Tables, place: Placement, stop: Node) -> bool {
        if place.slot == NO_SLOT {
            return self.open_route(tables, place.vehicle as usize, stop);
        }
        self.insert(tables, stop, place.slot.into(), place.entry.into(), place.vehicle as usize);
        true
    }

    /// Returns whether there is a slot for the route, and it can be driven.
    pub(super) fn open_route(&mut self, tables: &Tables, vehicle: usize, stop: Node) -> bool {
        each_slot(self.vacant)
            .next()
            .is_some_and(|slot| self.set_route(tables, slot, vehicle, &[stop]))
    }

    /// By a rule drawn at random, as in SISR: at random, or first the farthest from a depot, the
    /// largest, or the one with the narrowest window. The last goes in first.
    #[inline(always)]
    pub(super) fn order_pending(&mut self, tables: &Tables, random: &mut Random) {
        let pending = &mut self.pending;
        self.work += 5 * pending.len() as u64;
        let rule = random.below(if tables.rules.has_times { 16 } else { 13 });
        if rule < 4 {
            return random.shuffle(pending);
        }
        let key = |site: &Site| match rule {
            ..=9 => site.distance_to_depot,
            10..=12 => site.visit.peak,
            _ => site.visit.ready - site.visit.latest,
        };
        // An insertion sort that has no branch to mispredict.
        self.sorted.clear();
        for &stop in pending.iter() {
            let bits = key(tables.site(stop)).to_bits() as i32;
            let mut last = i64::from(bits ^ (bits >> 31 & i32::MAX)) << 32 | i64::from(stop);
            for earlier in &mut self.sorted {
                (*earlier, last) = (last.min(*earlier), last.max(*earlier));
            }
            self.sorted.push(last);
        }
        pending.iter_mut().zip(&self.sorted).for_each(|(stop, &keyed)| *stop = keyed as Node);
    }
}
