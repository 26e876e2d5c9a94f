//! Putting pending stops back.

mod chain;
mod first_plan;
mod greedy;
mod pricing;
mod regret;
mod screen;
mod seeds;
mod shortlist;

pub use chain::{insert_chain, recall_left_out};
pub use first_plan::{fill_in, first_plan, relieve_overloads};
pub use greedy::{Greedy, sort_by_priority, sort_pending};
pub use pricing::{Placement, Pricing};
pub use regret::Regret;
pub use seeds::open_seed_routes;
