//! Numbers, positions and times as people write them in a cell.

pub mod hours;
pub mod number;
pub mod position;
pub mod time;
