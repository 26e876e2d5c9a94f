//! Problems made from a seed. A seed gives the same problem on every platform.

mod network;
mod recipe;

pub use network::{Hours, Network, Scatter};
pub use recipe::enrich;
