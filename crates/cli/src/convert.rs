//! `echoroute convert` and `echoroute template`

use std::path::{Path, PathBuf};
use std::process::ExitCode;

use clap::Args;
use echoroute_formats::{write_lp, write_problem};
use echoroute_sheets::{ProblemExport, export_problem, template};

use crate::input::Input;
use crate::output::{self, Target};
use crate::{Refusal, tell};

#[derive(Clone, Copy)]
enum Format {
    Json,
    Lp,
    Sheet(ProblemExport),
}

const FORMATS: [(&str, Format); 5] = [
    ("json", Format::Json),
    ("xlsx", Format::Sheet(ProblemExport::Xlsx)),
    ("csv", Format::Sheet(ProblemExport::Csv)),
    ("geojson", Format::Sheet(ProblemExport::GeoJson)),
    ("lp", Format::Lp),
];

const EXAMPLES: &str = "\
Examples:
  echoroute convert orders.csv > problem.json
  echoroute convert problem.json --output model.lp";

#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    /// Write the problem here instead: .json, .xlsx, its places alone as .csv or .geojson, or the MILP as .lp
    #[arg(long, short, value_name = "FILE")]
    output: Option<PathBuf>,
    #[command(flatten)]
    input: Input,
}

pub fn run(arguments: &Arguments) -> Result<ExitCode, Refusal> {
    let target = arguments.output.as_deref().map(|path| Target::new(path, &FORMATS)).transpose()?;
    let problem = arguments.input.problem()?;
    match target.as_ref().map(|target| (target, target.format)) {
        None => output::print(&write_problem(&problem))?,
        Some((target, Format::Lp)) => target.write(write_lp(&problem)?.as_bytes())?,
        Some((target, Format::Json)) => target.write(write_problem(&problem).as_bytes())?,
        Some((target, Format::Sheet(format))) => {
            target.write(&export_problem(&problem, format)?)?;
            if format != ProblemExport::Xlsx {
                tell(
                    "note: This format holds the depots and stops, but no fleet, settings or matrix.",
                );
            }
        }
    }
    Ok(ExitCode::SUCCESS)
}

pub fn write_template(path: &Path) -> Result<ExitCode, Refusal> {
    Target::new(path, &[("xlsx", ())])?.write(&template()?)?;
    Ok(ExitCode::SUCCESS)
}
