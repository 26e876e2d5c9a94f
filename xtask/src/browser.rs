//! Node's packages, Chromium, and running Playwright.

use std::fs;
use std::path::PathBuf;
use std::process::Command;

use anyhow::{Context, Result, bail, ensure};

use crate::process::{command, output, run};
use crate::site::{self, Profile};
use crate::{paths, python};

const CHROMIUM_ADVICE: &str = "Install Chromium or Chrome (on Debian: sudo apt-get install \
                               chromium), or set ECHOROUTE_CHROMIUM to its program";

/// Builds the page and the command line, and returns Playwright's test command, set to use them.
pub fn playwright(profile: Profile) -> Result<Command> {
    let chromium = ensure_chromium()?;
    site::build(profile)?;
    let mut playwright = node_tool("@playwright/test/cli.js")?;
    playwright.arg("test").env("ECHOROUTE_CHROMIUM", chromium);
    playwright.env("ECHOROUTE_BIN", site::build_command_line(Profile::Dev)?);
    playwright.envs(paths::data().map(|data| ("ECHOROUTE_DATA", data)));
    playwright.envs(python::system_python().map(|python| ("ECHOROUTE_PYTHON", python)));
    Ok(playwright)
}

/// A script under `node_modules/`, after installing the packages if the lock file has changed.
pub fn node_tool(script: &str) -> Result<Command> {
    let modules = paths::root().join("node_modules");
    let (stamp, lock) = (modules.join(".installed"), paths::root().join("package-lock.json"));
    if fs::read(&stamp).ok() != Some(fs::read(&lock)?) {
        let npm = if cfg!(windows) { "npm.cmd" } else { "npm" };
        run(command(npm).args(["ci", "--no-audit", "--no-fund", "--no-update-notifier"]))
            .context("the tests need Node.js 20 or later, with npm")?;
        fs::copy(lock, stamp)?;
    }
    let mut node = command("node");
    node.arg(modules.join(script));
    Ok(node)
}

pub fn ensure_chromium() -> Result<PathBuf> {
    if let Some(chosen) = std::env::var_os("ECHOROUTE_CHROMIUM").map(PathBuf::from) {
        ensure!(chosen.is_file(), "ECHOROUTE_CHROMIUM is {}, which is no file", chosen.display());
        return Ok(chosen);
    }
    if let Some(found) = find_chromium()? {
        return Ok(found);
    }
    eprintln!("Installing Chromium. This happens once, and takes a minute or two.");
    let is_root = output(command("id").arg("-u")).is_some_and(|user| user == "0");
    let installed = if is_root && paths::on_path("apt-get").is_some() {
        let mut install = command("apt-get");
        install.args(["install", "--yes", "--no-install-recommends", "chromium", "fonts-inter"]);
        run(command("apt-get").arg("update"))
            .and_then(|()| run(install.env("DEBIAN_FRONTEND", "noninteractive")))
    } else {
        run(node_tool("@playwright/test/cli.js")?.args(["install", "chromium", "--no-shell"]))
    };
    installed.context(CHROMIUM_ADVICE)?;
    let Some(found) = find_chromium()? else { bail!(CHROMIUM_ADVICE) };
    Ok(found)
}

/// Asks the tests' own search, so that the two can't disagree.
fn find_chromium() -> Result<Option<PathBuf>> {
    let found = output(&mut node_tool("../tests/support/print-chromium.js")?);
    Ok(found.filter(|path| !path.is_empty()).map(PathBuf::from))
}
