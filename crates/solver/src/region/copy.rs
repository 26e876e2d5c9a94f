//! Copying a region out of a plan, and writing it back.

use std::ops::Range;

use super::columns::Ends;
use super::tables::{Tables, single};
use super::{MAX_PENALTY, NO_SLOT, Region, each_slot};
use crate::instance::{Instance, Node, Tour};
use crate::random::Random;
use crate::solution::Solution;

/// The slots that are left empty, for new routes.
pub const SPARE_SLOTS: usize = 3;
const MAX_ROUTES: usize = NO_SLOT as usize - SPARE_SLOTS;
/// With no more routes than this, a stop is tried in all.
const FEW_ROUTES: u32 = 6;
/// Of a route with more stops than the first, only as many as the second are copied.
const LONG_ROUTE: usize = 100;
const STRETCH: usize = 56;

/// The routes of a plan that may be changed, when others are working on the rest.
pub struct Part {
    /// In order.
    pub slots: Vec<usize>,
    /// How many of each idle vehicle are kept for the others.
    pub held: Vec<i64>,
}

impl Part {
    pub(super) fn random_stop(&self, solution: &Solution, random: &mut Random) -> Option<Node> {
        let mut stops = self.slots.iter().flat_map(|&slot| solution.routes[slot].stops());
        stops.nth(random.below(stops.clone().count()))
    }
}

/// Where a route of the region is in the plan.
#[derive(Default)]
pub struct Source {
    pub slot: usize,
    /// The stops before and after those that were copied.
    outside: [Vec<Node>; 2],
}

/// Why a region could not be written back.
pub enum Mismatch {
    Time,
    Load,
}

impl Region {
    /// Takes the routes that come nearest to a stop. Returns their sources, by slot.
    pub(super) fn copy_out(
        &mut self,
        instance: &Instance,
        tables: &Tables,
        solution: &mut Solution,
        centre: Node,
        part: Option<&Part>,
    ) -> Vec<Source> {
        self.slot_of.0[..instance.places.len()].fill(NO_SLOT);
        self.load_penalty = solution.load_penalty.min(MAX_PENALTY);
        (self.cost, self.driven, self.vacant, self.overloaded) = (0.0, 0, 0, 0);
        self.free.clone_from(&solution.free);
        let held = part.into_iter().flat_map(|part| &part.held);
        self.free.iter_mut().zip(held).for_each(|(idle, held)| *idle -= held);
        let remoteness = |stop: Node| {
            tables.travel.remoteness([centre, stop], [centre, stop].map(|at| tables.site(at).point))
        };
        let mut nearest = vec![(f32::INFINITY, Node::MAX); solution.routes.len()];
        for &stop in &instance.stops {
            if let Some(slot) = solution.slot_of(stop)
                && remoteness(stop) < nearest[slot].0
            {
                nearest[slot] = (remoteness(stop), stop);
            }
        }
        self.work += 3 * instance.stops.len() as u64;
        let own = part.map_or_else(|| (0..nearest.len()).collect(), |part| part.slots.clone());
        let (mut slots, vacant): (Vec<usize>, Vec<usize>) =
            own.into_iter().partition(|&slot| nearest[slot].1 != Node::MAX);
        slots.sort_by(|&a, &b| nearest[a].0.total_cmp(&nearest[b].0));
        let radius = slots.get(MAX_ROUTES).map_or(f32::INFINITY, |&slot| nearest[slot].0);
        slots.truncate(MAX_ROUTES);
        match part {
            Some(_) => slots.extend(vacant.into_iter().take(SPARE_SLOTS)),
            None => slots.extend(solution.vacant_slots(instance, SPARE_SLOTS)),
        }

        let mut sources = Vec::new();
        for slot in slots {
            let route = &solution.routes[slot];
            let mut stretch = 0..route.len();
            if route.len() > LONG_ROUTE {
                let first = route.position_of(nearest[slot].1).saturating_sub(STRETCH / 2);
                stretch.start = first.min(route.len() - STRETCH);
                stretch.end = stretch.start + STRETCH;
            }
            sources.extend(self.copy_route(tables, solution, slot, stretch, sources.len()));
        }
        self.always = if self.driven.count_ones() <= FEW_ROUTES { u64::MAX } else { 0 };
        self.absent.clear();
        self.absent.extend_from_slice(solution.left_out());
        self.centres.clear();
        for slot in each_slot(self.driven) {
            let stops = self.routes[slot].stops().iter();
            self.centres.extend(stops.filter(|&&stop| remoteness(stop) <= radius));
        }
        self.commit();
        sources
    }

    /// `None` if the route fits so tightly that single precision can't tell.
    fn copy_route(
        &mut self,
        tables: &Tables,
        solution: &Solution,
        from: usize,
        stretch: Range<usize>,
        slot: usize,
    ) -> Option<Source> {
        let (route, own) = (&solution.routes[from], &mut self.routes[slot]);
        let edges = &route.edges[stretch.start..=stretch.end];
        let (first, last) = (&edges[0], &edges[edges.len() - 1]);
        let outside = [&route.edges[..stretch.start], &route.edges[stretch.end + 1..]];
        own.totals.vehicle = route.vehicle;
        let before: Vec<Node> = outside[0].iter().map(|edge| edge.to).collect();
        let after: Vec<Node> = outside[1].iter().map(|edge| edge.from).collect();
        own.totals.ends = Ends {
            further: before.iter().chain(&after).map(|&stop| tables.site(stop).further).sum(),
            places: [first.from, last.to],
            runs: [tables.run(first.prefix), tables.run(last.suffix)],
            stops: route.len() - stretch.len(),
            distance: single(outside.into_iter().flatten().map(|edge| edge.leg.distance).sum()),
        };
        own.set_stops(edges[1..].iter().map(|edge| edge.from), |_| true);
        self.free[route.vehicle] += i64::from(!route.is_empty());
        self.work += 4 * route.edges.len() as u64;
        if !self.refresh(tables, slot) {
            self.cost -= self.routes[slot].totals.cost;
            self.driven &= !(1 << slot);
            self.overloaded &= !(1 << slot);
            return None;
        }
        self.routes[slot].stops().iter().for_each(|&stop| self.slot_of[stop as usize] = slot as u8);
        Some(Source { slot: from, outside: [before, after] })
    }
}

/// The routes of a region at one moment.
#[derive(Default)]
pub struct Snapshot {
    tours: Vec<Tour>,
    absent: Vec<Node>,
    overloaded: u64,
}

impl Snapshot {
    /// Brings the given slots up to date.
    pub(super) fn update(&mut self, region: &Region, slots: u64) {
        self.tours.resize_with(NO_SLOT.into(), Default::default);
        self.overloaded = region.overloaded;
        self.absent.clone_from(&region.absent);
        for slot in each_slot(slots) {
            let (tour, route) = (&mut self.tours[slot], &region.routes[slot]);
            tour.vehicle = route.totals.vehicle;
            tour.stops.clear();
            tour.stops.extend_from_slice(route.stops());
        }
    }

    /// Makes the given slots a move of the plan, for the caller to commit. If the exact rules
    /// disagree with the region's, the plan is left as it was.
    pub(super) fn write(
        &self,
        instance: &Instance,
        sources: &[Source],
        slots: u64,
        solution: &mut Solution,
    ) -> Result<(), Mismatch> {
        let (mut stops, mut outcome) = (Vec::new(), Ok(()));
        while let Some(&stop) = solution.left_out().last() {
            solution.recall(instance, stop);
        }
        for &stop in &self.absent {
            solution.take_out(instance, stop);
            solution.leave_out(instance, stop);
        }
        solution.pending.clear();
        for slot in each_slot(slots) {
            let (Tour { vehicle, stops: inside }, source) = (&self.tours[slot], &sources[slot]);
            stops.clear();
            stops.extend([&source.outside[0], inside, &source.outside[1]].into_iter().flatten());
            let route = &solution.routes[source.slot];
            if route.vehicle == *vehicle && route.stops().eq(stops.iter().copied()) {
                continue;
            }
            solution.set_route(instance, source.slot, *vehicle, &stops);
            let route = &solution.routes[source.slot];
            if !route.side_constraints_fit(&instance.vehicles[*vehicle]) {
                outcome = Err(Mismatch::Load);
            } else if !route.is_drivable {
                outcome = Err(Mismatch::Time);
            } else if route.overload > 0.0 && self.overloaded >> slot & 1 == 0 {
                outcome = Err(Mismatch::Load);
            }
        }
        outcome.inspect_err(|_| solution.roll_back(instance))
    }
}
