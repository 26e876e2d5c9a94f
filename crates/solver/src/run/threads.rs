//! Drives a search and its helpers on native threads.

use std::ops::ControlFlow;
use std::sync::mpsc::{Receiver, Sender, channel};
use std::thread;

use echoroute_model::{Plan, Problem};

use super::{Error, Helper, Order, Outcome, Search, Settings, Step};

/// A helper's thread, seen from the lead.
struct Link {
    orders: Sender<Order>,
    outcomes: Receiver<Outcome>,
}

/// Runs a search to its limit, or until `watch`, which is called between slices, breaks.
/// `clock` gives the seconds used so far.
pub fn solve(
    problem: &Problem,
    settings: &Settings,
    start: Option<&Plan>,
    clock: impl Fn() -> f64,
    mut watch: impl FnMut(&Search) -> ControlFlow<()>,
) -> Result<Search, Error> {
    let threads = settings.checked_threads()?;
    thread::scope(|scope| {
        let mut links = Vec::new();
        for index in 1..threads {
            let ((orders, inbox), (outbox, outcomes)) = (channel::<Order>(), channel());
            // The lead has the same inputs, and reports whatever is wrong with them.
            let serve = move || {
                let mut helper = Helper::new(problem, settings, start, index).ok()?;
                inbox.iter().try_for_each(|order| outbox.send(helper.carry_out(&order)).ok())
            };
            thread::Builder::new().spawn_scoped(scope, serve).map_err(failure)?;
            links.push(Link { orders, outcomes });
        }
        let mut search = Search::new(problem, settings, start)?;
        while watch(&search).is_continue() {
            match search.advance(clock()) {
                Step::Working => {}
                Step::Order(order) => {
                    links
                        .iter()
                        .try_for_each(|link| link.orders.send(order.clone()))
                        .map_err(failure)?;
                }
                Step::Waiting => {
                    for link in &links {
                        search.receive(link.outcomes.recv().map_err(failure)?);
                    }
                }
                Step::Finished => break,
            }
        }
        Ok(search)
    })
}

fn failure(cause: impl ToString) -> Error {
    Error::Thread(cause.to_string())
}
