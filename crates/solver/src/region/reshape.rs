//! Changes to a region's routes that inserting stops one by one would never make.

use super::columns::{Columns, MAX_STOPS};
use super::lanes::ENTRIES;
use super::tables::Tables;
use super::{MoveSettings, NO_SLOT, Region, each_slot};
use crate::instance::{Instance, Node};
use crate::random::Random;

/// A route's stops, apart from the route.
pub struct Stops {
    stops: [Node; ENTRIES],
    count: usize,
}

impl Stops {
    pub fn of<'a>(stops: impl IntoIterator<Item = &'a Node>) -> Self {
        let mut own = Self { stops: [0; ENTRIES], count: 0 };
        stops.into_iter().for_each(|&stop| {
            own.stops[own.count % ENTRIES] = stop;
            own.count += 1;
        });
        own
    }

    pub fn reverse(&mut self) {
        self.stops[..self.count].reverse();
    }

    pub fn as_slice(&self) -> &[Node] {
        &self.stops[..self.count]
    }
}

/// Where two routes are cut, as the entries that begin their tails.
#[derive(Clone, Copy)]
struct Cuts {
    entries: [usize; 2],
    /// Whether head joins head and tail joins tail, one of each driven backwards.
    is_reversed: bool,
}

impl Region {
    /// Now and then changes the ruined routes. Returns whether the move can go on.
    #[inline(always)]
    pub(super) fn reshape(
        &mut self,
        tables: &Tables,
        settings: &MoveSettings,
        random: &mut Random,
    ) -> bool {
        let (draw, cut) = (random.unit(), self.saved_slots.len());
        if draw >= settings.vehicle_change + settings.tail_swap || cut == 0 {
            return true;
        }
        let at = random.below(cut);
        let slot = self.saved_slots[at];
        let other = self.saved_slots[(at + 1 + random.below(cut - 1)) % cut];
        if draw >= settings.vehicle_change {
            return slot == other
                || !(self.may_change(slot) && self.may_change(other))
                || self.swap_tails(tables, [slot, other], random);
        }
        let siblings = &tables.vehicles[self.routes[slot].totals.vehicle].siblings;
        let any = random.below(tables.vehicles.len());
        let vehicle = match random.below(10) {
            0 => return self.open_at_pending(tables, any, random),
            _ if !self.may_change(slot) => return true,
            1 => any,
            2 | 3 if siblings.len() > 1 => return self.split(tables, slot, random),
            _ => siblings.start + random.below(siblings.len()),
        };
        self.change_vehicle(tables, slot, vehicle, random)
    }

    fn may_change(&self, slot: usize) -> bool {
        self.routes[slot].is_whole() && !self.routes[slot].is_empty()
    }

    fn open_at_pending(&mut self, tables: &Tables, vehicle: usize, random: &mut Random) -> bool {
        if self.free[vehicle] <= 0 || self.pending.is_empty() || !self.may_open_routes {
            return true;
        }
        let stop = self.pending.swap_remove(random.below(self.pending.len()));
        self.open_route(tables, vehicle, stop)
    }

    /// Gives the two parts of a route the smallest vehicles that have room for them.
    fn split(&mut self, tables: &Tables, slot: usize, random: &mut Random) -> bool {
        let (route, vacant) = (&self.routes[slot], each_slot(self.vacant).next());
        let Some(vacant) = vacant.filter(|_| self.may_open_routes && route.totals.stops > 1) else {
            return true;
        };
        let own = route.totals.vehicle;
        let (head, tail) = route.stops().split_at(random.whole(1, route.totals.stops - 1));
        [(slot, Stops::of(head)), (vacant, Stops::of(tail))].into_iter().all(|(to, stops)| {
            let load: f32 =
                stops.as_slice().iter().map(|&stop| tables.site(stop).visit.delivery).sum();
            let mut siblings = tables.vehicles[own].siblings.clone();
            let is_idle = |index: usize| self.free[index] > 0 || index == own && to == slot;
            let vehicle =
                siblings.find(|&index| is_idle(index) && load <= tables.vehicles[index].capacity);
            vehicle.is_some_and(|vehicle| self.set_trimmed(tables, to, vehicle, stops, random))
        })
    }

    /// If none of that vehicle is idle, trades with a route that has one.
    fn change_vehicle(
        &mut self,
        tables: &Tables,
        slot: usize,
        vehicle: usize,
        random: &mut Random,
    ) -> bool {
        let own = self.routes[slot].totals.vehicle;
        if vehicle == own {
            return true;
        }
        if self.free[vehicle] <= 0 {
            let holders = |slots: u64| {
                let holds = |&other: &usize| {
                    self.routes[other].totals.vehicle == vehicle && self.may_change(other)
                };
                each_slot(slots).filter(holds).fold(0, |slots, slot| slots | 1_u64 << slot)
            };
            let near = if random.chance(0.5) { holders(self.touched) } else { 0 };
            let holders = if near != 0 { near } else { holders(self.driven) };
            self.work += 40;
            let drawn = random.below(holders.count_ones() as usize);
            let Some(holder) = each_slot(holders).nth(drawn) else { return true };
            if !self.set_trimmed(
                tables,
                holder,
                own,
                Stops::of(self.routes[holder].stops()),
                random,
            ) {
                return false;
            }
        }
        self.set_trimmed(tables, slot, vehicle, Stops::of(self.routes[slot].stops()), random)
    }

    /// Sets a route, less the stops that refuse its vehicle and enough others for the load to fit.
    /// Those become pending.
    fn set_trimmed(
        &mut self,
        tables: &Tables,
        slot: usize,
        vehicle: usize,
        mut stops: Stops,
        random: &mut Random,
    ) -> bool {
        let terms = &tables.vehicles[vehicle];
        let mut take_out = |stops: &mut Stops, at: usize| {
            let stop = stops.stops[at];
            stops.stops.copy_within(at + 1..stops.count, at);
            stops.count -= 1;
            self.slot_of[stop as usize] = NO_SLOT;
            self.pending.push(stop);
            tables.site(stop).visit.delivery
        };
        let mut load = 0.0;
        for at in (0..stops.count).rev() {
            let site = tables.site(stops.stops[at]);
            match site.permits & terms.permit {
                0 => _ = take_out(&mut stops, at),
                _ => load += site.visit.delivery,
            }
        }
        while load > terms.capacity && stops.count > 0 {
            let at = random.below(stops.count);
            load -= take_out(&mut stops, at);
        }
        self.work += 30 + 2 * stops.count as u64;
        self.set_route(tables, slot, vehicle, stops.as_slice())
    }

    fn swap_tails(&mut self, tables: &Tables, slots: [usize; 2], random: &mut Random) -> bool {
        let [a, b] = slots.map(|slot| &*self.routes[slot]);
        self.work += 30 + 6 * b.totals.stops as u64;
        let Some(Cuts { entries, is_reversed }) =
            self.best_cuts(tables, [a, b], self.gaps[slots[0]], random)
        else {
            return true;
        };
        let (head_a, tail_a) = a.stops().split_at(entries[0] - 1);
        let (head_b, tail_b) = b.stops().split_at(entries[1] - 1);
        let joined = match is_reversed {
            false => {
                [Stops::of(head_a.iter().chain(tail_b)), Stops::of(head_b.iter().chain(tail_a))]
            }
            true => [
                Stops::of(head_a.iter().chain(head_b.iter().rev())),
                Stops::of(tail_a.iter().rev().chain(tail_b)),
            ],
        };
        if joined.iter().any(|stops| stops.count > MAX_STOPS) {
            return true;
        }
        slots.into_iter().zip(joined).all(|(slot, stops)| {
            let vehicle = self.vehicle_to_carry(tables, slot, stops.as_slice());
            self.set_trimmed(tables, slot, vehicle, stops, random)
        })
    }

    /// The route's vehicle, or if that won't do for these stops, the smallest idle sibling that will.
    fn vehicle_to_carry(&self, tables: &Tables, slot: usize, stops: &[Node]) -> usize {
        let own = self.routes[slot].totals.vehicle;
        let siblings = tables.vehicles[own].siblings.clone();
        if siblings.len() == 1 {
            return own;
        }
        let sites = stops.iter().map(|&stop| tables.site(stop));
        let (load, permits) = sites.fold((0.0, u64::MAX), |(load, permits), site| {
            (load + site.visit.delivery, permits & site.permits)
        });
        let will_do = |&index: &usize| {
            let terms = &tables.vehicles[index];
            load <= terms.capacity && permits & terms.permit != 0
        };
        let idle = siblings.filter(|&index| self.free[index] > 0);
        [own].into_iter().chain(idle).find(will_do).unwrap_or(own)
    }

    /// Of the first route's gap and one random cut, and all cuts in the second, the pair at which joining them
    /// crosswise is shortest and on time.
    fn best_cuts(
        &self,
        tables: &Tables,
        [a, b]: [&Columns; 2],
        gap: usize,
        random: &mut Random,
    ) -> Option<Cuts> {
        let (mut best, mut least) = (None, f32::INFINITY);
        let (last_a, last_b) = (a.totals.stops + 1, b.totals.stops + 1);
        let pace = tables.vehicles[a.totals.vehicle].pace;
        let is_reversed = !tables.rules.has_times && random.chance(0.5);
        let is_alike = a.totals.vehicle == b.totals.vehicle;
        for cut_a in [gap, random.whole(1, last_a)] {
            let [from, to] = [a.places.get(cut_a - 1), a.places.get(cut_a)];
            for at in b.blocks() {
                let reach =
                    |place: Node, at| tables.travel.reach(place, tables.site(place).point, b, at);
                let (ab, ba) = match is_reversed {
                    false => (reach(from, at), reach(to, at - 1)),
                    true => (reach(from, at - 1), reach(to, at)),
                };
                let growth = (ab.outward + ba.inward - b.legs.lanes(at)).to_array();
                let [there, back] = [ab.drive_out, ba.drive_in].map(|drives| drives.to_array());
                for lane in 0..4 {
                    let (cut_b, growth) = (at + lane, growth[lane] - a.legs.get(cut_a));
                    let [first_b, end_b] = if is_reversed { [last_b, 1] } else { [1, last_b] };
                    let changes_nothing = (cut_a == last_a) & (cut_b == end_b)
                        | (cut_a == 1) & (cut_b == first_b) & is_alike;
                    let is_on_time = !tables.rules.has_times
                        | (a.ready.get(cut_a) + there[lane] * pace <= b.latest.get(cut_b))
                            & (b.ready.get(cut_b) + back[lane] * pace <= a.latest.get(cut_a));
                    if (growth < least) & (cut_b <= last_b) & !changes_nothing & is_on_time {
                        (best, least) =
                            (Some(Cuts { entries: [cut_a, cut_b], is_reversed }), growth);
                    }
                }
            }
        }
        best
    }

    /// Gives each changed route the cheapest idle vehicle that can drive it.
    #[inline(always)]
    pub(super) fn refit(&mut self, instance: &Instance, tables: &Tables) {
        if tables.vehicles.len() == 1 {
            return;
        }
        for slot in each_slot(self.touched & self.driven) {
            let (sibling, saving) = self.cheapest_sibling(tables, slot);
            if saving > 0.0 {
                self.withdraw(slot);
                self.routes[slot].totals.vehicle = sibling;
                self.settle(tables, slot);
            }
            self.work += 8;
            if tables.vehicles[sibling].siblings.len() < tables.vehicles.len()
                && self.may_change(slot)
            {
                self.try_other_depots(instance, tables, slot);
            }
        }
    }

    fn try_other_depots(&mut self, instance: &Instance, tables: &Tables, slot: usize) {
        let route = &self.routes[slot];
        let (totals, last) = (route.totals, route.totals.stops);
        let (first_stop, last_stop) = (route.places.get(1), route.places.get(last));
        let between = totals.distance - route.legs.get(1) - route.legs.get(last + 1);
        let (mut best, mut least, mut next) = (None, totals.cost, 0);
        while let Some(family) = tables.vehicles.get(next) {
            next = family.siblings.end;
            let ends = instance.legs.distance(family.ends[0], first_stop)
                + instance.legs.distance(last_stop, family.ends[1]);
            let moved = super::columns::Totals { distance: between + ends as f32, ..totals };
            self.work += 5;
            if moved.distance >= totals.distance || family.siblings.contains(&totals.vehicle) {
                continue;
            }
            for index in family.siblings.clone() {
                let terms = &tables.vehicles[index];
                let cost = moved.cost_with(terms, self.load_penalty);
                if self.free[index] > 0 && cost < least && moved.permits & terms.permit != 0 {
                    (best, least) = (Some(index), cost);
                }
            }
        }
        let Some(vehicle) = best else { return };
        let stops = Stops::of(route.stops());
        let is_better = self.set_route(tables, slot, vehicle, stops.as_slice())
            && self.routes[slot].totals.cost < totals.cost;
        if !is_better {
            self.set_route(tables, slot, totals.vehicle, stops.as_slice());
        }
    }
}
