//! VRPLIB solutions. Route k is the k-th vehicle of the fleet, and a stop is its node id minus 1.

use std::collections::{BTreeMap, HashMap, HashSet};

use echoroute_model::{FleetEntry, Plan, Problem, Report, Route};

use crate::rows::{Row, rows};
use crate::{Finding, Findings, MOST_ROWS, quoted};

pub fn read(text: &str, problem: &Problem, findings: &mut Findings) -> Result<Plan, Finding> {
    let stops: HashMap<u64, &str> = stop_numbers(problem).collect();
    let mut routes = Vec::new();
    for row in rows(text).filter(|row| row.text.to_lowercase().starts_with("route")) {
        row.count(routes.len() as f64, "routes")?;
        routes.extend(findings.keep(route(row, problem, &stops)).flatten());
    }
    Ok(Plan::new(routes))
}

fn route(
    row: Row,
    problem: &Problem,
    stops: &HashMap<u64, &str>,
) -> Result<Option<Route>, Finding> {
    let parts = row.text.split_once('#').and_then(|(_, rest)| rest.split_once(':'));
    let Some((Ok(number), visits)) = parts.map(|(k, visits)| (k.trim().parse::<u64>(), visits))
    else {
        return Err(row.error("This route has no number.", "Write it as \"Route #1: 4 2 7\"."));
    };
    row.count(visits.split_whitespace().count() as f64, "stops on one route")?;
    let id = |field: &str| {
        field.parse().ok().and_then(|number| stops.get(&number).copied()).ok_or_else(|| {
            let cause = format!("The problem has no stop number {}.", quoted(field));
            row.error(cause, "Check that this plan belongs to this problem.")
        })
    };
    let ids = visits.split_whitespace().map(id).collect::<Result<Vec<_>, _>>()?;
    if ids.is_empty() {
        return Ok(None);
    }
    let entry = vehicle(&problem.fleet, number).ok_or_else(|| {
        let cause = format!("Route {number} needs vehicle {number}, which the fleet lacks.");
        row.error(cause, "Number each route as its vehicle, from 1.")
    })?;
    Ok(Some(Route::new(&entry.depot, &entry.vehicle_type, ids)))
}

/// Where all vehicles are alike any number will do, and the checker counts them.
fn vehicle(fleet: &[FleetEntry], number: u64) -> Option<&FleetEntry> {
    if let [only] = fleet {
        return Some(only);
    }
    let mut last = 0;
    fleet.iter().find(|entry| {
        last += u64::from(entry.count);
        (1..=last).contains(&number)
    })
}

/// Numbers count the places from 0: by id where ids are node numbers, else depots first.
fn stop_numbers(problem: &Problem) -> impl Iterator<Item = (u64, &str)> {
    let depots = problem.depots.iter().map(|depot| &depot.id);
    let ids = depots.chain(problem.stops.iter().map(|stop| &stop.id));
    let node = |id: &String| id.parse::<u64>().ok().filter(|node| node.to_string() == *id);
    let places = problem.depots.len() + problem.stops.len();
    let nodes: HashSet<u64> = ids.filter_map(node).collect();
    let first_node = (nodes.len() == places).then(|| u64::from(!nodes.contains(&0)));
    problem.stops.iter().zip(problem.depots.len() as u64..).map(move |(stop, place)| {
        let number = first_node.and_then(|first| Some(node(&stop.id)? - first));
        (number.unwrap_or(place), stop.id.as_str())
    })
}

/// Fails when the plan has a stop or a vehicle that the problem lacks: neither has a number.
pub fn write_sol(problem: &Problem, report: &Report) -> Result<String, Finding> {
    let refuse = |cause: String| Finding::error(cause, "Mend the plan, or save it as JSON.");
    let numbers: HashMap<&str, u64> = stop_numbers(problem).map(|(n, id)| (id, n)).collect();
    let mut used = vec![0; problem.fleet.len()];
    let mut lines = BTreeMap::new();
    for (route, ordinal) in report.routes.iter().zip(1..) {
        let mut before = 0;
        let vehicle = problem.fleet.iter().zip(&mut used).find_map(|(entry, used)| {
            let fits = entry.depot == route.depot && entry.vehicle_type == route.vehicle_type;
            if fits && (*used < u64::from(entry.count) || problem.fleet.len() == 1) {
                *used += 1;
                return Some(before + *used);
            }
            before += u64::from(entry.count);
            None
        });
        let vehicle =
            vehicle.ok_or_else(|| refuse(format!("The fleet has no vehicle for route {ordinal}.")));
        let visits = route.stops.iter().map(|visit| match numbers.get(visit.id.as_str()) {
            Some(number) => Ok(format!(" {number}")),
            None => Err(refuse(format!("The problem has no stop {}.", quoted(&visit.id)))),
        });
        lines.insert(vehicle?, visits.collect::<Result<String, _>>()?);
    }
    // Some readers go by a route's position, so idle vehicles get their lines too.
    let last = lines.keys().next_back().copied().unwrap_or(0);
    for vehicle in 1..last.min(MOST_ROWS as u64) {
        lines.entry(vehicle).or_default();
    }
    let lines = lines.iter().map(|(vehicle, visits)| format!("Route #{vehicle}:{visits}\n"));
    Ok(lines.chain([format!("Cost: {}\n", report.cost)]).collect())
}
