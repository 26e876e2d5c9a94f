//! The quick form of a move, for problems whose rules fit in columns.
//!
//! The routes around a stop are copied out of a plan, in single precision. Many moves are made on
//! the copy, and the routes that changed are written back, where they are worked out exactly.

mod absences;
mod columns;
mod copy;
mod exchange;
mod lanes;
mod moves;
mod placement;
mod reshape;
mod scan;
mod search;
mod slots;
mod tables;
#[cfg(test)]
mod tests;
mod travel;

pub use absences::Absences;

use columns::{Columns, Ends};
pub use copy::{Part, SPARE_SLOTS};
use lanes::Column;
pub use moves::MoveSettings;
pub use search::{Annealing, RegionSearch, Scope};
use slots::{BySlot, MAX_PLACES, NO_SLOT, SlotOf, each_slot};
use tables::Tables;

use crate::instance::Node;

/// No price this high is ever paid. It leaves room to multiply in single precision.
const MAX_PENALTY: f64 = 1e22;

/// Changes are made in place. A route's first change in a move sets its old state aside.
#[derive(Default)]
struct Region {
    routes: BySlot<Box<Columns>>,
    /// By place; [`NO_SLOT`] for the stops that are pending or not in the region.
    slot_of: SlotOf,
    /// The slots that have stops, and those that have none.
    driven: u64,
    vacant: u64,
    /// How many of each vehicle are idle.
    free: Vec<i64>,
    load_penalty: f64,
    /// With the penalties.
    cost: f64,
    overloaded: u64,
    /// The stops at which moves are made.
    centres: Vec<Node>,
    pending: Vec<Node>,
    /// The stops that are on no route.
    absent: Vec<Node>,
    may_open_routes: bool,
    /// For each ruined route, the entry that follows its first gap.
    gaps: BySlot<usize>,
    /// In units of half of those that a plan counts.
    work: u64,
    /// The slots in which every stop is tried.
    always: u64,
    /// Working space for ordering the pending stops.
    sorted: Vec<i64>,
    /// The same for pricing an exchange.
    deliveries: [Column; 2],

    touched: u64,
    /// The touched routes as they were, in the order of `saved_slots`, and then spare buffers.
    saved: BySlot<Box<Columns>>,
    saved_slots: Vec<usize>,
    saved_totals: Saved,
}

#[derive(Clone, Copy, Default)]
struct Saved {
    cost: f64,
    driven: u64,
    vacant: u64,
    overloaded: u64,
}

impl Region {
    /// Sets a route aside and returns its index in `saved`, unless this move has done so already.
    /// The slot then has the route's totals, but not its columns.
    #[inline(always)]
    fn set_aside(&mut self, slot: usize) -> Option<usize> {
        if self.touched >> slot & 1 == 1 {
            return None;
        }
        self.touched |= 1 << slot;
        let index = self.saved_slots.len();
        self.saved_slots.push(slot);
        std::mem::swap(&mut self.routes[slot], &mut self.saved[index]);
        self.routes[slot].totals = self.saved[index].totals;
        Some(index)
    }

    #[inline(always)]
    fn insert(&mut self, tables: &Tables, stop: Node, slot: usize, entry: usize, vehicle: usize) {
        if let Some(index) = self.set_aside(slot) {
            self.routes[slot].copy_from(&self.saved[index], tables);
        }
        self.withdraw(slot);
        let route = &mut self.routes[slot];
        route.totals.vehicle = vehicle;
        route.insert(tables, stop, entry);
        self.slot_of[stop as usize] = slot as u8;
        self.work += 24 + route.totals.stops as u64 / 2;
        self.settle(tables, slot);
    }

    /// Drops the pending stops from a route. Returns whether it can still be driven.
    #[inline(always)]
    fn drop_pending(&mut self, tables: &Tables, slot: usize) -> bool {
        let from = self.set_aside(slot).unwrap_or_else(|| {
            let spare = NO_SLOT.into();
            self.saved[spare].copy_from(&self.routes[slot], tables);
            spare
        });
        self.withdraw(slot);
        let keep = |stop: Node| self.slot_of[stop as usize] != NO_SLOT;
        self.routes[slot].set_stops(self.saved[from].stops().iter().copied(), keep);
        self.refresh(tables, slot)
    }

    /// Replaces a whole route. Returns whether it can be driven.
    fn set_route(&mut self, tables: &Tables, slot: usize, vehicle: usize, stops: &[Node]) -> bool {
        self.set_aside(slot);
        self.withdraw(slot);
        let route = &mut self.routes[slot];
        (route.totals.vehicle, route.totals.ends) = (vehicle, Ends::of(&tables.vehicles[vehicle]));
        route.set_stops(stops.iter().copied(), |_| true);
        stops.iter().for_each(|&stop| self.slot_of[stop as usize] = slot as u8);
        self.refresh(tables, slot)
    }

    #[inline(always)]
    fn refresh(&mut self, tables: &Tables, slot: usize) -> bool {
        let route = &mut self.routes[slot];
        let is_on_time = route.refresh(tables);
        let (totals, is_empty) = (&route.totals, route.is_empty());
        let is_drivable = is_empty || is_on_time && totals.suits(&tables.vehicles[totals.vehicle]);
        self.work += 24 + totals.stops as u64 * if tables.rules.has_times { 3 } else { 1 };
        self.settle(tables, slot);
        is_drivable
    }

    /// Takes a route out of the region's totals, before it changes.
    #[inline(always)]
    fn withdraw(&mut self, slot: usize) {
        let totals = &self.routes[slot].totals;
        self.cost -= totals.cost;
        self.free[totals.vehicle] += (self.driven >> slot & 1) as i64;
    }

    /// Prices a route, and adds it to the region's totals.
    #[inline(always)]
    fn settle(&mut self, tables: &Tables, slot: usize) {
        let is_driven = !self.routes[slot].is_empty();
        let totals = &mut self.routes[slot].totals;
        let terms = &tables.vehicles[totals.vehicle];
        totals.overload = terms.overload(totals.peak);
        totals.cost = if is_driven { totals.cost_with(terms, self.load_penalty) } else { 0.0 };
        self.cost += totals.cost;
        self.free[totals.vehicle] -= i64::from(is_driven);
        let with = |slots: u64, is_in: bool| slots & !(1 << slot) | u64::from(is_in) << slot;
        self.overloaded = with(self.overloaded, totals.overload > 0.0);
        (self.driven, self.vacant) = (with(self.driven, is_driven), with(self.vacant, !is_driven));
        (totals.saving, totals.room) = (0.0, totals.room_in(terms));
        if terms.siblings.len() > 1 && (totals.overload > 0.0 || totals.peak <= terms.cheaper_up_to)
        {
            self.routes[slot].totals.saving = self.cheapest_sibling(tables, slot).1;
        }
    }

    /// The idle sibling of a route's vehicle that drives it for least, and what that saves.
    #[inline(always)]
    fn cheapest_sibling(&self, tables: &Tables, slot: usize) -> (usize, f64) {
        let totals = &self.routes[slot].totals;
        let mut best = (totals.vehicle, totals.cost);
        if totals.ends.stops == 0 {
            for index in tables.vehicles[totals.vehicle].siblings.clone() {
                let terms = &tables.vehicles[index];
                let cost = totals.cost_with(terms, self.load_penalty);
                let is_better = (self.free[index] > 0) & totals.suits(terms) & (cost < best.1);
                best = if is_better { (index, cost) } else { best };
            }
        }
        (best.0, totals.cost - best.1)
    }

    /// Keeps the move in hand.
    #[inline(always)]
    fn commit(&mut self) {
        let Self { cost, driven, vacant, overloaded, .. } = *self;
        self.saved_totals = Saved { cost, driven, vacant, overloaded };
        self.saved_slots.clear();
        self.touched = 0;
    }

    /// Undoes the move in hand.
    #[inline(always)]
    fn roll_back(&mut self) {
        for (&slot, saved) in self.saved_slots.iter().zip(&mut self.saved.0) {
            self.free[self.routes[slot].totals.vehicle] += (self.driven >> slot & 1) as i64;
            std::mem::swap(&mut self.routes[slot], saved);
            let route = &self.routes[slot];
            self.free[route.totals.vehicle] -= (self.saved_totals.driven >> slot & 1) as i64;
            route.stops().iter().for_each(|&stop| self.slot_of[stop as usize] = slot as u8);
        }
        Saved {
            cost: self.cost,
            driven: self.driven,
            vacant: self.vacant,
            overloaded: self.overloaded,
        } = self.saved_totals;
        self.saved_slots.clear();
        self.pending.clear();
        self.touched = 0;
    }
}
