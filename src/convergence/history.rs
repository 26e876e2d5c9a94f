//! The course of a search, in bounded memory.

use crate::search::Sample;

const MOST_SAMPLES: usize = 600;

/// Evenly spaced samples from the first to the latest.
#[derive(Clone, Debug, Default)]
pub struct History {
    samples: Vec<Sample>,
    /// How often it has been thinned to every other sample.
    halvings: u32,
    seen: u64,
    /// Whether the last sample is there only until the next comes.
    ends_off_step: bool,
}

impl History {
    pub fn samples(&self) -> &[Sample] {
        &self.samples
    }

    pub fn push(&mut self, sample: Sample) {
        if self.ends_off_step {
            self.samples.pop();
        }
        if self.samples.len() == MOST_SAMPLES {
            self.samples = self.samples.iter().copied().step_by(2).collect();
            self.halvings += 1;
        }
        self.ends_off_step = self.seen.trailing_zeros() < self.halvings;
        self.seen += 1;
        self.samples.push(sample);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_long_run_keeps_its_ends_and_an_even_spread() {
        let mut history = History::default();
        for iterations in 0..=100_001 {
            history.push(Sample { seconds: 0.0, iterations, costs: [0.0; 3] });
            assert!(history.samples().len() <= MOST_SAMPLES);
        }
        let kept: Vec<u32> = history.samples().iter().map(|sample| sample.iterations).collect();
        assert_eq!(kept, (0..100_001).step_by(256).chain([100_001]).collect::<Vec<_>>());
    }
}
