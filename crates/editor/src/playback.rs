//! Where the vehicles are at a time of day.

use std::collections::HashMap;

use echoroute_model::{Point, Problem, Report, RouteReport, Window};

use crate::Kind;
use crate::summary::span_of;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Activity {
    Driving,
    Waiting,
    Serving,
}

/// A vehicle that is out of its depot.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Vehicle {
    pub route: usize,
    pub point: Point,
    pub activity: Activity,
    /// How full it is, over all compartments: 1 is full.
    pub load_share: f64,
}

/// From the first departure to the last return.
pub fn day_span(report: &Report) -> Option<Window> {
    span_of(report.routes.iter().map(|route| Window::new(route.depart, route.back)))
}

/// Vehicles drive in straight lines. Those at places without a position are left out.
pub fn vehicles_at(problem: &Problem, report: &Report, time: f64) -> Vec<Vehicle> {
    let stops: HashMap<&str, usize> = Kind::Stop.ids(problem).zip(0..).collect();
    let position = |id: &str| Kind::Stop.position(problem, *stops.get(id)?);
    let locate = |(index, route): (usize, &RouteReport)| {
        let depot = problem.depots.iter().find(|depot| depot.id == route.depot)?;
        let depot = depot.position(problem.coordinates)?;
        let kind = problem.vehicle_types.iter().find(|kind| kind.id == route.vehicle_type)?;
        let done = route.stops.partition_point(|visit| visit.leave <= time);
        let (from, left, load) = match route.stops[..done].last() {
            Some(visit) => (position(&visit.id)?, visit.leave, &visit.load),
            None => (depot, route.depart, &route.load),
        };
        let (to, arrival, start) = match route.stops.get(done) {
            Some(visit) => (position(&visit.id)?, visit.arrival, visit.start),
            None => (depot, route.back, route.back),
        };
        let (point, activity) = if time < arrival {
            let share = (time - left) / (arrival - left);
            let between = |a: f64, b: f64| a + (b - a) * share;
            (Point::new(between(from.x, to.x), between(from.y, to.y)), Activity::Driving)
        } else {
            (to, if time < start { Activity::Waiting } else { Activity::Serving })
        };
        let capacity: f64 = kind.capacity.iter().sum();
        let load_share = if capacity > 0.0 { load.iter().sum::<f64>() / capacity } else { 0.0 };
        Some(Vehicle { route: index, point, activity, load_share })
    };
    let routes = report.routes.iter().enumerate();
    routes
        .filter(|(_, route)| (route.depart..route.back).contains(&time))
        .filter_map(locate)
        .collect()
}
