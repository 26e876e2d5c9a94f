//! Starting from a given plan: repair, locks and pins.

use proptest::prelude::*;

use crate::generate::{self, Features};
use crate::*;

fn route_of<'a>(plan: &'a Plan, stop: &str) -> &'a Route {
    plan.routes.iter().find(|route| route.stops.iter().any(|visit| visit.id == stop)).unwrap()
}

proptest! {
    #![proptest_config(cases(40))]

    #[test]
    fn a_search_never_returns_worse_than_its_start(seed: u64, bits: u8, iterations in 0..3u32) {
        let problem = generate::problem(seed, 40, Features::from_bits(bits));
        let (start, given) = solved(&problem, &short(Algorithm::Balns, 12), None);
        for algorithm in heuristics() {
            let (_, found) = solved(&problem, &short(algorithm, iterations), Some(&start));
            let (before, after) = (shortfall(&problem, &given), shortfall(&problem, &found));
            prop_assert!(after < before || (after == before && found.cost <= given.cost + 1e-6));
        }
    }

    #[test]
    fn a_plan_for_another_problem_is_repaired(seed: u64, bits: u8, other_bits: u8, stops in 20..60usize) {
        let before = generate::problem(seed, 40, Features::from_bits(bits));
        let (mut start, _) = solved(&before, &short(Algorithm::Balns, 1), None);
        start.routes.extend(start.routes.first().cloned());
        start.routes.push(Route::new("gone", "van", ["s1", "nobody"]));
        start.routes.iter_mut().flat_map(|route| &mut route.stops).step_by(5).for_each(|visit| visit.pinned = true);
        let after = generate::problem(seed ^ 1, stops, Features::from_bits(other_bits));
        for algorithm in heuristics() {
            solved(&after, &short(algorithm, 2), Some(&start));
        }
    }

    #[test]
    fn locks_and_pins_hold(seed: u64, bits: u8, threads in 1..=2u32) {
        let problem = generate::problem(seed, 45, Features::from_bits(bits));
        let (mut start, _) = solved(&problem, &short(Algorithm::Balns, 0), None);
        prop_assume!(start.routes.len() >= 4);
        start.routes[0].locked = true;
        for route in &mut start.routes[1..3] {
            route.stops.iter_mut().step_by(2).for_each(|visit| visit.pinned = true);
        }
        for algorithm in heuristics() {
            let mut settings = short(algorithm, 6);
            settings.threads = threads;
            let (plan, _) = solved(&problem, &settings, Some(&start));
            prop_assert!(plan.routes.contains(&start.routes[0]));
            for given in &start.routes[1..3] {
                let found = route_of(&plan, &given.stops[0].id);
                prop_assert_eq!((&found.depot, &found.vehicle_type), (&given.depot, &given.vehicle_type));
                let pins = |route: &Route| -> std::collections::BTreeSet<String> {
                    route.stops.iter().filter(|visit| visit.pinned).map(|visit| visit.id.clone()).collect()
                };
                prop_assert_eq!(pins(found), pins(given));
            }
        }
    }
}

#[test]
fn starting_from_a_plan_is_not_locking_it() {
    let problem = pitfalls::on_a_line(&[1.0, 2.0, 3.0]);
    let start = Plan::new(vec![
        Route::new("d", "van", ["s1", "s0", "s2"]),
        Route::new("d", "van", ["gone"]),
    ]);
    assert_eq!(solved(&problem, &short(Algorithm::Balns, 2), Some(&start)).1.cost, 6.0);
}

#[test]
fn a_pinned_stop_may_change_its_position_but_a_locked_route_stays_even_if_broken() {
    let mut problem = pitfalls::on_a_line(&[1.0, 2.0, 3.0, 4.0]);
    let mut start = Plan::new(vec![Route::new("d", "van", ["s1", "s0", "s2"])]);
    start.routes[0].stops.iter_mut().for_each(|visit| visit.pinned = true);
    assert_eq!(solved(&problem, &short(Algorithm::Balns, 2), Some(&start)).1.cost, 8.0);

    start.routes[0].locked = true;
    problem.stops[0].delivery = vec![99.0];
    let plan = finished(&problem, &short(Algorithm::Balns, 2), Some(&start)).best_plan();
    assert_eq!(plan.routes, [start.routes[0].clone(), Route::new("d", "van", ["s3"])]);
    let broken = check(&problem, &plan).broken_rules;
    assert_eq!(
        broken.iter().map(|rule| (rule.rule, rule.route)).collect::<Vec<_>>(),
        [(Rule::Capacity, Some(0))]
    );
}
