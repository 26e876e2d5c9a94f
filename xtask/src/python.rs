//! Python environments, kept with the other tools.

use std::fs;
use std::path::PathBuf;

use anyhow::{Context, Result};

use crate::paths::{cache, executable};
use crate::process::{command, output, run};

/// Makes an environment with pinned packages, unless it exists, and returns its interpreter.
pub fn environment(name: &str, packages: &[&str]) -> Result<PathBuf> {
    let home = cache()?.join(format!("python-{name}"));
    let python =
        home.join(if cfg!(windows) { "Scripts" } else { "bin" }).join(executable("python"));
    let (stamp, wanted) = (home.join("packages.txt"), packages.join("\n"));
    if python.is_file() && fs::read_to_string(&stamp).is_ok_and(|installed| installed == wanted) {
        return Ok(python);
    }
    let system = system_python().context("Python 3 is needed. Install it, with its venv module")?;
    run(command(system).args(["-m", "venv", "--clear"]).arg(&home))?;
    let install = ["-m", "pip", "install", "--quiet", "--disable-pip-version-check"];
    run(command(&python).args(install).args(packages))?;
    fs::write(stamp, wanted)?;
    Ok(python)
}

pub fn system_python() -> Option<&'static str> {
    let is_python_3 = |name: &&str| {
        output(command(name).arg("--version")).is_some_and(|text| text.starts_with("Python 3"))
    };
    ["python3", "python"].into_iter().find(is_python_3)
}
