//! What the checker finds: costs, times, loads, broken rules and left-out stops.

use serde::{Deserialize, Serialize};

use crate::lenient::is_default;

/// A checked plan. Serialised, it is plan JSON, and reads back as a [`Plan`](crate::Plan).
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[non_exhaustive]
pub struct Report {
    /// The cost of the routes alone: the sum of the next three.
    pub cost: f64,
    pub fixed_cost: f64,
    pub distance_cost: f64,
    pub time_cost: f64,
    pub distance: f64,
    /// Duty time over all routes.
    pub duration: f64,
    /// One for each route of the plan that has a stop, in the plan's order.
    pub routes: Vec<RouteReport>,
    pub unassigned: Vec<LeftOut>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub broken_rules: Vec<BrokenRule>,
}

impl Report {
    /// Whether every stop is served and every rule kept.
    pub fn is_complete_and_valid(&self) -> bool {
        self.broken_rules.is_empty() && self.unassigned.is_empty()
    }
}

/// A route at its best departure: the earliest of those with the shortest duty time.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[non_exhaustive]
pub struct RouteReport {
    pub depot: String,
    pub vehicle_type: String,
    #[serde(default, skip_serializing_if = "is_default")]
    pub locked: bool,
    pub cost: f64,
    pub fixed_cost: f64,
    pub distance_cost: f64,
    pub time_cost: f64,
    pub distance: f64,
    /// When the vehicle leaves its depot.
    pub depart: f64,
    /// When it is back.
    pub back: f64,
    pub duration: f64,
    /// The load on leaving the depot, per compartment.
    pub load: Vec<f64>,
    pub peak_load: Vec<f64>,
    /// Peak load over capacity in the fullest compartment that has any capacity.
    pub utilisation: f64,
    /// One for each visit of the route, in order.
    pub stops: Vec<VisitReport>,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[non_exhaustive]
pub struct VisitReport {
    pub id: String,
    #[serde(default, skip_serializing_if = "is_default")]
    pub pinned: bool,
    pub arrival: f64,
    pub wait: f64,
    pub start: f64,
    pub leave: f64,
    /// The load on leaving, per compartment.
    pub load: Vec<f64>,
}

/// A stop that no route serves.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[non_exhaustive]
pub struct LeftOut {
    pub id: String,
    pub cause: Cause,
    /// Why, with the numbers.
    pub reason: String,
    /// What would help.
    pub remedy: String,
}

/// Why a stop is left out.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Cause {
    /// The fleet has no vehicle that may serve it.
    NoVehicle,
    TooHeavy,
    /// The matrix has no direct way there and back.
    NoWay,
    /// Its windows can't be met, or are too short for its service.
    Hours,
    /// The trip outlasts the depot's hours or the duty limit.
    TooFar,
    /// It could be served alone, but the vehicles that could do so are in use.
    NoRoom,
    /// A vehicle that could serve it stands idle.
    NotPlanned,
}

impl Cause {
    /// Whether the stop fails even on a trip of its own.
    pub fn is_impossible_alone(self) -> bool {
        !matches!(self, Self::NoRoom | Self::NotPlanned)
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[non_exhaustive]
pub struct BrokenRule {
    pub rule: Rule,
    /// An index into [`Report::routes`].
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub route: Option<usize>,
    /// The id of the stop at which it breaks.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub stop: Option<String>,
    /// A sentence with the numbers. It doesn't name the route.
    pub message: String,
}

impl std::fmt::Display for BrokenRule {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        match self.route {
            Some(route) => write!(formatter, "Route {}: {}", route + 1, self.message),
            None => formatter.write_str(&self.message),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Rule {
    /// The plan names a depot, vehicle type or stop that the problem lacks.
    UnknownId,
    VisitedTwice,
    Capacity,
    Window,
    DepotHours,
    DutyTime,
    FleetSize,
    VehicleNotAllowed,
    NoWay,
}
