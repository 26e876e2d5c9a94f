//! The state of a search at the event on show, rebuilt from the log's notes.

use super::observer::{Moment, Note, Portrait};
use super::{Event, Grade, Operator};
use crate::solution::{Layout, Tour};

/// A member of the swarm.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Bat {
    pub grade: Grade,
    /// How many of its arcs the leader lacks.
    pub difference: usize,
    /// As published, a chance. Tuned, the temperature, in units of cost.
    pub loudness: f64,
    /// A chance: as published in each turn, tuned in each iteration.
    pub pulse_rate: f64,
}

/// What one bat is doing.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Turn {
    /// An index into [`Tracer::bats`](super::Tracer::bats), or its length while the bat is built.
    pub bat: usize,
    pub purpose: Purpose,
    /// As published, a share of the stops. Tuned, a number of them.
    pub frequency: Option<f64>,
    /// As published, a number of moves. Tuned, a share of the iteration's work.
    pub velocity: Option<f64>,
}

/// What stops are being inserted for.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Purpose {
    #[default]
    Hatching,
    Flight,
    /// The one move on a plan from memory.
    Recall,
}

/// A stop that the move in hand has taken out.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Lifted {
    pub stop: String,
    /// How it stood when regret insertion last chose, if it was priced and fitted anywhere.
    pub urgency: Option<Urgency>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Urgency {
    /// The price of its best place.
    pub cheapest: f64,
    /// What its next k − 1 options cost beyond that, summed.
    pub regret: f64,
    /// How many routes, old or new, have a place for it.
    pub options: usize,
}

/// How an operator has done.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Record {
    pub operator: Operator,
    /// Its odds on the roulette are in proportion to this.
    pub weight: f64,
    pub calls: u64,
    /// The calls after which the plan was better than before.
    pub successes: u64,
}

#[derive(Default)]
pub(super) struct Scene {
    pub moment: Moment,
    pub hand: Layout,
    pub turn: Option<Turn>,
    pub bats: Vec<Portrait>,
    pub leader: Layout,
    pub best: Layout,
    pub improvements: u32,
    pub records: Vec<Record>,
    pub iterations: u32,
}

impl Scene {
    pub fn new(first: &Layout) -> Self {
        Self {
            moment: Moment { grade: Grade::of(&first.score), ..Moment::default() },
            hand: first.clone(),
            leader: first.clone(),
            best: first.clone(),
            ..Self::default()
        }
    }

    /// Returns the note's event, if it has one.
    pub fn take_in(&mut self, note: Note) -> Option<Event> {
        match note {
            Note::Turn(bat) => self.turn = bat.map(|bat| Turn { bat, ..Turn::default() }),
            Note::Purpose(purpose) => self.turn.as_mut()?.purpose = purpose,
            Note::Frequency(frequency) => self.turn.as_mut()?.frequency = Some(frequency),
            Note::Velocity(velocity) => self.turn.as_mut()?.velocity = Some(velocity),
            Note::Bat(index, portrait) => {
                self.bats.resize_with(self.bats.len().max(index + 1), Portrait::default);
                self.bats[index] = portrait;
            }
            Note::Leader(plan) => self.leader = plan,
            Note::Best(plan) if plan.score.beats(&self.best.score) => {
                self.best = plan;
                self.improvements = self.improvements.wrapping_add(1);
            }
            Note::Best(_) => {}
            Note::Roulette(operators, weights) => self.weigh(operators, weights),
            Note::Call(operator, is_success) => {
                self.records[operator].calls += 1;
                self.records[operator].successes += u64::from(is_success);
            }
            Note::Moment(moment) => return Some(self.show(moment)),
        }
        None
    }

    fn weigh(&mut self, operators: &[Operator], weights: Vec<f64>) {
        let unused = |&operator| Record { operator, weight: 0.0, calls: 0, successes: 0 };
        self.records.extend(operators[self.records.len()..].iter().map(unused));
        self.records.iter_mut().zip(weights).for_each(|(record, weight)| record.weight = weight);
    }

    fn show(&mut self, mut moment: Moment) -> Event {
        let tours = &mut self.hand.tours;
        for (slot, tour) in moment.changes.drain(..) {
            tours.resize(tours.len().max(slot + 1), Tour::default());
            tours[slot] = tour;
        }
        self.iterations += u32::from(matches!(moment.event, Event::IterationEnded));
        self.moment = moment;
        self.moment.event
    }
}
