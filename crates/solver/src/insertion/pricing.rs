//! The cheapest valid place for a stop in one route or in a new one. Each gap is tested in
//! constant time, cost first and the rules only if it would win.

use crate::instance::{Instance, Node, Spokes, Vehicle};
use crate::random::Random;
use crate::segment::{Segment, greater};
use crate::solution::{Gap, Route, Solution};

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Placement {
    /// What the plan's cost rises by, but for any discount.
    pub price: f64,
    /// `None` opens a new route.
    pub slot: Option<usize>,
    pub position: usize,
    /// The route's vehicle afterwards.
    pub vehicle: usize,
}

impl Placement {
    /// Returns the slot that the stop went into.
    #[inline]
    pub fn apply(self, instance: &Instance, solution: &mut Solution, stop: Node) -> usize {
        if let Some(slot) = self.slot {
            solution.insert(instance, slot, self.position, stop, self.vehicle);
            return slot;
        }
        let slot = solution.vacant_slot(instance);
        solution.set_route(instance, slot, self.vehicle, &[stop]);
        slot
    }
}

/// The search for one stop's best place.
pub struct Pricing<'a> {
    instance: &'a Instance,
    solution: &'a Solution,
    stop: Node,
    visit: Segment,
    spokes: Spokes<'a>,
    /// The share that is charged of the cost of a new or larger vehicle.
    vehicle_weight: f64,
    /// The chance of overlooking a place that would win.
    blink: Option<(f64, &'a mut Random)>,
    /// A place must be cheaper than this.
    pub bound: f64,
    pub best: Option<Placement>,
    pub work: u64,
}

impl<'a> Pricing<'a> {
    #[inline]
    pub fn new(instance: &'a Instance, solution: &'a Solution, stop: Node) -> Self {
        Self {
            instance,
            solution,
            stop,
            visit: instance.place(stop).segment,
            spokes: instance.legs.spokes(stop),
            vehicle_weight: 1.0,
            blink: None,
            bound: f64::INFINITY,
            best: None,
            work: 0,
        }
    }

    #[inline]
    pub fn loosely(self, vehicle_weight: f64, blink: f64, random: &'a mut Random) -> Self {
        Self { vehicle_weight, blink: Some((blink, random)), ..self }
    }

    /// Tries every route that the stop may go into, and every new route.
    pub fn try_everything(&mut self) {
        if let Some(slot) = self.instance.place(self.stop).pin {
            return self.try_route(slot);
        }
        (0..self.solution.routes.len()).for_each(|slot| self.try_route(slot));
        self.try_new_routes();
    }

    #[inline]
    pub fn try_new_routes(&mut self) {
        if self.instance.place(self.stop).cost_alone * self.vehicle_weight < self.bound {
            (0..self.instance.vehicles.len()).for_each(|vehicle| self.try_new_route(vehicle));
        }
    }

    pub fn try_new_route(&mut self, index: usize) {
        self.work += 2;
        let vehicle = &self.instance.vehicles[index];
        let discount = (1.0 - self.vehicle_weight) * vehicle.fixed_cost;
        let distance = self.spokes.from(vehicle.depot) + self.spokes.to(vehicle.depot);
        if self.solution.free[index] > 0
            && vehicle.price(distance, 0.0) - discount < self.bound
            && let Some(cost) = self.instance.cost_alone(self.stop, vehicle)
        {
            self.offer(Placement {
                price: cost - discount,
                slot: None,
                position: 0,
                vehicle: index,
            });
        }
    }

    #[inline]
    pub fn try_route(&mut self, slot: usize) {
        let route = &self.solution.routes[slot];
        self.work += 2;
        if route.is_empty() && !self.instance.is_reserved(slot) {
            return;
        }
        let Some((rate, surcharge)) = self.least_terms(route) else { return };
        if surcharge >= self.bound && self.instance.is_metric {
            return;
        }
        self.work += 4 + route.gaps.len() as u64;
        for (position, gap) in route.gaps.iter().enumerate() {
            if gap.head.timing.ready > self.visit.timing.latest {
                break;
            }
            if gap.tail.timing.latest < self.visit.timing.ready {
                continue;
            }
            let distances = [self.spokes.from(gap.from), self.spokes.to(gap.to)];
            let detour = distances[0] + distances[1] - gap.leg.distance;
            if surcharge + rate * detour < self.bound {
                self.try_gap(slot, route, position, gap, distances);
            }
        }
    }

    /// The lowest cost per distance and charge for a larger vehicle that any gap can have;
    /// `None` if the totals alone rule the route out.
    #[inline]
    fn least_terms(&self, route: &Route) -> Option<(f64, f64)> {
        let (whole, visit) = (&route.whole, &self.visit);
        let peak = greater(
            whole.load.delivery + visit.load.delivery,
            whole.load.pickup + visit.load.pickup,
        );
        let work =
            if self.instance.is_metric { whole.timing.work + visit.timing.work } else { 0.0 };
        let may_fit = |vehicle: &Vehicle| peak <= vehicle.capacity && work <= vehicle.max_duration;
        let own = &self.instance.vehicles[route.vehicle];
        if may_fit(own) {
            return Some((own.distance_cost, 0.0));
        }
        let mut least: Option<(f64, f64)> = None;
        for index in own.siblings.clone() {
            let other = &self.instance.vehicles[index];
            if may_fit(other) && self.solution.free[index] > 0 {
                let (rate, surcharge) = (other.distance_cost, self.surcharge(route, other));
                least =
                    Some(least.map_or((rate, surcharge), |(r, s)| (r.min(rate), s.min(surcharge))));
            }
        }
        least
    }

    /// What is charged for moving the route as it stands to another vehicle.
    #[inline]
    fn surcharge(&self, route: &Route, vehicle: &Vehicle) -> f64 {
        self.vehicle_weight * (vehicle.price(route.distance, route.duration) - route.cost)
    }

    #[inline]
    fn try_gap(
        &mut self,
        slot: usize,
        route: &Route,
        position: usize,
        gap: &Gap,
        distances: [f64; 2],
    ) {
        let (instance, stop) = (self.instance, self.stop);
        self.work += 4;
        let drive_in = instance.legs.timed(gap.from, stop, distances[0]).duration;
        let drive_out = instance.legs.timed(stop, gap.to, distances[1]).duration;
        let whole = gap.head.then(drive_in, self.visit).then(drive_out, gap.tail);
        let mut duration = whole.timing.duration();
        if duration == f64::INFINITY {
            return;
        }
        let details = route.details.as_deref().zip(instance.particulars.as_ref());
        if let Some((details, particulars)) = details {
            self.work += 8;
            let exact = details.duration_with(particulars, position, stop, [drive_in, drive_out]);
            duration = exact.unwrap_or(duration);
        }
        let fits = |vehicle: &Vehicle| {
            whole.load.peak <= vehicle.capacity
                && duration <= vehicle.max_duration
                && details
                    .is_none_or(|(details, rules)| details.fit_with(rules, position, stop, vehicle))
        };
        let distance = route.distance + (distances[0] + distances[1] - gap.leg.distance);
        let own = &instance.vehicles[route.vehicle];
        if fits(own) {
            let price = own.price(distance, duration) - route.cost;
            return self.offer(Placement {
                price,
                slot: Some(slot),
                position,
                vehicle: route.vehicle,
            });
        }
        if instance.is_reserved(slot) {
            return;
        }
        for index in own.siblings.clone() {
            let other = &instance.vehicles[index];
            if fits(other) && self.solution.free[index] > 0 {
                let growth =
                    other.price(distance, duration) - other.price(route.distance, route.duration);
                let price = growth + self.surcharge(route, other);
                self.offer(Placement { price, slot: Some(slot), position, vehicle: index });
            }
        }
    }

    #[inline]
    fn offer(&mut self, placement: Placement) {
        if placement.price < self.bound
            && !self.blink.as_mut().is_some_and(|(chance, random)| random.chance(*chance))
        {
            self.bound = placement.price;
            self.best = Some(placement);
        }
    }
}
