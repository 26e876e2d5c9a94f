//! Whatever we both write and read comes back as it was.

mod common;

use common::*;
use echoroute_formats::{
    ReadOptions, read_plan, read_problem, write_plan, write_problem, write_sol,
};
use echoroute_model::*;
use echoroute_sheets::{Axes, PlanExport, ProblemExport, export_plan, export_problem};
use proptest::collection::vec;
use proptest::option;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

/// Awkward on purpose, but trimmed, as a cell's text is.
fn text() -> impl Strategy<Value = String> {
    let known = [
        "=1+1", "'=1", "+3", "-", "@x", "<b>x</b>", "007", "1,5", "a;=b", "\"q\"", "a\nb", "none",
        "_x000D_",
    ];
    let any = "[ -~é약]{1,10}".prop_map(|text| format!("a{text}z"));
    prop_oneof![proptest::sample::select(known.to_vec()).prop_map(String::from), any]
}

fn quantity() -> impl Strategy<Value = f64> {
    prop_oneof![
        (0..2000).prop_map(f64::from),
        (0..99_999).prop_map(|n| f64::from(n) / 1000.0),
        1e-9..1e9
    ]
}

fn window() -> impl Strategy<Value = Window> {
    (quantity(), quantity()).prop_map(|(opens, length)| Window::new(opens, opens + length + 1.0))
}

fn problems() -> impl Strategy<Value = Problem> {
    let place = || (text(), option::of(text()), 0.1..1.0, 47.0..48.0);
    let amounts = || vec(quantity(), 0..3);
    let stops = vec(
        (
            place(),
            amounts(),
            amounts(),
            quantity(),
            vec(window(), 0..3),
            0..3,
            option::of(0..4_usize),
        ),
        1..6,
    );
    let depots = vec((place(), option::of(window())), 1..3);
    let types =
        vec((text(), amounts(), quantity(), quantity(), 0..40, option::of(quantity())), 1..4);
    let fleet = vec((0..2_usize, 0..3_usize, 1..5_u32), 1..5);
    let settings =
        (text(), any::<[bool; 3]>(), option::of(1.0..90.0), vec(option::of(quantity()), 7));
    (stops, depots, types, fleet, settings).prop_map(|(stops, depots, types, fleet, settings)| {
        let (name, [is_planar, must_start, has_matrix], speed, legs) = settings;
        let coordinates = if is_planar { Coordinates::Planar } else { Coordinates::Geographic };
        let id =
            |text: String, index: usize| if index == 0 { text } else { format!("{text}#{index}") };
        let mut problem = Problem::new(name, coordinates);
        problem.speed = speed;
        problem.window_rule = if must_start { WindowRule::Start } else { WindowRule::Finish };
        for (index, (text, capacity, fixed, per_km, per_time, limit)) in
            types.into_iter().enumerate()
        {
            let mut kind = VehicleType::new(id(text, index), capacity);
            (kind.fixed_cost, kind.distance_cost) = (fixed, per_km);
            (kind.time_cost, kind.max_duration) = (f64::from(per_time) / 8.0, limit);
            problem.vehicle_types.push(kind);
        }
        for (index, ((text, name, x, y), window)) in depots.into_iter().enumerate() {
            let mut depot = Depot::new(id(text, index)).at(coordinates, Point::new(x, y));
            (depot.name, depot.window) = (name.unwrap_or_default(), window);
            problem.depots.push(depot);
        }
        let type_ids: Vec<String> =
            problem.vehicle_types.iter().map(|kind| kind.id.clone()).collect();
        for (depot, kind, count) in fleet {
            let depot = &problem.depots[depot % problem.depots.len()].id;
            problem.fleet.push(FleetEntry::new(depot, &type_ids[kind % type_ids.len()], count));
        }
        for (index, (place, delivery, pickup, service, windows, priority, allowed)) in
            stops.into_iter().enumerate()
        {
            let (text, name, x, y) = place;
            let mut stop = Stop::new(id(text, index)).at(coordinates, Point::new(x, y));
            (stop.name, stop.delivery, stop.pickup) = (name.unwrap_or_default(), delivery, pickup);
            (stop.service, stop.windows, stop.priority) = (service, windows, f64::from(priority));
            stop.allowed_vehicle_types =
                allowed.map(|count| type_ids.iter().take(count).cloned().collect());
            problem.stops.push(stop);
        }
        let size = problem.depots.len() + problem.stops.len();
        let table = |shift: usize| {
            Table::from_fn(size, |from, to| {
                legs[(from * 2 + to + shift) % 7].unwrap_or(f64::INFINITY)
            })
        };
        problem.matrix = has_matrix.then(|| Matrix::new(table(0), table(3)));
        problem
    })
}

/// Every stop but the last, dealt out over the fleet.
fn plan(problem: &Problem) -> Plan {
    let served = problem.stops[..problem.stops.len() - 1].chunks(2);
    let route = |(stops, entry): (&[Stop], &FleetEntry)| {
        Route::new(&entry.depot, &entry.vehicle_type, stops.iter().map(|stop| &stop.id))
    };
    Plan::new(served.zip(&problem.fleet).map(route).collect())
}

/// A list of places says nothing of its kind of coordinates.
fn places_again(bytes: Vec<u8>, problem: &Problem) -> Problem {
    let is_planar = problem.coordinates == Coordinates::Planar;
    read_with(bytes, |options| options.coordinates = is_planar.then_some(Axes::Planar))
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 48, rng_seed: RngSeed::Fixed(4), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn a_problem_survives_json_and_a_workbook(problem in problems()) {
        let json = read_problem(write_problem(&problem).as_bytes(), &ReadOptions::default());
        prop_assert_eq!(json.value.as_ref(), Some(&problem));
        prop_assert_eq!(read(export_problem(&problem, ProblemExport::Xlsx).unwrap()), problem);
    }

    #[test]
    fn places_survive_csv_and_geojson(problem in problems()) {
        for bytes in [ProblemExport::Csv, ProblemExport::GeoJson].into_iter().flat_map(|format| export_problem(&problem, format)) {
            let again = places_again(bytes, &problem);
            prop_assert_eq!((&again.depots, &again.stops), (&problem.depots, &problem.stops));
        }
    }

    #[test]
    fn a_plan_survives_json_and_sol(problem in problems()) {
        let mut plan = plan(&problem);
        let sol = write_sol(&problem, &check(&problem, &plan)).unwrap();
        let again = read_plan(sol.as_bytes(), &problem).value.unwrap();
        prop_assert!(again.routes.len() == plan.routes.len() && again.routes.iter().all(|route| plan.routes.contains(route)));
        if let Some(route) = plan.routes.first_mut() {
            (route.locked, route.stops[0].pinned) = (true, true);
        }
        let json = write_plan(&check(&problem, &plan), None::<&()>);
        prop_assert_eq!(read_plan(json.as_bytes(), &problem).value, Some(plan));
    }

    #[test]
    fn an_exported_plan_reads_back_as_its_stops(problem in problems()) {
        let report = check(&problem, &plan(&problem));
        for bytes in [PlanExport::Csv, PlanExport::Xlsx, PlanExport::GeoJson].into_iter().flat_map(|format| export_plan(&problem, &report, format)) {
            prop_assert_eq!(&places_again(bytes, &problem).stops, &problem.stops);
        }
    }
}
