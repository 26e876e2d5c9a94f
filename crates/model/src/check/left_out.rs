//! Why a stop is on no route, and what would help.

use std::collections::BTreeMap;

use super::schedule::Call;
use super::{Checker, TOLERANCE};
use crate::{
    Cause, LeftOut, MatrixSource, RouteReport, Stop, VehicleType, Window, WindowRule, short_number,
};

/// A depot's and a vehicle type's index.
type Vehicle = (usize, usize);

/// What stops a vehicle from serving a stop on a trip of its own, in the order of testing.
/// Of two obstacles the greater is nearer to success, so it makes the more useful reason.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Obstacle {
    NotAllowed,
    Capacity { spare: f64, compartment: usize },
    NoWay,
    Window { spare: f64, arrival: f64 },
    DepotHours { spare: f64, back: f64 },
    DutyTime { spare: f64, duty: f64 },
}

impl Checker<'_> {
    /// The stops that no vehicle can serve on a trip of their own. With a matrix that has holes
    /// or shortcuts, such a stop may still be served by way of another.
    pub fn impossible_alone(&self) -> Vec<LeftOut> {
        (0..self.problem.stops.len()).filter_map(|stop| self.able_vehicles(stop).err()).collect()
    }

    pub(super) fn explain(
        &self,
        stops: impl Iterator<Item = usize>,
        routes: &[RouteReport],
        used: &BTreeMap<Vehicle, usize>,
    ) -> Vec<LeftOut> {
        let mut routes_of: BTreeMap<Vehicle, Vec<&RouteReport>> = BTreeMap::new();
        for route in routes {
            if let Some(vehicle) = self.vehicle_of(&route.depot, &route.vehicle_type) {
                routes_of.entry(vehicle).or_default().push(route);
            }
        }
        let is_idle = |vehicle: &&Vehicle| used.get(vehicle).unwrap_or(&0) < &self.fleet[vehicle];
        let explain_one = |index: usize| {
            let able = self.able_vehicles(index)?;
            let stop = &self.problem.stops[index];
            Ok(match able.iter().find(is_idle) {
                Some(&vehicle) => {
                    let reason = format!(
                        "It is on no route, though a {} is free.",
                        self.vehicle_text(vehicle)
                    );
                    left_out(stop, Cause::NotPlanned, reason, "Plan again, or put it on a route.")
                }
                None => self.no_room(stop, &able, &routes_of),
            })
        };
        stops.map(|stop| explain_one(stop).unwrap_or_else(|impossible| impossible)).collect()
    }

    /// The vehicles that could serve a stop alone, nearest first, or why there are none.
    fn able_vehicles(&self, stop: usize) -> Result<Vec<Vehicle>, LeftOut> {
        let (mut able, mut least): (_, Option<(Obstacle, Vehicle)>) = (Vec::new(), None);
        for &vehicle in self.fleet.keys() {
            match self.obstacle(stop, vehicle) {
                None => able.push(vehicle),
                Some(obstacle) if least.is_none_or(|(least, _)| obstacle > least) => {
                    least = Some((obstacle, vehicle));
                }
                Some(_) => {}
            }
        }
        if able.is_empty() {
            return Err(self.impossible(stop, least));
        }
        let distance = |vehicle: &Vehicle| self.travel.distance(vehicle.0, self.place(stop));
        able.sort_by(|a, b| distance(a).total_cmp(&distance(b)));
        Ok(able)
    }

    fn obstacle(&self, index: usize, (depot, kind): Vehicle) -> Option<Obstacle> {
        let (stop, vehicle) = (&self.problem.stops[index], &self.problem.vehicle_types[kind]);
        if !stop.allows(&vehicle.id) {
            return Some(Obstacle::NotAllowed);
        }
        for compartment in 0..self.compartments {
            let spare = vehicle.capacity_in(compartment) - room_needed(stop, compartment);
            if spare < -TOLERANCE {
                return Some(Obstacle::Capacity { spare, compartment });
            }
        }
        let drive = self.travel.duration(depot, self.place(index));
        let drive_home = self.travel.duration(self.place(index), depot);
        if !(drive + drive_home).is_finite() {
            return Some(Obstacle::NoWay);
        }
        let hours = self.problem.depots[depot].window.unwrap_or(Window::ALWAYS);
        let call = Call { drive, service: stop.service, windows: &self.start_windows[index] };
        let arrival = hours.opens + drive;
        let Some(start) = call.start(arrival) else {
            return Some(Obstacle::Window { spare: -arrival, arrival });
        };
        let back = start + stop.service + drive_home;
        if back > hours.closes + TOLERANCE {
            return Some(Obstacle::DepotHours { spare: hours.closes - back, back });
        }
        let duty = drive + stop.service + drive_home;
        let spare = vehicle.max_duration? - duty;
        (spare < -TOLERANCE).then_some(Obstacle::DutyTime { spare, duty })
    }

    fn impossible(&self, index: usize, least: Option<(Obstacle, Vehicle)>) -> LeftOut {
        let (problem, stop) = (self.problem, &self.problem.stops[index]);
        let Some((obstacle, (depot, kind))) = least else {
            let remedy = "Add a depot and give it a vehicle.";
            return left_out(stop, Cause::NoVehicle, "There are no vehicles.".to_owned(), remedy);
        };
        let (depot, kind) = (&problem.depots[depot], &problem.vehicle_types[kind]);
        let is_by_road = matches!(
            problem.matrix_source,
            Some(MatrixSource::Streets(_) | MatrixSource::Server(_))
        );
        let (cause, reason, remedy) = match obstacle {
            Obstacle::NotAllowed => (
                Cause::NoVehicle,
                "No depot has a vehicle of a type that it allows.".to_owned(),
                "Allow another type, or add a vehicle of an allowed one.".to_owned(),
            ),
            Obstacle::Capacity { compartment, .. } => self.too_heavy(stop, kind, compartment),
            Obstacle::NoWay if is_by_road => (
                Cause::NoWay,
                "No road leads there and back from any depot.".to_owned(),
                "Check its position, and that the map covers it and the depots.".to_owned(),
            ),
            Obstacle::NoWay => (
                Cause::NoWay,
                "The matrix has no direct way there and back from any depot.".to_owned(),
                "Fill in its row and column of the matrix.".to_owned(),
            ),
            Obstacle::Window { arrival, .. } => self.too_late(index, kind, arrival),
            Obstacle::DepotHours { spare, back } => {
                let (depot, closes, back) =
                    (depot.label(), problem.time_text(back + spare), problem.time_text(back));
                (
                    Cause::TooFar,
                    format!(
                        "A {} would be back at {back} at the earliest; {depot} closes at {closes}.",
                        kind.id
                    ),
                    format!("Keep {depot} open until {back}, or serve the stop earlier."),
                )
            }
            Obstacle::DutyTime { spare, duty } => {
                let [limit, duty] = [duty + spare, duty].map(|span| problem.duration_text(span));
                (
                    Cause::TooFar,
                    format!(
                        "The trip from {} takes {duty} alone; a {} may be out for {limit}.",
                        depot.label(),
                        kind.id
                    ),
                    format!("Raise the duty limit to {duty}, or add a nearer depot."),
                )
            }
        };
        left_out(stop, cause, reason, &remedy)
    }

    fn too_heavy(
        &self,
        stop: &Stop,
        kind: &VehicleType,
        compartment: usize,
    ) -> (Cause, String, String) {
        let needed = short_number(room_needed(stop, compartment));
        let reason = format!(
            "It needs room for {needed}{}; the best-suited vehicle, a {}, holds {}.",
            self.compartment_text(compartment),
            kind.id,
            short_number(kind.capacity_in(compartment)),
        );
        (Cause::TooHeavy, reason, format!("Split the order, or add a vehicle that holds {needed}."))
    }

    fn too_late(&self, index: usize, kind: &VehicleType, arrival: f64) -> (Cause, String, String) {
        let (problem, stop) = (self.problem, &self.problem.stops[index]);
        let service = problem.duration_text(stop.service);
        if self.start_windows[index].is_empty() {
            let longest =
                stop.windows.iter().map(|window| window.closes - window.opens).fold(0.0, f64::max);
            let longest = problem.duration_text(longest);
            let reason =
                format!("Its service takes {service}, but it is open for {longest} at most.");
            return (
                Cause::Hours,
                reason,
                "Lengthen its hours, or shorten the service.".to_owned(),
            );
        }
        let closes = stop.windows.iter().map(|window| window.closes).fold(0.0, f64::max);
        let (needs, until) = match problem.window_rule {
            WindowRule::Finish if stop.service > 0.0 => {
                (format!(" and needs {service}"), arrival + stop.service)
            }
            _ => (String::new(), arrival),
        };
        let [arrival, closes, until] =
            [arrival, closes, until.ceil()].map(|time| problem.time_text(time));
        let reason = format!(
            "The nearest {} arrives at {arrival} at the earliest{needs}; it closes at {closes}.",
            kind.id
        );
        (Cause::Hours, reason, format!("Keep it open until {until}, or open the depot earlier."))
    }

    fn no_room(
        &self,
        stop: &Stop,
        able: &[Vehicle],
        routes_of: &BTreeMap<Vehicle, Vec<&RouteReport>>,
    ) -> LeftOut {
        // For each route, the compartment in which it falls shortest of the stop's needs.
        let tightest = able.iter().flat_map(|vehicle| {
            let kind = &self.problem.vehicle_types[vehicle.1];
            routes_of.get(vehicle).into_iter().flatten().filter_map(move |route| {
                let spare = route.peak_load.iter().enumerate().map(|(compartment, peak)| {
                    let free = kind.capacity_in(compartment) - peak;
                    (free - room_needed(stop, compartment), free, compartment)
                });
                spare.min_by(|a, b| a.0.total_cmp(&b.0))
            })
        });
        let detail = match tightest.max_by(|a, b| a.0.total_cmp(&b.0)) {
            Some((spare, free, compartment)) if spare < -TOLERANCE => format!(
                "It needs room for {}{}, and the emptiest has {} to spare.",
                short_number(room_needed(stop, compartment)),
                self.compartment_text(compartment),
                short_number(free.max(0.0)),
            ),
            _ => format!(
                "There is room aboard, but this plan leaves no time for the detour and {} of service.",
                self.problem.duration_text(stop.service)
            ),
        };
        let reason = match able.iter().map(|vehicle| self.fleet[vehicle]).sum::<usize>() {
            1 => format!("No room left: the one vehicle that could serve it is in use. {detail}"),
            count => format!(
                "No room left: all {count} vehicles that could serve it are in use. {detail}"
            ),
        };
        let remedy =
            format!("Add a {}, or raise this stop's priority.", self.vehicle_text(able[0]));
        left_out(stop, Cause::NoRoom, reason, &remedy)
    }

    fn vehicle_text(&self, (depot, kind): Vehicle) -> String {
        format!("{} at {}", self.problem.vehicle_types[kind].id, self.problem.depots[depot].label())
    }
}

fn room_needed(stop: &Stop, compartment: usize) -> f64 {
    stop.delivery_in(compartment).max(stop.pickup_in(compartment))
}

fn left_out(stop: &Stop, cause: Cause, reason: String, remedy: &str) -> LeftOut {
    LeftOut { id: stop.id.clone(), cause, reason, remedy: remedy.to_owned() }
}
