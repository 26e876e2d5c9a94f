//! Runs that are long enough for their bats to be crossed.

use crate::generate::{self, Features};
use crate::*;

fn crossing(iterations: u32, threads: u32) -> Settings {
    let mut settings = short(Algorithm::Balns, iterations);
    settings.threads = threads;
    settings.parameters.set("crossover", 0.8).unwrap();
    settings
}

#[test]
fn crossed_plans_keep_the_rules() {
    for seed in 0..12 {
        let features = Features::from_bits((seed * 37) as u8);
        let features = Features { several_windows: false, matrix: false, ..features };
        let problem = generate::problem(seed, 50, features);
        solved(&problem, &crossing(50, 1 + seed as u32 % 2), None);
    }
}

#[test]
fn the_chosen_population_repeats_when_it_is_given() {
    for tight_fleet in [false, true] {
        let problem = generate::problem(2, 40, Features { tight_fleet, ..Features::default() });
        let mut settings = crossing(140, 1);
        let search = finished(&problem, &settings, None);
        let bats = search.status().run.parameters.get("bats").unwrap();
        assert!(bats > 6.0, "{bats} bats fly in one group");
        settings.parameters.set("bats", bats).unwrap();
        assert_eq!(checked(&problem, &search).0, solved(&problem, &settings, None).0);
    }
}
