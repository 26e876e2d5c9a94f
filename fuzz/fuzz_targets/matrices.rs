//! Travel matrices from spreadsheets: whatever is read suits its problem.
#![no_main]

use echoroute_model::{Coordinates, Point, Problem, Stop};
use echoroute_sheets::Book;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Ok(book) = Book::open(bytes, None) else { return };
    let mut problem = Problem::new("", Coordinates::Geographic);
    for (id, latitude) in [("D", 47.39), ("007", 47.4), ("b", 47.41)] {
        problem.stops.push(Stop::new(id).at(problem.coordinates, Point::new(0.68, latitude)));
    }
    let reading = book.matrix(&problem);
    let is_unseen = reading.findings.iter().any(|it| it.cause.starts_with("No matrix was found"));
    assert!(!(book.is_matrix() && is_unseen));
    problem.matrix = reading.value;
    assert_eq!(problem.faults(), []);
});
