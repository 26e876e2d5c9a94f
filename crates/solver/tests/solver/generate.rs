//! Seeded random problems, from plain to awkward.

use echoroute_model::*;
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

/// Which of the less usual rules a problem has.
#[derive(Clone, Copy, Debug, Default)]
pub struct Features {
    pub compartments: bool,
    pub several_windows: bool,
    /// Asymmetric, with holes and shortcuts.
    pub matrix: bool,
    pub tight_fleet: bool,
    pub priorities: bool,
    pub type_limits: bool,
    pub time_cost: bool,
    pub geographic: bool,
}

impl Features {
    pub fn from_bits(bits: u8) -> Self {
        let has = |bit: u8| bits >> bit & 1 == 1;
        Self {
            compartments: has(0),
            several_windows: has(1),
            matrix: has(2),
            tight_fleet: has(3),
            priorities: has(4),
            type_limits: has(5),
            time_cost: has(6),
            geographic: has(7),
        }
    }
}

struct Dice {
    random: Xoshiro256PlusPlus,
    features: Features,
}

pub fn problem(seed: u64, stops: usize, features: Features) -> Problem {
    let mut dice = Dice { random: Xoshiro256PlusPlus::seed_from_u64(seed), features };
    let mut problem = Problem::new("random", dice.coordinates());
    problem.window_rule = if dice.chance(0.5) { WindowRule::Start } else { WindowRule::Finish };
    problem.travel_margin = if dice.chance(0.2) { 0.15 } else { 0.0 };
    problem.depots = (0..2).map(|index| dice.depot(index)).collect();
    problem.vehicle_types = vec![dice.vehicle_type("van", 1.0), dice.vehicle_type("truck", 2.0)];
    problem.stops = (0..stops).map(|index| dice.stop(index)).collect();
    for depot in &problem.depots {
        for kind in &problem.vehicle_types {
            let count = if features.tight_fleet {
                stops / 20 + usize::from(dice.chance(0.55))
            } else {
                stops
            };
            problem.fleet.push(FleetEntry::new(&depot.id, &kind.id, count as u32));
        }
    }
    problem.matrix = features
        .matrix
        .then(|| Matrix::new(dice.table(stops + 2, 0.25), dice.table(stops + 2, 0.03)));
    problem
}

impl Dice {
    fn chance(&mut self, probability: f64) -> bool {
        self.random.random_bool(probability)
    }

    /// With one decimal, so that sums meet limits exactly now and then.
    fn number(&mut self, least: f64, most: f64) -> f64 {
        (self.random.random_range(least..=most) * 10.0).round() / 10.0
    }

    fn coordinates(&self) -> Coordinates {
        if self.features.geographic { Coordinates::Geographic } else { Coordinates::Planar }
    }

    fn point(&mut self) -> Point {
        let (x, y) = (self.number(0.0, 60.0), self.number(0.0, 60.0));
        if self.features.geographic {
            Point::new(x / 200.0, 45.0 + y / 200.0)
        } else {
            Point::new(x, y)
        }
    }

    fn amounts(&mut self, least: f64, most: f64) -> Vec<f64> {
        let compartments = if self.features.compartments { 3 } else { 1 };
        let amount =
            |index| if index > 0 && self.chance(0.25) { 0.0 } else { self.number(least, most) };
        (0..compartments).map(amount).collect()
    }

    fn depot(&mut self, index: usize) -> Depot {
        let mut depot = Depot::new(format!("d{index}")).at(self.coordinates(), self.point());
        depot.window = self
            .chance(0.7)
            .then(|| Window::new(self.number(0.0, 60.0), self.number(400.0, 600.0)));
        depot
    }

    fn vehicle_type(&mut self, id: &str, size: f64) -> VehicleType {
        let mut kind = VehicleType::new(id, self.amounts(10.0 * size, 18.0 * size));
        kind.fixed_cost = self.number(0.0, 40.0 * size);
        kind.distance_cost = self.number(0.4, 0.9 * size);
        kind.max_duration = self.chance(0.7).then(|| self.number(130.0, 320.0));
        kind.time_cost = if self.features.time_cost { self.number(0.0, 1.0) } else { 0.0 };
        kind
    }

    fn stop(&mut self, index: usize) -> Stop {
        let mut stop = Stop::new(format!("s{index}")).at(self.coordinates(), self.point());
        (stop.delivery, stop.pickup) = (self.amounts(0.0, 9.0), self.amounts(0.0, 8.0));
        stop.service = self.number(0.0, 15.0);
        let (most, longest) = if self.features.several_windows { (3, 70.0) } else { (1, 200.0) };
        for _ in 0..self.random.random_range(0..=most + 1).min(most) {
            let opens = self.number(0.0, 350.0);
            stop.windows.push(Window::new(opens, opens + self.number(5.0, longest)));
        }
        if self.features.priorities {
            stop.priority = self.number(0.0, 0.2);
        }
        if self.features.type_limits && self.chance(0.4) {
            stop.allowed_vehicle_types =
                Some(vec![if self.chance(0.5) { "van" } else { "truck" }.into()]);
        }
        stop
    }

    fn table(&mut self, size: usize, holes: f64) -> Table {
        Table::from_fn(size, |_, _| {
            if self.chance(holes) { f64::INFINITY } else { self.number(1.0, 80.0) }
        })
    }
}
