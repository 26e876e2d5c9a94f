//! The optimum of a tiny problem, from the checker's verdict on every possible route.

use echoroute_model::*;

/// The least shortfall, and the least cost among plans with that shortfall.
pub fn optimum(problem: &Problem) -> (Vec<f64>, f64) {
    let checker = Checker::new(problem);
    let subsets = 1 << problem.stops.len();
    let mut cheapest = vec![f64::INFINITY; subsets];
    cheapest[0] = 0.0;
    for entry in &problem.fleet {
        let mut route_costs = vec![f64::INFINITY; subsets];
        let mut route = Route::new(&entry.depot, &entry.vehicle_type, [""; 0]);
        try_all_orders(problem, &checker, &mut route, 0, &mut route_costs);
        for _ in 0..entry.count {
            for served in (1..subsets).rev() {
                for last in (1..=served).filter(|last| last & served == *last) {
                    cheapest[served] =
                        cheapest[served].min(cheapest[served ^ last] + route_costs[last]);
                }
            }
        }
    }
    let outcome = |served: usize| {
        let left_out =
            problem.stops.iter().enumerate().filter(|(index, _)| served >> index & 1 == 0);
        let mut priorities: Vec<f64> = left_out.map(|(_, stop)| stop.priority).collect();
        priorities.sort_by(|a, b| b.total_cmp(a));
        (priorities, cheapest[served])
    };
    let possible = (0..subsets).filter(|&served| cheapest[served].is_finite());
    possible.map(outcome).min_by(|a, b| a.partial_cmp(b).unwrap()).unwrap()
}

fn try_all_orders(
    problem: &Problem,
    checker: &Checker,
    route: &mut Route,
    served: usize,
    costs: &mut [f64],
) {
    for (index, stop) in
        problem.stops.iter().enumerate().filter(|(index, _)| served >> index & 1 == 0)
    {
        let served = served | 1 << index;
        route.stops.push(Visit::new(&stop.id));
        let (report, broken) = checker.route(route);
        if broken.is_empty() {
            costs[served] = costs[served].min(report.cost);
        }
        // More stops can mend the way home, but not a missed window or an overload.
        if !broken.iter().any(|rule| {
            matches!(rule.rule, Rule::Window | Rule::Capacity | Rule::VehicleNotAllowed)
        }) {
            try_all_orders(problem, checker, route, served, costs);
        }
        route.stops.pop();
    }
}
