//! The rules that one route can break by itself.

use super::schedule::{Call, Trip};
use super::{Checker, TOLERANCE};
use crate::{
    BrokenRule, Route, RouteReport, Rule, Stop, VehicleType, VisitReport, Window, short_number,
};

impl Checker<'_> {
    /// Checks a route apart from its plan, so not against the fleet's size or other routes.
    /// An unknown stop is passed over, and a leg with no way counts as 0, so figures stay finite.
    /// A route with no stops costs nothing.
    pub fn route(&self, route: &Route) -> (RouteReport, Vec<BrokenRule>) {
        let stops = route.stops.iter().map(|visit| VisitReport {
            id: visit.id.clone(),
            pinned: visit.pinned,
            ..VisitReport::default()
        });
        let report = RouteReport {
            depot: route.depot.clone(),
            vehicle_type: route.vehicle_type.clone(),
            locked: route.locked,
            stops: stops.collect(),
            ..RouteReport::default()
        };
        let stops = route.stops.iter().map(|visit| self.stops.get(&*visit.id).copied()).collect();
        let mut audit = RouteAudit { checker: self, stops, report, broken: Vec::new() };
        audit.ids();
        if let Some((depot, kind)) = self.vehicle_of(&route.depot, &route.vehicle_type)
            && !route.stops.is_empty()
        {
            let vehicle = &self.problem.vehicle_types[kind];
            audit.permissions(vehicle);
            audit.loads(vehicle);
            let trip = audit.legs(depot);
            audit.times(&trip, vehicle);
            audit.costs(vehicle);
        }
        (audit.report, audit.broken)
    }
}

struct RouteAudit<'a> {
    checker: &'a Checker<'a>,
    /// Each visit's index among the problem's stops.
    stops: Vec<Option<usize>>,
    report: RouteReport,
    broken: Vec<BrokenRule>,
}

impl<'a> RouteAudit<'a> {
    fn stop(&self, visit: usize) -> Option<&'a Stop> {
        self.stops[visit].map(|stop| &self.checker.problem.stops[stop])
    }

    fn breaks(&mut self, rule: Rule, stop: Option<&Stop>, message: String) {
        self.broken.push(BrokenRule::new(rule, stop.map(|stop| stop.id.as_str()), message));
    }

    fn ids(&mut self) {
        let mut unknown = |kind: &str, id: &str, stop: Option<&str>| {
            let message = format!("The problem has no {kind} \"{id}\".");
            self.broken.push(BrokenRule::new(Rule::UnknownId, stop, message));
        };
        if !self.checker.depots.contains_key(&*self.report.depot) {
            unknown("depot", &self.report.depot, None);
        }
        if !self.checker.vehicle_types.contains_key(&*self.report.vehicle_type) {
            unknown("vehicle type", &self.report.vehicle_type, None);
        }
        for (visit, stop) in self.report.stops.iter().zip(&self.stops) {
            if stop.is_none() {
                unknown("stop", &visit.id, Some(&visit.id));
            }
        }
    }

    fn permissions(&mut self, vehicle: &VehicleType) {
        for visit in 0..self.stops.len() {
            if let Some(stop) = self.stop(visit).filter(|stop| !stop.allows(&vehicle.id)) {
                let message = format!("{} may not be served by a {}.", stop.label(), vehicle.id);
                self.breaks(Rule::VehicleNotAllowed, Some(stop), message);
            }
        }
    }

    fn loads(&mut self, vehicle: &VehicleType) {
        for compartment in 0..self.checker.compartments {
            let known = (0..self.stops.len()).filter_map(|visit| self.stop(visit));
            let mut load = known.fold(0.0, |sum, stop| sum + stop.delivery_in(compartment));
            self.report.load.push(load);
            let (mut peak, mut peak_after) = (load, None);
            for visit in 0..self.stops.len() {
                if let Some(stop) = self.stop(visit) {
                    load += stop.pickup_in(compartment) - stop.delivery_in(compartment);
                    if load > peak {
                        (peak, peak_after) = (load, Some(stop));
                    }
                }
                self.report.stops[visit].load.push(load.max(0.0));
            }
            self.report.peak_load.push(peak);
            let capacity = vehicle.capacity_in(compartment);
            if capacity > 0.0 {
                self.report.utilisation = self.report.utilisation.max(peak / capacity);
            }
            if peak > capacity + TOLERANCE {
                let message = format!(
                    "The load is {}{} on leaving {}; a {} holds {}.",
                    short_number(peak),
                    self.checker.compartment_text(compartment),
                    peak_after.map_or("the depot", Stop::label),
                    vehicle.id,
                    short_number(capacity),
                );
                self.breaks(Rule::Capacity, peak_after, message);
            }
        }
    }

    fn legs(&mut self, depot: usize) -> Trip<'a> {
        let checker = self.checker;
        let (mut here, mut calls) = (depot, Vec::with_capacity(self.stops.len()));
        for visit in 0..self.stops.len() {
            calls.push(match self.stops[visit] {
                Some(stop) => Call {
                    drive: self.drive(&mut here, checker.place(stop)),
                    service: checker.problem.stops[stop].service,
                    windows: &checker.start_windows[stop],
                },
                None => Call { drive: 0.0, service: 0.0, windows: &[Window::ALWAYS] },
            });
        }
        let drive_home = if here == depot { 0.0 } else { self.drive(&mut here, depot) };
        let depot_hours = checker.problem.depots[depot].window.unwrap_or(Window::ALWAYS);
        Trip { depot_hours, calls, drive_home }
    }

    /// Moves on to a place, adds up the distance, and returns the driving time.
    fn drive(&mut self, here: &mut usize, to: usize) -> f64 {
        let from = std::mem::replace(here, to);
        let distance = self.checker.travel.distance(from, to);
        if distance.is_finite() {
            self.report.distance += distance;
            return self.checker.travel.duration(from, to);
        }
        let problem = self.checker.problem;
        let stop_at = |place: usize| problem.stops.get(place.checked_sub(problem.depots.len())?);
        let label =
            |place| stop_at(place).map_or_else(|| problem.depots[place].label(), Stop::label);
        let message = format!("There is no way from {} to {}.", label(from), label(to));
        self.breaks(Rule::NoWay, stop_at(to).or(stop_at(from)), message);
        0.0
    }

    fn times(&mut self, trip: &Trip, vehicle: &VehicleType) {
        let problem = self.checker.problem;
        let depart = trip.best_departure();
        let mut time = depart;
        for (index, call) in trip.calls.iter().enumerate() {
            let arrival = time + call.drive;
            let start = call.start(arrival).unwrap_or_else(|| {
                self.late(index, call, arrival);
                arrival
            });
            time = start + call.service;
            let visit = &mut self.report.stops[index];
            (visit.arrival, visit.wait, visit.start, visit.leave) =
                (arrival, start - arrival, start, time);
        }
        let back = time + trip.drive_home;
        (self.report.depart, self.report.back, self.report.duration) =
            (depart, back, back - depart);
        if back > trip.depot_hours.closes + TOLERANCE {
            let [back, closes] =
                [back, trip.depot_hours.closes].map(|time| problem.time_text(time));
            let message = format!("The vehicle is back at {back}; the depot closes at {closes}.");
            self.breaks(Rule::DepotHours, None, message);
        }
        if let Some(limit) = vehicle.max_duration.filter(|limit| back - depart > limit + TOLERANCE)
        {
            let [duty, limit] = [back - depart, limit].map(|span| problem.duration_text(span));
            self.breaks(
                Rule::DutyTime,
                None,
                format!("The duty time is {duty}; the limit is {limit}."),
            );
        }
    }

    fn late(&mut self, visit: usize, call: &Call, arrival: f64) {
        let Some(stop) = self.stop(visit) else { return };
        let problem = self.checker.problem;
        let message = match call.windows.iter().map(|window| window.closes).reduce(f64::max) {
            Some(latest) => format!(
                "{} is reached at {}, {} late: service must start by {}.",
                stop.label(),
                problem.time_text(arrival),
                problem.duration_text(arrival - latest),
                problem.time_text(latest),
            ),
            None => format!("{} is never open for as long as its service takes.", stop.label()),
        };
        self.breaks(Rule::Window, Some(stop), message);
    }

    fn costs(&mut self, vehicle: &VehicleType) {
        let report = &mut self.report;
        report.fixed_cost = vehicle.fixed_cost;
        report.distance_cost = vehicle.distance_cost * report.distance;
        report.time_cost = vehicle.time_cost * report.duration;
        report.cost = report.fixed_cost + report.distance_cost + report.time_cost;
    }
}
