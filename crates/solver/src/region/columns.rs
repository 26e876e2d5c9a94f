//! A route as columns of single precision, so that four of its edges are worked on at once.
//!
//! Entry 0 is where it starts, and the entry after its stops is where it ends. Every other column
//! describes the edge into the entry. A long route has only a stretch of its stops here, and its
//! two ends stand for all that comes before and after.

use wide::u32x4;

use super::lanes::{Column, ENTRIES, HUGE, Lanes, greater, indices, lesser, splat};
use super::tables::{Run, Site, Tables, Terms};
use crate::instance::Node;

/// Leaves room for the ends and the padding.
pub const MAX_STOPS: usize = ENTRIES - 8;

/// What is known of a route as a whole.
#[derive(Clone, Copy, Default)]
pub struct Totals {
    /// No further compartment ever holds more.
    pub further: Lanes,
    pub vehicle: usize,
    pub stops: usize,
    /// The penalty included.
    pub cost: f64,
    /// What the cheapest idle sibling of its vehicle would save.
    pub saving: f64,
    pub permits: u64,
    pub distance: f32,
    pub duration: f32,
    pub delivery: f32,
    pub pickup: f32,
    pub peak: f32,
    pub overload: f32,
    pub work: f32,
    pub earliest_end: f32,
    pub latest_start: f32,
    pub room: Room,
    pub ends: Ends,
}

/// What a route's vehicle leaves for one more stop, and what the first look at the route needs of it.
#[derive(Clone, Copy, Default)]
pub struct Room {
    pub delivery: f32,
    pub pickup: f32,
    pub work: f32,
    /// The least that a larger vehicle would add to its cost.
    pub least_step_up: f32,
    pub distance_cost: f32,
    pub pace: f32,
}

impl Totals {
    #[inline(always)]
    pub fn room_in(&self, terms: &Terms) -> Room {
        let (limit, is_full) = (greater(terms.capacity, self.peak), self.stops == MAX_STOPS);
        let least_step_up = terms.least_step_up[0] + terms.least_step_up[1] * self.distance;
        Room {
            delivery: limit - self.delivery,
            pickup: limit - self.pickup,
            work: if is_full { -HUGE } else { terms.max_duration - self.work },
            least_step_up: if is_full || self.ends.stops > 0 {
                f32::INFINITY
            } else {
                least_step_up
            },
            distance_cost: terms.distance_cost,
            pace: terms.pace,
        }
    }

    /// Whether a vehicle may have the route and one more stop, by the limits that are the same at every edge.
    #[inline(always)]
    pub fn may_take(&self, site: &Site, terms: &Terms) -> bool {
        (self.permits & site.permits & terms.permit != 0)
            & (self.further + site.further).simd_le(terms.further_capacities).all()
            & (self.stops + self.ends.stops < terms.max_stops)
    }

    /// The peak load with one more stop, at the best edge that there could be.
    #[inline(always)]
    pub fn least_peak(&self, visit: &Run) -> f32 {
        greater(greater(self.delivery + visit.delivery, self.pickup + visit.pickup), self.peak)
    }

    /// Whether the route keeps a vehicle's limits, apart from its capacity.
    #[inline(always)]
    pub fn suits(&self, terms: &Terms) -> bool {
        (self.permits & terms.permit != 0)
            & self.further.simd_le(terms.further_capacities).all()
            & (self.duration <= terms.max_duration)
            & (self.distance <= terms.max_distance)
            & (self.stops + self.ends.stops <= terms.max_stops)
    }

    #[inline(always)]
    pub fn cost_with(&self, terms: &Terms, load_penalty: f64) -> f64 {
        terms.price(self.distance, self.duration)
            + load_penalty * f64::from(terms.overload(self.peak))
    }
}

#[derive(Clone, Copy, Default)]
pub struct Ends {
    pub further: Lanes,
    pub places: [Node; 2],
    pub runs: [Run; 2],
    /// How many stops they stand for, and the distance driven for those.
    pub stops: usize,
    pub distance: f32,
}

impl Ends {
    pub fn of(terms: &Terms) -> Self {
        Self { places: terms.ends, runs: terms.end_visits, ..Self::default() }
    }
}

#[derive(Clone, Default)]
pub struct Columns {
    pub totals: Totals,
    pub places: Column<Node>,
    pub points: [Column; 3],
    /// Far below zero where there is no edge, so that no stop is put there.
    pub legs: Column,
    /// The earliest start of the edge, and its latest end.
    pub ready: Column,
    pub latest: Column,
    /// Driving and service before the edge, and after it.
    pub work_before: Column,
    pub work_after: Column,
    /// By how much the load passes that at the start: at most up to the edge, and from it on.
    pub rise_before: Column,
    pub rise_after: Column,
    /// Holds only during a refresh.
    scratch: Column,
}

impl Columns {
    #[inline(always)]
    pub fn stops(&self) -> &[Node] {
        &self.places.entries()[1..=self.totals.stops]
    }

    #[inline(always)]
    pub fn is_empty(&self) -> bool {
        self.totals.stops + self.totals.ends.stops == 0
    }

    /// Whether it has all of its route's stops.
    #[inline(always)]
    pub fn is_whole(&self) -> bool {
        self.totals.ends.stops == 0
    }

    /// The first entry of each block of four that has an edge.
    #[inline(always)]
    pub fn blocks(&self) -> impl Iterator<Item = usize> + use<> {
        (0..self.totals.stops / 4 + 1).map(|block| 4 * block + 1)
    }

    /// The stop must be on the route.
    #[inline(always)]
    pub fn entry_of(&self, stop: Node) -> usize {
        for at in self.blocks() {
            let found = self.places.bits(at).simd_eq(u32x4::splat(stop)).to_bitmask();
            if found != 0 {
                return at + found.trailing_zeros() as usize;
            }
        }
        1
    }

    /// Sets the stops to those that are to be kept. A [`Self::refresh`] must follow.
    #[inline(always)]
    pub fn set_stops(&mut self, stops: impl Iterator<Item = Node>, keep: impl Fn(Node) -> bool) {
        let mut count = 0;
        stops.for_each(|stop| {
            self.places.set(count + 1, stop);
            count += usize::from(keep(stop));
        });
        self.totals.stops = count;
    }

    /// Works out everything but the cost from the stops, the ends and the vehicle.
    /// Returns whether it is on time.
    pub fn refresh(&mut self, tables: &Tables) -> bool {
        let (last, ends) = (self.totals.stops + 1, self.totals.ends);
        self.places.set(0, ends.places[0]);
        self.places.set_bits(last, u32x4::splat(ends.places[1]));
        let [head, tail] = ends.runs;
        let (mut delivery, mut pickup) = (head.delivery + tail.delivery, head.pickup + tail.pickup);
        let (mut permits, mut further) = (u64::MAX, ends.further);
        for (at, place) in [(0, ends.places[0]), (last, ends.places[1])] {
            self.set_point(at, tables.site(place).point);
        }
        for at in 1..last {
            let site = tables.site(self.places.get(at));
            self.set_point(at, site.point);
            (delivery, pickup) = (delivery + site.visit.delivery, pickup + site.visit.pickup);
            (permits, further) = (permits & site.permits, further + site.further);
        }
        let pace = splat(tables.vehicles[self.totals.vehicle].pace);
        let mut distance = splat(0.0);
        for at in self.blocks() {
            let [legs, drives] = tables.travel.legs_into(self, at);
            let exists = is_before(at, last + 1);
            distance += legs & exists;
            self.legs.set_lanes(at, exists.select(legs, splat(-HUGE)));
            self.scratch.set_lanes(at, drives * pace);
        }
        self.legs.set(0, -HUGE);
        self.legs.set_lanes(last + 1, splat(-HUGE));
        let [a, b, c, d] = distance.to_array();
        let totals = &mut self.totals;
        totals.further = further;
        totals.distance = ends.distance + ((a + b) + (c + d));
        (totals.delivery, totals.pickup, totals.peak, totals.permits) =
            (delivery, pickup, delivery, permits);
        let is_on_time = !tables.rules.has_times || self.refresh_times(tables);
        if tables.rules.has_pickups {
            self.refresh_loads(tables);
        }
        is_on_time
    }

    #[inline(always)]
    fn set_point(&mut self, at: usize, point: [f32; 3]) {
        for (column, coordinate) in self.points.iter_mut().zip(point) {
            column.set(at, coordinate);
        }
    }

    /// Goes forward and backward in one loop, as neither waits for the other.
    #[inline(always)]
    fn refresh_times(&mut self, tables: &Tables) -> bool {
        let (last, [head, tail]) = (self.totals.stops + 1, self.totals.ends.runs);
        let (mut ready, mut before, mut latest, mut after) =
            (head.ready, head.work, tail.latest, tail.work);
        let mut is_on_time = true;
        for at in 1..last {
            self.ready.set(at, ready);
            self.work_before.set(at, before);
            let (visit, drive) = (&tables.site(self.places.get(at)).visit, self.scratch.get(at));
            is_on_time &= ready + drive <= visit.latest;
            ready = greater(ready + (drive + visit.work), visit.ready);
            before += drive + visit.work;

            let back = last + 1 - at;
            self.latest.set(back, latest);
            self.work_after.set(back, after);
            let visit = &tables.site(self.places.get(back - 1)).visit;
            let work = self.scratch.get(back) + visit.work;
            (latest, after) = (lesser(latest - work, visit.latest), after + work);
        }
        self.ready.set(last, ready);
        self.work_before.set(last, before);
        self.latest.set(1, latest);
        self.work_after.set(1, after);
        let (arrival, totals) = (ready + self.scratch.get(last), &mut self.totals);
        totals.work = before + self.scratch.get(last) + tail.work;
        totals.earliest_end = greater(arrival + tail.work, tail.ready);
        totals.latest_start = lesser(head.latest, latest - self.scratch.get(1) - head.work);
        totals.duration = greater(totals.work, totals.earliest_end - totals.latest_start);
        is_on_time & (arrival <= tail.latest)
    }

    #[inline(always)]
    fn refresh_loads(&mut self, tables: &Tables) {
        let (last, [head, tail]) = (self.totals.stops + 1, self.totals.ends.runs);
        let gain = |at: usize, route: &Self| {
            let visit = &tables.site(route.places.get(at)).visit;
            visit.pickup - visit.delivery
        };
        let (mut early, mut before) = (head.pickup - head.delivery, head.peak - head.delivery);
        let mut late = self.totals.pickup - self.totals.delivery - (tail.pickup - tail.delivery);
        let mut after = late + tail.peak - tail.delivery;
        for at in 1..last {
            self.rise_before.set(at, before);
            early += gain(at, self);
            before = greater(before, early);
            self.rise_after.set(last + 1 - at, after);
            late -= gain(last - at, self);
            after = greater(after, late);
        }
        self.rise_before.set(last, before);
        self.rise_after.set(1, after);
        self.totals.peak = self.totals.delivery + greater(before, after);
    }

    /// Puts a stop into the edge that leads to `entry`. The cost is left as it was.
    #[inline(always)]
    pub fn insert(&mut self, tables: &Tables, stop: Node, entry: usize) {
        let (site, last) = (tables.site(stop), self.totals.stops + 1);
        let reach = tables.travel.reach(stop, site.point, self, entry - 1);
        let (inward, outward) = (reach.inward.to_array()[0], reach.outward.to_array()[1]);
        self.totals.distance += inward + outward - self.legs.get(entry);
        if tables.rules.has_times {
            let pace = tables.vehicles[self.totals.vehicle].pace;
            let drives = [reach.drive_in.to_array()[0], reach.drive_out.to_array()[1]];
            self.insert_times(&site.visit, entry, drives.map(|drive| drive * pace));
        }
        for at in (0..(last - entry) / 4 + 1).rev().map(|block| entry + 4 * block) {
            self.places.shift(at);
            self.points.iter_mut().for_each(|column| column.shift(at));
            self.legs.shift(at);
        }
        self.places.set(entry, stop);
        self.set_point(entry, site.point);
        self.legs.set(entry, inward);
        self.legs.set(entry + 1, outward);
        self.legs.set_lanes(last + 2, splat(-HUGE));
        let totals = &mut self.totals;
        totals.stops += 1;
        totals.further += site.further;
        totals.delivery += site.visit.delivery;
        totals.pickup += site.visit.pickup;
        totals.peak = totals.delivery;
        totals.permits &= site.permits;
        if tables.rules.has_pickups {
            self.refresh_loads(tables);
        }
    }

    /// A stop can only delay what follows it and hurry what precedes it, each by its own bound.
    /// So no edge waits for the result of its neighbour.
    #[inline(always)]
    fn insert_times(&mut self, visit: &Run, entry: usize, [drive_in, drive_out]: [f32; 2]) {
        let before = self.work_before.get(entry) + drive_in + visit.work;
        let after = self.work_after.get(entry) + drive_out + visit.work;
        let leave = greater(self.ready.get(entry) + drive_in + visit.work, visit.ready);
        let latest = lesser(self.latest.get(entry) - drive_out - visit.work, visit.latest);
        let work = before + after - visit.work;
        let (delay, totals) = (splat(work - self.totals.work), &mut self.totals);
        totals.work = work;
        totals.earliest_end = greater(totals.earliest_end, leave + (after - visit.work));
        totals.latest_start = lesser(totals.latest_start, latest - (before - visit.work));
        totals.duration = greater(work, totals.earliest_end - totals.latest_start);

        for at in (0..(self.totals.stops + 1 - entry) / 4 + 1).rev().map(|block| entry + 4 * block)
        {
            let work = self.work_before.lanes(at) + delay;
            let ready = self.ready.lanes(at).fast_max(splat(leave - before) + work);
            self.work_before.set_lanes(at + 1, work);
            self.ready.set_lanes(at + 1, ready);
            self.latest.shift(at);
            self.work_after.shift(at);
        }
        for at in (1..entry).step_by(4) {
            let is_earlier = is_before(at, entry);
            let work = self.work_after.lanes(at) + (delay & is_earlier);
            let bound = is_earlier.select(splat(latest + after) - work, splat(HUGE));
            self.work_after.set_lanes(at, work);
            self.latest.set_lanes(at, self.latest.lanes(at).fast_min(bound));
        }
        self.work_before.set(entry + 1, before);
        self.ready.set(entry + 1, leave);
        self.work_after.set(entry, after);
        self.latest.set(entry, latest);
    }

    /// `clone_from`, for only the entries and columns in use.
    #[inline(always)]
    pub fn copy_from(&mut self, other: &Self, tables: &Tables) {
        self.totals = other.totals;
        for at in (0..other.totals.stops + 6).step_by(4) {
            let copy = |to: &mut Column, from: &Column| to.set_bits(at, from.bits(at));
            self.places.set_bits(at, other.places.bits(at));
            self.points.iter_mut().zip(&other.points).for_each(|(to, from)| copy(to, from));
            copy(&mut self.legs, &other.legs);
            if tables.rules.has_times {
                copy(&mut self.ready, &other.ready);
                copy(&mut self.latest, &other.latest);
                copy(&mut self.work_before, &other.work_before);
                copy(&mut self.work_after, &other.work_after);
            }
            if tables.rules.has_pickups {
                copy(&mut self.rise_before, &other.rise_before);
                copy(&mut self.rise_after, &other.rise_after);
            }
        }
    }
}

/// Which of the four entries from `at` on lie before `end`.
#[inline(always)]
fn is_before(at: usize, end: usize) -> Lanes {
    Lanes::from_bits(indices(at).simd_lt(u32x4::splat(end as u32)))
}
