//! Picks one of several things with odds in proportion to their weights.

use crate::random::Random;

pub struct Roulette {
    pub weights: Vec<f64>,
}

impl Roulette {
    /// Every weight starts at 1.
    pub fn new(choices: usize) -> Self {
        Self { weights: vec![1.0; choices] }
    }

    pub fn chance_of(&self, choice: usize) -> f64 {
        self.weights[choice] / self.weights.iter().sum::<f64>()
    }

    #[inline]
    pub fn spin(&self, random: &mut Random) -> usize {
        let mut left = random.unit() * self.weights.iter().sum::<f64>();
        let lands = |weight: &f64| {
            left -= weight;
            left < 0.0
        };
        self.weights.iter().position(lands).unwrap_or(0)
    }
}
