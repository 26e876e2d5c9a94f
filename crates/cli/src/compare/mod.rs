//! `echoroute compare`

mod log_file;
mod report;

use std::path::PathBuf;
use std::process::ExitCode;
use std::sync::Arc;
use std::time::{Duration, Instant};

use clap::{ArgGroup, Args, value_parser};
use echoroute_lab::{Axis, Budget, Experiment, Grid, Record, Shard, Trial, run_trials};
use echoroute_solver::Algorithm;
use indicatif::{HumanDuration, ProgressBar, ProgressStyle};

use self::log_file::LogFile;
use self::report::ReportFlags;
use crate::solve::algorithms;
use crate::{Refusal, input, tell};

const EXAMPLES: &str = "\
Examples:
  echoroute compare pr*.txt --seconds 2 --threads 4 --best-known best-known.csv
  echoroute compare pr01.txt --algorithm balns-paper,bat,lns --published --export results
  echoroute compare pr02.txt --algorithm balns-paper --set bats=40,80 --iterations 200,350
  parallel echoroute compare pr*.txt --shard {}/8 --log part{}.jsonl ::: 1 2 3 4 5 6 7 8
  echoroute compare --summarise part*.jsonl --format latex";

/// Guessing reads every record, so it is not done for each of many quick runs.
const PERIOD_OF_GUESSES: Duration = Duration::from_secs(1);

#[derive(Args)]
#[command(after_help = EXAMPLES, group = ArgGroup::new("length"))]
pub struct Arguments {
    /// The problems, in any format that solve reads without flags
    #[arg(value_name = "FILE", required_unless_present = "summarise")]
    files: Vec<PathBuf>,
    /// Those to compare
    #[arg(
        long = "algorithm",
        alias = "algorithms",
        value_name = "NAME,...",
        value_delimiter = ',',
        value_parser = algorithms(),
        default_value = "balns,balns-paper,alns,lns,bat"
    )]
    algorithms: Vec<Algorithm>,
    /// Try each value of a parameter, in this algorithm or in all that have it; repeat for a grid
    #[arg(long = "set", value_name = "[ALGORITHM:]NAME=VALUE,...")]
    axes: Vec<Axis>,
    /// Runs of each algorithm on each problem
    #[arg(long, value_name = "N", default_value_t = 10)]
    runs: u32,
    /// That of the first run; the others count on from it
    #[arg(long, value_name = "N", default_value_t = 1)]
    seed: u64,
    /// The time of a run [default: 1]
    #[arg(long, value_name = "S,...", value_delimiter = ',', group = "length")]
    seconds: Vec<f64>,
    /// Or a time that grows with the problem
    #[arg(long, value_name = "S,...", value_delimiter = ',', group = "length")]
    seconds_per_stop: Vec<f64>,
    /// Or a number of iterations
    #[arg(long, value_name = "N,...", value_delimiter = ',', group = "length")]
    iterations: Vec<u32>,
    /// Or each algorithm's iterations in the paper
    #[arg(long, group = "length")]
    published: bool,
    /// Runs made at once; more than the machine has cores would slow timed runs
    #[arg(long, value_name = "N", default_value_t = 1, value_parser = value_parser!(u16).range(1..=1024))]
    threads: u16,
    /// Each run adds a JSON line to this file, and runs that it already has are skipped
    #[arg(long, value_name = "FILE", default_value = "runs.jsonl")]
    log: PathBuf,
    /// Make only part i of n of the runs, and print no summary
    #[arg(long, value_name = "i/n", conflicts_with = "ReportFlags")]
    shard: Option<Shard>,
    /// Make no runs, but summarise all those in these files; - for standard input
    #[arg(
        long,
        alias = "summarize",
        value_name = "LOG",
        num_args = 1..,
        conflicts_with_all = ["files", "algorithms", "axes", "runs", "seed", "length", "threads", "log", "shard"]
    )]
    summarise: Vec<PathBuf>,
    #[command(flatten)]
    report: ReportFlags,
}

pub fn run(arguments: &Arguments) -> Result<ExitCode, Refusal> {
    let report = arguments.report.prepare()?;
    if !arguments.summarise.is_empty() {
        report.write(&log_file::read_all(&arguments.summarise)?)?;
        return Ok(ExitCode::SUCCESS);
    }
    let experiment = experiment(arguments)?;
    let mut log = LogFile::open(&arguments.log)?;
    let is_ours = |trial: &Trial| arguments.shard.is_none_or(|shard| shard.has(*trial));
    let pending: Vec<Trial> =
        experiment.pending(&log.records).into_iter().filter(is_ours).collect();
    let (all, threads) = (experiment.trials().filter(is_ours).count(), arguments.threads.into());
    let time = time_left(&pending, &log.records, threads).filter(|_| !pending.is_empty());
    tell(&format!(
        "{} has {} of the {all} runs{}.",
        arguments.log.display(),
        all - pending.len(),
        time.map(|time| format!("; the rest take about {time}")).unwrap_or_default()
    ));
    make_runs(&pending, threads, &mut log)?;
    if arguments.shard.is_none() {
        report.write(&experiment.own(&log.records))?;
    }
    Ok(ExitCode::SUCCESS)
}

fn experiment(arguments: &Arguments) -> Result<Experiment, Refusal> {
    let mut budgets: Vec<Budget> = (arguments.seconds.iter().copied().map(Budget::Seconds))
        .chain(arguments.seconds_per_stop.iter().copied().map(Budget::SecondsPerStop))
        .chain(arguments.iterations.iter().copied().map(Budget::Iterations))
        .chain(arguments.published.then_some(Budget::Published))
        .collect();
    if budgets.is_empty() {
        budgets.push(Budget::Seconds(1.0));
    }
    let mut grid = Grid::new(arguments.algorithms.clone(), budgets);
    grid.axes.clone_from(&arguments.axes);
    let contenders = grid.contenders()?;
    let problems = arguments.files.iter().map(|path| input::problem_at(path).map(Arc::new));
    let problems = problems.collect::<Result<_, _>>()?;
    Ok(Experiment::new(problems, contenders, arguments.seed, arguments.runs)?)
}

/// Ctrl+C needs no handling: it loses only the runs under way. The bar shows only on a terminal.
fn make_runs(trials: &[Trial], threads: usize, log: &mut LogFile) -> Result<(), Refusal> {
    let style = ProgressStyle::with_template("{bar:30} {pos}/{len} runs  {elapsed}  {msg}")?;
    let bar = ProgressBar::new(trials.len() as u64).with_style(style);
    bar.enable_steady_tick(PERIOD_OF_GUESSES);
    let (started, mut guessed) = (Instant::now(), None::<Instant>);
    let keep = |record: Record| {
        log.append(record)?;
        bar.inc(1);
        if !bar.is_hidden() && guessed.is_none_or(|at| at.elapsed() >= PERIOD_OF_GUESSES) {
            let time = time_left(&trials[bar.position() as usize..], &log.records, threads);
            bar.set_message(time.map(|time| format!("about {time} left")).unwrap_or_default());
            guessed = Some(Instant::now());
        }
        Ok(())
    };
    let outcome = run_trials(trials, threads, || started.elapsed().as_secs_f64(), keep);
    bar.finish_and_clear();
    outcome
}

fn time_left(trials: &[Trial], records: &[Record], threads: usize) -> Option<HumanDuration> {
    let seconds = Experiment::seconds_for(trials, records)? / threads.min(trials.len()) as f64;
    Duration::try_from_secs_f64(seconds.ceil()).ok().map(HumanDuration)
}
