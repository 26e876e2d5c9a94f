//! The annealing temperature, in the problem's own scale, which makes the search the same in any units.

use super::Tuning;
use crate::instance::Instance;
use crate::solution::{CompactSolution, Solution};

/// A plan to start from is worth keeping the shape of, so the search starts at half its temperature.
const WARM_START: f64 = 0.5;
/// The factor on the loudness of quick moves at a budget of 1, and the most that it grows to. Windows
/// and permits keep near stops apart, so a plan with them needs more heat to change its shape.
const UNTIMED: [f64; 2] = [1.1, 1.3];
const TIMED: [f64; 2] = [1.7, 2.0];
/// Quick moves settle a plan in little time, so they can stay warm for longer. In the last share of
/// the run, the loudness then falls by a further factor.
const QUICK_END: f64 = 2.0;
const QUENCH: f64 = 0.06;
const QUENCH_FACTOR: f64 = 0.25;

pub struct Loudness {
    /// What it is measured in.
    unit: f64,
    /// A short run stays cooler, as it has no time to repair much.
    factor: f64,
    /// A further factor at the start, which fades over the run.
    extra_heat: f64,
    range: [f64; 2],
    quench: f64,
}

impl Loudness {
    /// `has_times` is `None` without quick moves.
    pub fn new(
        instance: &Instance,
        tuning: &Tuning,
        first: &Solution,
        has_times: Option<bool>,
        keeps_crews: bool,
    ) -> Self {
        let (unit, is_warm) = (typical_leg_cost(instance, first), !instance.start.tours.is_empty());
        let factor = match has_times {
            None => (2.0 * tuning.budget).min(1.0).sqrt(),
            Some(has_times) => {
                let [usual, most] =
                    if has_times || instance.has_permits() { TIMED } else { UNTIMED };
                (usual * libm::pow(tuning.budget, 0.3)).min(most)
            }
        };
        let is_hotter = instance.is_working_day && !is_warm && !keeps_crews;
        Self {
            unit,
            factor: if is_warm { WARM_START * factor } else { factor },
            extra_heat: if is_hotter { heat_for_fixed_costs(instance, first, unit) } else { 1.0 },
            range: [tuning.loudness[0], tuning.loudness[1] * has_times.map_or(1.0, |_| QUICK_END)],
            quench: has_times.map_or(1.0, |_| QUENCH_FACTOR),
        }
    }

    pub fn unit(&self) -> f64 {
        self.unit
    }

    pub fn at(&self, progress: f64) -> f64 {
        let [start, end] = self.range;
        let quenched = ((progress - 1.0) / QUENCH + 1.0).max(0.0);
        self.unit
            * libm::pow(self.quench, quenched)
            * self.factor
            * libm::pow(start * self.extra_heat, 1.0 - progress)
            * libm::pow(end, progress)
    }

    /// Takes the mean cost of a plan's legs between two stops as the unit. Moves trade such legs,
    /// however far the depot is.
    pub fn measure_in(&mut self, instance: &Instance, plan: &CompactSolution) {
        let (mut cost, mut legs) = (0.0, 0.0);
        for tour in &plan.tours {
            for pair in tour.stops.windows(2) {
                let vehicle = &instance.vehicles[tour.vehicle];
                let leg = instance.leg(vehicle, pair[0], pair[1]);
                cost += vehicle.distance_cost * leg.distance + vehicle.time_cost * leg.duration;
                legs += 1.0;
            }
        }
        if cost > 0.0 {
            self.unit = cost / legs;
        }
    }
}

/// The mean cost of a plan's legs, or failing that some other cost above 0.
pub fn typical_leg_cost(instance: &Instance, plan: &Solution) -> f64 {
    let (mut running, mut legs) = (0.0, 0.0);
    for route in plan.routes.iter().filter(|route| !route.is_empty()) {
        running += route.cost - instance.vehicles[route.vehicle].fixed_cost;
        legs += route.edges.len() as f64;
    }
    let costs =
        [running / legs, plan.score.cost / legs, plan.score.cost / instance.stops.len() as f64];
    costs.into_iter().find(|&cost| cost > 0.0 && cost.is_finite()).unwrap_or(1.0)
}

/// Changing which drivers work costs a fixed cost before it saves one. A search that starts at a
/// good part of that cost can try other crews.
fn heat_for_fixed_costs(instance: &Instance, plan: &Solution, leg_cost: f64) -> f64 {
    let driven = plan.routes.iter().filter(|route| !route.is_empty());
    let fixed = driven.map(|route| instance.vehicles[route.vehicle].fixed_cost).fold(0.0, f64::max);
    (0.35 * fixed / leg_cost).clamp(1.0, 4.0)
}
