//! The LP file, solved by HiGHS, against brute force.

use std::process::Command;

use echoroute_formats::write_lp;

use crate::generate::{self, Features};
use crate::*;

const SOLVE_EACH: &str = "
import sys, highspy
for path in sys.argv[1:]:
    highs = highspy.Highs()
    highs.setOptionValue('output_flag', False)
    highs.setOptionValue('mip_rel_gap', 0.0)
    assert highs.readModel(path) != highspy.HighsStatus.kError, path
    highs.run()
    print(highs.modelStatusToString(highs.getModelStatus()), highs.getObjectiveValue())
";

/// `None` for a model with no solution.
fn optima(models: &[String]) -> Vec<Option<f64>> {
    let folder = tempfile::tempdir().unwrap();
    let mut python = Command::new(std::env::var_os("ECHOROUTE_HIGHS").unwrap());
    python.args(["-c", SOLVE_EACH]);
    for (index, model) in models.iter().enumerate() {
        let path = folder.path().join(format!("{index}.lp"));
        std::fs::write(&path, model).unwrap();
        python.arg(path);
    }
    let output = python.output().unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    let read = |line: &str| match line.split_once(' ').unwrap() {
        ("Optimal", cost) => Some(cost.parse().unwrap()),
        ("Infeasible", _) => None,
        _ => panic!("{line}"),
    };
    String::from_utf8(output.stdout).unwrap().lines().map(read).collect()
}

#[test]
#[ignore = "needs ECHOROUTE_HIGHS"]
fn the_lp_file_solves_to_the_brute_force_optimum() {
    let random = |seed: u64| {
        generate::problem(seed, 2 + seed as usize % 5, Features::from_bits((seed * 37) as u8))
    };
    let mut in_one_place = pitfalls::on_a_line(&[5.0, 5.0, 5.0]);
    in_one_place.stops.iter_mut().for_each(|stop| (stop.delivery, stop.pickup) = (vec![], vec![]));
    in_one_place.name = "Två\nEnd\r\\ x".into();
    let (mut models, mut expected) = (Vec::new(), Vec::new());
    for problem in (0..80).map(random).chain([in_one_place]) {
        let (shortfall, cost) = brute_force::optimum(&problem);
        match write_lp(&problem) {
            Ok(model) => {
                models.push(model);
                expected.push(shortfall.is_empty().then_some(cost));
            }
            Err(error) => assert!(!shortfall.is_empty(), "{error}"),
        }
    }
    assert!(expected.iter().flatten().count() >= 30 && expected.contains(&None));
    let found = optima(&models);
    assert_eq!(found.len(), expected.len());
    for (index, pair) in found.into_iter().zip(expected).enumerate() {
        match pair {
            (Some(found), Some(cost)) => assert!((found - cost).abs() < 1e-3, "{index}: {pair:?}"),
            _ => assert_eq!(pair, (None, None), "{index}"),
        }
    }
}
