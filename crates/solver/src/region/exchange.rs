//! Two routes trade their tails (2-opt*), or a stretch of any length (Taillard et al.'s CROSS
//! exchange). It is priced before anything is changed, so many are tried for the work of one move.

use super::Region;
use super::columns::{Columns, MAX_STOPS};
use super::lanes::{Column, HUGE, greater};
use super::reshape::Stops;
use super::tables::Tables;
use crate::instance::Node;
use crate::random::Random;

/// How many junctions one move draws.
const TRIES: usize = 8;
/// A junction joins a stop to one of so many neighbours.
const NEAR_STOPS: usize = 8;
/// Stretches with no more stops in all are left to removal and insertion.
const SHORT_STRETCHES: usize = 4;
/// The share of its penalty at which an overload is priced, as the repair may relieve it.
const OVERLOAD_SHARE: f64 = 0.5;

/// Two routes, of which the second is read forwards or backwards.
#[derive(Clone, Copy)]
struct Pair<'a> {
    routes: [&'a Columns; 2],
    is_reversed: bool,
}

/// Where each of two routes goes on with the other's stops.
#[derive(Clone, Copy)]
struct Junction {
    /// How many stops of each route come before it.
    cuts: [usize; 2],
    /// What its two new legs add to the cost. Huge if either comes too late.
    price: f32,
}

struct Exchange {
    slots: [usize; 2],
    is_reversed: bool,
    /// The routes trade what lies between these.
    cuts: [[usize; 2]; 2],
    centre: Node,
}

impl Pair<'_> {
    /// Turns an entry of the second route into its rank as that is read, and back.
    #[inline(always)]
    fn mirrored(self, entry: usize) -> usize {
        if self.is_reversed { self.routes[1].totals.stops + 1 - entry } else { entry }
    }

    #[inline(always)]
    fn junction(self, tables: &Tables, cuts: [usize; 2]) -> Junction {
        let [a, b] = self.routes;
        let reach = |entry: usize, rank: usize| {
            let place = a.places.get(entry);
            tables.travel.reach(place, tables.site(place).point, b, self.mirrored(rank))
        };
        let (there, back) = (reach(cuts[0], cuts[1] + 1), reach(cuts[0] + 1, cuts[1]));
        let (in_a, in_b) = (cuts[0] + 1, self.mirrored(cuts[1] + usize::from(!self.is_reversed)));
        let growth =
            (there.outward + back.inward).to_array()[0] - a.legs.get(in_a) - b.legs.get(in_b);
        let [there, back] = [there.drive_out, back.drive_in]
            .map(|drives| drives.to_array()[0] * a.totals.room.pace);
        let is_on_time = !tables.rules.has_times
            | (a.ready.get(in_a) + there <= b.latest.get(in_b))
                & (b.ready.get(in_b) + back <= a.latest.get(in_a));
        Junction {
            cuts,
            price: if is_on_time { growth * a.totals.room.distance_cost } else { HUGE },
        }
    }

    /// Fills in each route's deliveries before each cut.
    #[inline(always)]
    fn sum_deliveries(self, tables: &Tables, sums: &mut [Column; 2]) {
        for (side, (route, sums)) in self.routes.into_iter().zip(sums).enumerate() {
            let mut sum = 0.0;
            for rank in 1..=route.totals.stops {
                let entry = if side == 0 { rank } else { self.mirrored(rank) };
                sum += tables.site(route.places.get(entry)).visit.delivery;
                sums.set(rank, sum);
            }
        }
    }
}

impl Region {
    /// Makes an exchange that promises to add less than `bound`. Returns a stop at one of its
    /// junctions, or `None` if it found none or the routes can't be driven.
    #[inline(never)]
    pub(super) fn exchange(
        &mut self,
        tables: &Tables,
        bound: f64,
        random: &mut Random,
    ) -> Option<Node> {
        let Exchange { slots, is_reversed, cuts: [from, to], centre } =
            (0..TRIES).find_map(|_| self.find_exchange(tables, bound as f32, random))?;
        let mut old =
            [Stops::of(self.routes[slots[0]].stops()), Stops::of(self.routes[slots[1]].stops())];
        if is_reversed {
            old[1].reverse();
        }
        let sizes = [0, 1].map(|side| {
            old[side].as_slice().len() - (to[side] - from[side]) + (to[1 - side] - from[1 - side])
        });
        if sizes[0].max(sizes[1]) > MAX_STOPS {
            return None;
        }
        self.work += 40 + (sizes[0] + sizes[1]) as u64;
        // Both are set whatever comes of the first, so that undoing finds every stop.
        let mut is_drivable = true;
        for (side, other) in [(0, 1), (1, 0)] {
            let (own, given) =
                (old[side].as_slice(), &old[other].as_slice()[from[other]..to[other]]);
            let stops = Stops::of(own[..from[side]].iter().chain(given).chain(&own[to[side]..]));
            let vehicle = self.routes[slots[side]].totals.vehicle;
            is_drivable &= self.set_route(tables, slots[side], vehicle, stops.as_slice());
        }
        // An overload at a forbidding penalty leaves no digits for the rest of the cost.
        (is_drivable && self.cost < 2.0 * self.saved_totals.cost).then_some(centre)
    }

    /// Draws a junction. If trading the tails there won't do, looks for a second one.
    #[inline(always)]
    fn find_exchange(
        &mut self,
        tables: &Tables,
        bound: f32,
        random: &mut Random,
    ) -> Option<Exchange> {
        self.work += 4;
        let centre = random.pick(&self.centres);
        let other = Node::from(tables.site(centre).neighbours[random.below(NEAR_STOPS)]);
        let slots = [centre, other].map(|stop| usize::from(self.slot_of[stop as usize]));
        let may_change = |slot: usize| self.driven >> slot & 1 == 1 && self.routes[slot].is_whole();
        if slots[0] == slots[1] || !may_change(slots[0]) || !may_change(slots[1]) {
            return None;
        }
        let [a, b] = slots.map(|slot| &*self.routes[slot]);
        if tables.site(other).permits & tables.vehicles[a.totals.vehicle].permit == 0 {
            return None;
        }
        let pair =
            Pair { routes: [a, b], is_reversed: !tables.rules.has_times && random.chance(0.5) };
        let first =
            pair.junction(tables, [a.entry_of(centre), pair.mirrored(b.entry_of(other)) - 1]);
        self.work += 16;
        if first.price >= bound {
            return None;
        }

        pair.sum_deliveries(tables, &mut self.deliveries);
        let (sizes, penalty) =
            ([a.totals.stops, b.totals.stops], (OVERLOAD_SHARE * self.load_penalty) as f32);
        self.work += 10 + (sizes[0] + sizes[1]) as u64;
        let surplus =
            |cuts: [usize; 2]| self.deliveries[1].get(cuts[1]) - self.deliveries[0].get(cuts[0]);
        let with = |Junction { cuts, price }| {
            let [from, to] =
                if cuts[0] < first.cuts[0] { [cuts, first.cuts] } else { [first.cuts, cuts] };
            let gain = surplus(to) - surplus(from);
            let overload = greater(gain - a.totals.room.delivery, 0.0)
                + greater(-gain - b.totals.room.delivery, 0.0);
            (first.price + price + penalty * overload, [from, to])
        };
        let cheaper = |a: (f32, _), b: (f32, _)| if b.0 < a.0 { b } else { a };
        let mut best = with(Junction { cuts: sizes, price: 0.0 });
        if a.totals.vehicle != b.totals.vehicle {
            best = cheaper(best, with(Junction { cuts: [0, 0], price: 0.0 }));
        }
        let stops = if best.0 < bound { &[] } else { a.stops() };
        for (rank, &stop) in (1..).zip(stops) {
            self.work += 5;
            let near = tables.site(stop).neighbours[..NEAR_STOPS].iter();
            for &near in near.filter(|&&near| usize::from(self.slot_of[near.into()]) == slots[1]) {
                let near = pair.mirrored(b.entry_of(near.into()));
                self.work += 12;
                for cuts in [[rank, near - 1], [rank - 1, near]] {
                    let [in_a, in_b] =
                        [0, 1].map(|side| cuts[side] as isize - first.cuts[side] as isize);
                    if in_a * in_b > 0
                        && (in_a + in_b).unsigned_abs() > SHORT_STRETCHES
                        && with(Junction { cuts, price: 0.0 }).0 < bound
                    {
                        best = cheaper(best, with(pair.junction(tables, cuts)));
                        self.work += 14;
                    }
                }
            }
        }
        (best.0 < bound).then_some(Exchange {
            slots,
            is_reversed: pair.is_reversed,
            cuts: best.1,
            centre,
        })
    }
}
