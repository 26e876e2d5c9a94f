//! A client of an [OSRM](https://project-osrm.org) routing server, with no I/O of its own.
//! The caller sends each [`Request`] of an [`Exchange`], and hands back what came of it.
//!
//! ```
//! use echoroute_model::Point;
//! use echoroute_roads::osrm::{Exchange, Reply, Server};
//!
//! let leg = [Point::new(2.27, 48.18), Point::new(2.3, 48.21)];
//! let mut exchange = Server::new("http://localhost:5000")?.shapes(&[leg]);
//! while let Some(request) = exchange.request() {
//!     assert!(request.url.starts_with("http://localhost:5000/route/v1/driving/2.270000,48.18"));
//!     exchange.receive(Reply::Answer { status: 400, body: br#"{"code": "NoRoute"}"#.to_vec() })?;
//! }
//! assert_eq!(exchange.finish().get(leg[0], leg[1]), Some(&[][..]));
//! # Ok::<(), echoroute_roads::Error>(())
//! ```

mod line;
mod routes;
mod server;
mod table;

use std::time::Duration;

pub use server::Server;

use crate::Error;

/// An HTTP GET.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Request {
    pub url: String,
    /// How long to wait before sending it.
    pub delay: Duration,
    /// How long to wait for the whole answer.
    pub timeout: Duration,
}

/// What came of a request.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Reply {
    Answer {
        status: u16,
        body: Vec<u8>,
    },
    TimedOut,
    /// With the reason, in a few words.
    Failed(String),
}

/// Requests that are made one after another. Drop it to cancel.
pub trait Exchange {
    type Output;

    /// What to send next; `None` when all is known.
    fn request(&self) -> Option<Request>;

    /// Takes the reply to that request. After a passing failure the request comes again, but only
    /// twice. An error ends the exchange.
    fn receive(&mut self, reply: Reply) -> Result<(), Error>;

    /// From 0 to 1.
    fn progress(&self) -> f64;

    /// What was not asked for has no way.
    fn finish(self) -> Self::Output;
}
