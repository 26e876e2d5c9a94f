//! What the caller chooses about a run.

use std::fmt;
use std::str::FromStr;

use serde::{Deserialize, Serialize};

use super::{Error, Parameter, Parameters, Seed};
use crate::{paper, tuned};

const MOST_THREADS: u32 = 256;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Algorithm {
    /// B-ALNS, tuned.
    #[default]
    Balns,
    /// B-ALNS as published. It runs on one thread.
    BalnsPaper,
}

impl Algorithm {
    pub const ALL: &[Self] = &[Self::Balns, Self::BalnsPaper];

    /// Its name on the command line and in JSON.
    pub fn name(self) -> &'static str {
        match self {
            Self::Balns => "balns",
            Self::BalnsPaper => "balns-paper",
        }
    }

    /// Everything about it that can be set.
    pub fn parameters(self) -> &'static [Parameter] {
        match self {
            Self::Balns => tuned::PARAMETERS,
            Self::BalnsPaper => paper::PARAMETERS,
        }
    }
}

impl fmt::Display for Algorithm {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str(self.name())
    }
}

impl FromStr for Algorithm {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self, Error> {
        Self::ALL.iter().copied().find(|algorithm| algorithm.name() == name).ok_or_else(|| {
            let names: Vec<_> = Self::ALL.iter().map(|algorithm| algorithm.name()).collect();
            Error::Setting(format!(
                "There is no algorithm \"{name}\". Choose {}.",
                names.join(" or ")
            ))
        })
    }
}

/// When a run ends.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Limit {
    /// On the caller's clock.
    Seconds(f64),
    Iterations(u32),
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Settings {
    pub algorithm: Algorithm,
    pub limit: Limit,
    pub seed: Seed,
    pub threads: u32,
    pub parameters: Parameters,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            algorithm: Algorithm::default(),
            limit: Limit::Seconds(10.0),
            seed: Seed::from(1),
            threads: 1,
            parameters: Parameters::default(),
        }
    }
}

impl Settings {
    /// The threads that the algorithm will use, once the settings are found sound.
    pub(super) fn checked_threads(&self) -> Result<u32, Error> {
        if let Limit::Seconds(seconds) = self.limit
            && !(seconds.is_finite() && seconds >= 0.0)
        {
            return Err(Error::Setting(format!(
                "The time limit is {seconds}. Give 0 seconds or more."
            )));
        }
        if !(1..=MOST_THREADS).contains(&self.threads) {
            let message =
                format!("A search can't use {} threads. Give 1 to {MOST_THREADS}.", self.threads);
            return Err(Error::Setting(message));
        }
        Ok(if self.algorithm == Algorithm::BalnsPaper { 1 } else { self.threads })
    }
}
