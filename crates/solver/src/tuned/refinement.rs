//! The work that is done apart from the bats, on the leader's plan or on the best one.

use super::fleet_reduction::{Conditions, has_dear_routes};
use super::long_routes::LongRoutes;
use super::{RECOMBINING_FROM, Tuned};
use crate::algorithm::SLICE;
use crate::instance::Instance;
use crate::observer::{Event, LogEntry, Objective, Observer, PlanRef};

/// Until this share of the run, it tries to do with fewer vehicles.
const REDUCING_UNTIL: f64 = 0.6;
/// With less of an iteration than this, copying a region would take most of it.
const LEAST_SHARE: f64 = 0.1;
/// Crossing finds much of what recombination would, which then gets this share of its work.
const BESIDE_CROSSING: f64 = 0.4;

impl Tuned {
    /// Tries to serve the stops with one vehicle fewer, and returns the work done. The bats that the
    /// result beats start again from it.
    pub(super) fn reduce_fleet(&mut self, instance: &Instance) -> u64 {
        let settings = self.move_settings(self.tuning.frequency[1].div_ceil(2));
        let Some(reduction) = &mut self.fleet_reduction else { return 0 };
        let (leader, best, is_always_better) =
            (&self.bats[0], self.memory.best(), reduction.is_always_better);
        let regions = self.regions.as_mut().filter(|regions| regions.is_usable());
        let (is_due, routes) = match is_always_better {
            true => (best.score.left_out() == 0, best.route_count()),
            false => (
                regions.is_some()
                    && leader.solution.left_out().is_empty()
                    && has_dear_routes(instance, &leader.solution),
                leader.solution.route_count(),
            ),
        };
        let is_due = is_due && self.progress < REDUCING_UNTIL;
        let share = if is_due { reduction.share(instance, routes, self.progress) } else { 0.0 };
        if share < LEAST_SHARE {
            return 0;
        }
        if reduction.needs_start(routes) {
            let plan = if is_always_better { best } else { &leader.position() };
            reduction.start_from(instance, plan, &mut self.random);
        }
        let (work, load_penalty) =
            ((share * SLICE as f64) as u64, self.load_penalty.for_plan(&leader.solution));
        let conditions =
            Conditions { regions, settings, load_penalty, to_beat: leader.smoothed_score.cost };
        if let Some(result) = reduction.advance(instance, work, conditions, &mut self.random) {
            let mut plan = result.compact();
            if result.overloaded_routes() == 0 {
                self.memory.offer(&plan);
            }
            plan.score.cost = result.penalised_cost();
            // The better half go on as they were, in case the route is missed later.
            let spared =
                if is_always_better || self.part.is_some() { 0 } else { self.bats.len() / 2 };
            let beaten =
                self.bats[spared..].iter_mut().filter(|bat| plan.score.beats(&bat.smoothed_score));
            beaten.for_each(|bat| bat.adopt(instance, &plan));
            self.part = None;
            self.bats.sort_by(|a, b| a.smoothed_score.order(&b.smoothed_score));
        }
        self.moves += std::mem::take(&mut reduction.moves);
        work
    }

    /// Reorders a long route of the best plan, and returns the work done.
    pub(super) fn reorder_long_route(&mut self, instance: &Instance) -> u64 {
        let Some(long_routes) = &mut self.long_routes else { return 0 };
        let (best, loudness) = (self.memory.best(), self.loudness.at(self.progress));
        let work = (LongRoutes::share(instance, best) * SLICE as f64) as u64;
        if work > 0 {
            long_routes.improve(
                instance,
                best,
                &mut self.spare,
                (work, loudness),
                &mut self.random,
            );
            self.keep_spare_if_best(instance);
        }
        work
    }

    /// Improves the best plan with routes from the pool, and hands any gain to the worst bat.
    pub(super) fn recombine(&mut self, instance: &Instance, observer: &mut impl Observer) {
        if self.progress > RECOMBINING_FROM {
            let share = if self.is_crossing() { BESIDE_CROSSING } else { 1.0 };
            self.credit += share * self.tuning.recombination * SLICE as f64;
        }
        if self.credit <= 0.0 {
            return;
        }
        let work_before = self.spare.work;
        self.spare.load(instance, self.memory.best());
        while ((self.spare.work - work_before) as f64) < self.credit {
            self.pool.recombine(instance, &mut self.spare, &mut self.random);
        }
        self.credit -= (self.spare.work - work_before) as f64;
        if instance.balance > 0.0 {
            self.spare.resum_cost(instance);
        }
        let before = observer.capture(|| Objective::of(&self.memory.best().score));
        let is_better = self.keep_spare_if_best(instance);
        if is_better {
            observer.note(|| self.bat_state(self.bats.len() - 1));
            observer.note(|| LogEntry::Best(self.memory.best().clone()));
        }
        observer
            .event(PlanRef::Kept(self.memory.best()), || Event::Recombined { before, is_better });
    }

    /// Hands the spare plan to the worst bat if it is the best yet, and returns whether it is.
    fn keep_spare_if_best(&mut self, instance: &Instance) -> bool {
        let is_better = self.spare.score.beats(&self.memory.best().score);
        if is_better {
            let (plan, worst) = (self.spare.compact(), self.bats.len() - 1);
            self.memory.offer(&plan);
            self.bats[worst].adopt(instance, &plan);
            self.part.take_if(|_| worst == 0);
        }
        is_better
    }
}
