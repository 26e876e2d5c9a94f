//! Cuts ways into roads, at junctions and barriers.

use std::collections::HashMap;
use std::ops::Range;

use super::Gathered;
use super::nodes::Nodes;
use super::rules::{Access, Driving};
use crate::geometry::metres;
use crate::map::{MOST_MILLIS, Map, Road};

struct Layer {
    map: Map,
    nodes: Nodes,
    /// How many pieces of road meet at each node.
    arms: Vec<u8>,
    junctions: Vec<Option<u32>>,
}

pub fn lay(gathered: Gathered, mut nodes: Nodes) -> Map {
    let Gathered { way_nodes, ways, signs, .. } = gathered;
    let mut present = |id| nodes.find(id).filter(|&at| nodes.position(at).is_some());
    let way_nodes: Vec<Option<u32>> =
        way_nodes.into_iter().map(|id| Some(present(id)? as u32)).collect();
    // A way that leaves the extract and comes back is several stretches.
    let stretches = |range: &Range<usize>| {
        let parts = way_nodes[range.clone()].split(Option::is_none).map(|part| {
            let mut stretch: Vec<usize> = part.iter().flatten().map(|&at| at as usize).collect();
            stretch.dedup();
            stretch
        });
        parts.filter(|stretch| stretch.len() > 1)
    };

    let mut arms = vec![0_u8; nodes.count()];
    for stretch in ways.iter().flat_map(|(_, range, _)| stretches(range)) {
        for &node in stretch.windows(2).flatten() {
            arms[node] = arms[node].saturating_add(1);
        }
    }
    let mut layer = Layer { map: Map::default(), junctions: vec![None; arms.len()], nodes, arms };
    let mut signed: HashMap<i64, Range<u32>> =
        signs.iter().flat_map(|sign| sign.ways()).map(|id| (id, 0..0)).collect();
    for (id, range, driving) in &ways {
        let first = layer.map.roads.len() as u32;
        stretches(range).for_each(|stretch| layer.lay_stretch(&stretch, *driving));
        signed.entry(*id).and_modify(|roads| *roads = first..layer.map.roads.len() as u32);
    }
    let Layer { mut map, mut nodes, junctions, .. } = layer;
    for sign in signs {
        let via = sign.via_node.map(|id| junctions[nodes.find(id)?]);
        if via != Some(None) {
            let restrictions = sign.restrictions(&map, &signed, via.flatten());
            map.restrictions.extend(restrictions);
        }
    }
    map
}

impl Layer {
    fn lay_stretch(&mut self, stretch: &[usize], mut driving: Driving) {
        let base = self.map.points.len();
        self.map.points.extend(stretch.iter().filter_map(|&node| self.nodes.position(node)));
        if let Some(seconds) = driving.seconds {
            let timetabled = (3.6 * self.length(base..self.map.points.len()) / seconds).max(0.1);
            driving.speeds = driving.speeds.map(|speed| speed.and(Some(timetabled)));
        }
        let mut start = 0;
        for (end, &node) in stretch.iter().enumerate().skip(1) {
            if end + 1 == stretch.len() || self.arms[node] > 2 || self.is_closed(node) {
                self.lay_road(&stretch[start..=end], base + start, driving);
                start = end;
            }
        }
    }

    fn lay_road(&mut self, nodes: &[usize], first_point: usize, driving: Driving) {
        let last = nodes.len() - 1;
        let length = self.length(first_point..first_point + nodes.len());
        let passages = &self.nodes.passages;
        // The wait at a junction belongs to the road that arrives there.
        let passed = [&nodes[1..], &nodes[..last]];
        let [forward_millis, backward_millis] = [0, 1].map(|side| {
            let waits = passed[side].iter().map(|&node| f64::from(passages[node].seconds[side]));
            let seconds =
                driving.speeds[side].map(|speed| 3.6 * length / speed + waits.sum::<f64>());
            seconds.map_or(0, |seconds| ((1000.0 * seconds).round() as u32).clamp(1, MOST_MILLIS))
        });
        // A private gate that is drawn on a junction must not close the main road.
        let is_gated =
            |&node: &usize| passages[node].access == Access::Limited && self.arms[node] == 2;
        let is_limited = driving.is_limited || nodes.iter().any(is_gated);
        let road = Road {
            from: self.junction(nodes[0]),
            to: self.junction(nodes[last]),
            first_point: first_point as u32,
            last_point: (first_point + last) as u32,
            centimetres: (100.0 * length).round() as u32,
            forward_millis,
            backward_millis,
            rank: driving.rank,
            is_limited,
            is_shunned: driving.is_shunned,
            is_ferry: driving.is_ferry,
        };
        self.map.roads.push(road);
    }

    /// At a barrier each road gets a dead end of its own.
    fn junction(&mut self, node: usize) -> u32 {
        self.junctions[node].unwrap_or_else(|| {
            let new = self.map.junctions;
            self.map.junctions += 1;
            self.junctions[node] = Some(new).filter(|_| !self.is_closed(node));
            new
        })
    }

    fn is_closed(&self, node: usize) -> bool {
        self.nodes.passages[node].access == Access::Closed
    }

    fn length(&self, points: Range<usize>) -> f64 {
        self.map.points[points]
            .windows(2)
            .map(|ends| metres(ends[0].point(), ends[1].point()))
            .sum()
    }
}
