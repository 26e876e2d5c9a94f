//! The decisions of a plan. They name things by id, so a plan outlives edits to its problem.

use serde::{Deserialize, Serialize};

use crate::lenient::is_default;

/// Which vehicle visits which stops, in which order. A stop on no route is left out.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[non_exhaustive]
pub struct Plan {
    pub routes: Vec<Route>,
}

impl Plan {
    pub fn new(routes: Vec<Route>) -> Self {
        Self { routes }
    }
}

/// One vehicle's round trip.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[non_exhaustive]
pub struct Route {
    pub depot: String,
    pub vehicle_type: String,
    pub stops: Vec<Visit>,
    /// A search that starts from this plan keeps the route exactly as it is.
    #[serde(default, skip_serializing_if = "is_default")]
    pub locked: bool,
}

impl Route {
    pub fn new(
        depot: impl Into<String>,
        vehicle_type: impl Into<String>,
        stops: impl IntoIterator<Item = impl Into<String>>,
    ) -> Self {
        Self {
            depot: depot.into(),
            vehicle_type: vehicle_type.into(),
            stops: stops.into_iter().map(Visit::new).collect(),
            locked: false,
        }
    }
}

/// A stop's place on a route.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[non_exhaustive]
pub struct Visit {
    pub id: String,
    /// A search that starts from this plan keeps the stop on this vehicle, in any position.
    #[serde(default, skip_serializing_if = "is_default")]
    pub pinned: bool,
}

impl Visit {
    pub fn new(id: impl Into<String>) -> Self {
        Self { id: id.into(), pinned: false }
    }
}
