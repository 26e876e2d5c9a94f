//! The checker: the plain statement of the rules, which shares nothing with the solver.

mod left_out;
mod route;
mod schedule;

use std::collections::{BTreeMap, HashMap};

use crate::{BrokenRule, Plan, Problem, Report, Rule, Travel, Window};

/// By how much a load or a time may pass its limit, to allow for floating-point rounding.
pub const TOLERANCE: f64 = 1e-6;

/// Checks one plan. The problem must be free of [`Problem::faults`]; the plan may be anything.
pub fn check(problem: &Problem, plan: &Plan) -> Report {
    Checker::new(problem).check(plan)
}

/// A problem prepared for checking many plans or routes.
pub struct Checker<'a> {
    problem: &'a Problem,
    travel: Travel,
    compartments: usize,
    depots: HashMap<&'a str, usize>,
    vehicle_types: HashMap<&'a str, usize>,
    stops: HashMap<&'a str, usize>,
    start_windows: Vec<Vec<Window>>,
    /// Vehicles by depot and type index; pairs with none are absent.
    fleet: BTreeMap<(usize, usize), usize>,
}

impl<'a> Checker<'a> {
    /// The problem must be free of [`Problem::faults`].
    pub fn new(problem: &'a Problem) -> Self {
        let depots = index_by_id(problem.depots.iter().map(|depot| &depot.id));
        let vehicle_types = index_by_id(problem.vehicle_types.iter().map(|kind| &kind.id));
        let mut fleet = BTreeMap::new();
        for entry in problem.fleet.iter().filter(|entry| entry.count > 0) {
            let pair = depots.get(&*entry.depot).zip(vehicle_types.get(&*entry.vehicle_type));
            if let Some((&depot, &kind)) = pair {
                let count: &mut usize = fleet.entry((depot, kind)).or_default();
                *count = count.saturating_add(entry.count as usize);
            }
        }
        Self {
            problem,
            travel: Travel::new(problem),
            compartments: problem.compartments(),
            depots,
            vehicle_types,
            stops: index_by_id(problem.stops.iter().map(|stop| &stop.id)),
            start_windows: problem.stops.iter().map(|stop| problem.start_windows(stop)).collect(),
            fleet,
        }
    }

    /// Schedules every route, names every broken rule, and explains every left-out stop.
    pub fn check(&self, plan: &Plan) -> Report {
        let mut report = Report::default();
        let mut served = vec![false; self.problem.stops.len()];
        let mut used = BTreeMap::new();
        for (index, route) in plan.routes.iter().filter(|route| !route.stops.is_empty()).enumerate()
        {
            let (checked, mut broken) = self.route(route);
            for &stop in route.stops.iter().filter_map(|visit| self.stops.get(&*visit.id)) {
                if std::mem::replace(&mut served[stop], true) {
                    let stop = &self.problem.stops[stop];
                    let message = format!("{} is visited more than once.", stop.label());
                    broken.push(BrokenRule::new(Rule::VisitedTwice, Some(&stop.id), message));
                }
            }
            if let Some(pair) = self.vehicle_of(&route.depot, &route.vehicle_type) {
                let count: &mut usize = used.entry(pair).or_default();
                *count += 1;
                broken.extend(self.fleet_overrun(pair, *count));
            }
            let on_route = |rule| BrokenRule { route: Some(index), ..rule };
            report.broken_rules.extend(broken.into_iter().map(on_route));
            report.cost += checked.cost;
            report.fixed_cost += checked.fixed_cost;
            report.distance_cost += checked.distance_cost;
            report.time_cost += checked.time_cost;
            report.distance += checked.distance;
            report.duration += checked.duration;
            report.routes.push(checked);
        }
        let left_out = (0..served.len()).filter(|&stop| !served[stop]);
        report.unassigned = self.explain(left_out, &report.routes, &used);
        report
    }

    fn vehicle_of(&self, depot: &str, vehicle_type: &str) -> Option<(usize, usize)> {
        Some((*self.depots.get(depot)?, *self.vehicle_types.get(vehicle_type)?))
    }

    fn fleet_overrun(&self, (depot, kind): (usize, usize), used: usize) -> Option<BrokenRule> {
        let available = self.fleet.get(&(depot, kind)).copied().unwrap_or(0);
        (used > available).then(|| {
            let (depot, kind) =
                (self.problem.depots[depot].label(), &self.problem.vehicle_types[kind].id);
            let message =
                format!("This is {kind} number {used} from {depot}, which has {available}.");
            BrokenRule::new(Rule::FleetSize, None, message)
        })
    }

    /// A stop's number among all places.
    fn place(&self, stop: usize) -> usize {
        self.problem.depots.len() + stop
    }

    /// Names a compartment only where there are several.
    fn compartment_text(&self, compartment: usize) -> String {
        match self.compartments {
            1 => String::new(),
            _ => format!(" in compartment {}", compartment + 1),
        }
    }
}

impl BrokenRule {
    fn new(rule: Rule, stop: Option<&str>, message: String) -> Self {
        Self { rule, route: None, stop: stop.map(str::to_owned), message }
    }
}

fn index_by_id<'a>(ids: impl Iterator<Item = &'a String>) -> HashMap<&'a str, usize> {
    ids.enumerate().map(|(index, id)| (id.as_str(), index)).collect()
}
