//! One move of the default algorithm: remove, shake up the vehicles, insert, accept or undo.

use super::knob;
use super::reshape::Reshaper;
use crate::insertion::{Greedy, insert_chain, sort_pending};
use crate::instance::{Instance, Node};
use crate::random::Random;
use crate::removal::{Ruin, TUNED};
use crate::roulette::Roulette;
use crate::solution::{Route, Solution};

/// How many left-out stops one move tries to serve.
const MOST_RECALLED: usize = 5;

pub struct Mover {
    roulette: Roulette,
    /// For each operator, the cost saved and the work spent, both fading.
    ledger: Vec<(f64, f64)>,
    greedy: Greedy,
    reshaper: Reshaper,
    probe: Route,
    /// What leaving each stop out is held to cost, on top of counting it. It grows while the
    /// stop is out, until an easier stop takes its place.
    pub grievance: Vec<f64>,
    pub grievance_rate: f64,
    pub scale: f64,
}

impl Mover {
    pub fn new(instance: &Instance, scale: f64) -> Self {
        Self {
            roulette: Roulette::new(TUNED.len()),
            ledger: vec![(0.0, 0.0); TUNED.len()],
            greedy: Greedy::default(),
            reshaper: Reshaper::default(),
            probe: Route::default(),
            grievance: vec![0.0; instance.places.len()],
            grievance_rate: 0.0,
            scale,
        }
    }

    /// Returns whether the move is accepted. If so the caller commits it; if not it is undone.
    #[inline]
    pub fn make(
        &mut self,
        instance: &Instance,
        solution: &mut Solution,
        count: usize,
        temperature: f64,
        random: &mut Random,
    ) -> bool {
        let (cost_before, work_before) = (solution.score.cost, solution.work);
        let ceiling = cost_before + temperature * random.exponential();
        let is_complete = solution.left_out().is_empty();
        let seed = match !is_complete && random.chance(0.5) {
            true => random.pick(solution.left_out()),
            false => random.pick(&instance.stops),
        };
        let operator = self.roulette.spin(random);
        let pool = instance.neighbours.of(seed);
        let pool = if operator < 4 { &pool[..pool.len().min(count * 2 + 2)] } else { pool };
        Ruin { instance, solution, random, pool, count }.carry_out(TUNED[operator]);
        self.reshaper.shake(instance, solution, random);
        if !is_complete {
            recall_some(instance, solution, pool, random);
        }

        let is_patient = !is_complete || random.chance(knob(7, 0.03));
        let is_accepted = self.repair(instance, solution, (!is_patient).then_some(ceiling), random)
            && self.is_acceptable(instance, solution, ceiling);
        if !is_accepted {
            solution.roll_back(instance);
        }
        solution.work += 60;
        let (saved, spent) = &mut self.ledger[operator];
        *saved += (cost_before - solution.score.cost).max(0.0);
        *spent += (solution.work - work_before) as f64;
        is_accepted
    }

    /// Sets each operator's weight by the cost that it has lately saved per unit of work.
    pub fn adapt(&mut self) {
        let yields = self.ledger.iter().map(|&(saved, spent)| saved / (spent + 1.0));
        let best = yields.clone().fold(f64::MIN_POSITIVE, f64::max);
        for (weight, yielded) in self.roulette.weights.iter_mut().zip(yields) {
            *weight = libm::pow(yielded / best, knob(8, 4.0)).max(0.01);
        }
        if knob(9, 0.0) > 0.0 {
            self.roulette.weights = vec![0.0, 0.0, 0.0, 0.0, 1.0];
        }
        for (saved, spent) in &mut self.ledger {
            (*saved, *spent) = (*saved * 0.98, *spent * 0.98);
        }
    }

    /// Inserts the pending stops. Given a ceiling, gives up as soon as the cost must pass it.
    #[inline]
    fn repair(
        &mut self,
        instance: &Instance,
        solution: &mut Solution,
        ceiling: Option<f64>,
        random: &mut Random,
    ) -> bool {
        if !instance.is_metric && ceiling.is_none() {
            while random.chance(0.4) {
                insert_chain(instance, solution, random);
            }
        }
        let vehicle_weight = if random.chance(knob(10, 0.2)) { random.unit() } else { 1.0 };
        let blink = if ceiling.is_none() && random.chance(0.5) { 0.2 } else { knob(11, 0.01) };
        sort_pending(instance, &mut solution.pending, random);
        let mixed = instance.vehicles.iter().any(|vehicle| vehicle.siblings.len() > 1);
        while let Some(stop) = solution.pending.pop() {
            let mut bound = f64::INFINITY;
            if let Some(ceiling) = ceiling {
                bound = ceiling
                    - solution.score.cost
                    - knob(12, 0.0) * self.scale * solution.pending.len() as f64;
                if mixed {
                    bound += solution
                        .touched()
                        .iter()
                        .map(|&slot| solution.possible_saving(instance, slot))
                        .sum::<f64>();
                }
            }
            match self.greedy.place(instance, solution, stop, bound, vehicle_weight, blink, random)
            {
                Some(placement) => drop(placement.apply(instance, solution, stop)),
                None if ceiling.is_some() => return false,
                None => solution.leave_out(instance, stop),
            }
        }
        true
    }

    fn is_acceptable(
        &mut self,
        instance: &Instance,
        solution: &mut Solution,
        ceiling: f64,
    ) -> bool {
        let (recalled, dropped) = solution.recalled_and_dropped();
        recalled.iter().for_each(|&stop| self.grievance[stop as usize] += self.grievance_rate);
        let grievance =
            |stops: &[Node]| stops.iter().map(|&stop| self.grievance[stop as usize]).sum::<f64>();
        let relief = grievance(recalled) - grievance(dropped);
        let served = solution.score_before().missing.cmp(&solution.score.missing);
        if served.is_lt() {
            return false;
        }
        for index in 0..solution.touched().len() {
            solution.refit(instance, solution.touched()[index], &mut self.probe);
        }
        served.is_gt() || solution.score.cost <= ceiling + relief
    }
}

/// Left-out stops near the ruin, and one from anywhere.
fn recall_some(instance: &Instance, solution: &mut Solution, pool: &[Node], random: &mut Random) {
    let most = solution.pending.len() + MOST_RECALLED;
    solution.recall(instance, random.pick(solution.left_out()));
    for &stop in pool {
        if solution.pending.len() < most && solution.is_left_out(stop) {
            solution.recall(instance, stop);
        }
    }
}
