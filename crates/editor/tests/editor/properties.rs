use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::RngSeed;

use crate::*;

fn item() -> impl Strategy<Value = Item> {
    prop_oneof![
        3 => (1..11).prop_map(|number| Item::stop(format!("p{number}"))),
        1 => select(vec!["west", "east"]).prop_map(Item::depot),
        1 => select(vec!["car", "van", "truck"]).prop_map(Item::vehicle_type),
    ]
}

fn plan_command() -> impl Strategy<Value = Command> {
    let vehicle = || (select(vec!["west", "east"]), select(vec!["car", "van", "truck"]));
    let target = prop_oneof![
        4 => (0..4usize, proptest::option::of(0..5usize))
            .prop_map(|(route, position)| Target::Route { route, position }),
        1 => vehicle().prop_map(|(depot, kind)| {
            Target::NewRoute { depot: depot.into(), vehicle_type: kind.into() }
        }),
        1 => Just(Target::LeftOut),
    ];
    let stops = proptest::collection::vec((1..11).prop_map(|number| format!("p{number}")), 0..4);
    prop_oneof![
        4 => (stops, target).prop_map(|(stops, to)| Command::MoveStops { stops, to }),
        1 => (0..4usize, vehicle()).prop_map(|(route, (depot, kind))| {
            Command::SetVehicle { route, depot: depot.into(), vehicle_type: kind.into() }
        }),
        1 => (0..4usize).prop_map(Command::ReverseRoute),
    ]
}

fn command() -> impl Strategy<Value = Command> {
    let problem = Example::Region.problem();
    let fields = [Kind::Stop, Kind::Depot, Kind::VehicleType].map(|kind| Field::of(&problem, kind));
    let text = prop_oneof!["[0-9]{0,3}", "[0-9h:, +é.-]{0,12}", "p[0-9]|van|8-1[0-9]", ".{0,6}"];
    let point = || (-200.0..200.0, -100.0..100.0).prop_map(|(x, y)| Point::new(x, y));
    prop_oneof![
        6 => (item(), select(fields.concat()), text).prop_map(|(item, field, text)| set(item, field, &text)),
        4 => plan_command(),
        1 => point().prop_map(Command::AddStop),
        1 => point().prop_map(Command::AddDepot),
        1 => (item(), point()).prop_map(|moved| Command::Move(vec![moved])),
        1 => item().prop_map(|item| Command::Remove(vec![item])),
        2 => select(vec![
            Command::AddVehicleType,
            Command::AddCompartment,
            Command::RemoveCompartment(0),
            Command::SaveScenario("kept".into()),
            Command::RestoreScenario(0),
            Command::RemoveScenario(0),
        ]),
    ]
}

proptest! {
    #![proptest_config(ProptestConfig {
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn any_commands_keep_the_document_sound_and_can_be_undone(
        commands in proptest::collection::vec(command(), 1..25),
        has_matrix: bool,
    ) {
        let mut document = planned();
        if has_matrix {
            let mut problem = Problem::clone(document.problem());
            let table = Table::from_fn(10, |a, b| (a * 3 + b) as f64);
            problem.matrix = Some(Matrix::new(table.clone(), table));
            document.apply(Command::ReplaceProblem(Box::new(problem))).unwrap();
        }
        let mut document = Document::from(document.contents().clone());
        let mut states = vec![document.contents().clone()];
        for command in commands {
            let _ = document.apply(command);
            prop_assert_eq!(document.problem().faults(), []);
            let report = document.report().unwrap();
            prop_assert_eq!(report.routes.len(), document.plan().unwrap().routes.len());
            let colours: std::collections::HashSet<_> = document.colours().iter().collect();
            prop_assert_eq!(colours.len(), report.routes.len());
            let is_corrupt = |rule| matches!(rule, Rule::UnknownId | Rule::VisitedTwice);
            prop_assert!(!report.broken_rules.iter().any(|broken| is_corrupt(broken.rule)));
            if !document.contents().is_same_as(states.last().unwrap()) {
                states.push(document.contents().clone());
            }
        }
        for state in states.iter().rev().skip(1) {
            document.undo();
            prop_assert_eq!(document.contents(), state);
        }
        for state in &states[1..] {
            document.redo();
            prop_assert_eq!(document.contents(), state);
        }
    }

    #[test]
    fn a_preview_agrees_with_the_checker(command in plan_command()) {
        let mut document = planned();
        let (cost, preview) = (document.report().unwrap().cost, document.preview(&command));
        prop_assert_eq!(document.apply(command).is_ok(), preview.is_ok());
        if let Ok(preview) = preview {
            let report = document.report().unwrap();
            prop_assert!((report.cost - cost - preview.cost_change).abs() < 1e-9);
            let messages = |broken: &[BrokenRule]| -> std::collections::BTreeSet<String> {
                broken.iter().map(|broken| broken.message.clone()).collect()
            };
            prop_assert_eq!(messages(&preview.broken), messages(&report.broken_rules));
        }
    }
}
