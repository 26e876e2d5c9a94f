//! The page. Every figure and verdict on it comes from the runs or from the paper's tables.

use std::env::consts::{ARCH, OS};
use std::fs;

use anyhow::Result;
use echoroute_lab::Record;
use echoroute_lab::statistics::mean;
use echoroute_solver::Algorithm;

use crate::claims::{self, Evidence};
use crate::data::{Data, RIVALS};
use crate::operators::{BATS, ITERATIONS, Usage, VELOCITY};
use crate::runs::{CORES, Options, Runs, share_of_time};
use crate::study::Study;
use crate::tables;

pub fn write(data: &Data, runs: &Runs, operators: &[Usage]) -> Result<String> {
    let balns = runs.suite.iter().filter(|run| run.contender.algorithm == Algorithm::BalnsPaper);
    let unequal: Vec<Record> = balns.chain(&runs.shortened).cloned().collect();
    let as_in_paper = &Study::new(&data.suite, &unequal)?;
    let equal_time = &Study::new(&data.suite, &runs.suite)?;
    let cordeau = &Study::new(&data.cordeau, &runs.cordeau)?;
    let published = &runs.published;
    let evidence = Evidence { as_in_paper, equal_time, cordeau, published, operators };
    let ours = [("Ours, its shares of time", as_in_paper), ("Ours, equal time", equal_time)];
    let details = [
        tables::suite_costs(equal_time),
        tables::suite_times(as_in_paper),
        tables::suite_plans(equal_time),
        tables::cordeau_bests(cordeau),
        tables::cordeau_means(cordeau),
        tables::tests(&data.suite, ours),
        tables::published_runs(published),
    ];
    let mut parts = vec![
        introduction(data, runs),
        claims::table(&evidence).markdown(),
        ranking(equal_time, "All five on the pharmacy suite"),
        ranking(cordeau, "All five on Cordeau's problems"),
        method(data, runs, operators),
    ];
    parts.extend(
        details.iter().filter(|table| !table.rows.is_empty()).map(|table| table.markdown()),
    );
    Ok(parts.join("\n"))
}

fn introduction(data: &Data, runs: &Runs) -> String {
    let pace = match runs.seconds_per_stop == Options::USUAL.seconds_per_stop {
        true => String::new(),
        false => format!(" --seconds-per-stop {}", runs.seconds_per_stop),
    };
    format!(
        "# The paper, reproduced

The experiments of [the paper](published-algorithm.md), run again with Echoroute's algorithms.
`cargo xtask reproduce --minutes {minutes}{pace}` writes this whole page; don't edit it.

It rests on {rounds} runs of each of five algorithms on each of {problems} problems, where the paper has 20:
{all} runs in all, which took {used:.1} minutes on {CORES} cores ({machine}).
",
        minutes = runs.minutes().ceil(),
        rounds = runs.rounds,
        problems = data.suite.problems.len() + data.cordeau.problems.len(),
        all = runs.all().count(),
        used = runs.minutes(),
        machine = machine(),
    )
}

fn ranking(study: &Study, title: &str) -> String {
    let mut table = study.summary.ranking_table();
    table.title = title.to_owned();
    format!("{}\n{}\n", table.markdown(), study.summary.conclusion())
}

fn method(data: &Data, runs: &Runs, operators: &[Usage]) -> String {
    let stops = data.suite.problems.iter().map(|problem| problem.stops.len()).sum::<usize>();
    let [bat, lns] = RIVALS.map(|(_, column)| 100.0 * share_of_time(data, column));
    format!(
        "## Method and limits

- The paper's pharmacy problems were never published. Ours are another draw of [its recipe](generator.md),
  so their costs can't be compared with its costs, only the order of the algorithms.
- B-ALNS means the algorithm as published, and Tuned is [Echoroute's default](algorithm.md). The paper's algorithms are
  our readings of its descriptions. A claim that fails here may hold for the authors' own programs.
- At equal time a run has {pace} s for each stop, on one core, and populations are sized to fit. The paper's runs of
  B-ALNS are {longer:.0} times as long, on another machine and with another program.
- The paper gave the discrete bat {bat:.0}% of the time of B-ALNS, and LNS {lns:.0}%. Its claims on cost are tried both
  with those shares and at equal time. With those shares a run here averages {of_balns:.0} iterations of B-ALNS, {of_bat:.0} of the
  bat and {of_lns:.0} of LNS, where the paper has 500, 500 and 5,000. Short runs may widen the differences.
- The checker has passed every plan. A run that leaves out more stops than another is in no mean; a figure in
  brackets is the number of runs that remain. [Comparing](compare.md#the-statistics) describes the tests.
- An operator's success rate is the share of its calls that improved the plan, over {calls} calls in one traced run on
  each pharmacy problem: {BATS} bats, {ITERATIONS} iterations, velocity at most {VELOCITY}. The paper's definition is looser, so only
  the order can be compared. These runs are not in the time above.
",
        pace = runs.seconds_per_stop,
        of_balns = iterations(&runs.suite, Algorithm::BalnsPaper),
of_bat = iterations(&runs.shortened, Algorithm::Bat),
of_lns = iterations(&runs.shortened, Algorithm::Lns),
        longer = data.suite.paper_total("balns_seconds") / (runs.seconds_per_stop * stops as f64),
        calls = operators.iter().map(|usage| usage.calls).sum::<u64>(),
    )
}

fn iterations(runs: &[Record], algorithm: Algorithm) -> f64 {
    let own = runs.iter().filter(|run| run.contender.algorithm == algorithm);
    mean(own.map(|run| run.iterations.into())).unwrap_or(0.0)
}

fn machine() -> String {
    let processors = fs::read_to_string("/proc/cpuinfo").unwrap_or_default();
    let model =
        processors.lines().find_map(|line| line.strip_prefix("model name")?.split_once(':'));
    format!("{}, {OS}", model.map_or(ARCH, |(_, name)| name.trim()))
}
