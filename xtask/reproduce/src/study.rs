//! A summary, looked up by algorithm and by the rows of the paper's table.

use anyhow::Result;
use echoroute_lab::{Pair, Record, Sample, Summary};
use echoroute_solver::Algorithm;

use crate::data::Set;

pub struct Study<'a> {
    pub set: &'a Set,
    pub summary: Summary<'a>,
}

impl<'a> Study<'a> {
    /// The records have one contender for each algorithm, and cover all of the set's problems.
    pub fn new(set: &'a Set, records: &'a [Record]) -> Result<Self> {
        Ok(Self { set, summary: Summary::new(records, &set.best_known)? })
    }

    pub fn rows(&self) -> std::ops::Range<usize> {
        0..self.set.problems.len()
    }

    pub fn name(&self, row: usize) -> &str {
        &self.set.problems[row].name
    }

    pub fn sample(&self, row: usize, algorithm: Algorithm) -> &Sample<'a> {
        let problem = self.summary.problems().position(|name| name == self.name(row));
        self.summary.sample(problem.expect("every problem has run"), self.place(algorithm))
    }

    /// The published B-ALNS against a rival.
    pub fn against(&self, rival: Algorithm) -> Pair {
        let pair = self.summary.pair(self.place(Algorithm::BalnsPaper), self.place(rival));
        pair.expect("of five contenders all pairs are tested")
    }

    fn place(&self, algorithm: Algorithm) -> usize {
        let place = self.summary.contenders().iter().position(|each| each.algorithm == algorithm);
        place.expect("every algorithm has run")
    }
}
