use std::process::ExitCode;

use crate::Refusal;

#[derive(clap::Args)]
pub struct Arguments {}

pub fn run(_: &Arguments) -> Result<ExitCode, Refusal> {
    Err(Refusal("`compare` is not built yet.".to_owned()))
}
