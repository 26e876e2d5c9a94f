//! Where a vehicle stands while it calls at a place.

use echoroute_model::Point;

use crate::geometry::{METRES_A_DEGREE, Position, metres, nearest_on, squeeze};
use crate::graph::{Ramp, Spot};
use crate::map::{Arc, reverse};
use crate::measured::{CUT_OFF_METRES, MOST_METRES, NEAR_METRES};
use crate::{Network, Trouble};

/// Nearer to a junction than this, a vehicle may come and go by any of its roads.
const AT_JUNCTION_METRES: f64 = 0.5;

/// A point of the main network, and the ways on and off it.
pub struct Berth {
    pub point: Point,
    pub arriving: Vec<Spot>,
    pub exits: Vec<Ramp>,
    pub entries: Vec<Ramp>,
}

pub struct Snapped {
    /// `None` for a place that is left out.
    pub berth: Option<Berth>,
    /// With the metres to the main network.
    pub trouble: Option<(Trouble, f64)>,
}

#[derive(Clone, Copy)]
struct Nearest {
    /// A forward one.
    arc: Arc,
    segment: usize,
    point: Point,
    /// In metres, on a flat map.
    gap: f64,
}

impl Network {
    pub(crate) fn snap(&self, place: Point) -> Snapped {
        let is_main = |arc| self.is_main(arc) || self.is_main(reverse(arc));
        let nearest = self.nearest(place, is_main).expect("a network has a main road");
        let (gap, [low, high]) = (metres(place, nearest.point), self.bounds());
        let is_inside = (low.x..=high.x).contains(&place.x) && (low.y..=high.y).contains(&place.y);
        let has_own_road =
            || self.nearest(place, |_| true).is_some_and(|any| any.gap <= NEAR_METRES);
        let trouble = match Trouble::at_gap(gap) {
            Some(_) if gap > CUT_OFF_METRES && has_own_road() => Some(Trouble::Unreachable),
            Some(_) if !is_inside => Some(Trouble::OutsideMap),
            other => other,
        };
        let berth =
            trouble.is_none_or(|trouble| !trouble.is_left_out()).then(|| self.berth(nearest));
        Snapped { berth, trouble: trouble.map(|trouble| (trouble, gap)) }
    }

    /// For a place that is too far from any to be planned, it may be only nearly the nearest.
    fn nearest(&self, place: Point, is_wanted: impl Fn(Arc) -> bool) -> Option<Nearest> {
        let (squeeze, mut best) = (squeeze(place.y), None::<Nearest>);
        for (roads, degrees) in self.index.around(place) {
            let least = degrees * squeeze.max(0.01) * METRES_A_DEGREE;
            if best.is_some_and(|best| least > best.gap.min(5.0 * MOST_METRES)) {
                break;
            }
            let arcs = roads.map(|road| 2 * road);
            for arc in arcs.filter(|&arc| is_wanted(arc) && !self.map.road(arc).is_ferry) {
                for (segment, ends) in self.map.line(self.map.road(arc)).windows(2).enumerate() {
                    let (point, gap) =
                        nearest_on([ends[0].point(), ends[1].point()], place, squeeze);
                    let gap = gap * METRES_A_DEGREE;
                    if best.is_none_or(|best| gap < best.gap) {
                        best = Some(Nearest { arc, segment, point, gap });
                    }
                }
            }
        }
        best
    }

    fn berth(&self, Nearest { arc, segment, point, .. }: Nearest) -> Berth {
        let (map, line) = (&self.map, self.map.line(self.map.road(arc)));
        let length = |line: &[Position]| -> f64 {
            line.windows(2).map(|ends| metres(ends[0].point(), ends[1].point())).sum()
        };
        let (before, whole) =
            (length(&line[..=segment]) + metres(line[segment].point(), point), length(line));
        let ends = [
            (map.tail(arc), line[0], before),
            (map.head(arc), line[line.len() - 1], whole - before),
        ];
        let end = ends.into_iter().find(|&(.., gap)| gap < AT_JUNCTION_METRES);
        let (mut leaving, mut arriving): (Vec<Spot>, Vec<Spot>) = match end {
            Some((junction, ..)) => (self.graph.arms.of(junction).iter())
                .map(|&arc| (Spot { arc, share: 0.0 }, Spot { arc: reverse(arc), share: 1.0 }))
                .unzip(),
            None => [(arc, before / whole), (reverse(arc), 1.0 - before / whole)]
                .into_iter()
                .map(|(arc, share)| (Spot { arc, share }, Spot { arc, share }))
                .unzip(),
        };
        leaving.retain(|spot| self.is_main(spot.arc));
        arriving.retain(|spot| self.is_main(spot.arc));
        Berth {
            point: end.map_or(Position::of(point), |end| end.1).point(),
            exits: leaving.iter().map(|&spot| self.graph.exit(map, spot)).collect(),
            entries: arriving.iter().flat_map(|&spot| self.graph.entries(map, spot)).collect(),
            arriving,
        }
    }

    pub(crate) fn is_main(&self, arc: Arc) -> bool {
        self.graph.is_main[arc as usize]
    }
}
