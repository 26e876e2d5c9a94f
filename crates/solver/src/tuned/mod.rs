//! The default algorithm: the published skeleton with small moves under annealing.
//! `docs/algorithm.md` says how its terms map onto the paper's.

mod bat;
mod crossover;
mod division;
mod fleet_reduction;
mod flight;
mod focus;
mod load_penalty;
mod long_routes;
mod loudness;
mod mover;
mod optional;
mod partition;
mod refinement;
mod reshape;
mod route_pool;
mod tour;
mod transfer;
mod trips;
mod tuning;

use bat::Bat;
use crossover::Crossover;
use fleet_reduction::FleetReduction;
use focus::SMALL_PLAN;
use load_penalty::LoadPenalty;
use long_routes::LongRoutes;
use loudness::{Loudness, typical_leg_cost};
use mover::Mover;
use route_pool::RoutePool;
pub use tuning::{PARAMETERS, Tuning, iterations_between_meetings};

use crate::algorithm::{Division, Leader, SLICE, SearchAlgorithm};
use crate::insertion::{first_plan, plan_from, relieve_overloads, savings_tours};
use crate::instance::Instance;
use crate::memory::Memory;
use crate::observer::{BatState, Elite, Event, Log, LogEntry, Observer, PlanRef, Unobserved};
use crate::random::Random;
use crate::region::{Part, RegionSearch};
use crate::removal::TUNED;
use crate::solution::{Arcs, CompactSolution, Solution};

const MEMORY: usize = 4;
const MAX_IN_FLIGHT: usize = 6;
/// After this share of the run, a new bat would not catch up in time to be crossed.
const HATCHING_UNTIL: f64 = 0.2;
/// Crossing needs bats that differ, so it leaves only this share of the restarts.
const RESTARTS_BESIDE_CROSSING: f64 = 0.25;
/// The share of restarts that are from memory, not from another bat.
const FROM_MEMORY: f64 = 0.15;
/// A new bat tries every size of vehicle, unless the sizes times the stops pass this.
const MAX_JOINED: usize = 10_000;
/// The share of the run after which routes are recombined.
const RECOMBINING_FROM: f64 = 0.7;
/// After this share of the run, even a large leader is remembered often.
const ENDING_FROM: f64 = 0.9;

pub struct Tuned {
    tuning: Tuning,
    random: Random,
    /// By smoothed score; the first is the leader.
    bats: Vec<Bat>,
    memory: Memory,
    /// The other threads' leaders.
    other_leaders: Vec<CompactSolution>,
    mover: Mover,
    /// `None` if the problem is tiny, or its rules don't fit in columns.
    regions: Option<RegionSearch>,
    long_routes: Option<LongRoutes>,
    load_penalty: LoadPenalty,
    crossover: Crossover,
    pool: RoutePool,
    fleet_reduction: Option<FleetReduction>,
    /// For working on a plan apart from any bat.
    spare: Solution,
    /// The work that recombination may still do; negative after it has overspent.
    credit: f64,
    loudness: Loudness,
    /// On the lead thread, how the plan was last divided. On any, the part that its leader keeps to.
    division: Option<Division>,
    part: Option<Part>,
    progress: f64,
    iterations: usize,
    restarts: u32,
    moves: u64,
}

impl SearchAlgorithm for Tuned {
    fn run_slice(&mut self, instance: &Instance, progress: f64) -> bool {
        self.iterate(instance, progress, &mut Unobserved);
        true
    }

    fn run_slice_logged(&mut self, instance: &Instance, progress: f64, log: &mut Log) -> bool {
        self.iterate(instance, progress, log);
        true
    }

    fn best(&self) -> &CompactSolution {
        self.memory.best()
    }

    fn costs(&self) -> Vec<f64> {
        self.bats.iter().map(|bat| bat.solution.penalised_cost()).collect()
    }

    fn bats(&self) -> Vec<(u32, CompactSolution)> {
        self.bats.iter().map(|bat| (bat.number, bat.penalised())).collect()
    }

    fn restarts(&self) -> u32 {
        self.restarts
    }

    fn moves(&self) -> u64 {
        self.moves
    }

    fn elite(&self) -> Option<CompactSolution> {
        Some(if self.progress > RECOMBINING_FROM && self.part.is_none() {
            self.best().clone()
        } else {
            self.bats[0].position()
        })
    }

    fn has_part(&self) -> bool {
        self.part.is_some()
    }

    fn divide(&mut self, instance: &Instance, leaders: &[Leader]) -> Option<Division> {
        self.divide_plan(instance, leaders)
    }

    fn receive_division(&mut self, instance: &Instance, division: Option<&Division>, thread: u32) {
        self.take_part(instance, division, thread);
    }

    fn receive_elites(&mut self, instance: &Instance, elites: &[CompactSolution]) {
        for elite in elites {
            self.spare.load(instance, elite);
            self.spare.routes.iter().for_each(|route| self.pool.offer(route));
            if self.spare.overloaded_routes() == 0 {
                self.memory.offer(&self.spare.compact());
            }
        }
        if !elites.is_empty() {
            self.other_leaders = elites.to_vec();
        }
    }
}

impl Tuned {
    pub fn new(instance: &Instance, tuning: Tuning, first: Solution, random: Random) -> Self {
        let leg_cost = typical_leg_cost(instance, &first);
        let regions =
            tuning.has_quick_moves(instance).then(|| RegionSearch::new(instance)).flatten();
        let has_times = regions.as_ref().map(RegionSearch::has_times);
        let fleet_reduction = FleetReduction::new(instance, &first, has_times);
        let keeps_crews =
            fleet_reduction.as_ref().is_some_and(|reduction| reduction.is_always_better);
        Self {
            tuning,
            random,
            memory: Memory::new(MEMORY, first.compact()),
            other_leaders: Vec::new(),
            mover: Mover::new(instance, tuning, leg_cost),
            load_penalty: LoadPenalty::new(instance, &first, leg_cost, &tuning),
            regions,
            long_routes: LongRoutes::new(instance),
            crossover: Crossover::default(),
            pool: RoutePool::default(),
            fleet_reduction,
            loudness: Loudness::new(instance, &tuning, &first, has_times, keeps_crews),
            division: None,
            part: None,
            spare: Solution::empty(instance),
            credit: 0.0,
            bats: vec![Bat::new(0, first)],
            progress: 0.0,
            iterations: 0,
            restarts: 0,
            moves: 0,
        }
    }

    fn iterate(&mut self, instance: &Instance, progress: f64, observer: &mut impl Observer) {
        self.progress = progress;
        if self.moves == 0 {
            self.log_swarm(observer, Event::SwarmReady);
        }
        let may_grow = self.is_crossing() && progress < HATCHING_UNTIL;
        if self.bats.len() < if may_grow { self.tuning.bats } else { self.tuning.uncrossed_bats } {
            self.add_bat(instance, observer);
        }
        self.compare_with_leader(instance);
        self.iterations += 1;
        if self.regions.is_some() && (self.iterations < 8 || self.iterations.is_multiple_of(8)) {
            self.loudness.measure_in(instance, self.memory.best());
        }
        let spent = self.cross_bats(instance)
            + self.reduce_fleet(instance)
            + self.reorder_long_route(instance);
        let work = SLICE.saturating_sub(spent).max(SLICE / 10);
        for (bat, velocity) in self.velocities(work) {
            self.flight(instance, bat, velocity, observer);
        }
        // A leader that works on a part of the threads' common plan stays the leader.
        let ranked = &mut self.bats[usize::from(self.part.is_some())..];
        ranked.sort_by(|a, b| a.smoothed_score.order(&b.smoothed_score));
        self.mover.adapt(progress);
        let routes = self.bats[0].solution.route_count();
        self.load_penalty.adjust(routes, progress, &self.tuning);
        self.remember_leader(instance);
        self.log_swarm(observer, Event::Ranked);
        if let worst @ 1.. = self.bats.len() - 1 {
            let restart = self.pulse(instance);
            self.restarts += u32::from(restart.is_some());
            observer.note(|| self.bat_state(worst));
            observer
                .event(PlanRef::Working(&self.bats[worst].solution), || Event::Pulsed { restart });
        }
        self.recombine(instance, observer);
        self.log_swarm(observer, Event::IterationEnded);
    }

    /// Each bat prices vehicles in its own way, or joins stops for another size of vehicle, so they
    /// start from different fleet mixes.
    fn add_bat(&mut self, instance: &Instance, observer: &mut impl Observer) {
        let (index, random) = (self.bats.len(), &mut self.random);
        let (vehicle_weight, shape) =
            (random.unit(), if index == 1 { 1.0 } else { random.between(0.7, 1.6) });
        let sizes = instance.vehicles.iter().map(|own| own.siblings.len()).max().unwrap_or(1);
        let sizes = if sizes * instance.stops.len() <= MAX_JOINED {
            0..sizes
        } else {
            index % sizes..index % sizes + 1
        };
        let joins = self.regions.is_some() && instance.start.tours.is_empty() && index % 3 != 0;
        let joined = sizes
            .filter(|_| joins)
            .map(|size| plan_from(instance, &savings_tours(instance, size, shape), 1.0, random));
        let plan = joined.min_by(|a, b| a.score.order(&b.score));
        let plan = plan.unwrap_or_else(|| first_plan(instance, vehicle_weight, random));
        self.bats.push(Bat::new(index as u32, plan));
        observer.note(|| LogEntry::Turn(Some(index)));
        observer.note(|| self.bat_state(index));
        observer.event(PlanRef::Working(&self.bats[index].solution), || Event::Hatched);
    }

    fn usable_regions(&self) -> Option<&RegionSearch> {
        self.regions.as_ref().filter(|regions| regions.is_usable())
    }

    /// The chance of a restart in each iteration.
    fn pulse_rate(&self) -> f64 {
        let tuning = &self.tuning;
        let rivals = (tuning.rival_share() * (tuning.bats - 1).max(1) as f64).min(1.0);
        let share = if self.is_crossing() { RESTARTS_BESIDE_CROSSING } else { 1.0 };
        share * tuning.pulse_rate * self.bats.len() as f64 / tuning.iterations / rivals
    }

    fn compare_with_leader(&mut self, instance: &Instance) {
        if self.iterations.is_multiple_of(upkeep_period(instance)) {
            let stops = instance.stops.len() as f64;
            let leader = Arcs::new(instance, self.bats[0].solution.arcs());
            for bat in &mut self.bats[1..] {
                bat.difference = leader.difference(bat.solution.arcs()) as f64 / stops;
            }
        }
    }

    /// A large population flies in groups that take turns, as each quick flight must copy a region.
    fn groups(&self) -> usize {
        if self.regions.is_some() { self.bats.len().div_ceil(MAX_IN_FLIGHT) } else { 1 }
    }

    /// The bats whose turn it is, and each one's share of the slice, which is larger the more arcs it
    /// differs from the leader in.
    fn velocities(&self, work: u64) -> Vec<(usize, u64)> {
        let groups = self.groups();
        let weight = |index: usize| match index {
            0 => 1.0,
            _ => self.tuning.rival_share() * (0.9 + 0.4 * self.bats[index].difference),
        };
        let total = (0..self.bats.len()).map(weight).sum::<f64>() / groups as f64;
        let has_turn =
            |&index: &usize| self.bats[index].number as usize % groups == self.iterations % groups;
        let velocity =
            |index: usize| (index, ((work as f64 * weight(index) / total) as u64).min(SLICE));
        (0..self.bats.len()).filter(has_turn).map(velocity).collect()
    }

    /// A leader may go a long time with some route overloaded, and the run may end at any time.
    fn remember_leader(&mut self, instance: &Instance) {
        let period = if self.progress < ENDING_FROM { upkeep_period(instance) } else { 1 };
        let leader = &self.bats[0].solution;
        if leader.overloaded_routes() > 0
            && leader.score.beats(&self.memory.best().score)
            && self.random.chance(0.3 / period as f64)
        {
            self.spare.load(instance, &leader.compact());
            relieve_overloads(instance, &mut self.spare, &mut self.random);
            self.memory.offer(&self.spare.compact());
        }
    }

    /// Now and then the worst bat restarts from an elite plan.
    fn pulse(&mut self, instance: &Instance) -> Option<Elite> {
        let (count, rate) = (self.bats.len(), self.pulse_rate());
        if !self.random.chance(rate) {
            return None;
        }
        let worst = &self.bats[count - 1].smoothed_score;
        let other_leaders: Vec<&CompactSolution> =
            self.other_leaders.iter().filter(|leader| leader.score.beats(worst)).collect();
        let is_from_memory = self.random.chance(FROM_MEMORY);
        let plan = if is_from_memory {
            self.memory.pick(&mut self.random).clone()
        } else if !other_leaders.is_empty() && self.random.chance(2.0 / (2.0 + count as f64)) {
            self.random.pick(&other_leaders).clone()
        } else {
            self.bats[self.random.below(count / 2)].position()
        };
        self.bats[count - 1].adopt(instance, &plan);
        Some(if is_from_memory { Elite::Memory } else { Elite::BetterBat })
    }

    /// Logs an event that concerns every bat, with the leader's plan in hand.
    fn log_swarm(&self, observer: &mut impl Observer, event: Event) {
        observer.note(|| LogEntry::Turn(None));
        (0..self.bats.len()).for_each(|bat| observer.note(|| self.bat_state(bat)));
        observer.note(|| LogEntry::Leader(self.bats[0].penalised()));
        observer.note(|| LogEntry::Best(self.memory.best().clone()));
        observer.note(|| LogEntry::Roulette(TUNED, self.mover.weights().to_vec()));
        observer.event(PlanRef::Working(&self.bats[0].solution), || event);
    }

    fn bat_state(&self, bat: usize) -> LogEntry {
        let (plan, memory) = (self.bats[bat].penalised(), self.memory.plans().to_vec());
        let (loudness, pulse_rate) = (self.loudness.at(self.progress), self.pulse_rate().min(1.0));
        LogEntry::Bat(bat, BatState { plan, memory, loudness, pulse_rate })
    }
}

/// The iterations between chores that read whole plans, so that their share of the time is bounded.
fn upkeep_period(instance: &Instance) -> usize {
    instance.stops.len().div_ceil(SMALL_PLAN).max(1)
}
