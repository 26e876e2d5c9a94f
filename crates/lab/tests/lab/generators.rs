use echoroute_formats::{ReadOptions, read_problem, write_problem};
use echoroute_lab::{Hours, Network, Scatter, enrich};
use echoroute_model::{Checker, Problem, Window, WindowRule, check};
use echoroute_solver::{Limit, Search, Settings, Step};

use crate::{data, refused};

fn read(bytes: &[u8]) -> Problem {
    read_problem(bytes, &ReadOptions::for_file("source.txt")).into_result().unwrap()
}

/// A Cordeau file with two depots. Every third window is too short for its service.
fn cordeau(stops: usize, demand: f64) -> Problem {
    let stop =
        |id| format!("{id} {} 7 10 {demand} 1 1 1 100 {}\n", id % 50, [104, 110, 300][id % 3]);
    let depots = format!("{} 0 0 0 0 0 0 0 900\n{} 9 0 0 0 0 0 0 900\n", stops + 1, stops + 2);
    let rows: String = (1..=stops).map(stop).collect();
    read(format!("6 3 {stops} 2\n450 1850\n450 1850\n{rows}{depots}").as_bytes())
}

/// The pickups of the stops with few returns, many, and nothing else, given deliveries of 1,000.
fn pickups_by_class(problem: &Problem) -> [Vec<f64>; 3] {
    let mut classes = [const { Vec::new() }; 3];
    for stop in &problem.stops {
        let class = match (stop.delivery_in(0), stop.pickup_in(0)) {
            (1000.0, 50.0..=200.0) => 0,
            (1000.0, 201.0..=500.0) => 1,
            (0.0, 1.0..=3.0) => 2,
            other => panic!("{other:?} is of no class"),
        };
        classes[class].push(stop.pickup_in(0));
    }
    classes
}

#[test]
fn the_classes_have_their_shares_and_their_pickups() {
    for (stops, shares) in [(10, [7, 2, 1]), (48, [33, 10, 5]), (1000, [700, 200, 100])] {
        let classes = pickups_by_class(&enrich(&cordeau(stops, 1000.0), 3).unwrap());
        assert_eq!(classes.each_ref().map(Vec::len), shares);
        assert!(classes.iter().flatten().all(|pickup| pickup.fract() == 0.0));
    }
    let classes = pickups_by_class(&enrich(&cordeau(5000, 1000.0), 4).unwrap());
    for (class, expected) in classes.iter().zip([125.5, 350.5, 2.0]) {
        let mean = class.iter().sum::<f64>() / class.len() as f64;
        assert!((mean / expected - 1.0).abs() < 0.05, "{mean}");
    }
}

#[test]
fn classes_are_dealt_all_over_the_file() {
    let problem = enrich(&cordeau(1000, 10.0), 1).unwrap();
    for quarter in problem.stops.chunks(250) {
        let pickup_only = quarter.iter().filter(|stop| stop.delivery_in(0) == 0.0).count();
        assert!((12..=38).contains(&pickup_only), "{pickup_only}");
    }
}

#[test]
fn pickups_round_up_and_lone_ones_follow_the_mean_delivery() {
    for (demand, largest) in [(1.0, 1.0), (6.0, 1.0), (7.0, 2.0), (14.0, 3.0), (90.0, 3.0)] {
        let stops = enrich(&cordeau(400, demand), 1).unwrap().stops;
        assert!(stops.iter().all(|stop| stop.pickup_in(0) >= 1.0));
        let lone = stops.iter().filter(|stop| stop.delivery_in(0) == 0.0);
        assert_eq!(lone.map(|stop| stop.pickup_in(0)).reduce(f64::max), Some(largest));
    }
}

#[test]
fn places_and_service_are_kept_and_short_windows_lengthened() {
    let source = cordeau(30, 8.0);
    let problem = enrich(&source, 1).unwrap();
    assert_eq!((problem.window_rule, &problem.depots), (WindowRule::Finish, &source.depots));
    for (new, old) in problem.stops.iter().zip(&source.stops) {
        assert_eq!((&new.id, new.service), (&old.id, old.service));
        assert_eq!(new.position(problem.coordinates), old.position(source.coordinates));
        let closes = if old.windows[0].closes == 300.0 { 300.0 } else { 110.0 };
        assert_eq!(new.windows, [Window::new(100.0, closes)]);
    }
}

#[test]
fn every_depot_has_the_files_count_of_four_types() {
    let problem = enrich(&cordeau(5, 8.0), 1).unwrap();
    let types = problem.vehicle_types.iter();
    let types: Vec<_> = types.map(|t| (t.capacity[0], t.fixed_cost, t.distance_cost)).collect();
    let expected =
        [(462.5, 60.0, 0.45), (925.0, 120.0, 0.6), (1480.0, 180.0, 0.75), (2220.0, 240.0, 0.9)];
    assert_eq!(types, expected);
    for kind in &problem.vehicle_types {
        assert_eq!(kind.max_duration, Some(450.0));
        assert_eq!(["6", "7"].map(|depot| problem.vehicles(depot, &kind.id)), [3, 3]);
    }
}

#[test]
fn depots_with_their_own_vehicles_keep_them_apart() {
    let source = read(b"2 1 1 2\n0 100\n60 40\n1 3 4 0 9\n2 0 0 0 0\n3 5 5 0 0\n");
    let problem = enrich(&source, 1).unwrap();
    assert_eq!((problem.faults(), problem.vehicle_types.len()), (Vec::new(), 8));
    assert_eq!(problem.vehicle_types[7].capacity, [48.0]);
    assert_eq!(["2", "3"].map(|depot| problem.vehicles(depot, "vehicle-2-class-4")), [0, 1]);
}

#[test]
fn what_the_recipe_does_not_fit_is_refused() {
    refused(enrich(&Network::new(9).generate(1).unwrap(), 1), "with pickups");
    refused(enrich(&cordeau(3, 0.0), 1), "no deliveries");
    refused(Network::new(0).generate(1), "1 to 50000");
    let mut network = Network::new(5);
    network.depots = 101;
    refused(network.generate(1), "101 depots");
}

#[test]
fn a_seed_gives_one_problem_and_another_seed_another() {
    let source = cordeau(40, 20.0);
    assert_eq!(enrich(&source, 5), enrich(&source, 5));
    assert_ne!(enrich(&source, 5).unwrap().stops, enrich(&source, 6).unwrap().stops);
    let network = Network::new(40);
    assert_eq!(network.generate(5), network.generate(5));
    assert_ne!(network.generate(5).unwrap().stops, network.generate(6).unwrap().stops);
}

#[test]
fn networks_read_back_and_can_be_served_whole() {
    let sizes = [(1, 1), (7, 9), (60, 1), (150, 4)];
    for (seed, (stops, depots)) in (0..24).zip(sizes.into_iter().cycle()) {
        let mut network = Network::new(stops);
        network.depots = depots;
        network.scatter = [Scatter::Random, Scatter::Clustered][seed / 12];
        network.hours = [Hours::Narrow, Hours::Wide, Hours::Open][seed % 3];
        let problem = network.generate(seed as u64).unwrap();
        assert_eq!((problem.stops.len(), problem.depots.len()), (stops as usize, depots as usize));
        assert_eq!(read(write_problem(&problem).as_bytes()), problem);
        assert_eq!(Checker::new(&problem).impossible_alone(), []);

        let mut settings = Settings::default();
        settings.limit = Limit::Iterations(1);
        let mut search = Search::new(&problem, &settings, None).unwrap();
        while !matches!(search.advance(0.0), Step::Finished) {}
        assert!(check(&problem, &search.best_plan()).is_complete_and_valid(), "{network:?}");
    }
}

#[test]
fn clustered_stops_cover_far_less_ground() {
    let squares_with_a_stop = |scatter| {
        let mut network = Network::new(400);
        network.scatter = scatter;
        let problem = network.generate(1).unwrap();
        let points = problem.stops.iter().filter_map(|stop| stop.position(problem.coordinates));
        let squares = points.map(|point| [point.x, point.y].map(|at| (at / 10.0).floor() as i32));
        squares.collect::<std::collections::BTreeSet<_>>().len()
    };
    assert!(2 * squares_with_a_stop(Scatter::Clustered) < squares_with_a_stop(Scatter::Random));
}

#[test]
#[ignore = "needs ECHOROUTE_DATA"]
fn the_recipe_agrees_with_the_suite_in_all_that_is_not_drawn() {
    for (source, drawn) in [("pr01", "VRP01-n48"), ("pr04", "VRP04-n192"), ("pr20", "VRP20-n288")] {
        let mut ours = enrich(&read(&data(&format!("cordeau-mdvrptw/{source}.txt"))), 1).unwrap();
        let suites = read(&data(&format!("pharmacy-suite/{drawn}.json")));
        ours.name.clone_from(&suites.name);
        for (stop, theirs) in ours.stops.iter_mut().zip(&suites.stops) {
            (stop.delivery, stop.pickup) = (theirs.delivery.clone(), theirs.pickup.clone());
        }
        assert_eq!(ours, suites);
    }
}
