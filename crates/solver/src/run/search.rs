//! The lead of a run: it keeps the pace and the best plan, and flies its own bats.
//!
//! Threads work in rounds of equal work and meet after each. What they exchange therefore
//! doesn't depend on which is faster.

use std::sync::OnceLock;

use echoroute_model::{Plan, Problem};
use serde::{Deserialize, Serialize};

use super::setup::Setup;
use super::{Algorithm, Error, Order, Outcome, Parameters, Seed, Settings};
use crate::flock::Spread;
use crate::insertion::fill_in;
use crate::solution::{Layout, Solution};
use crate::trace::observer::Log;
use crate::tuned;

/// How many of the threads' elites go round.
const MOST_ELITES: usize = 2;

/// What the caller of [`Search::advance`] does next.
#[derive(Debug)]
pub enum Step {
    /// Advance again.
    Working,
    /// Send this to every helper, then advance again.
    Order(Order),
    /// Wait for a helper's outcome, pass it to [`Search::receive`], then advance again.
    Waiting,
    Finished,
}

/// With the same problem and plan to start from, these repeat a run exactly.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Run {
    pub algorithm: Algorithm,
    pub seed: Seed,
    pub iterations: u32,
    pub threads: u32,
    /// All that are in force, with the sizes chosen to fit the limit.
    pub parameters: Parameters,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Status {
    /// Of the best plan.
    pub cost: f64,
    pub left_out: u32,
    /// Whether the best plan is proven to be the best there is.
    pub is_optimal: bool,
    /// Changes whenever the best plan does.
    pub improvements: u32,
    /// `None` until there is a bat.
    pub population: Option<Spread>,
    /// The share of the limit that is used.
    pub progress: f64,
    /// Over all threads.
    pub moves: u64,
    pub run: Run,
}

/// A search in progress. It always has a valid plan to give.
pub struct Search {
    setup: Setup,
    algorithm: Algorithm,
    seed: u64,
    round: Option<Round>,
    elites: Vec<Layout>,
    best: Layout,
    /// `best` with its finishing touches, made only when asked for.
    finished_best: OnceLock<Layout>,
    improvements: u32,
    costs: Vec<f64>,
    moves: u64,
    share_done: f64,
    is_finished: bool,
}

struct Round {
    order: Order,
    iterations_left: u32,
    outcomes: Vec<Outcome>,
}

impl Search {
    /// Builds a first plan. Given a plan to start from, it keeps that plan's locked routes and
    /// pinned stops, repairs the rest if need be, and never returns a worse one.
    pub fn new(
        problem: &Problem,
        settings: &Settings,
        start: Option<&Plan>,
    ) -> Result<Self, Error> {
        let setup = Setup::new(problem, settings, start, 0)?;
        Ok(Self {
            algorithm: settings.algorithm,
            seed: settings.seed.number,
            round: None,
            elites: Vec::new(),
            best: setup.flock.best().clone(),
            finished_best: OnceLock::new(),
            improvements: 0,
            costs: setup.flock.costs(),
            moves: 0,
            share_done: 0.0,
            is_finished: setup.instance.stops.is_empty(),
            setup,
        })
    }

    /// How many [`Helper`](super::Helper)s the caller must run beside this search.
    pub fn helpers(&self) -> u32 {
        self.setup.threads - 1
    }

    /// Works for a few milliseconds. `elapsed_seconds` counts against a time limit.
    pub fn advance(&mut self, elapsed_seconds: f64) -> Step {
        self.advance_noting(elapsed_seconds, None)
    }

    pub(crate) fn advance_noting(&mut self, elapsed_seconds: f64, log: Option<&mut Log>) -> Step {
        self.is_finished |=
            self.setup.pace.is_over(elapsed_seconds) || self.setup.flock.is_proven();
        if self.is_finished {
            self.share_done = 1.0;
            return Step::Finished;
        }
        self.share_done = self.setup.pace.share_done(elapsed_seconds);
        match self.round.take() {
            None => self.begin_round(elapsed_seconds),
            Some(round) if round.iterations_left > 0 => self.fly(round, log),
            Some(round) if round.outcomes.len() == self.helpers() as usize => self.meet(round),
            waiting => {
                self.round = waiting;
                Step::Waiting
            }
        }
    }

    /// Takes a helper's answer to the last order.
    pub fn receive(&mut self, outcome: Outcome) {
        if let Some(round) = &mut self.round {
            round.outcomes.push(outcome);
        }
    }

    /// The best plan so far. None of its left-out stops fits anywhere in it.
    pub fn best_plan(&self) -> Plan {
        self.setup.names.plan(&self.setup.instance, self.finished_best())
    }

    pub fn status(&self) -> Status {
        let score = &self.finished_best().score;
        let costs: Vec<f64> =
            self.costs.iter().map(|cost| cost + self.setup.names.locked_cost).collect();
        Status {
            cost: score.cost + self.setup.names.locked_cost,
            left_out: score.missing.iter().sum::<u32>() + self.setup.names.hopeless as u32,
            is_optimal: self.setup.flock.is_proven() || self.setup.instance.stops.is_empty(),
            improvements: self.improvements,
            population: Spread::of(&costs),
            progress: self.share_done,
            moves: self.moves,
            run: Run {
                algorithm: self.algorithm,
                seed: self.setup.pace.seed(self.seed),
                iterations: self.setup.pace.iterations,
                threads: self.setup.threads,
                parameters: self.setup.parameters.clone(),
            },
        }
    }

    pub(crate) fn setup(&self) -> &Setup {
        &self.setup
    }

    fn begin_round(&mut self, elapsed: f64) -> Step {
        let is_alone = self.helpers() == 0;
        let wanted =
            if is_alone { 1 } else { tuned::iterations_between_meetings(self.setup.pace.planned) };
        let (iterations, progress) = self.setup.pace.begin_round(wanted, elapsed);
        let elites = std::mem::take(&mut self.elites);
        let order = Order { iterations, progress, elites, to_beat: self.best.score.clone() };
        let step = if is_alone { Step::Working } else { Step::Order(order.clone()) };
        self.round = Some(Round { order, iterations_left: iterations, outcomes: Vec::new() });
        step
    }

    fn fly(&mut self, mut round: Round, log: Option<&mut Log>) -> Step {
        let Setup { instance, flock, pace, threads, .. } = &mut self.setup;
        flock.welcome(instance, &std::mem::take(&mut round.order.elites));
        let ended_iteration = match log {
            None => flock.fly(instance, round.order.progress),
            Some(log) => flock.fly_noting(instance, round.order.progress, log),
        };
        round.iterations_left -= u32::from(ended_iteration);
        if *threads == 1 {
            // With nobody to wait for, every slice counts at once.
            pace.iterations += u32::from(ended_iteration);
            pace.slices = if ended_iteration { 0 } else { pace.slices + 1 };
            let outcome = Outcome::of(&**flock, 0, &self.best.score);
            self.record(vec![outcome]);
        }
        self.round = Some(round).filter(|round| round.iterations_left > 0 || self.helpers() > 0);
        Step::Working
    }

    fn meet(&mut self, Round { order, mut outcomes, .. }: Round) -> Step {
        let flock = &*self.setup.flock;
        outcomes.push(Outcome { elite: flock.elite(), ..Outcome::of(flock, 0, &order.to_beat) });
        outcomes.sort_by_key(|outcome| outcome.thread);
        self.setup.pace.iterations += order.iterations;
        self.record(outcomes);
        Step::Working
    }

    fn record(&mut self, outcomes: Vec<Outcome>) {
        self.costs.clear();
        self.moves = 0;
        for outcome in outcomes {
            self.costs.extend(outcome.costs);
            self.moves += outcome.moves;
            self.elites.extend(outcome.elite);
            if let Some(best) = outcome.best.filter(|best| best.score.beats(&self.best.score)) {
                self.best = best;
                self.finished_best.take();
                self.improvements = self.improvements.wrapping_add(1);
            }
        }
        self.elites.sort_by(|a, b| a.score.order(&b.score));
        self.elites.truncate(MOST_ELITES);
    }

    fn finished_best(&self) -> &Layout {
        self.finished_best.get_or_init(|| self.finished(&self.best))
    }

    /// Works on a copy and draws nothing, so asking for a plan never changes the search.
    pub(crate) fn finished(&self, plan: &Layout) -> Layout {
        let instance = &self.setup.instance;
        let mut solution = Solution::from_layout(instance, plan);
        loop {
            let left_out = solution.left_out().len();
            solution.prefer_smaller_vehicles(instance);
            fill_in(instance, &mut solution);
            if solution.left_out().len() == left_out {
                solution.resum_cost();
                return solution.layout();
            }
        }
    }
}
