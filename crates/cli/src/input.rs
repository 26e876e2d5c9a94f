//! Reading the files that a command names.

use std::fs::File;
use std::io::Read;
use std::path::{Path, PathBuf};

use clap::{Args, ValueEnum};
use echoroute_formats::{Finding, MOST_BYTES, ReadOptions, Reading, check_size};
use echoroute_model::{Plan, Problem, Rounding};

use crate::{Refusal, tell};

const MOST_FINDINGS_SHOWN: usize = 20;

#[derive(Args)]
pub struct Input {
    /// Problem JSON, or a Cordeau, Solomon or VRPLIB file; - for standard input
    file: PathBuf,
    /// How each leg of a planar problem is rounded [default: exact]
    #[arg(long, value_enum)]
    rounding: Option<RoundingName>,
}

#[derive(Clone, Copy, ValueEnum)]
enum RoundingName {
    Exact,
    /// To the nearest whole number
    Nearest,
    /// Truncated to one decimal
    OneDecimal,
}

impl Input {
    pub fn problem(&self) -> Result<Problem, Refusal> {
        let bytes = load(&self.file)?;
        let mut options =
            ReadOptions::for_file(&self.file.file_name().unwrap_or_default().to_string_lossy());
        options.rounding = self.rounding.map(|name| match name {
            RoundingName::Exact => Rounding::Exact,
            RoundingName::Nearest => Rounding::Nearest,
            RoundingName::OneDecimal => Rounding::OneDecimal,
        });
        accept(&self.file, echoroute_formats::read_problem(&bytes, &options))
    }
}

pub fn plan(path: &Path, problem: &Problem) -> Result<Plan, Refusal> {
    accept(path, echoroute_formats::read_plan(&load(path)?, problem))
}

fn load(path: &Path) -> Result<Vec<u8>, Refusal> {
    let unreadable = |error| Refusal(format!("{} can't be read: {error}.", path.display()));
    let source: Box<dyn Read> = if path == Path::new("-") {
        Box::new(std::io::stdin())
    } else {
        let file = File::open(path).map_err(unreadable)?;
        check_size(file.metadata().map_err(unreadable)?.len())
            .map_err(|finding| Refusal(line(path, &finding)))?;
        Box::new(file)
    };
    // A pipe has no length, so one byte too many is read for the reader to refuse.
    let mut bytes = Vec::new();
    source.take(MOST_BYTES as u64 + 1).read_to_end(&mut bytes).map_err(unreadable)?;
    Ok(bytes)
}

/// Tells the warnings, and turns the errors into a refusal.
fn accept<T>(path: &Path, reading: Reading<T>) -> Result<T, Refusal> {
    let lines = |errors: bool| {
        let all = reading.findings.iter().filter(|finding| finding.is_error() == errors);
        let mut lines: Vec<String> = all.map(|finding| line(path, finding)).collect();
        if lines.len() > MOST_FINDINGS_SHOWN {
            lines.truncate(MOST_FINDINGS_SHOWN);
            lines.push(format!("{}: There are more like these.", path.display()));
        }
        lines
    };
    lines(false).iter().for_each(|line| tell(&format!("warning: {line}")));
    let errors = lines(true).join("\n");
    reading.value.ok_or(Refusal(errors))
}

fn line(path: &Path, finding: &Finding) -> String {
    format!("{}: {finding}", path.display())
}
