//! Leg look-ups for the hot path.

use echoroute_model::Travel;

use super::Node;

/// Above this many places a table no longer fits the caches, and computing a leg is quicker.
const MOST_TABULATED: usize = 1_100;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Leg {
    pub distance: f64,
    pub duration: f64,
}

pub struct Legs {
    travel: Travel,
    places: usize,
    /// Empty when legs are computed.
    distances: Vec<f64>,
    /// Time per unit of distance; `None` with a matrix.
    pace: Option<f64>,
    /// Empty unless there is a matrix and it is tabulated.
    durations: Vec<f64>,
    /// `distances` transposed, so that the legs into a stop lie together. Empty if symmetric.
    inbound: Vec<f64>,
}

/// The legs into and out of one stop.
pub struct Spokes<'a> {
    legs: &'a Legs,
    stop: Node,
    inbound: &'a [f64],
    outbound: &'a [f64],
}

impl Legs {
    pub fn new(travel: Travel, places: usize) -> Self {
        let tabulate = |wanted: bool, value: &dyn Fn(usize, usize) -> f64| {
            let size = if wanted && places <= MOST_TABULATED { places } else { 0 };
            let mut table = Vec::with_capacity(size * size);
            for from in 0..size {
                table.extend((0..size).map(|to| value(from, to)));
            }
            table
        };
        let pace = travel.pace();
        let distances = tabulate(true, &|from, to| travel.distance(from, to));
        let durations = tabulate(pace.is_none(), &|from, to| travel.duration(from, to));
        let inbound = tabulate(pace.is_none(), &|to, from| travel.distance(from, to));
        Self { travel, places, distances, pace, durations, inbound }
    }

    pub fn travel(&self) -> &Travel {
        &self.travel
    }

    #[inline]
    pub fn distance(&self, from: Node, to: Node) -> f64 {
        match self.distances.get(from as usize * self.places + to as usize) {
            Some(&distance) => distance,
            None => self.compute(from, to),
        }
    }

    #[inline]
    pub fn leg(&self, from: Node, to: Node) -> Leg {
        self.timed(from, to, self.distance(from, to))
    }

    /// The leg whose distance is already known.
    #[inline]
    pub fn timed(&self, from: Node, to: Node, distance: f64) -> Leg {
        let duration = match self.pace {
            Some(pace) => distance * pace,
            None => self.matrix_duration(from as usize, to as usize),
        };
        Leg { distance, duration }
    }

    #[inline]
    pub fn spokes(&self, stop: Node) -> Spokes<'_> {
        let row = stop as usize * self.places..(stop as usize + 1) * self.places;
        let outbound = self.distances.get(row.clone()).unwrap_or_default();
        Spokes { legs: self, stop, inbound: self.inbound.get(row).unwrap_or(outbound), outbound }
    }

    /// How near two places are in the nearer direction.
    pub fn nearness(&self, a: Node, b: Node) -> f64 {
        match self.pace {
            Some(_) => self.distance(a, b),
            None => self.distance(a, b).min(self.distance(b, a)),
        }
    }

    #[inline(never)]
    fn compute(&self, from: Node, to: Node) -> f64 {
        self.travel.distance(from as usize, to as usize)
    }

    #[inline(never)]
    fn matrix_duration(&self, from: usize, to: usize) -> f64 {
        let tabulated = self.durations.get(from * self.places + to).copied();
        tabulated.unwrap_or_else(|| self.travel.duration(from, to))
    }
}

impl Spokes<'_> {
    #[inline]
    pub fn from(&self, place: Node) -> f64 {
        match self.inbound.get(place as usize) {
            Some(&distance) => distance,
            None => self.legs.compute(place, self.stop),
        }
    }

    #[inline]
    pub fn to(&self, place: Node) -> f64 {
        match self.outbound.get(place as usize) {
            Some(&distance) => distance,
            None => self.legs.compute(self.stop, place),
        }
    }
}
