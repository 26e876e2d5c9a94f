//! The way between two berths: its trip, and its line.

use echoroute_model::{Point, Shapes};

use crate::Network;
use crate::geometry::{is_on_earth, metres};
use crate::graph::{Direction, Ramp, Search, Spot, Trip};
use crate::map::{Arc, Map};
use crate::snap::Berth;

pub enum Way {
    /// Both berths are at one point.
    Stay,
    /// Along part of one arc.
    Direct(Spot, Spot),
    /// By the search's way to this ramp.
    Searched(Ramp),
}

impl Way {
    /// The search must have run from one berth until the other's ramps, which are `goal`.
    pub fn choose(
        map: &Map,
        search: &Search,
        [from, to]: [&Berth; 2],
        goal: &[Ramp],
    ) -> Option<Self> {
        if from.point == to.point {
            return Some(Self::Stay);
        }
        let direct = from.exits.iter().filter_map(|exit| {
            let (arc, share) = (exit.spot.arc, exit.spot.share);
            let end = *to.arriving.iter().find(|end| end.arc == arc && end.share >= share)?;
            let spared = Trip::along(map, arc, 1.0 - end.share).cost;
            Some((exit.trip.cost - spared, Self::Direct(exit.spot, end)))
        });
        let searched = search.best(goal).map(|(cost, ramp)| (cost, Self::Searched(ramp)));
        direct.chain(searched).min_by_key(|(cost, _)| *cost).map(|(_, way)| way)
    }

    pub fn trip(self, map: &Map, search: &mut Search) -> Trip {
        match self {
            Self::Stay => Trip::default(),
            Self::Direct(from, to) => Trip::along(map, from.arc, to.share - from.share),
            Self::Searched(ramp) => search.trip(ramp),
        }
    }

    /// Each arc of a forward search's way, with the shares between which it is driven.
    fn pieces(self, search: &Search) -> Vec<(Arc, f64, f64)> {
        match self {
            Self::Stay => Vec::new(),
            Self::Direct(from, to) => vec![(from.arc, from.share, to.share)],
            Self::Searched(end) => {
                let (start, arcs) = search.path(end);
                let whole = arcs.into_iter().map(|arc| (arc, 0.0, 1.0));
                let first = [(start.spot.arc, start.spot.share, 1.0)].into_iter();
                first.chain(whole).chain([(end.spot.arc, 0.0, end.spot.share)]).collect()
            }
        }
    }
}

impl Network {
    /// The line of each leg, along the way that [`survey`](Self::survey) measures.
    pub fn shapes(&self, legs: &[[Point; 2]]) -> Shapes {
        let (mut shapes, mut search) = (Shapes::default(), Search::new(&self.map, &self.graph));
        for &[from, to] in legs {
            shapes.insert(from, to, self.line(&mut search, from, to).unwrap_or_default());
        }
        shapes
    }

    fn line(&self, search: &mut Search, from: Point, to: Point) -> Option<Vec<Point>> {
        let berth = |place| self.snap(Some(place).filter(|&p| is_on_earth(p))?).berth;
        let (from, to) = (berth(from)?, berth(to)?);
        search.run(Direction::Forward, &from.exits, [&to.entries[..]].into_iter());
        let pieces = Way::choose(&self.map, search, [&from, &to], &to.entries)?.pieces(search);
        let bends = pieces.into_iter().flat_map(|piece| bends(&self.map, piece));
        let mut line: Vec<Point> =
            [from.point].into_iter().chain(bends).chain([to.point]).collect();
        line.dedup();
        Some(line)
    }
}

/// An arc's own points between two shares of its length.
fn bends(map: &Map, (arc, from, to): (Arc, f64, f64)) -> Vec<Point> {
    let points: Vec<Point> = map.points_along(arc).map(|position| position.point()).collect();
    let mut reach = vec![0.0];
    for (index, ends) in points.windows(2).enumerate() {
        reach.push(reach[index] + metres(ends[0], ends[1]));
    }
    let driven = from * reach[points.len() - 1]..=to * reach[points.len() - 1];
    let on_the_way = points.into_iter().zip(reach).filter(|(_, reach)| driven.contains(reach));
    on_the_way.map(|(point, _)| point).collect()
}
