//! Street networks from OpenStreetMap, and travel matrices on them or from a routing server.
//!
//! ```
//! use echoroute_model::{Coordinates, MatrixSource, Point, Problem, Stop};
//! use echoroute_roads::{Network, invented};
//!
//! let network = Network::from_pbf(&invented::town(), |_progress| {})?;
//! let mut problem = Problem::new("Over the river", Coordinates::Geographic);
//! for (id, latitude) in [("south", 48.197), ("north", 48.203)] {
//!     problem.stops.push(Stop::new(id).at(problem.coordinates, Point::new(2.285, latitude)));
//! }
//! let matrix = network.survey(&problem, None)?.finish().matrix;
//! assert!(matrix.distance.get(0, 1) > 2.0, "they are 670 m apart, but not by a bridge");
//! problem.set_matrix(matrix, MatrixSource::Streets("the town".into()));
//! # Ok::<(), echoroute_roads::Error>(())
//! ```

mod drawing;
mod error;
mod extract;
mod geometry;
mod graph;
mod index;
pub mod invented;
mod map;
mod measured;
mod network;
pub mod osrm;
mod pbf;
mod snap;
mod stored;
mod survey;
#[cfg(test)]
mod tests;
mod ways;

pub use drawing::Streets;
pub use error::Error;
pub use measured::{MOST_PLACES, Measured, Remark, Trouble};
pub use network::Network;
pub use survey::Survey;
