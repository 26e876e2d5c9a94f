//! The algorithms that the paper compares B-ALNS with.

pub mod annealing;
pub mod discrete_bat;
mod exchange;
