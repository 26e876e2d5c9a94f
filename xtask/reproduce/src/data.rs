//! The paper's tables, and the problems that their rows name.

use std::collections::BTreeMap;
use std::fs;
use std::path::Path;
use std::sync::Arc;

use anyhow::{Context, Error, Result, ensure};
use echoroute_formats::{ReadOptions, read_problem};
use echoroute_lab::BestKnown;
use echoroute_model::Problem;
use echoroute_solver::Algorithm;

/// The algorithms that B-ALNS is set against in Table 2, and how their columns begin.
pub const RIVALS: [(Algorithm, &str); 2] = [(Algorithm::Bat, "bat"), (Algorithm::Lns, "lns")];
const SUITE_COLUMNS: &str = "balns_cost balns_sd balns_seconds bat_cost bat_sd bat_seconds \
                             lns_cost lns_sd lns_seconds vehicles route_balance_cv load_sd_points";
const CORDEAU_COLUMNS: &str =
    "balns_best balns_mean balns_seconds firefly ant_colony tabu_search alns";

pub struct Data {
    /// Tables 2 and 3.
    pub suite: Set,
    /// Table 4.
    pub cordeau: Set,
}

/// A problem for each row of one of the paper's tables.
pub struct Set {
    pub problems: Vec<Arc<Problem>>,
    pub best_known: BestKnown,
    columns: BTreeMap<&'static str, Vec<f64>>,
}

impl Data {
    pub fn read(folder: &Path) -> Result<Self> {
        let read = |table: &str, columns, problems: &str, extension| {
            let table = folder.join("paper").join(table);
            Set::read(&table, columns, &folder.join(problems), extension)
                .with_context(|| format!("reading {} and its problems", table.display()))
        };
        Ok(Self {
            suite: read("table-2-and-3.csv", SUITE_COLUMNS, "pharmacy-suite", "json")?,
            cordeau: read("table-4.csv", CORDEAU_COLUMNS, "cordeau-mdvrptw", "txt")?,
        })
    }
}

impl Set {
    /// The paper's figures under one heading.
    pub fn paper(&self, heading: &str) -> &[f64] {
        &self.columns[heading]
    }

    pub fn paper_total(&self, heading: &str) -> f64 {
        self.paper(heading).iter().sum()
    }

    fn read(table: &Path, needed: &'static str, folder: &Path, extension: &str) -> Result<Self> {
        let mut reader = csv::Reader::from_path(table)?;
        let headings = reader.headers()?.clone();
        let rows = reader.records().collect::<Result<Vec<_>, _>>()?;
        ensure!(!rows.is_empty(), "it has no rows");
        let column = |heading: &'static str| {
            let at = headings.iter().position(|known| known == heading);
            let at = at.with_context(|| format!("it has no column {heading}"))?;
            let values = rows.iter().map(|row| row[at].parse()).collect::<Result<_, _>>();
            Ok((heading, values.with_context(|| format!("a value of {heading} is no number"))?))
        };
        let load = |name: &str| fs::read(folder.join(name)).with_context(|| name.to_owned());
        let problem = |row: &csv::StringRecord| {
            let bytes = load(&format!("{}.{extension}", &row[0]))?;
            let reading = read_problem(&bytes, &ReadOptions::default());
            let mut problem = reading.into_result().map_err(Error::msg)?;
            problem.name = row[0].to_owned();
            Ok(Arc::new(problem))
        };
        Ok(Self {
            problems: rows.iter().map(problem).collect::<Result<_>>()?,
            best_known: BestKnown::read(&load("best-known.csv")?)?,
            columns: needed.split_whitespace().map(column).collect::<Result<_>>()?,
        })
    }
}
