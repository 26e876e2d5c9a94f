//! The solver through its public surface. Every plan goes through the checker.

mod brute_force;
mod crossover;
mod exact;
mod generate;
mod large;
mod pitfalls;
mod population;
mod preferences;
mod properties;
mod repeats;
mod settings;
mod sparse;
mod starts;
mod tariffs;
mod timetables;
mod tracing;
mod with_highs;
mod working_day;

use std::ops::ControlFlow;

use echoroute_model::*;
use echoroute_solver::*;

fn heuristics() -> impl Iterator<Item = Algorithm> {
    Algorithm::ALL.iter().copied().filter(|&algorithm| algorithm != Algorithm::Exact)
}

fn has_one_plan(algorithm: Algorithm) -> bool {
    matches!(algorithm, Algorithm::Alns | Algorithm::Lns)
}

/// A short run: a small population, or more iterations where each is a single move.
fn short(algorithm: Algorithm, iterations: u32) -> Settings {
    let iterations = if has_one_plan(algorithm) { 20 * iterations } else { iterations };
    let mut settings = Settings::default();
    (settings.algorithm, settings.limit) = (algorithm, Limit::Iterations(iterations));
    if matches!(algorithm, Algorithm::BalnsPaper | Algorithm::Bat) {
        settings.parameters.set("bats", 5.0).unwrap();
    }
    settings
}

fn finished(problem: &Problem, settings: &Settings, start: Option<&Plan>) -> Search {
    solve(problem, settings, start, || 0.0, |_| ControlFlow::Continue(())).unwrap()
}

/// The best plan, which must keep every rule and be what the status says.
fn checked(problem: &Problem, search: &Search) -> (Plan, Report) {
    let (plan, status) = (search.best_plan(), search.status());
    let report = check(problem, &plan);
    assert_eq!(report.broken_rules, []);
    assert_eq!(
        report.unassigned.iter().filter(|stop| !stop.skipped).count(),
        status.left_out as usize
    );
    assert!(same_cost(status.cost, report.cost), "{} is really {}", status.cost, report.cost);
    (plan, report)
}

fn solved(problem: &Problem, settings: &Settings, start: Option<&Plan>) -> (Plan, Report) {
    checked(problem, &finished(problem, settings, start))
}

fn same_cost(a: f64, b: f64) -> bool {
    (a - b).abs() <= 1e-6 + 1e-9 * b.abs()
}

/// The priorities of the left-out stops, highest first: the lesser list is the better plan.
fn shortfall(problem: &Problem, report: &Report) -> Vec<f64> {
    let is_left_out = |stop: &&Stop| report.unassigned.iter().any(|left| left.id == stop.id);
    priorities(problem.stops.iter().filter(is_left_out))
}

/// Those of the stops that may not be skipped, highest first.
fn priorities<'a>(stops: impl Iterator<Item = &'a Stop>) -> Vec<f64> {
    let mut priorities: Vec<f64> =
        stops.filter(|stop| stop.skip_cost.is_none()).map(|stop| stop.priority).collect();
    priorities.sort_by(|a, b| b.total_cmp(a));
    priorities
}

fn cases(count: u32) -> proptest::test_runner::Config {
    proptest::test_runner::Config {
        cases: count,
        rng_seed: proptest::test_runner::RngSeed::Fixed(1),
        failure_persistence: None,
        // A smaller seed is no simpler a problem.
        max_shrink_iters: 0,
        ..Default::default()
    }
}
