//! The project's commands. Each installs what it needs.

mod bench;
mod browser;
mod checks;
mod paths;
mod process;
mod python;
mod site;
mod tools;

use std::process::ExitCode;

use anyhow::{Result, bail};

const USAGE: &str = "\
Usage: cargo xtask COMMAND

  serve [--dev] [--port N] [--no-open]   build the page, serve it and open it
  build [--dev]                          write the static site to dist/
  test [--dev] [lint] [rust] [browser] [-- PLAYWRIGHT_ARGUMENTS]
                                         run every check, or those named
  bench [SECTION...] [--help]            measure the solver against PyVRP and VROOM

--dev builds the page much sooner, but larger and slower.";

fn main() -> ExitCode {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let arguments: Vec<&str> = arguments.iter().map(String::as_str).collect();
    match dispatch(&arguments) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("error: {error:#}");
            ExitCode::FAILURE
        }
    }
}

fn dispatch(arguments: &[&str]) -> Result<()> {
    match arguments {
        ["serve", options @ ..] => site::serve(options),
        ["build"] => site::build(site::Profile::Release),
        ["build", "--dev"] => site::build(site::Profile::Dev),
        ["bench", options @ ..] => bench::run_benchmark(options),
        ["test", options @ ..] => checks::run_all(options),
        [] | ["help" | "--help" | "-h"] => {
            println!("{USAGE}");
            Ok(())
        }
        _ => bail!("`{}` is not a command.\n\n{USAGE}", arguments.join(" ")),
    }
}
