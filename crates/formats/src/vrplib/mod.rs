//! VRPLIB files, in the dialects of CVRPLIB, PyVRP and LKH-3. Ids are node numbers.

mod fleet;
mod parts;
mod weights;

use echoroute_model::{Coordinates, Depot, Point, Problem, Stop, Window};

pub use parts::is_heading;
use parts::{Parts, index_of};

use crate::benchmark::Benchmark;
use crate::{Finding, Findings, quoted};

const TYPES: [&str; 15] = [
    "VRP", "CVRP", "ACVRP", "DCVRP", "VRPTW", "CVRPTW", "MDVRP", "MDVRPTW", "HFVRP", "HFVRPTW",
    "HVRP", "SDVRPTW", "VRPSPD", "VRPSPDTW", "VRPMPD",
];

pub fn read(text: &str, findings: &mut Findings) -> Result<Problem, Finding> {
    let parts = Parts::split(text, findings);
    if let Some(kind) =
        parts.setting("TYPE").filter(|row| !TYPES.contains(&&*row.text.to_uppercase()))
    {
        let cause = format!("TYPE {} is another problem than Echoroute plans.", quoted(kind.text));
        return Err(kind.error(cause, format!("It reads {}.", TYPES.join(", "))));
    }
    let size = parts.count("DIMENSION", "nodes")?.ok_or_else(|| {
        Finding::error("The file has no DIMENSION.", "Add it, with the number of nodes.")
    })?;
    let is_depot = depots(&parts, size, findings)?;
    let mut benchmark = Benchmark::new();
    benchmark.problem.name = parts.setting("NAME").map_or("", |row| row.text).to_owned();
    for ((stop, line), &is_depot) in nodes(&parts, size, findings)?.into_iter().zip(&is_depot) {
        if is_depot {
            let mut depot = Depot::new(&stop.id);
            depot.window = stop.windows.first().copied();
            if let Some(point) = stop.position(Coordinates::Planar) {
                depot.set_position(Coordinates::Planar, point);
            }
            benchmark.add_depot(depot, line);
        } else {
            benchmark.add_stop(stop, line);
        }
    }
    fleet::read(&parts, &mut benchmark, findings)?;
    benchmark.problem.matrix = weights::read(&parts, &is_depot)?;
    Ok(benchmark.finish(findings))
}

/// For each node, whether it is a depot.
fn depots(parts: &Parts, size: usize, findings: &mut Findings) -> Result<Vec<bool>, Finding> {
    let section = parts.section("DEPOT_SECTION").ok_or_else(|| {
        Finding::error("The file has no DEPOT_SECTION.", "Add it, or get the whole file.")
    })?;
    let mut is_depot = vec![false; size];
    for row in section.rows() {
        for number in row.numbers()?.into_iter().take_while(|&number| number != -1.0) {
            match index_of(number, size) {
                Some(index) => is_depot[index] = true,
                None => findings.push(row.error(
                    format!("There is no node {number} to be a depot."),
                    format!("Give a number from 1 to {size}."),
                )),
            }
        }
    }
    if !is_depot.contains(&true) {
        return Err(section.heading.error("DEPOT_SECTION names no depot.", "List their nodes."));
    }
    Ok(is_depot)
}

/// Every node as a stop, with the line on which a fault in it most likely lies.
fn nodes(
    parts: &Parts,
    size: usize,
    findings: &mut Findings,
) -> Result<Vec<(Stop, usize)>, Finding> {
    type Apply = fn(&mut Stop, &[f64]);
    let place: Apply = |stop, xy| stop.set_position(Coordinates::Planar, Point::new(xy[0], xy[1]));
    let deliver: Apply = |stop, amounts| stop.delivery = amounts.to_vec();
    let first_width = |name| Some(parts.section(name)?.rows().next()?.fields().count().max(2) - 1);
    let sections: [(&str, Option<usize>, Apply); 8] = [
        ("DISPLAY_DATA_SECTION", Some(2), place),
        ("NODE_COORD_SECTION", Some(2), place),
        ("DEMAND_SECTION", first_width("DEMAND_SECTION"), deliver),
        ("LINEHAUL_SECTION", first_width("LINEHAUL_SECTION"), deliver),
        ("BACKHAUL_SECTION", first_width("BACKHAUL_SECTION"), |stop, amounts| {
            stop.pickup = amounts.to_vec();
        }),
        ("SERVICE_TIME_SECTION", Some(1), |stop, time| stop.service = time[0]),
        ("TIME_WINDOW_SECTION", Some(2), |stop, times| {
            stop.windows = vec![Window::new(times[0], times[1])];
        }),
        // Unused, earliest, latest, service, pickup, delivery.
        ("PICKUP_AND_DELIVERY_SECTION", Some(6), |stop, row| {
            stop.windows = vec![Window::new(row[1], row[2])];
            (stop.service, stop.pickup, stop.delivery) = (row[3], vec![row[4]], vec![row[5]]);
        }),
    ];
    let service = parts.number("SERVICE_TIME")?.unwrap_or(0.0);
    let line = parts.setting("DIMENSION").map_or(1, |row| row.line);
    let mut nodes: Vec<_> = (1..=size).map(|node| (Stop::new(node.to_string()), line)).collect();
    nodes.iter_mut().for_each(|(stop, _)| stop.service = service);
    for (name, width, apply) in sections {
        let entries = parts.entries(name, size, width, findings).unwrap_or_default();
        for ((stop, line), entry) in nodes.iter_mut().zip(entries) {
            if !looks_faulty(stop) {
                *line = entry.line;
            }
            apply(stop, &entry.values);
        }
    }
    Ok(nodes)
}

fn looks_faulty(stop: &Stop) -> bool {
    stop.delivery.iter().chain(&stop.pickup).chain([&stop.service]).any(|&value| value < 0.0)
}
