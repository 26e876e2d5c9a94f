//! What is to be planned: depots, vehicles and stops.

use serde::{Deserialize, Serialize};

use crate::lenient::{is_default, null_as_default, null_as_one, one, whole_number};
use crate::{Matrix, MatrixSource};

/// A routing problem. Geographic problems are in kilometres and minutes after midnight.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Problem {
    #[serde(default = "one", deserialize_with = "whole_number")]
    #[cfg_attr(feature = "schema", schemars(default = "one::<u32>"))]
    pub version: u32,
    #[serde(default, deserialize_with = "null_as_default")]
    pub name: String,
    #[serde(default, deserialize_with = "null_as_default")]
    pub coordinates: Coordinates,
    #[serde(default, deserialize_with = "null_as_default")]
    pub window_rule: WindowRule,
    /// Kilometres an hour, for geographic travel without a matrix.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub speed: Option<f64>,
    /// Road distance over great-circle distance, for geographic travel without a matrix.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub detour_factor: Option<f64>,
    /// How each planar leg is rounded.
    #[serde(default, deserialize_with = "null_as_default", skip_serializing_if = "is_default")]
    pub rounding: Rounding,
    /// The share added to every travel time for safety: 0.1 is 10%.
    #[serde(default, deserialize_with = "null_as_default", skip_serializing_if = "is_default")]
    pub travel_margin: f64,
    #[serde(default, deserialize_with = "null_as_default")]
    pub depots: Vec<Depot>,
    #[serde(default, deserialize_with = "null_as_default")]
    pub vehicle_types: Vec<VehicleType>,
    #[serde(default, deserialize_with = "null_as_default")]
    pub fleet: Vec<FleetEntry>,
    pub stops: Vec<Stop>,
    /// Overrides the coordinates.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub matrix: Option<Matrix>,
    /// What made the matrix. It is shown, and has no effect.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub matrix_source: Option<MatrixSource>,
}

impl Problem {
    /// The newest version of problem JSON.
    pub const VERSION: u32 = 1;
    pub const DEFAULT_SPEED: f64 = 40.0;
    pub const DEFAULT_DETOUR_FACTOR: f64 = 1.3;

    /// A problem with nothing in it yet.
    pub fn new(name: impl Into<String>, coordinates: Coordinates) -> Self {
        Self {
            version: Self::VERSION,
            name: name.into(),
            coordinates,
            window_rule: WindowRule::default(),
            speed: None,
            detour_factor: None,
            rounding: Rounding::default(),
            travel_margin: 0.0,
            depots: Vec::new(),
            vehicle_types: Vec::new(),
            fleet: Vec::new(),
            stops: Vec::new(),
            matrix: None,
            matrix_source: None,
        }
    }

    /// Where each place is: the depots, then the stops.
    pub fn positions(&self) -> Vec<Option<Point>> {
        let depots = self.depots.iter().map(|depot| depot.position(self.coordinates));
        depots.chain(self.stops.iter().map(|stop| stop.position(self.coordinates))).collect()
    }

    /// The length of the longest list of amounts or capacities; at least 1.
    pub fn compartments(&self) -> usize {
        let amounts = self.stops.iter().flat_map(|stop| [&stop.delivery, &stop.pickup]);
        let capacities = self.vehicle_types.iter().map(|kind| &kind.capacity);
        amounts.chain(capacities).map(Vec::len).fold(1, usize::max)
    }

    /// How many vehicles of a type a depot has, over all fleet entries.
    pub fn vehicles(&self, depot: &str, vehicle_type: &str) -> u32 {
        self.fleet
            .iter()
            .filter(|entry| entry.depot == depot && entry.vehicle_type == vehicle_type)
            .fold(0, |sum, entry| sum.saturating_add(entry.count))
    }

    /// The intervals in which service at a stop may start, earliest first.
    /// Empty when every window is too short for the service.
    pub fn start_windows(&self, stop: &Stop) -> Vec<Window> {
        if stop.windows.is_empty() {
            return vec![Window::ALWAYS];
        }
        let lead = match self.window_rule {
            WindowRule::Start => 0.0,
            WindowRule::Finish => stop.service,
        };
        let mut windows: Vec<Window> = (stop.windows.iter())
            .filter(|window| window.closes - lead >= window.opens - 1e-9)
            .map(|window| Window::new(window.opens, window.closes - lead))
            .collect();
        windows.sort_by(|a, b| a.opens.total_cmp(&b.opens));
        windows
    }
}

/// What a position's two numbers mean.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(rename_all = "snake_case")]
pub enum Coordinates {
    #[default]
    Planar,
    Geographic,
}

/// Whether service must start or finish inside a window.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(rename_all = "snake_case")]
pub enum WindowRule {
    Start,
    #[default]
    Finish,
}

/// The conventions by which benchmark sets round a planar leg.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Rounding {
    #[default]
    Exact,
    /// To the nearest whole number.
    Nearest,
    /// Truncated to one decimal.
    OneDecimal,
}

/// A position. In a geographic problem `x` is the longitude and `y` the latitude.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Point {
    pub x: f64,
    pub y: f64,
}

impl Point {
    pub const fn new(x: f64, y: f64) -> Self {
        Self { x, y }
    }
}

/// A span of time, ends included. In JSON it is `[opens, closes]`.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(from = "[f64; 2]", into = "[f64; 2]")]
pub struct Window {
    pub opens: f64,
    pub closes: f64,
}

impl Window {
    /// What a missing window means. It can't be stored in a problem: leave the window out.
    pub const ALWAYS: Self = Self::new(0.0, f64::INFINITY);

    pub const fn new(opens: f64, closes: f64) -> Self {
        Self { opens, closes }
    }
}

impl From<[f64; 2]> for Window {
    fn from([opens, closes]: [f64; 2]) -> Self {
        Self { opens, closes }
    }
}

impl From<Window> for [f64; 2] {
    fn from(window: Window) -> Self {
        [window.opens, window.closes]
    }
}

/// Declares a struct with an id, a name and a position. Serde's `flatten` would share these
/// too, but loses the line and the list of known keys when a key is misspelt.
macro_rules! place {
    ($(#[$doc:meta])* $name:ident { $($fields:tt)* }) => {
        $(#[$doc])*
        #[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
        #[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
        #[serde(deny_unknown_fields)]
        pub struct $name {
            pub id: String,
            #[serde(default, deserialize_with = "null_as_default", skip_serializing_if = "is_default")]
            pub name: String,
            #[serde(default, skip_serializing_if = "Option::is_none")]
            x: Option<f64>,
            #[serde(default, skip_serializing_if = "Option::is_none")]
            y: Option<f64>,
            #[serde(default, skip_serializing_if = "Option::is_none")]
            lat: Option<f64>,
            #[serde(default, skip_serializing_if = "Option::is_none")]
            lon: Option<f64>,
            $($fields)*
        }

        impl $name {
            /// A place with no position and no limits.
            pub fn new(id: impl Into<String>) -> Self {
                Self { id: id.into(), ..Self::default() }
            }

            /// The same place at a position.
            pub fn at(mut self, coordinates: Coordinates, point: Point) -> Self {
                self.set_position(coordinates, point);
                self
            }

            /// `None` is legal only in a problem with a matrix.
            pub fn position(&self, coordinates: Coordinates) -> Option<Point> {
                match coordinates {
                    Coordinates::Planar => Some(Point::new(self.x?, self.y?)),
                    Coordinates::Geographic => Some(Point::new(self.lon?, self.lat?)),
                }
            }

            pub fn set_position(&mut self, coordinates: Coordinates, point: Point) {
                let (given, absent) = ((Some(point.x), Some(point.y)), (None, None));
                ((self.x, self.y), (self.lon, self.lat)) = match coordinates {
                    Coordinates::Planar => (given, absent),
                    Coordinates::Geographic => (absent, given),
                };
            }

            /// The name, or the id when there is none.
            pub fn label(&self) -> &str {
                if self.name.is_empty() { &self.id } else { &self.name }
            }
        }
    };
}

place! {
    /// Where vehicles start and end.
    Depot {
        #[serde(default, skip_serializing_if = "Option::is_none")]
        pub window: Option<Window>,
    }
}

place! {
    /// A pharmacy: one visit hands over its delivery and collects its pickup.
    Stop {
        /// One amount per compartment; missing entries are 0.
        #[serde(default, deserialize_with = "null_as_default", skip_serializing_if = "Vec::is_empty")]
        pub delivery: Vec<f64>,
        #[serde(default, deserialize_with = "null_as_default", skip_serializing_if = "Vec::is_empty")]
        pub pickup: Vec<f64>,
        #[serde(default, deserialize_with = "null_as_default", skip_serializing_if = "is_default")]
        pub service: f64,
        /// Empty means always open.
        #[serde(default, deserialize_with = "null_as_default", skip_serializing_if = "Vec::is_empty")]
        pub windows: Vec<Window>,
        /// `None` allows every type; an empty list allows none.
        #[serde(default, skip_serializing_if = "Option::is_none")]
        pub allowed_vehicle_types: Option<Vec<String>>,
        /// Serving a stop beats serving any number of stops of lower priority.
        #[serde(default, deserialize_with = "null_as_default", skip_serializing_if = "is_default")]
        pub priority: f64,
    }
}

impl Stop {
    pub fn delivery_in(&self, compartment: usize) -> f64 {
        amount_in(&self.delivery, compartment)
    }

    pub fn pickup_in(&self, compartment: usize) -> f64 {
        amount_in(&self.pickup, compartment)
    }

    pub fn allows(&self, vehicle_type: &str) -> bool {
        (self.allowed_vehicle_types.as_ref())
            .is_none_or(|allowed| allowed.iter().any(|id| id == vehicle_type))
    }
}

/// A kind of vehicle and its prices.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct VehicleType {
    pub id: String,
    /// One amount per compartment; missing entries are 0.
    #[serde(default, deserialize_with = "null_as_default")]
    pub capacity: Vec<f64>,
    #[serde(default, deserialize_with = "null_as_default")]
    pub fixed_cost: f64,
    #[serde(default = "one", deserialize_with = "null_as_one")]
    #[cfg_attr(feature = "schema", schemars(default = "one::<f64>"))]
    pub distance_cost: f64,
    /// Per unit of duty time: per minute in a geographic problem.
    #[serde(default, deserialize_with = "null_as_default", skip_serializing_if = "is_default")]
    pub time_cost: f64,
    /// The longest duty time, counted from departure.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub max_duration: Option<f64>,
}

impl VehicleType {
    /// A type that costs 1 per unit of distance and has no duty limit.
    pub fn new(id: impl Into<String>, capacity: Vec<f64>) -> Self {
        Self {
            id: id.into(),
            capacity,
            fixed_cost: 0.0,
            distance_cost: 1.0,
            time_cost: 0.0,
            max_duration: None,
        }
    }

    pub fn capacity_in(&self, compartment: usize) -> f64 {
        amount_in(&self.capacity, compartment)
    }
}

/// Vehicles of one type at one depot. Entries for the same pair add up.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct FleetEntry {
    pub depot: String,
    pub vehicle_type: String,
    #[serde(deserialize_with = "whole_number")]
    pub count: u32,
}

impl FleetEntry {
    pub fn new(depot: impl Into<String>, vehicle_type: impl Into<String>, count: u32) -> Self {
        Self { depot: depot.into(), vehicle_type: vehicle_type.into(), count }
    }
}

fn amount_in(amounts: &[f64], compartment: usize) -> f64 {
    amounts.get(compartment).copied().unwrap_or(0.0)
}
