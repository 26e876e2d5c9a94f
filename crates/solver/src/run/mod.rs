//! Running an algorithm: settings, pace, threads and the result. This is the public surface.

mod error;
mod helper;
mod names;
mod pace;
mod parameters;
mod search;
mod seed;
mod settings;
mod setup;
mod threads;

pub use error::{Error, MOST_EXACT_STOPS, MOST_STOPS};
pub use helper::{Helper, Order, Outcome};
pub use parameters::{Parameter, Parameters};
pub use search::{Run, Search, Status, Step};
pub use seed::Seed;
pub use settings::{Algorithm, Limit, Settings};
pub use threads::solve;
