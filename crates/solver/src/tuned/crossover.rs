//! Late in a run, one bat tries a few routes of another in its own best plan. Each bat has been
//! lucky in other parts of its plan, and a restart would keep the luck of only one.

use super::Tuned;
use super::transfer::Transfer;
use crate::algorithm::SLICE;
use crate::instance::{Instance, Node};
use crate::region::{Annealing, MoveSettings, Scope};
use crate::solution::{CompactSolution, FORBIDDING_PENALTY, Solution};

/// The share of the run after which bats are crossed. Until then their plans are too rough to compare.
const CROSSING_FROM: f64 = 0.55;
/// The most crossings in an iteration, so that bats that have become alike cost little.
const MAX_CROSSINGS: usize = 8;
/// A child is annealed around its unmatched stops, at so many typical legs.
const TEMPERATURE: f64 = 0.15;
/// That goes in stages. Each has so much work for an unmatched stop, and the child is given up if it
/// is then dearer than its parent by so many typical legs.
const STAGES: [(u64, f64); 4] = [(3_000, 2.0), (6_000, 1.0), (12_000, 0.5), (12_000, 0.0)];
/// In the first stages, an overload costs only what it did when the crossing began.
const MILD_STAGES: usize = 2;

pub struct Crossover {
    /// The work that it may still do; negative after it has overspent.
    credit: f64,
    mild_penalty: f64,
}

impl Default for Crossover {
    fn default() -> Self {
        Self { credit: 0.0, mild_penalty: FORBIDDING_PENALTY }
    }
}

impl Tuned {
    /// Whether the bats will be crossed, as far as can be told now.
    pub(super) fn is_crossing(&self) -> bool {
        self.tuning.crossover > 0.0
            && self.usable_regions().is_some()
            && self.memory.best().score.left_out() == 0
    }

    /// Returns the work done.
    pub(super) fn cross_bats(&mut self, instance: &Instance) -> u64 {
        if self.progress < CROSSING_FROM {
            self.crossover.mild_penalty = self.load_penalty.for_plan(&self.bats[0].solution);
            return 0;
        }
        let (before, count) = (self.spare.work, self.bats.len());
        if count < 2 || !self.is_crossing() {
            return 0;
        }
        let credit = self.crossover.credit.min(0.0) + self.tuning.crossover * SLICE as f64;
        for _ in 0..MAX_CROSSINGS {
            if (self.spare.work - before) as f64 >= credit {
                break;
            }
            let taker = self.random.below(count);
            let giver = (taker + 1 + self.random.below(count - 1)) % count;
            if let Some(child) = self.child_of(instance, taker, giver) {
                self.memory.offer(&child);
                let bat = &mut self.bats[taker];
                bat.continue_from(instance, &child);
                bat.record.commit(&mut bat.solution);
                self.part.take_if(|_| taker == 0);
            }
        }
        self.spare.load_penalty = FORBIDDING_PENALTY;
        self.crossover.credit = credit - (self.spare.work - before) as f64;
        self.spare.work - before
    }

    /// The taker's best plan with some of the giver's routes, if that is better.
    fn child_of(
        &mut self,
        instance: &Instance,
        taker: usize,
        giver: usize,
    ) -> Option<CompactSolution> {
        let plans = [taker, giver].map(|bat| &self.bats[bat].record.plan);
        self.spare.work += 4 * instance.stops.len() as u64;
        if plans.iter().any(|plan| plan.score.left_out() > 0) {
            return None;
        }
        let transfer = Transfer::choose(instance, plans, &mut self.random)?;
        self.spare.load_penalty = self.load_penalty.for_plan(&self.bats[taker].solution);
        self.spare.load(instance, plans[0]);
        transfer.apply(instance, &mut self.spare, plans[1], &mut self.random);
        let (to_beat, unmatched) =
            (plans[0].score.cost, [&transfer.unmatched, self.spare.left_out()].concat());
        let child = self.anneal_child(instance, unmatched, to_beat)?;
        // A copy of the giver would only make the bats more alike.
        let giver = &self.bats[giver].record.plan.score;
        (child.score.beats(giver) || giver.beats(&child.score)).then_some(child)
    }

    /// Anneals the spare plan. Returns the best valid form that it took, if one costs less than `to_beat`.
    fn anneal_child(
        &mut self,
        instance: &Instance,
        mut centres: Vec<Node>,
        to_beat: f64,
    ) -> Option<CompactSolution> {
        let (usual, unmatched) =
            (self.move_settings(self.tuning.frequency[1].div_ceil(2)), centres.len());
        let settings = MoveSettings { temperature: TEMPERATURE * usual.leg_cost, ..usual };
        for index in 0..unmatched {
            centres.extend(instance.neighbours.of(centres[index]).iter().skip(1).take(2));
        }
        let (regions, child, mut best) = (self.regions.as_mut()?, &mut self.spare, None);
        let record = |best: &Option<CompactSolution>| {
            best.as_ref().map_or(to_beat, |best| best.score.cost) * (1.0 - 1e-9)
        };
        let mut keep = |plan: &mut Solution, best: &mut Option<CompactSolution>| {
            plan.touched().iter().for_each(|&slot| self.pool.offer(&plan.routes[slot]));
            plan.commit();
            if plan.overloaded_routes() == 0
                && plan.left_out().is_empty()
                && plan.score.cost < record(best)
            {
                *best = Some(plan.compact());
            }
        };
        keep(child, &mut best);
        let penalty = child.load_penalty;
        for (stage, (work, margin)) in STAGES.into_iter().enumerate().filter(|_| unmatched > 0) {
            child.load_penalty = if stage < MILD_STAGES {
                penalty.min(self.crossover.mild_penalty)
            } else {
                penalty
            };
            let (work, scope) = (work * (unmatched as u64 + 2), Scope::Around(&centres));
            let annealing = Annealing { settings: &settings, work, scope, record: record(&best) };
            self.moves += regions
                .anneal(instance, child, annealing, &mut self.random, &mut |plan| {
                    keep(plan, &mut best)
                })
                .moves;
            if !child.left_out().is_empty()
                || child.penalised_cost() > to_beat + margin * usual.leg_cost
            {
                break;
            }
        }
        best
    }
}
