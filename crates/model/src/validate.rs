//! Values that make a problem meaningless, as opposed to merely impossible to serve.

use std::collections::HashSet;
use std::fmt;

use crate::{Coordinates, Point, Problem, Table, Window};

/// Beyond this, sums lose their units digit.
const LARGEST_VALUE: f64 = 1e15;
const MOST_COMPARTMENTS: usize = 32;
const MOST_WINDOWS: usize = 32;

/// One thing that is wrong with a problem.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Fault {
    pub subject: Subject,
    /// The key in problem JSON.
    pub field: &'static str,
    /// What is wrong, naming the subject.
    pub cause: String,
    pub remedy: String,
}

/// Where a fault lies: an index into the list of that name.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Subject {
    Problem,
    Depot(usize),
    VehicleType(usize),
    Fleet(usize),
    Stop(usize),
}

impl fmt::Display for Fault {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        write!(formatter, "{} {}", self.cause, self.remedy)
    }
}

impl Problem {
    /// Everything that must be mended before the problem can be checked or solved.
    /// Having no depots, vehicles or stops is no fault.
    pub fn faults(&self) -> Vec<Fault> {
        let mut audit = Audit { problem: self, subject: Subject::Problem, faults: Vec::new() };
        audit.settings();
        let depots = audit.depots();
        let types = audit.vehicle_types();
        audit.fleet(&depots, &types);
        audit.stops(&types);
        audit.faults
    }
}

struct Audit<'a> {
    problem: &'a Problem,
    subject: Subject,
    faults: Vec<Fault>,
}

impl<'a> Audit<'a> {
    fn settings(&mut self) {
        let problem = self.problem;
        if problem.version != Problem::VERSION {
            let cause = format!("is in format version {}", problem.version);
            let remedy = format!("This Echoroute reads version {}.", Problem::VERSION);
            self.report("version", &cause, &remedy);
        }
        for (field, value) in [("speed", problem.speed), ("detour_factor", problem.detour_factor)] {
            if let Some(value) = value.filter(|value| !(1e-6..=1e6).contains(value)) {
                let remedy = "Give a number from 0.000001 to 1000000, or leave it out.";
                self.report(field, &format!("has a {field} of {value}"), remedy);
            }
        }
        self.quantity("travel_margin", problem.travel_margin);
        if let Some(matrix) = &problem.matrix {
            self.table("distance", &matrix.distance);
            self.table("duration", &matrix.duration);
        }
    }

    fn table(&mut self, name: &str, table: &Table) {
        let places = self.problem.depots.len() + self.problem.stops.len();
        if table.size() != places {
            let cause = format!("has {places} places but a {name} matrix of {} rows", table.size());
            return self.report("matrix", &cause, "Give a row for each depot, then each stop.");
        }
        let mut cells = (0..places).flat_map(|from| (0..places).map(move |to| (from, to)));
        let is_legal = |value: f64| is_quantity(value) || value == f64::INFINITY;
        if let Some((from, to)) = cells.find(|&(from, to)| !is_legal(table.get(from, to))) {
            let (row, column, value) = (from + 1, to + 1, table.get(from, to));
            let cause = format!("has {value} in row {row}, column {column} of its {name} matrix");
            self.report("matrix", &cause, "Give a number from 0 to 1e15, or null for no way.");
        }
    }

    fn depots(&mut self) -> HashSet<&'a str> {
        let mut ids = HashSet::new();
        for (index, depot) in self.problem.depots.iter().enumerate() {
            self.subject = Subject::Depot(index);
            self.id(&depot.id, &mut ids);
            self.position(|coordinates| depot.position(coordinates));
            if let Some(window) = depot.window {
                self.window("window", window);
            }
        }
        ids
    }

    fn vehicle_types(&mut self) -> HashSet<&'a str> {
        let mut ids = HashSet::new();
        for (index, kind) in self.problem.vehicle_types.iter().enumerate() {
            self.subject = Subject::VehicleType(index);
            self.id(&kind.id, &mut ids);
            self.amounts("capacity", &kind.capacity);
            self.quantity("fixed_cost", kind.fixed_cost);
            self.quantity("distance_cost", kind.distance_cost);
            self.quantity("time_cost", kind.time_cost);
            self.quantity("max_duration", kind.max_duration.unwrap_or(0.0));
        }
        ids
    }

    fn fleet(&mut self, depots: &HashSet<&str>, types: &HashSet<&str>) {
        for (index, entry) in self.problem.fleet.iter().enumerate() {
            self.subject = Subject::Fleet(index);
            self.reference("depot", "depot", &entry.depot, depots);
            self.reference("vehicle_type", "vehicle type", &entry.vehicle_type, types);
        }
    }

    fn stops(&mut self, types: &HashSet<&str>) {
        let mut ids = HashSet::new();
        for (index, stop) in self.problem.stops.iter().enumerate() {
            self.subject = Subject::Stop(index);
            self.id(&stop.id, &mut ids);
            self.position(|coordinates| stop.position(coordinates));
            self.amounts("delivery", &stop.delivery);
            self.amounts("pickup", &stop.pickup);
            self.quantity("service", stop.service);
            self.quantity("priority", stop.priority);
            if stop.windows.len() > MOST_WINDOWS {
                let cause = format!("has {} windows", stop.windows.len());
                self.report("windows", &cause, &format!("The limit is {MOST_WINDOWS}."));
            }
            for &window in &stop.windows {
                self.window("windows", window);
            }
            for id in stop.allowed_vehicle_types.iter().flatten() {
                self.reference("allowed_vehicle_types", "vehicle type", id, types);
            }
        }
    }

    fn id(&mut self, id: &'a str, seen: &mut HashSet<&'a str>) {
        if id.is_empty() {
            self.report("id", "has an empty id", "Give it one.");
        } else if !seen.insert(id) {
            self.report("id", "has the id of an earlier one", "Give each its own id.");
        }
    }

    fn reference(&mut self, field: &'static str, kind: &str, id: &str, known: &HashSet<&str>) {
        if !known.contains(id) {
            let cause = format!("names the {kind} \"{id}\", which doesn't exist");
            self.report(field, &cause, &format!("Correct the id, or add that {kind}."));
        }
    }

    fn position(&mut self, position: impl Fn(Coordinates) -> Option<Point>) {
        let coordinates = self.problem.coordinates;
        let (field, keys, other, other_name) = match coordinates {
            Coordinates::Planar => ("x", "x and y", Coordinates::Geographic, "geographic"),
            Coordinates::Geographic => ("lat", "lat and lon", Coordinates::Planar, "planar"),
        };
        let Some(Point { x, y }) = position(coordinates) else {
            if self.problem.matrix.is_none() {
                let remedy = match position(other) {
                    Some(_) => format!("Set \"coordinates\" to \"{other_name}\", or give {keys}."),
                    None => "Give both, or give the problem a matrix.".to_owned(),
                };
                self.report(field, &format!("needs {keys}"), &remedy);
            }
            return;
        };
        if !(is_quantity(x.abs()) && is_quantity(y.abs())) {
            self.report(field, &format!("is at {x}, {y}"), "Give numbers within ±1e15.");
        } else if coordinates == Coordinates::Geographic && (y.abs() > 90.0 || x.abs() > 180.0) {
            let remedy = if x.abs() <= 90.0 && y.abs() <= 180.0 {
                "They look swapped: exchange them."
            } else {
                "Give degrees: latitude within ±90, longitude within ±180."
            };
            self.report(field, &format!("has latitude {y} and longitude {x}"), remedy);
        }
    }

    fn window(&mut self, field: &'static str, Window { opens, closes }: Window) {
        if !(is_quantity(opens) && is_quantity(closes)) {
            let cause = format!("has a window from {opens} to {closes}");
            self.report(field, &cause, "Give times from 0 to 1e15.");
        } else if closes < opens {
            let cause = format!("has a window that ends at {closes}, before it opens at {opens}");
            self.report(field, &cause, "Swap them, or add 1440 to an end on the next day.");
        }
    }

    fn amounts(&mut self, field: &'static str, amounts: &[f64]) {
        if amounts.len() > MOST_COMPARTMENTS {
            let cause = format!("has {} compartments in its {field}", amounts.len());
            self.report(field, &cause, &format!("The limit is {MOST_COMPARTMENTS}."));
        }
        for &amount in amounts {
            self.quantity(field, amount);
        }
    }

    fn quantity(&mut self, field: &'static str, value: f64) {
        if !is_quantity(value) {
            let shown = if value > 0.0 { format!("{value:e}") } else { value.to_string() };
            self.report(
                field,
                &format!("has a {field} of {shown}"),
                "Give a number from 0 to 1e15.",
            );
        }
    }

    fn report(&mut self, field: &'static str, predicate: &str, remedy: &str) {
        let problem = self.problem;
        let subject = match self.subject {
            Subject::Problem => "The problem".to_owned(),
            Subject::Depot(index) => format!("Depot \"{}\"", problem.depots[index].id),
            Subject::VehicleType(index) => {
                format!("Vehicle type \"{}\"", problem.vehicle_types[index].id)
            }
            Subject::Fleet(index) => format!("Fleet entry {}", index + 1),
            Subject::Stop(index) => format!("Stop \"{}\"", problem.stops[index].id),
        };
        let cause = format!("{subject} {predicate}.");
        self.faults.push(Fault { subject: self.subject, field, cause, remedy: remedy.to_owned() });
    }
}

fn is_quantity(value: f64) -> bool {
    (0.0..=LARGEST_VALUE).contains(&value)
}
