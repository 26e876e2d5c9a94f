//! Charts as SVG. They carry their own colours, and classes by which a page can change them.

mod boxes;
mod convergence;
mod scale;
mod svg;

pub use boxes::boxes;
pub use convergence::convergence;

use crate::Record;

/// The runs of one contender.
pub struct Series<'a> {
    pub label: &'a str,
    pub runs: Vec<Run<'a>>,
}

pub struct Run<'a> {
    pub record: &'a Record,
    /// If given, costs are shown as percentages above this.
    pub reference: Option<f64>,
}

impl Run<'_> {
    fn shown(&self, cost: f64) -> f64 {
        self.reference.map_or(cost, |reference| 100.0 * (cost / reference - 1.0))
    }

    fn result(&self) -> f64 {
        self.shown(self.record.cost)
    }
}
