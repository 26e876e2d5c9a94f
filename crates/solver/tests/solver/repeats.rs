//! A run's seed and iteration count repeat it.

use std::cell::Cell;

use crate::generate::{self, Features};
use crate::*;

/// Runs on a made-up clock of uneven speed, and stops on request after so many slices.
fn interrupted(problem: &Problem, settings: &Settings, mut slices: u32) -> Search {
    let now = Cell::new(0.0_f64);
    let clock = || now.replace(now.get() + 0.002 + 0.01 * (now.get() * 9.0).sin().abs());
    let watch = |_: &Search| {
        slices -= 1;
        if slices == 0 { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    };
    solve(problem, settings, None, clock, watch).unwrap()
}

fn assert_repeats(problem: &Problem, settings: &Settings, search: &Search) {
    let (status, mut again) = (search.status(), settings.clone());
    again.seed = status.run.seed.to_string().parse().unwrap();
    again.limit = Limit::Iterations(status.run.iterations);
    let repeat = finished(problem, &again, None);
    assert_eq!(checked(problem, &repeat).0, checked(problem, search).0, "{}", status.run.seed);
    assert_eq!(
        (repeat.status().moves, repeat.status().population),
        (status.moves, status.population)
    );
}

#[test]
fn timed_and_stopped_runs_repeat_exactly() {
    let problem = generate::problem(3, 100, Features::default());
    for (algorithm, threads) in heuristics().map(|each| (each, 1)).chain([(Algorithm::Balns, 3)]) {
        for (limit, slices) in [
            (Limit::Seconds(1.0), u32::MAX),
            (Limit::Seconds(5.0), 77),
            (Limit::Iterations(900), 41),
        ] {
            let mut settings = Settings::default();
            (settings.algorithm, settings.limit, settings.threads) = (algorithm, limit, threads);
            let search = interrupted(&problem, &settings, slices);
            assert!(search.status().moves > 0 || search.status().population.is_some());
            assert_repeats(&problem, &settings, &search);
        }
    }
}

#[test]
fn a_counted_run_reports_its_plain_seed_and_another_seed_differs() {
    let problem = generate::problem(4, 100, Features::default());
    let mut settings = short(Algorithm::Balns, 12);
    (settings.seed, settings.threads) = (Seed::from(42), 2);
    let search = finished(&problem, &settings, None);
    assert_eq!(
        (search.status().run.seed.to_string().as_str(), search.status().run.iterations),
        ("42", 12)
    );
    assert_repeats(&problem, &settings, &search);
    settings.seed = Seed::from(43);
    assert_ne!(solved(&problem, &settings, None).0, search.best_plan());
}

#[test]
fn looking_at_a_search_does_not_change_it() {
    let problem = generate::problem(6, 70, Features { tight_fleet: true, ..Features::default() });
    let settings = short(Algorithm::Balns, 10);
    let look = |search: &Search| {
        checked(&problem, search);
        ControlFlow::Continue(())
    };
    let watched = solve(&problem, &settings, None, || 0.0, look).unwrap();
    assert_eq!(watched.best_plan(), solved(&problem, &settings, None).0);
}

#[test]
fn a_time_limit_ends_the_run_at_the_first_look_at_the_clock_past_it() {
    let problem = generate::problem(7, 300, Features::default());
    for algorithm in heuristics() {
        let mut settings = Settings::default();
        (settings.algorithm, settings.limit) = (algorithm, Limit::Seconds(0.2));
        let mut search = Search::new(&problem, &settings, None).unwrap();
        assert!(matches!(search.advance(0.1), Step::Working));
        assert_eq!(search.status().progress, 0.5);
        assert!(matches!(search.advance(0.2), Step::Finished));
        assert!(!checked(&problem, &search).0.routes.is_empty());
    }
}
