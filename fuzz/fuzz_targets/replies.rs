//! A routing server's address and answers: an exchange always ends, and its matrix is sound.
#![no_main]

use echoroute_model::{Coordinates, Point, Problem, Stop};
use echoroute_roads::osrm::{Exchange, Reply, Server};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let server = Server::new(&String::from_utf8_lossy(bytes));
    let server = server.or_else(|_| Server::new("http://localhost")).unwrap();
    let [a, b] = [Point::new(1.0, 2.0), Point::new(3.0, 4.0)];
    let mut problem = Problem::new("", Coordinates::Geographic);
    problem.stops =
        [("a", a), ("b", b)].map(|(id, at)| Stop::new(id).at(problem.coordinates, at)).into();
    if let Some(measured) = converse(server.table(&problem, None).unwrap(), bytes) {
        problem.matrix = Some(measured.matrix);
        assert_eq!(problem.faults(), []);
    }
    if let Some(shapes) = converse(server.shapes(&[[a, b], [b, a]]), bytes) {
        assert_eq!(shapes.len(), 2);
    }
});

fn converse<E: Exchange>(mut exchange: E, body: &[u8]) -> Option<E::Output> {
    for _ in 0..10 {
        if exchange.request().is_none() {
            return Some(exchange.finish());
        }
        exchange.receive(Reply::Answer { status: 200, body: body.to_vec() }).ok()?;
    }
    panic!("the exchange goes on and on");
}
