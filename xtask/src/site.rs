//! Building and serving the page, and building the command line.

use std::env;
use std::path::PathBuf;
use std::process::Command;

use anyhow::{Context, Result, bail};

use crate::process::{cargo, command, run};
use crate::tools::{TRUNK, WASM_BINDGEN, WASM_TARGET, ensure_wasm_target};
use crate::{offline_list, pack, paths, shrink};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Profile {
    Release,
    Dev,
}

/// Writes the static site to `dist/`.
pub fn build(profile: Profile) -> Result<()> {
    run(&mut trunk("build", profile)?)?;
    eprintln!("The site is in {}.", paths::root().join("dist").display());
    Ok(())
}

pub fn serve(options: &[&str]) -> Result<()> {
    let (mut profile, mut port, mut opens) = (Profile::Release, 8080, true);
    let mut options = options.iter();
    while let Some(&option) = options.next() {
        match option {
            "--dev" => profile = Profile::Dev,
            "--no-open" => opens = false,
            "--port" => {
                let number = options.next().and_then(|text| text.parse::<u16>().ok());
                port = number.context("--port needs a number up to 65535")?;
            }
            _ => bail!("serve has no option `{option}`. It takes --dev, --port N and --no-open"),
        }
    }
    // Trunk would find this out only after building.
    std::net::TcpListener::bind(("127.0.0.1", port))
        .with_context(|| format!("port {port} can't be used; choose another with --port"))?;
    eprintln!(
        "Echoroute will be at http://127.0.0.1:{port}/ once built. The first build takes some \
         minutes. Ctrl+C stops the server."
    );
    let mut trunk = trunk("serve", profile)?;
    trunk.args(["--disable-address-lookup", "--no-spa", "--port", &port.to_string()]);
    // A folder of its own, so that tests and `build` can run beside it.
    trunk.arg("--dist").arg(paths::target().join("served")).args(opens.then_some("--open"));
    run(&mut trunk)
}

/// Trunk calls this on each build, before it puts the site in place.
pub fn finish() -> Result<()> {
    let site =
        PathBuf::from(env::var_os("TRUNK_STAGING_DIR").context("this is for Trunk to call")?);
    if env::var("TRUNK_PROFILE").is_ok_and(|profile| profile == "release") {
        shrink::shrink_all(&site)?;
        pack::pack_page(&site)?;
    }
    offline_list::write(&site)
}

/// Builds the `echoroute` program and returns its path.
pub fn build_command_line(profile: Profile) -> Result<PathBuf> {
    let (name, folder) = match profile {
        Profile::Release => ("release", "release"),
        Profile::Dev => ("dev", "debug"),
    };
    run(&mut cargo(&format!("build --package echoroute --profile {name}")))?;
    Ok(paths::target().join(folder).join(paths::executable("echoroute")))
}

/// Trunk runs offline, so that it uses the pinned wasm-bindgen and downloads nothing of its own.
fn trunk(subcommand: &str, profile: Profile) -> Result<Command> {
    ensure_wasm_target()?;
    let (mut trunk, mut tools) = (command(TRUNK.ensure()?), WASM_BINDGEN.ensure()?);
    tools.pop();
    run(&mut cargo("fetch"))?;
    if profile == Profile::Release {
        // Trunk starts a cargo for each program, and those wait for each other. One uses every core.
        run(&mut cargo(&format!(
            "build --package echoroute-web --bins --profile site --target {WASM_TARGET}"
        )))?;
    }
    let inherited = env::var_os("PATH").unwrap_or_default();
    trunk.env("PATH", env::join_paths([tools].into_iter().chain(env::split_paths(&inherited)))?);
    // Its backtraces would bury the compiler's errors.
    trunk.env("RUST_LIB_BACKTRACE", "0");
    // Trunk refuses the usual NO_COLOR=1.
    if env::var_os("NO_COLOR").is_some() {
        trunk.env("NO_COLOR", "true");
    }
    trunk.args([subcommand, "--offline", "--skip-version-check"]);
    if profile == Profile::Release {
        trunk.args(["--release", "--cargo-profile", "site"]);
    }
    Ok(trunk)
}
