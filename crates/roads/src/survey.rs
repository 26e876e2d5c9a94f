//! Measures a matrix on a network, a row or a column at a time.

use echoroute_model::Problem;

use crate::graph::{Direction, Search};
use crate::measured::Draft;
use crate::snap::Berth;
use crate::ways::Way;
use crate::{Error, Measured, Network};

/// A matrix that is being measured. Drop it to cancel.
pub struct Survey<'a> {
    network: &'a Network,
    search: Search<'a>,
    draft: Draft,
    berths: Vec<Option<Berth>>,
    /// A forward search gives a place's row, and a backward one its column.
    searches: Vec<(usize, Direction)>,
    done: usize,
}

impl Network {
    /// Begins to measure the quickest trips between a problem's places.
    ///
    /// `known` is a problem whose matrix came from this network. Trips between its positions are
    /// taken from it, so a place that is added or moved costs only its row and column.
    pub fn survey(&self, problem: &Problem, known: Option<&Problem>) -> Result<Survey<'_>, Error> {
        let mut draft = Draft::new(problem, known)?;
        let snapped = draft.positions.iter().map(|&place| self.snap(place));
        let berths;
        (berths, draft.troubles) = snapped.map(|it| (it.berth, it.trouble)).unzip();
        let both = |&place| [(place, Direction::Forward), (place, Direction::Backward)];
        let searches = match draft.fresh.len() < draft.known.len() {
            true => draft.fresh.iter().flat_map(both).collect(),
            false => (0..draft.positions.len()).map(|place| (place, Direction::Forward)).collect(),
        };
        let search = Search::new(&self.map, &self.graph);
        Ok(Survey { network: self, search, draft, berths, searches, done: 0 })
    }
}

impl Survey<'_> {
    /// Measures one row or column. Returns `false` if there was none left.
    pub fn step(&mut self) -> bool {
        let Some(&(place, direction)) = self.searches.get(self.done) else { return false };
        self.done += 1;
        let Some(own) = &self.berths[place] else { return true };
        let is_forward = direction == Direction::Forward;
        let goals = self.berths.iter().enumerate().filter_map(|(other, berth)| {
            let berth = berth.as_ref()?;
            Some((other, berth, if is_forward { &berth.entries[..] } else { &berth.exits[..] }))
        });
        let (map, starts) = (&self.network.map, if is_forward { &own.exits } else { &own.entries });
        let others = goals.clone().filter(|goal| goal.0 != place);
        self.search.run(direction, starts, others.map(|goal| goal.2));
        for (other, berth, goal) in goals {
            let (from, to, ends) = if is_forward {
                (place, other, [own, berth])
            } else {
                (other, place, [berth, own])
            };
            if let Some(way) = Way::choose(map, &self.search, ends, goal) {
                let trip = way.trip(map, &mut self.search);
                let (centimetres, millis) = (f64::from(trip.centimetres), f64::from(trip.millis));
                self.draft.set(from, to, centimetres / 100.0, millis / 1000.0);
            }
        }
        true
    }

    /// From 0 to 1.
    pub fn progress(&self) -> f64 {
        if self.searches.is_empty() { 1.0 } else { self.done as f64 / self.searches.len() as f64 }
    }

    /// Measures whatever is left.
    pub fn finish(mut self) -> Measured {
        while self.step() {}
        self.draft.finish()
    }
}
