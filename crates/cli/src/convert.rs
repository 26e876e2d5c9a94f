//! `echoroute convert` and `echoroute template`

use std::path::{Path, PathBuf};
use std::process::ExitCode;

use clap::Args;
use echoroute_formats::write_problem;
use echoroute_sheets::{ProblemExport, export_problem, template};

use crate::input::Input;
use crate::output::{self, Target};
use crate::{Refusal, tell};

/// `None` is problem JSON.
const FORMATS: [(&str, Option<ProblemExport>); 4] = [
    ("json", None),
    ("xlsx", Some(ProblemExport::Xlsx)),
    ("csv", Some(ProblemExport::Csv)),
    ("geojson", Some(ProblemExport::GeoJson)),
];

#[derive(Args)]
pub struct Arguments {
    /// Write the problem here instead: .json or .xlsx, or its places alone as .csv or .geojson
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
        Some((target, None)) => target.write(write_problem(&problem).as_bytes())?,
        Some((target, Some(format))) => {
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
