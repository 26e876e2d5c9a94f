//! Starts the program in `xtask/reproduce/`. It is apart so that xtask builds without the solver.

use anyhow::{Context, Result};

use crate::paths;
use crate::process::{cargo, run};

pub fn run_reproduction(options: &[&str]) -> Result<()> {
    let data = paths::data().context("the benchmark files are missing. Set ECHOROUTE_DATA")?;
    let mut program = cargo("run --release --package echoroute-reproduce --");
    program.arg(data).arg(paths::target().join("reproduction.jsonl"));
    run(program.arg("docs/reproduction.md").args(options))
}
