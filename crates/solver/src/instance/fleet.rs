//! The vehicles, grouped by depot and type.

use std::collections::{BTreeMap, HashMap};
use std::ops::Range;

use echoroute_model::Problem;

use super::{Node, SLACK};
use crate::segment::{NO_LIMIT, greater};

/// Interchangeable vehicles: one type at one depot.
#[derive(Clone, Debug)]
pub struct Vehicle {
    pub depot: Node,
    /// An index into the problem's vehicle types.
    pub kind: usize,
    /// How many the search may use: those of locked and pinned routes are taken off.
    pub count: u32,
    /// Of the first compartment.
    pub capacity: f64,
    pub further_capacities: Vec<f64>,
    pub max_duration: f64,
    pub fixed_cost: f64,
    pub distance_cost: f64,
    pub time_cost: f64,
    /// The vehicles of the same depot, smallest first.
    pub siblings: Range<usize>,
    pub longest_sibling_duty: f64,
    /// The least by which a sibling that is larger in any way costs more, fixed and per distance.
    pub least_step_up: [f64; 2],
}

impl Vehicle {
    #[inline]
    pub fn overload(&self, peak: f64) -> f64 {
        greater(peak - self.capacity, 0.0)
    }

    #[inline]
    pub fn price(&self, distance: f64, duration: f64) -> f64 {
        self.fixed_cost + self.distance_cost * distance + self.time_cost * duration
    }
}

/// Ordered by depot and then by size, so that the first of two at one price is the smaller.
pub fn vehicles(problem: &Problem) -> Vec<Vehicle> {
    let depots: HashMap<_, _> = problem.depots.iter().map(|depot| &depot.id).zip(0..).collect();
    let kinds: HashMap<_, _> = problem.vehicle_types.iter().map(|kind| &kind.id).zip(0..).collect();
    let mut counts: BTreeMap<(Node, usize), u32> = BTreeMap::new();
    for entry in problem.fleet.iter().filter(|entry| entry.count > 0) {
        let count = counts.entry((depots[&entry.depot], kinds[&entry.vehicle_type])).or_default();
        *count = count.saturating_add(entry.count);
    }

    let compartments = problem.compartments();
    let describe = |((depot, kind), count): ((Node, usize), u32)| {
        let given = &problem.vehicle_types[kind];
        Vehicle {
            depot,
            kind,
            count,
            capacity: given.capacity_in(0) + SLACK,
            further_capacities: (1..compartments).map(|c| given.capacity_in(c) + SLACK).collect(),
            max_duration: given.max_duration.map_or(NO_LIMIT, |limit| limit + SLACK),
            fixed_cost: given.fixed_cost,
            distance_cost: given.distance_cost,
            time_cost: given.time_cost,
            siblings: 0..0,
            longest_sibling_duty: 0.0,
            least_step_up: [NO_LIMIT; 2],
        }
    };
    let mut vehicles: Vec<Vehicle> = counts.into_iter().map(describe).collect();
    let size =
        |vehicle: &Vehicle| vehicle.capacity + vehicle.further_capacities.iter().sum::<f64>();
    vehicles.sort_by(|a, b| a.depot.cmp(&b.depot).then(size(a).total_cmp(&size(b))));

    let mut first = 0;
    for siblings in vehicles.chunk_by_mut(|a, b| a.depot == b.depot) {
        let range = first..first + siblings.len();
        first = range.end;
        let others = siblings.to_vec();
        for vehicle in siblings {
            vehicle.siblings = range.clone();
            for other in &others {
                vehicle.longest_sibling_duty = vehicle.longest_sibling_duty.max(other.max_duration);
                if other.capacity > vehicle.capacity || other.max_duration > vehicle.max_duration {
                    let [fixed, rate] = &mut vehicle.least_step_up;
                    *fixed = fixed.min(other.fixed_cost - vehicle.fixed_cost);
                    *rate = rate.min(other.distance_cost - vehicle.distance_cost);
                }
            }
        }
    }
    vehicles
}
