//! A bat's turn in an iteration: a few moves that may use any operator, then quick ones in a region.

use super::bat::Bat;
use super::{Tuned, optional};
use crate::algorithm::SLICE;
use crate::instance::Instance;
use crate::observer::{Event, LogEntry, Objective, Observer, PlanRef, Purpose};
use crate::region::{Annealing, MoveSettings, Scope};
use crate::solution::Solution;

/// The share of the run after which routes are pooled.
const POOLING_FROM: f64 = 0.2;
/// With less work than this for each stop, copying a region would take most of a flight.
const LEAST_WORK: u64 = 20;
const LARGEST_REGION: usize = 2_000;

impl Tuned {
    pub(super) fn flight(
        &mut self,
        instance: &Instance,
        index: usize,
        velocity: u64,
        observer: &mut impl Observer,
    ) {
        let frequency = self.random.whole(self.tuning.frequency[0], self.tuning.frequency[1]);
        observer.note(|| LogEntry::Turn(Some(index)));
        observer.note(|| LogEntry::Purpose(Purpose::Flight));
        observer.note(|| LogEntry::Frequency(frequency as f64));
        observer.note(|| LogEntry::Velocity(velocity as f64 / SLICE as f64));
        observer.note(|| self.bat_state(index));
        let (settings, moves_before) = (self.move_settings(frequency), self.moves);
        let solution = &mut self.bats[index].solution;
        solution.load_penalty = self.load_penalty.for_plan(solution);
        if instance.has_optional_stops() {
            solution.skip_penalty = optional::skip_penalty(settings.temperature, self.progress);
        }
        observer.event(PlanRef::Working(solution), || Event::TookOff);
        let may_be_quick = solution.left_out().is_empty()
            && velocity > LEAST_WORK * instance.stops.len().min(LARGEST_REGION) as u64
            && self.usable_regions().is_some();
        let quick_work = match (may_be_quick, &self.part) {
            // Only a region keeps to a part of the plan.
            (_, Some(_)) if index == 0 => velocity,
            (true, _) => (self.tuning.quick_moves * velocity as f64) as u64,
            (false, _) => 0,
        };
        self.make_moves(instance, index, &settings, velocity - quick_work, observer);
        if quick_work > 0 {
            self.make_quick_moves(instance, index, &settings, quick_work);
        }
        let flights = self.tuning.iterations / self.groups() as f64;
        self.bats[index].end_flight(instance, (200.0 / flights).clamp(0.05, 0.5));
        let is_kept = self.memory.offer(&self.bats[index].record.plan);

        let (bat, moves) = (&self.bats[index], self.moves - moves_before);
        observer.note(|| self.bat_state(index));
        observer.note(|| LogEntry::Leader(self.bats[0].penalised()));
        observer.note(|| LogEntry::Best(self.memory.best().clone()));
        observer.event(PlanRef::Working(&bat.solution), || Event::Landed {
            moves,
            record: Objective::of(&bat.record.plan.score),
            is_kept,
        });
    }

    pub(super) fn move_settings(&self, count: usize) -> MoveSettings {
        let (tuning, temperature) = (&self.tuning, self.loudness.at(self.progress));
        // A quick move has one more way to change vehicles: it may split a route. Exchanges do most
        // of what tail swaps would.
        MoveSettings {
            count,
            temperature,
            leg_cost: self.loudness.unit(),
            discount: tuning.discount,
            vehicle_change: 2.0 * tuning.vehicle_change,
            tail_swap: 0.3 * tuning.tail_swap,
            exchange: tuning.exchange,
        }
    }

    fn is_pooling(&self) -> bool {
        self.tuning.recombination > 0.0 && self.progress > POOLING_FROM
    }

    fn make_moves(
        &mut self,
        instance: &Instance,
        index: usize,
        settings: &MoveSettings,
        work: u64,
        observer: &mut impl Observer,
    ) {
        let (is_pooling, MoveSettings { count, temperature, .. }) = (self.is_pooling(), *settings);
        let Bat { solution: plan, record, .. } = &mut self.bats[index];
        let until = plan.work + work;
        while plan.work < until {
            self.moves += 1;
            self.load_penalty.observe(plan, 1, plan.overloaded_routes() as u64);
            if self.mover.make(instance, plan, count, temperature, &mut self.random, observer) {
                let has_changed =
                    plan.score.beats(plan.score_before()) != plan.score_before().beats(&plan.score);
                if is_pooling && has_changed {
                    plan.touched().iter().for_each(|&slot| self.pool.offer(&plan.routes[slot]));
                }
                record.commit(plan);
            }
        }
    }

    fn make_quick_moves(
        &mut self,
        instance: &Instance,
        index: usize,
        settings: &MoveSettings,
        work: u64,
    ) {
        let is_pooling = self.is_pooling();
        let (Some(regions), Bat { solution, record, .. }) =
            (&mut self.regions, &mut self.bats[index])
        else {
            return;
        };
        let scope =
            self.part.as_ref().filter(|_| index == 0).map_or(Scope::Anywhere, Scope::Within);
        let annealing = Annealing { settings, work, scope, record: record.cost_to_beat() };
        let keep = &mut |plan: &mut Solution| {
            let changed = plan.touched().iter().filter(|_| is_pooling);
            changed.for_each(|&slot| self.pool.offer(&plan.routes[slot]));
            record.commit(plan);
        };
        let tally = regions.anneal(instance, solution, annealing, &mut self.random, keep);
        self.load_penalty.observe(solution, tally.moves, tally.overloaded);
        self.moves += tally.moves;
    }
}
