use crate::*;

fn drag(x: f64) -> Command {
    Command::Move(vec![(Item::stop("p1"), Point::new(x, 48.0))])
}

#[test]
fn a_drag_is_one_step() {
    let mut document = teaching();
    for start in [1.0, 2.0] {
        for offset in [0.1, 0.2, 0.5] {
            document.apply_in_gesture(drag(start + offset)).unwrap();
        }
        document.end_gesture();
    }
    document.undo();
    assert_eq!(Field::X.text(document.problem(), Kind::Stop, 0), "1.5");
    document.undo();
    assert_eq!(**document.problem(), Example::Teaching.problem());
    assert_eq!(document.undo(), None);
}

#[test]
fn a_cancelled_drag_leaves_no_trace() {
    let mut document = planned();
    let before = document.contents().clone();
    document.apply_in_gesture(drag(1.0)).unwrap();
    document.cancel_gesture();
    document.cancel_gesture();
    assert!(document.contents().is_same_as(&before));
    assert_eq!((document.undo_label(), document.redo_label()), (Some("New plan"), None));
}

#[test]
fn an_edit_that_changes_nothing_is_no_step() {
    let mut document = planned();
    for kind in [Kind::Stop, Kind::Depot, Kind::VehicleType] {
        let problem = document.problem().clone();
        for field in Field::of(&problem, kind) {
            let item = Item::new(kind, kind.id(&problem, 0).unwrap());
            document.apply(set(item, field, &field.text(&problem, kind, 0))).unwrap();
        }
    }
    document.apply(move_stop("p2", Target::Route { route: 0, position: Some(2) })).unwrap();
    assert_eq!(document.undo_label(), Some("New plan"));
    assert!(!document.is_out_of_date());
}

#[test]
fn a_large_problem_keeps_fewer_steps() {
    let steps_kept = |stops: usize| {
        let mut problem = Example::Teaching.problem();
        problem.stops.extend(
            (0..stops)
                .map(|n| Stop::new(n.to_string()).at(Coordinates::Geographic, Point::default())),
        );
        let mut document = Document::new(problem);
        for step in 0..60 {
            document.apply(Command::RenameProblem(step.to_string())).unwrap();
        }
        std::iter::from_fn(|| document.undo()).count()
    };
    assert_eq!([0, 10_000].map(steps_kept), [60, 33]);
}
