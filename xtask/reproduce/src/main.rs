//! `cargo xtask reproduce`: the paper's experiments again, and a page on what came of them.

mod claims;
mod data;
mod operators;
mod page;
mod runs;
mod study;
mod tables;

use std::fs;
use std::path::Path;
use std::process::ExitCode;

use anyhow::{Context, Result, bail};

use crate::data::Data;
use crate::runs::Options;

const USAGE: &str = "\
Usage: cargo xtask reproduce [--minutes N] [--seconds-per-stop S]

  --minutes N            the time for all runs on two cores, counting those already made [60]
  --seconds-per-stop S   the length of a run [0.0125]; runs of other lengths are not counted

Runs are kept in target/reproduction.jsonl. Call it again to resume, or with more minutes to add
runs; with --minutes 0 it only writes the page. Delete that file after changing the solver.

Examples:
  cargo xtask reproduce --minutes 15
  cargo xtask reproduce --minutes 1 --seconds-per-stop 0.001";

fn main() -> ExitCode {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    if arguments.iter().any(|argument| argument == "--help" || argument == "-h") {
        println!("{USAGE}");
        return ExitCode::SUCCESS;
    }
    match reproduce(&arguments) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("error: {error:#}");
            ExitCode::FAILURE
        }
    }
}

/// xtask puts the three paths before the user's options.
fn reproduce(arguments: &[String]) -> Result<()> {
    let [data, log, page, options @ ..] = arguments else { bail!("{USAGE}") };
    let options = parse(options)?;
    let data = Data::read(Path::new(data))?;
    let runs = runs::make(&data, &options, Path::new(log))?;
    let operators = operators::measure(&data.suite.problems)?;
    fs::write(page, page::write(&data, &runs, &operators)?)
        .with_context(|| format!("{page} can't be written"))?;
    eprintln!("{page} is written, from {} runs of each algorithm on each problem.", runs.rounds);
    Ok(())
}

fn parse(words: &[String]) -> Result<Options> {
    let mut options = Options::USUAL;
    for pair in words.chunks(2) {
        let number = pair.get(1).and_then(|text| text.parse::<f64>().ok());
        match (pair[0].as_str(), number.filter(|number| (0.0..1e6).contains(number))) {
            ("--minutes", Some(minutes)) => options.minutes = minutes,
            ("--seconds-per-stop", Some(seconds)) => options.seconds_per_stop = seconds,
            _ => bail!("`{}` is not an option with a number.\n\n{USAGE}", pair.join(" ")),
        }
    }
    Ok(options)
}
