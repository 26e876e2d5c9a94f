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
    std::hint::black_box(book.is_matrix());
    problem.matrix = book.matrix(&problem).value;
    assert_eq!(problem.faults(), []);
});
