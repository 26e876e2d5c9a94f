//! A route with the segments before and after each of its gaps.

use super::details::Details;

use crate::instance::{Instance, Leg, Node, Vehicle};
use crate::segment::{Segment, greater};

/// A leg of a route: a place where a stop can be inserted.
#[derive(Clone, Copy, Debug, Default)]
pub struct Gap {
    pub from: Node,
    pub to: Node,
    pub leg: Leg,
    /// From the depot up to and including `from`.
    pub head: Segment,
    /// From `to` back to the depot.
    pub tail: Segment,
}

/// What a route's totals leave for one more stop.
#[derive(Clone, Copy, Debug, Default)]
pub struct Room {
    pub delivery: f64,
    pub pickup: f64,
    pub work: f64,
    /// The least that a larger vehicle would add to its cost.
    pub least_surcharge: f64,
}

/// Stop `i` lies between gaps `i` and `i + 1`. An empty route has one gap and costs nothing.
#[derive(Debug, Default)]
pub struct Route {
    /// An index into the instance's vehicles.
    pub vehicle: usize,
    pub gaps: Vec<Gap>,
    pub whole: Segment,
    pub room: Room,

    pub distance: f64,
    pub duration: f64,
    /// Whether it keeps every rule but the capacity of the first compartment. It may fail to
    /// only for a moment within a move, and its cost and overload are then 0.
    pub is_drivable: bool,
    pub cost: f64,
    pub overload: f64,
    pub details: Option<Box<Details>>,
}

impl Route {
    #[inline]
    pub fn len(&self) -> usize {
        self.gaps.len() - 1
    }

    #[inline]
    pub fn is_empty(&self) -> bool {
        self.gaps.len() <= 1
    }

    #[inline]
    pub fn stop(&self, position: usize) -> Node {
        self.gaps[position].to
    }

    pub fn stops(&self) -> impl DoubleEndedIterator<Item = Node> + ExactSizeIterator + Clone {
        self.gaps[1..].iter().map(|gap| gap.from)
    }

    /// The stop must be on the route.
    pub fn position_of(&self, stop: Node) -> usize {
        self.stops().take_while(|&other| other != stop).count()
    }

    #[inline]
    pub fn is_valid(&self) -> bool {
        self.is_drivable && self.overload == 0.0
    }

    /// The cost with the fine.
    #[inline]
    pub fn charge(&self, fine: f64) -> f64 {
        self.cost + fine * self.overload
    }

    /// Whether a vehicle of the same depot could drive this route.
    #[inline]
    pub fn fits(&self, vehicle: &Vehicle) -> bool {
        self.whole.load.peak <= vehicle.capacity
            && self.duration <= vehicle.max_duration
            && self.details_fit(vehicle)
    }

    /// Whether a vehicle has room in its further compartments and may serve the stops.
    #[inline]
    pub fn details_fit(&self, vehicle: &Vehicle) -> bool {
        self.details.as_ref().is_none_or(|details| details.fit(vehicle))
    }

    pub fn set(&mut self, instance: &Instance, vehicle: usize, stops: impl Iterator<Item = Node>) {
        self.vehicle = vehicle;
        let depot = instance.vehicles[vehicle].depot;
        let mut from = depot;
        self.gaps.clear();
        for to in stops.chain([depot]) {
            self.gaps.push(Gap { from, to, leg: leg(instance, from, to), ..Gap::default() });
            from = to;
        }
        let last = self.len();
        self.gaps[0].head = instance.place(depot).segment;
        self.gaps[last].tail = instance.place(depot).segment;
        self.refresh(instance, 0, last);
    }

    /// The vehicle must be of the same depot.
    pub fn insert(&mut self, instance: &Instance, position: usize, stop: Node, vehicle: usize) {
        self.vehicle = vehicle;
        let gap = self.gaps[position];
        self.gaps
            .insert(position + 1, Gap { from: stop, leg: instance.legs.leg(stop, gap.to), ..gap });
        self.gaps[position].to = stop;
        self.gaps[position].leg = instance.legs.leg(gap.from, stop);
        self.refresh(instance, position, position + 1);
    }

    pub fn retain(&mut self, instance: &Instance, keep: impl Fn(Node) -> bool) {
        let Some(first) = self.stops().position(|stop| !keep(stop)) else { return };
        let (mut write, mut last) = (first, first);
        for read in first + 1..self.gaps.len() {
            let gap = self.gaps[read];
            if keep(gap.from) {
                write += 1;
                self.gaps[write] = gap;
            } else {
                let merged = &mut self.gaps[write];
                (merged.to, merged.tail) = (gap.to, gap.tail);
                merged.leg = leg(instance, merged.from, gap.to);
                last = write;
            }
        }
        self.gaps.truncate(write + 1);
        self.refresh(instance, first, last);
    }

    /// `clone_from` without allocating.
    pub fn copy_from(&mut self, other: &Self) {
        self.gaps.clone_from(&other.gaps);
        self.room = other.room;
        if let Some(details) = &other.details {
            self.details.get_or_insert_default().copy_from(details);
        }
        (self.vehicle, self.whole, self.is_drivable) =
            (other.vehicle, other.whole, other.is_drivable);
        self.overload = other.overload;
        (self.distance, self.duration, self.cost) = (other.distance, other.duration, other.cost);
    }

    /// Works out the heads after one gap and the tails before another; the rest still hold.
    fn refresh(&mut self, instance: &Instance, last_good_head: usize, first_good_tail: usize) {
        let known = self.gaps[last_good_head];
        let (mut head, mut drive) = (known.head, known.leg.duration);
        for gap in &mut self.gaps[last_good_head + 1..] {
            head = head.then(drive, instance.place(gap.from).segment);
            (gap.head, drive) = (head, gap.leg.duration);
        }
        self.whole = head.then(drive, self.gaps[self.len()].tail);

        let known = self.gaps[first_good_tail];
        let (mut tail, mut drive) = (known.tail, known.leg.duration);
        for gap in self.gaps[..first_good_tail].iter_mut().rev() {
            tail = instance.place(gap.to).segment.then(drive, tail);
            (gap.tail, drive) = (tail, gap.leg.duration);
        }

        self.distance = self.gaps.iter().map(|gap| gap.leg.distance).sum();
        self.duration = self.whole.timing.duration();
        if let Some(particulars) = &instance.particulars {
            let details = self.details.get_or_insert_default();
            details.refresh(particulars, &self.gaps);
            self.duration = details.duration().unwrap_or(self.duration);
        }
        let vehicle = &instance.vehicles[self.vehicle];
        let load_limit = greater(vehicle.capacity, self.whole.load.peak);
        self.room = Room {
            delivery: load_limit - self.whole.load.delivery,
            pickup: load_limit - self.whole.load.pickup,
            work: vehicle.max_duration - self.whole.timing.work,
            least_surcharge: vehicle.least_step_up[0] + vehicle.least_step_up[1] * self.distance,
        };
        self.is_drivable = self.duration <= vehicle.max_duration && self.details_fit(vehicle);
        (self.cost, self.overload) = match self.is_drivable && !self.is_empty() {
            true => (
                vehicle.price(self.distance, self.duration),
                vehicle.overload(self.whole.load.peak),
            ),
            false => Default::default(),
        };
    }
}

/// An empty route goes nowhere, whatever a matrix has on its diagonal.
#[inline]
fn leg(instance: &Instance, from: Node, to: Node) -> Leg {
    if from == to { Leg::default() } else { instance.legs.leg(from, to) }
}
