//! Holds the columns to the exact routes, which `against_checker` holds to the checker.

use echoroute_model::{Coordinates, Point, Problem, Rounding, Window};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::copy::Snapshot;
use super::*;
use crate::against_checker::generate::{self, Features};
use crate::insertion::{InsertionEvaluator, first_plan};
use crate::instance::Instance;
use crate::random::Random;
use crate::solution::Solution;

/// A problem whose rules fit in columns. One in four has routes too long to be copied whole.
fn problem(seed: u64, features: Features) -> Problem {
    let features = Features { several_windows: false, tight_fleet: false, ..features };
    let is_long = seed.is_multiple_of(4);
    let mut problem = match is_long {
        true => generate::problem(seed, 260, features),
        false => generate::working_day(seed, 40, features),
    };
    problem.shipments.clear();
    problem.balance = 0.0;
    for entry in &mut problem.fleet {
        (entry.reload_depots, entry.max_trips) = (Vec::new(), None);
    }
    for stop in &mut problem.stops {
        (stop.release, stop.skip_cost) = (0.0, None);
        stop.pickup.truncate(1);
    }
    if features.matrix {
        let table = |step: usize| {
            echoroute_model::Table::from_fn(problem.stops.len() + 2, |from, to| {
                if from == to { 0.0 } else { (1 + (from * step + to * 7) % 37) as f64 }
            })
        };
        problem.matrix = Some(echoroute_model::Matrix::new(table(5), table(11)));
    } else if !features.geographic {
        problem.rounding =
            [Rounding::Exact, Rounding::Nearest, Rounding::OneDecimal][seed as usize % 3];
        // Between decimal points, a leg of 2.5 may round either way.
        let whole: Vec<Point> = (problem.positions().into_iter().flatten())
            .map(|point| Point::new(point.x.round(), point.y.round()))
            .collect();
        for (depot, &point) in problem.depots.iter_mut().zip(&whole) {
            *depot = depot.clone().at(Coordinates::Planar, point);
        }
        for (stop, &point) in problem.stops.iter_mut().zip(&whole[2..]) {
            *stop = stop.clone().at(Coordinates::Planar, point);
        }
    }
    if is_long {
        problem.depots.iter_mut().for_each(|depot| depot.window = None);
        for kind in &mut problem.vehicle_types {
            kind.capacity.iter_mut().for_each(|capacity| *capacity *= 25.0);
            kind.max_duration = kind.max_duration.map(|duty| 25.0 * duty);
        }
        for window in problem.stops.iter_mut().flat_map(|stop| &mut stop.windows) {
            *window = Window::new(window.opens, 30.0 * window.closes);
        }
    }
    problem
}

const HOT: MoveSettings = MoveSettings {
    count: 6,
    temperature: 15.0,
    discount: 0.3,
    vehicle_change: 0.3,
    tail_swap: 0.3,
    exchange: 0.4,
    leg_cost: 20.0,
};

proptest! {
    #![proptest_config(ProptestConfig { cases: 160, rng_seed: RngSeed::Fixed(1), failure_persistence: None, max_shrink_iters: 0, ..Default::default() })]

    #[test]
    fn an_accepted_move_keeps_the_rules_and_costs_what_the_region_says(seed: u64, bits: u8) {
        let features = Features::from_bits(bits);
        let problem = problem(seed, features);
        let (instance, mut random) = (Instance::new(&problem, None, Default::default()), Random::new(seed, 0));
        let tables = Tables::new(&instance).unwrap();
        let (mut solution, mut region) = (first_plan(&instance, 1.0, &mut random), Region::default());
        (solution.load_penalty, region.may_open_routes) = (3.0, true);
        let sources = region.copy_out(&instance, &tables, &mut solution, instance.stops[0], None);
        let (offset, mut accepted) = (solution.penalised_cost() - region.cost, 0);
        for _ in 0..150 {
            if !region.make_move(&instance, &tables, &HOT, &mut random) {
                continue;
            }
            let (mut snapshot, slots) = (Snapshot::default(), region.touched);
            region.commit();
            snapshot.update(&region, slots);
            prop_assert!(snapshot.write(&instance, &sources, slots, &mut solution).is_ok());
            solution.commit();
            prop_assert_eq!(&solution.free, &region.free);
            // A shortcut saves time that the columns see only when they are next refreshed.
            let is_exact = instance.is_metric || !features.time_cost && !instance.is_working_day;
            let excess = (region.cost + offset) / solution.penalised_cost() - 1.0;
            prop_assert!(excess > -1e-4 && (excess < 1e-4 || !is_exact), "off by {excess}");
            accepted += 1;
        }
        prop_assert!(accepted > 0);
    }

    #[test]
    fn the_scan_finds_the_place_that_exact_insertion_does(seed: u64, bits: u8) {
        let mut problem = problem(seed | 1, Features { matrix: false, ..Features::from_bits(bits) });
        problem.rounding = Rounding::Exact;
        let (instance, mut random) = (Instance::new(&problem, None, Default::default()), Random::new(seed, 0));
        let tables = Tables::new(&instance).unwrap();
        let mut solution = first_plan(&instance, 1.0, &mut random);
        for &stop in &instance.stops {
            solution.take_out(&instance, stop);
            solution.remove_pending(&instance, &mut random);
            let (cheapest, found) = cheapest_on_own_vehicles(&instance, &tables, &mut solution, stop);
            let is_same = cheapest.zip(found).map_or(cheapest == found, |(a, b)| (a - b).abs() < 0.02);
            prop_assert!(is_same, "stop {stop}: {found:?} against {cheapest:?}");
            solution.roll_back(&instance);
        }
    }
}

/// With one depot, one size of vehicle and no other limit, nothing is left out of the price.
#[test]
fn an_exchange_saves_what_it_promises() {
    let mut made = 0;
    for seed in 0..20 {
        let mut problem = generate::problem(seed, 80, Features::default());
        problem.fleet.truncate(1);
        problem.depots.iter_mut().for_each(|depot| depot.window = None);
        problem.vehicle_types[0].max_duration = None;
        problem.stops.iter_mut().for_each(|stop| (stop.windows, stop.pickup) = (vec![], vec![0.0]));
        let (instance, mut random) =
            (Instance::new(&problem, None, Default::default()), Random::new(seed, 0));
        let tables = Tables::new(&instance).unwrap();
        let (mut solution, mut region) =
            (first_plan(&instance, 1.0, &mut random), Region::default());
        region.copy_out(&instance, &tables, &mut solution, instance.stops[0], None);
        for _ in 0..300 {
            let before = region.cost;
            if region.exchange(&tables, -0.1, &mut random).is_some() {
                assert!(
                    region.cost < before - 0.09,
                    "seed {seed}: {before} became {}",
                    region.cost
                );
                region.commit();
                made += 1;
            }
            assert_eq!(region.touched, 0, "seed {seed}: an exchange broke a rule");
        }
    }
    assert!(made >= 20);
}

/// The price of the stop's best place with no idle vehicle: exactly, and in columns.
fn cheapest_on_own_vehicles(
    instance: &Instance,
    tables: &Tables,
    solution: &mut Solution,
    stop: Node,
) -> (Option<f64>, Option<f64>) {
    let idle = std::mem::replace(&mut solution.free, vec![0; instance.vehicles.len()]);
    let mut evaluator = InsertionEvaluator::new(instance, solution, stop);
    evaluator.try_everything();
    let (exact, mut region) = (evaluator.best.map(|best| best.price), Region::default());
    region.copy_out(instance, tables, solution, stop, None);
    solution.free = idle;
    let before = region.cost;
    region.always = u64::MAX;
    let place = region.best_place(instance, tables, stop, 1e9, 1.0);
    (
        exact,
        place.map(|place| {
            region.apply(tables, place, stop);
            region.cost - before
        }),
    )
}
