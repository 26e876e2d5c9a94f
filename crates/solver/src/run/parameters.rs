//! An algorithm's parameters, by name.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::{Algorithm, Error};

/// The description of one parameter.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Parameter {
    pub name: &'static str,
    pub label: &'static str,
    pub help: &'static str,
    /// `None` if it is chosen to fit the problem and the limit.
    pub default: Option<f64>,
    pub least: f64,
    pub most: f64,
    pub whole: bool,
}

impl Parameter {
    pub(crate) const fn number(
        name: &'static str,
        label: &'static str,
        default: f64,
        least: f64,
        most: f64,
    ) -> Self {
        Self { name, label, help: "", default: Some(default), least, most, whole: false }
    }

    pub(crate) const fn share(name: &'static str, label: &'static str, default: f64) -> Self {
        Self::number(name, label, default, 0.0, 1.0)
    }

    pub(crate) const fn whole(
        name: &'static str,
        label: &'static str,
        least: u32,
        most: u32,
    ) -> Self {
        Self {
            name,
            label,
            help: "",
            default: None,
            least: least as f64,
            most: most as f64,
            whole: true,
        }
    }

    pub(crate) const fn or(self, default: f64) -> Self {
        Self { default: Some(default), ..self }
    }

    pub(crate) const fn help(self, help: &'static str) -> Self {
        Self { help, ..self }
    }

    fn check(&self, value: f64) -> Result<(), Error> {
        let Self { name, least, most, whole, .. } = *self;
        if (least..=most).contains(&value) && (!whole || value.fract() == 0.0) {
            return Ok(());
        }
        let kind = if whole { "a whole number" } else { "a number" };
        Err(Error::Setting(format!(
            "The parameter {name} is {value}. Give {kind} from {least} to {most}."
        )))
    }
}

/// Values for some of [`Algorithm::parameters`]. The rest take their defaults.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(transparent)]
pub struct Parameters(BTreeMap<String, f64>);

impl Parameters {
    /// Refuses a name or a value that no algorithm takes.
    /// Starting a search refuses those that its own algorithm doesn't take.
    pub fn set(&mut self, name: &str, value: f64) -> Result<(), Error> {
        let all = Algorithm::ALL.iter().flat_map(|algorithm| algorithm.parameters());
        let checks = all.clone().filter(|known| known.name == name).map(|known| known.check(value));
        checks.reduce(Result::or).unwrap_or_else(|| Err(unknown(name, "There is", all)))?;
        self.0.insert(name.to_owned(), value);
        Ok(())
    }

    pub fn unset(&mut self, name: &str) {
        self.0.remove(name);
    }

    pub fn get(&self, name: &str) -> Option<f64> {
        self.0.get(name).copied()
    }

    /// Checks these values against an algorithm, and adds its defaults.
    pub(super) fn completed(&self, algorithm: Algorithm) -> Result<Self, Error> {
        let known = algorithm.parameters();
        for (name, &value) in &self.0 {
            let parameter = known.iter().find(|parameter| parameter.name == name);
            parameter
                .ok_or_else(|| unknown(name, &format!("{algorithm} has"), known.iter()))?
                .check(value)?;
        }
        let mut completed = self.clone();
        for parameter in known {
            if let Some(default) = parameter.default {
                completed.or_insert(parameter.name, default);
            }
        }
        for (name, &least) in &completed.0 {
            let upper = name.strip_suffix("_min").map(|stem| format!("{stem}_max"));
            if let Some(upper) =
                upper.filter(|upper| completed.get(upper).is_some_and(|most| most < least))
            {
                return Err(Error::Setting(format!(
                    "{name} is {least}, above {upper}. Change one of them."
                )));
            }
        }
        Ok(completed)
    }

    pub(crate) fn or_insert(&mut self, name: &str, value: f64) {
        self.0.entry(name.to_owned()).or_insert(value);
    }

    /// For completed parameters only.
    pub(crate) fn value(&self, name: &str) -> f64 {
        self.0[name]
    }
}

fn unknown<'a>(name: &str, owner: &str, known: impl Iterator<Item = &'a Parameter>) -> Error {
    let mut names: Vec<_> = known.map(|parameter| parameter.name).collect();
    names.sort_unstable();
    names.dedup();
    let remedy = match names.is_empty() {
        true => "Leave it out".to_owned(),
        false => format!("Choose from {}", names.join(", ")),
    };
    Error::Setting(format!("{owner} no parameter \"{name}\". {remedy}."))
}
