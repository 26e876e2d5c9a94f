//! A search that can be stopped at any event and looked into.

use echoroute_model::{Plan, Problem};

use super::observer::{Log, Portrait};
use super::scene::Scene;
use super::{Bat, Event, Grade, Lifted, Record, Stride, Turn};
use crate::instance::Node;
use crate::solution::{Arcs, Layout};
use crate::{Algorithm, Error, Run, Search, Settings, Step};

/// A search on one thread. Everything that it tells is as of its latest [`event`](Self::event).
pub struct Tracer {
    search: Search,
    log: Log,
    scene: Scene,
    is_finished: bool,
}

impl Tracer {
    /// Takes either kind of B-ALNS, and ignores `settings.threads`.
    pub fn new(problem: &Problem, settings: &Settings) -> Result<Self, Error> {
        if !matches!(settings.algorithm, Algorithm::Balns | Algorithm::BalnsPaper) {
            return Err(Error::Setting(format!(
                "{} can't be traced. Choose balns or balns-paper.",
                settings.algorithm
            )));
        }
        let search = Search::new(problem, &Settings { threads: 1, ..settings.clone() }, None)?;
        let first = search.setup().flock.best();
        let (log, scene) = (Log::starting_from(first), Scene::new(first));
        Ok(Self { search, log, scene, is_finished: false })
    }

    /// Works for a few milliseconds, and returns whether that reached the end of the stride or of
    /// the run. If not, call it again. `elapsed_seconds` counts against a time limit.
    pub fn advance(&mut self, stride: Stride, elapsed_seconds: f64) -> bool {
        if self.replay(stride, elapsed_seconds) {
            return true;
        }
        self.log.least = stride;
        let step = self.search.advance_noting(elapsed_seconds, Some(&mut self.log));
        self.is_finished = matches!(step, Step::Finished);
        self.replay(stride, elapsed_seconds)
    }

    pub fn is_finished(&self) -> bool {
        self.is_finished
    }

    pub fn event(&self) -> Event {
        self.scene.moment.event
    }

    /// How many have ended.
    pub fn iterations(&self) -> u32 {
        self.scene.iterations
    }

    /// `None` between the bats' turns.
    pub fn turn(&self) -> Option<Turn> {
        self.scene.turn
    }

    /// The plan that the event is about. It lacks the lifted stops, and in the tuned algorithm it
    /// may overload a route.
    pub fn plan_in_hand(&self) -> (Plan, Grade) {
        (self.named(&self.scene.hand).0, self.scene.moment.grade)
    }

    /// The stop that has just gone in, if one has.
    pub fn inserted(&self) -> Option<Lifted> {
        self.ranking().next().filter(|_| self.is_insertion())
    }

    /// The stops still to go in, the most urgent first.
    pub fn lifted(&self) -> Vec<Lifted> {
        self.ranking().skip(self.is_insertion().into()).collect()
    }

    /// The tuned algorithm sorts them by standing after each iteration.
    pub fn bats(&self) -> Vec<Bat> {
        let instance = &self.search.setup().instance;
        let leader = Arcs::new(instance, self.scene.leader.arcs(instance));
        let bat = |portrait: &Portrait| Bat {
            grade: Grade::of(&portrait.plan.score),
            difference: leader.difference(portrait.plan.arcs(instance)),
            loudness: portrait.loudness,
            pulse_rate: portrait.pulse_rate,
        };
        self.scene.bats.iter().map(bat).collect()
    }

    pub fn plan_of(&self, bat: usize) -> Option<(Plan, Grade)> {
        Some(self.named(&self.scene.bats.get(bat)?.plan))
    }

    /// Best first. In the tuned algorithm all bats share one memory.
    pub fn memory_of(&self, bat: usize) -> Vec<(Plan, Grade)> {
        let memory = self.scene.bats.get(bat).into_iter().flat_map(|bat| &bat.memory);
        memory.map(|plan| self.named(plan)).collect()
    }

    pub fn leader(&self) -> (Plan, Grade) {
        self.named(&self.scene.leader)
    }

    /// The plan that the search would give if it were stopped now.
    pub fn best(&self) -> (Plan, Grade) {
        self.named(&self.search.finished(&self.scene.best))
    }

    /// Changes whenever the best plan does.
    pub fn improvements(&self) -> u32 {
        self.scene.improvements
    }

    /// The operators on the roulette, once the swarm is ready.
    pub fn records(&self) -> &[Record] {
        &self.scene.records
    }

    /// The parameters in force and, once it is finished, all that repeats the run.
    pub fn run(&self) -> Run {
        self.search.status().run
    }

    fn replay(&mut self, stride: Stride, elapsed_seconds: f64) -> bool {
        while let Some(note) = self.log.notes.pop_front() {
            let Some(event) = self.scene.take_in(note) else { continue };
            if matches!(event, Event::IterationEnded)
                && self.search.setup().pace.is_over(elapsed_seconds)
            {
                // The published algorithm has already begun a move that it will never finish.
                self.log.notes.clear();
                self.is_finished = true;
            }
            if event.ends() >= stride {
                return true;
            }
        }
        self.is_finished
    }

    fn is_insertion(&self) -> bool {
        matches!(self.event(), Event::Inserted { .. })
    }

    fn ranking(&self) -> impl Iterator<Item = Lifted> {
        let id = |stop: Node| self.search.setup().names.place(stop).to_owned();
        self.scene
            .moment
            .lifted
            .iter()
            .map(move |&(stop, urgency)| Lifted { stop: id(stop), urgency })
    }

    fn named(&self, layout: &Layout) -> (Plan, Grade) {
        let setup = self.search.setup();
        (setup.names.plan(&setup.instance, layout), Grade::of(&layout.score))
    }
}
