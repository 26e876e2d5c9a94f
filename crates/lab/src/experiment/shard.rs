//! Splitting an experiment among machines.

use std::str::FromStr;

use super::Trial;
use crate::Error;

/// One of several even parts of an experiment. As text it is `i/n`, with i from 1 to n.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Shard {
    index: usize,
    count: usize,
}

impl Shard {
    /// The runs of each contender on each problem are dealt round the shards,
    /// so that a slow machine doesn't count against one contender.
    pub fn has(self, trial: Trial) -> bool {
        trial.place_by_contender % self.count == self.index
    }
}

impl FromStr for Shard {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let parse = || {
            let (number, count) = text.split_once('/')?;
            let (number, count): (usize, usize) = (number.parse().ok()?, count.parse().ok()?);
            (1..=count).contains(&number).then(|| Self { index: number - 1, count })
        };
        parse().ok_or_else(|| Error::new("Give i/n with i from 1 to n, as in 3/8."))
    }
}
