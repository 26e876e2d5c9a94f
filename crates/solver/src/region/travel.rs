//! The legs between one stop and four places at once.

use echoroute_model::Rounding;
use wide::u32x4;

use super::columns::Columns;
use super::lanes::{Lanes, nearest, splat};
use super::tables::single;
use crate::instance::{Bounds, Instance, Node};

/// A table takes 16 bytes for each pair of places.
const MAX_TABLE_PLACES: usize = 2_100;

pub enum Travel {
    Lines(Lines),
    Table(Table),
}

/// For each stop and each place: the distances from there and to there, then the times.
pub struct Table {
    places: usize,
    cells: Vec<Lanes>,
}

pub struct Lines {
    /// Coordinates count from here, to keep their digits.
    origin: [f64; 3],
    pace: f64,
    /// On a sphere, an arc is longer than its chord by this share of the chord's square.
    curvature: Option<f32>,
    rounding: Option<Steps>,
    /// The place that every leg reaches at once.
    open: Option<Node>,
}

/// Rounds a length to the nearest step, after shifting it by a share of one. The shift also
/// settles ties as the exact rule does.
#[derive(Clone, Copy)]
pub struct Steps {
    in_a_unit: f32,
    shift: f32,
    size: f32,
}

/// The legs from four places to a stop, and from the stop to them.
#[derive(Clone, Copy)]
pub struct Reach {
    pub inward: Lanes,
    pub outward: Lanes,
    pub drive_in: Lanes,
    pub drive_out: Lanes,
}

impl Reach {
    #[inline(always)]
    pub fn in_row(row: &[Lanes], route: &Columns, at: usize) -> Self {
        let [a, b, c, d] = route.places.four(at);
        let cells = [row[a as usize], row[b as usize], row[c as usize], row[d as usize]];
        let [inward, outward, drive_in, drive_out] = Lanes::transpose(cells);
        Self { inward, outward, drive_in, drive_out }
    }

    #[inline(always)]
    pub fn in_plane(point: [f32; 3], rounding: Option<Steps>, route: &Columns, at: usize) -> Self {
        let point = [splat(point[0]), splat(point[1]), splat(0.0)];
        Self::of_lengths(rounded(square_in_plane(point, route, at).sqrt(), rounding))
    }

    #[inline(always)]
    fn of_lengths(length: Lanes) -> Self {
        Self { inward: length, outward: length, drive_in: length, drive_out: length }
    }
}

impl Travel {
    /// `None` for a matrix that is too large to copy.
    pub fn new(instance: &Instance) -> Option<Self> {
        let legs = &instance.legs;
        let Bounds::Lines(lines) = &legs.bounds else {
            return Table::new(instance).map(Self::Table);
        };
        let median = |axis: usize| {
            let mut values: Vec<f64> = lines.points.iter().map(|point| point[axis]).collect();
            *values.select_nth_unstable_by(lines.points.len() / 2, f64::total_cmp).1
        };
        let radius_squared = || lines.points[0].iter().map(|part| part * part).sum::<f64>();
        Some(Self::Lines(Lines {
            origin: [0, 1, 2].map(median),
            pace: lines.pace,
            curvature: instance.is_geographic.then(|| single(1.0 / (24.0 * radius_squared()))),
            rounding: match instance.rounding {
                _ if instance.is_geographic => None,
                Rounding::Nearest => Some(Steps { in_a_unit: 1.0, shift: 3e-5, size: 1.0 }),
                Rounding::OneDecimal => Some(Steps { in_a_unit: 10.0, shift: -0.4995, size: 0.1 }),
                _ => None,
            },
            open: legs.has_open_ends.then_some(legs.open),
        }))
    }

    pub fn point(&self, instance: &Instance, place: Node) -> [f32; 3] {
        let (Self::Lines(own), Bounds::Lines(lines)) = (self, &instance.legs.bounds) else {
            return [0.0; 3];
        };
        let point = lines.points.get(place as usize).unwrap_or(&own.origin);
        [0, 1, 2].map(|axis| single(point[axis] - own.origin[axis]))
    }

    /// The factor that turns what it calls a time into one.
    pub fn pace(&self) -> f64 {
        match self {
            Self::Lines(lines) => lines.pace,
            Self::Table(_) => 1.0,
        }
    }

    /// The legs between a place and the four entries of a route from `at` on.
    #[inline(always)]
    pub fn reach(&self, place: Node, point: [f32; 3], route: &Columns, at: usize) -> Reach {
        match self {
            Self::Lines(lines) => lines.reach(place, point, route, at),
            Self::Table(table) => Reach::in_row(table.row(place), route, at),
        }
    }

    /// The distances and times of the legs into four entries of a route.
    #[inline(always)]
    pub fn legs_into(&self, route: &Columns, at: usize) -> [Lanes; 2] {
        match self {
            Self::Lines(lines) => {
                let [x, y, z] = &route.points;
                let point = [x.lanes(at - 1), y.lanes(at - 1), z.lanes(at - 1)];
                [lines.lengths(route.places.bits(at - 1), point, route, at); 2]
            }
            Self::Table(Table { places, cells }) => {
                let (from, to) = (route.places.four(at - 1), route.places.four(at));
                let cell = |lane: usize| cells[to[lane] as usize * places + from[lane] as usize];
                let [distance, _, time, _] = Lanes::transpose([cell(0), cell(1), cell(2), cell(3)]);
                [distance, time]
            }
        }
    }

    /// Grows with the distance between two places.
    #[inline(always)]
    pub fn remoteness(&self, places: [Node; 2], [here, there]: [[f32; 3]; 2]) -> f32 {
        match self {
            Self::Lines(_) => {
                let [x, y, z] = [here[0] - there[0], here[1] - there[1], here[2] - there[2]];
                x * x + y * y + z * z
            }
            Self::Table(table) => table.row(places[0])[places[1] as usize].to_array()[0],
        }
    }
}

impl Table {
    fn new(instance: &Instance) -> Option<Self> {
        let (legs, places) = (&instance.legs, instance.legs.open as usize + 1);
        let cell = |index: usize| {
            let (stop, place) = ((index / places) as Node, (index % places) as Node);
            if stop.max(place) == legs.open {
                return splat(0.0);
            }
            let (inward, outward) = (legs.leg(place, stop), legs.leg(stop, place));
            Lanes::from(
                [inward.distance, outward.distance, inward.duration, outward.duration].map(single),
            )
        };
        (places <= MAX_TABLE_PLACES)
            .then(|| Self { places, cells: (0..places * places).map(cell).collect() })
    }

    #[inline(always)]
    pub fn row(&self, stop: Node) -> &[Lanes] {
        &self.cells[stop as usize * self.places..][..self.places]
    }
}

impl Lines {
    /// Its rounding, if every leg is a line in the plane.
    #[inline(always)]
    pub fn in_plane(&self) -> Option<Option<Steps>> {
        (self.curvature.is_none() && self.open.is_none()).then_some(self.rounding)
    }

    #[inline(always)]
    pub fn reach(&self, place: Node, [x, y, z]: [f32; 3], route: &Columns, at: usize) -> Reach {
        Reach::of_lengths(self.lengths(
            u32x4::splat(place),
            [splat(x), splat(y), splat(z)],
            route,
            at,
        ))
    }

    #[inline(always)]
    fn lengths(&self, from: u32x4, point: [Lanes; 3], route: &Columns, at: usize) -> Lanes {
        let square = square_in_plane(point, route, at);
        let length = match self.curvature {
            None => rounded(square.sqrt(), self.rounding),
            Some(curvature) => {
                let height = route.points[2].lanes(at) - point[2];
                let square = square + height * height;
                square.sqrt() * (splat(1.0) + splat(curvature) * square)
            }
        };
        let Some(open) = self.open else { return length };
        let is_open = |places: u32x4| places.simd_eq(u32x4::splat(open));
        length & Lanes::from_bits(!(is_open(from) | is_open(route.places.bits(at))))
    }
}

#[inline(always)]
fn square_in_plane(point: [Lanes; 3], route: &Columns, at: usize) -> Lanes {
    let (x, y) = (route.points[0].lanes(at) - point[0], route.points[1].lanes(at) - point[1]);
    x * x + y * y
}

#[inline(always)]
fn rounded(length: Lanes, rounding: Option<Steps>) -> Lanes {
    match rounding {
        None => length,
        Some(Steps { in_a_unit, shift, size }) => {
            nearest(length * splat(in_a_unit) + splat(shift)) * splat(size)
        }
    }
}
