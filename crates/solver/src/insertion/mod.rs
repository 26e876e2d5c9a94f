//! Putting pending stops back.

mod chain;
mod first_plan;
mod greedy;
mod pricing;
mod regret;

pub use chain::insert_chain;
pub use first_plan::{fill_in, first_plan};
pub use greedy::{Greedy, sort_pending};
pub use pricing::{Placement, Pricing};
pub use regret::Regret;
