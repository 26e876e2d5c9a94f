//! The built-in problems. Their places are made up; amounts are crates.

mod generated;
mod teaching;

use std::borrow::Cow;
use std::sync::Arc;

use echoroute_model::{Coordinates, Depot, FleetEntry, Point, Problem, VehicleType, Window};

use crate::survey::Survey;
use crate::{Document, Source, blank_problem};

/// Inland, with farmland all round.
const CENTRE: Point = Point::new(1.49, 48.2);
const KM_A_DEGREE: f64 = 111.2;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Example {
    Teaching,
    Town,
    Streets,
    Region,
}

impl Example {
    pub const ALL: [Self; 4] = [Self::Teaching, Self::Town, Self::Streets, Self::Region];

    pub fn name(self) -> &'static str {
        match self {
            Self::Teaching => "Teaching case",
            Self::Town => "Market town",
            Self::Streets => "River city",
            Self::Region => "Region",
        }
    }

    pub fn description(self) -> &'static str {
        match self {
            Self::Teaching => "8 pharmacies, 2 depots, 3 vehicle types",
            Self::Town => "52 pharmacies, 2 depots, lunch breaks",
            Self::Streets => "40 pharmacies, 2 depots, on invented streets",
            Self::Region => "300 pharmacies, 4 depots, chilled goods",
        }
    }

    pub fn problem(self) -> Problem {
        let mut problem = Problem::new(self.name(), Coordinates::Geographic);
        match self {
            Self::Teaching => teaching::fill(&mut problem),
            Self::Town => generated::town(&mut problem),
            Self::Streets => generated::river_city(&mut problem),
            Self::Region => generated::region(&mut problem),
        }
        problem
    }

    /// Its problem, with the streets that it is planned on.
    pub fn document(self) -> Document {
        let mut contents = Document::new(self.problem()).contents().clone();
        contents.survey = (self == Self::Streets)
            .then(|| Arc::new(Survey::begin(Source::InventedTown, &contents.problem)));
        contents.into()
    }
}

impl Document {
    /// Whether it is an example or a blank canvas just as it comes, with no work to lose.
    pub fn is_built_in(&self) -> bool {
        let mut problem = Cow::Borrowed(&**self.problem());
        match self.source() {
            Some(Source::InventedTown) => problem.to_mut().drop_matrix(),
            Some(_) => return false,
            None => {}
        }
        let is_it =
            |example: Example| example.name() == problem.name && example.problem() == *problem;
        let is_known = || Example::ALL.into_iter().any(is_it) || *problem == blank_problem();
        self.plan().is_none() && self.scenarios().is_empty() && is_known()
    }
}

/// The position so many kilometres east and north of the centre, to the nearest metre or so.
fn at_km(east: f64, north: f64) -> Point {
    let round = |degrees: f64| (degrees * 1e5).round() / 1e5;
    let km_a_degree_east = KM_A_DEGREE * libm::cos(CENTRE.y.to_radians());
    Point::new(round(CENTRE.x + east / km_a_degree_east), round(CENTRE.y + north / KM_A_DEGREE))
}

fn hours(opens: f64, closes: f64) -> Window {
    Window::new(opens * 60.0, closes * 60.0)
}

fn add_type(problem: &mut Problem, id: &str, capacity: &[f64], fixed_cost: f64, per_km: f64) {
    let mut kind = VehicleType::new(id, capacity.to_vec());
    (kind.fixed_cost, kind.distance_cost, kind.max_duration) = (fixed_cost, per_km, Some(480.0));
    problem.vehicle_types.push(kind);
}

/// `counts` follows the order of the vehicle types.
fn add_depot(problem: &mut Problem, name: &str, point: Point, counts: [u32; 3]) {
    let mut depot = Depot::new(name.to_lowercase()).at(problem.coordinates, point);
    (depot.name, depot.window) = (format!("{name} depot"), Some(hours(7.0, 19.5)));
    let fleet = problem.vehicle_types.iter().zip(counts).filter(|(_, count)| *count > 0);
    problem.fleet.extend(fleet.map(|(kind, count)| FleetEntry::new(&depot.id, &kind.id, count)));
    problem.depots.push(depot);
}
