//! `echoroute convert`

use std::path::PathBuf;
use std::process::ExitCode;

use clap::Args;
use echoroute_formats::write_problem;

use crate::Refusal;
use crate::input::Input;
use crate::output::{self, Target};

#[derive(Args)]
pub struct Arguments {
    #[command(flatten)]
    input: Input,
    /// Write the problem here instead: .json
    #[arg(long, short, value_name = "FILE")]
    output: Option<PathBuf>,
}

pub fn run(arguments: &Arguments) -> Result<ExitCode, Refusal> {
    let target = arguments.output.as_deref().map(|path| Target::new(path, &[("json", ())]));
    let target = target.transpose()?;
    let text = write_problem(&arguments.input.problem()?);
    match target {
        Some(target) => target.write(text.as_bytes())?,
        None => output::print(&text)?,
    }
    Ok(ExitCode::SUCCESS)
}
