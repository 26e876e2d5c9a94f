//! Routing problems, plans, and the checker that states the rules.
//!
//! With serde, a [`Problem`] is problem JSON, a [`Plan`] is the part of plan JSON that is read,
//! and a [`Report`] is plan JSON as it is written.
//!
//! ```
//! use echoroute_model::*;
//!
//! let mut problem = Problem::new("One call", Coordinates::Planar);
//! problem.depots.push(Depot::new("north").at(Coordinates::Planar, Point::new(0.0, 0.0)));
//! problem.stops.push(Stop::new("p1").at(Coordinates::Planar, Point::new(3.0, 4.0)));
//! problem.vehicle_types.push(VehicleType::new("van", vec![60.0]));
//! problem.fleet.push(FleetEntry::new("north", "van", 1));
//!
//! let plan = Plan::new(vec![Route::new("north", "van", ["p1"])]);
//! let report = check(&problem, &plan);
//! assert!(report.is_complete_and_valid());
//! assert_eq!(report.cost, 10.0);
//! ```

mod check;
mod lenient;
mod matrix;
mod plan;
mod problem;
mod report;
mod shapes;
mod source;
mod travel;
mod units;
mod validate;

pub use check::{Checker, TOLERANCE, check};
pub use matrix::{Matrix, Table};
pub use plan::{Plan, Route, Visit};
pub use problem::{
    Coordinates, Depot, FleetEntry, Point, Problem, Rounding, Stop, VehicleType, Window, WindowRule,
};
pub use report::{BrokenRule, Cause, LeftOut, Report, RouteReport, Rule, VisitReport};
pub use shapes::Shapes;
pub use source::{MOST_EXTRACT_BYTES, MatrixSource, extract_too_large};
pub use travel::{StraightLines, Travel};
pub use units::{clock_time, short_number};
pub use validate::{Fault, Subject};
