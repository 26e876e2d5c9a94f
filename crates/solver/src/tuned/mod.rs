//! The default algorithm: B-ALNS with small moves under annealing.

mod bat;
mod mover;
mod reshape;

use bat::Bat;
use mover::Mover;

use crate::flock::{Flock, NOMINAL_SLICES_A_SECOND, SLICE};
use crate::insertion::first_plan;
use crate::instance::Instance;
use crate::memory::Memory;
use crate::random::Random;
use crate::run::{Limit, Parameter, Parameters};
use crate::solution::{Layout, Solution};

#[inline(always)]
pub fn knob(_index: usize, default: f64) -> f64 {
    default
}

pub const PARAMETERS: &[Parameter] = &[Parameter::whole("bats", "Bats", 1, 1_000)
    .help("The population of each thread. Chosen to fit the problem and the limit.")];

fn planned_iterations(limit: Limit) -> f64 {
    match limit {
        Limit::Seconds(seconds) => seconds * NOMINAL_SLICES_A_SECOND,
        Limit::Iterations(count) => count.into(),
    }
}

pub fn iterations_between_meetings(limit: Limit) -> u32 {
    ((planned_iterations(limit) / 200.0) as u32).clamp(1, 16)
}

pub fn choose_sizes(parameters: &mut Parameters, stops: usize, limit: Limit, _threads: u32) {
    let bats = planned_iterations(limit) / stops.max(1) as f64 * knob(21, 0.3);
    parameters.or_insert("bats", bats.clamp(2.0, knob(22, 16.0)).round());
}

pub struct Tuned {
    random: Random,
    bats: Vec<Bat>,
    population: usize,
    memory: Memory,
    mover: Mover,
    scale: f64,
    moves: u64,
    last_selection: f64,
}

impl Tuned {
    pub fn new(
        instance: &Instance,
        parameters: &Parameters,
        _limit: Limit,
        first: Solution,
        random: Random,
    ) -> Self {
        let scale = cost_scale(instance, &first);
        Self {
            random,
            memory: Memory::new(4, first.layout()),
            bats: vec![Bat::new(first)],
            population: parameters.value("bats") as usize,
            mover: Mover::new(instance, scale),
            scale,
            moves: 0,
            last_selection: 0.0,
        }
    }
}

fn cost_scale(instance: &Instance, plan: &Solution) -> f64 {
    let (mut running, mut legs) = (0.0, 0.0);
    for route in plan.routes.iter().filter(|route| !route.is_empty()) {
        running += route.cost - instance.vehicles[route.vehicle].fixed_cost;
        legs += route.gaps.len() as f64;
    }
    [running / legs, plan.score.cost / legs].into_iter().find(|&scale| scale > 0.0).unwrap_or(1.0)
}

impl Flock for Tuned {
    fn fly(&mut self, instance: &Instance, progress: f64) -> bool {
        if self.bats.len() < self.population {
            let weight = self.random.unit();
            self.bats.push(Bat::new(first_plan(instance, weight, &mut self.random)));
        }
        let (hot, cold) = (knob(23, 0.8), knob(24, 0.02));
        let temperature = self.scale * hot * libm::pow(cold / hot, progress);
        self.mover.grievance_rate = if progress < 0.5 { self.scale * 0.01 } else { 0.0 };
        if progress >= 0.5 {
            self.mover.grievance.fill(0.0);
        }
        let share = SLICE / self.bats.len() as u64;
        for bat in &mut self.bats {
            let until = bat.solution.work + share;
            while bat.solution.work < until {
                let count = self.random.whole(knob(25, 2.0) as usize, knob(26, 16.0) as usize);
                self.moves += 1;
                if self.mover.make(
                    instance,
                    &mut bat.solution,
                    count,
                    temperature,
                    &mut self.random,
                ) {
                    bat.commit();
                }
            }
            bat.solution.resum_cost();
            bat.mean += 0.1 * (bat.solution.score.cost - bat.mean);
            self.memory.offer(&bat.record);
        }
        self.mover.adapt();
        self.last_selection += knob(27, 0.025);
        if self.last_selection >= 1.0 && self.bats.len() > 1 {
            self.last_selection = 0.0;
            self.bats.sort_by(|a, b| a.solution.score.order(&b.solution.score));
            let plan = self.bats[self.random.below(self.bats.len() / 2)].solution.layout();
            if let Some(worst) = self.bats.last_mut() {
                worst.adopt(instance, &plan);
            }
        }
        true
    }

    fn best(&self) -> &Layout {
        self.memory.best()
    }

    fn costs(&self) -> Vec<f64> {
        self.bats.iter().map(|bat| bat.solution.score.cost).collect()
    }

    fn moves(&self) -> u64 {
        self.moves
    }
}
