//! `echoroute generate`

use std::path::PathBuf;
use std::process::ExitCode;

use clap::{ArgGroup, Args, ValueEnum};
use echoroute_formats::write_problem;
use echoroute_lab::{Hours, Network, Scatter, enrich};
use echoroute_model::{Checker, Problem};

use crate::output::{self, Target};
use crate::{Refusal, input, tell};

const EXAMPLES: &str = "\
Examples:
  echoroute generate pr01.txt --seed 7 --output pharmacies.json
  echoroute generate --stops 500 --depots 4 --layout clustered | echoroute solve -";

#[derive(Args)]
#[command(after_help = EXAMPLES, group = ArgGroup::new("source").required(true))]
pub struct Arguments {
    /// A Cordeau file, or any problem with deliveries only, to apply the paper's recipe to
    #[arg(group = "source")]
    file: Option<PathBuf>,
    /// Make a network of this many stops instead
    #[arg(long, value_name = "N", group = "source")]
    stops: Option<u32>,
    /// The network's depots
    #[arg(long, value_name = "N", default_value_t = 2, conflicts_with = "file")]
    depots: u32,
    /// How its stops lie
    #[arg(long, value_enum, default_value = "random", conflicts_with = "file")]
    layout: Layout,
    /// How long they are open
    #[arg(long, value_enum, default_value = "narrow", conflicts_with = "file")]
    windows: Windows,
    /// The same seed always gives the same problem
    #[arg(long, value_name = "N", default_value_t = 1)]
    seed: u64,
    /// Write the problem JSON here instead
    #[arg(long, short, value_name = "FILE")]
    output: Option<PathBuf>,
}

#[derive(Clone, Copy, ValueEnum)]
enum Layout {
    Random,
    Clustered,
}

#[derive(Clone, Copy, ValueEnum)]
enum Windows {
    Narrow,
    Wide,
    None,
}

pub fn run(arguments: &Arguments) -> Result<ExitCode, Refusal> {
    let target = arguments.output.as_deref().map(|path| Target::new(path, &[("json", ())]));
    let target = target.transpose()?;
    let problem = problem(arguments)?;
    for stop in Checker::new(&problem).impossible_alone() {
        tell(&format!("warning: Stop {} can't be served. {}", stop.id, stop.reason));
    }
    let json = write_problem(&problem);
    match target {
        Some(target) => target.write(json.as_bytes())?,
        None => output::print(&json)?,
    }
    Ok(ExitCode::SUCCESS)
}

fn problem(arguments: &Arguments) -> Result<Problem, Refusal> {
    if let Some(path) = &arguments.file {
        let enriched = enrich(&input::problem_at(path)?, arguments.seed);
        return enriched.map_err(|error| Refusal(format!("{}: {error}", path.display())));
    }
    let mut network = Network::new(arguments.stops.unwrap_or_default());
    network.depots = arguments.depots;
    network.scatter = match arguments.layout {
        Layout::Random => Scatter::Random,
        Layout::Clustered => Scatter::Clustered,
    };
    network.hours = match arguments.windows {
        Windows::Narrow => Hours::Narrow,
        Windows::Wide => Hours::Wide,
        Windows::None => Hours::Open,
    };
    Ok(network.generate(arguments.seed)?)
}
