//! Tests on ranks, which assume nothing about how costs are distributed. All are two-sided.
//!
//! Values that differ by less than a billionth of their size are tied: one plan can be summed in
//! several orders. No value may be NaN.

mod distributions;
mod friedman;
mod ranks;
mod wilcoxon;

pub use friedman::Friedman;
pub use wilcoxon::{SignedRank, rank_sum};

pub(crate) use ranks::are_tied;

/// The level at which a difference counts as shown.
pub const LEVEL: f64 = 0.05;

/// `None` of no values.
pub fn mean(values: impl IntoIterator<Item = f64>) -> Option<f64> {
    let (sum, count) = values.into_iter().fold((0.0, 0), |(sum, count), x| (sum + x, count + 1));
    (count > 0).then(|| sum / f64::from(count))
}

/// The sample standard deviation, which needs two values.
pub(crate) fn deviation(values: &[f64]) -> Option<f64> {
    let mean = mean(values.iter().copied()).filter(|_| values.len() > 1)?;
    let squares: f64 = values.iter().map(|value| (value - mean) * (value - mean)).sum();
    Some((squares / (values.len() - 1) as f64).sqrt())
}

/// Interpolates between sorted values, of which there must be one.
pub(crate) fn quantile(sorted: &[f64], share: f64) -> f64 {
    let place = share * (sorted.len() - 1) as f64;
    let (below, above) = (sorted[place.floor() as usize], sorted[place.ceil() as usize]);
    below + (above - below) * place.fract()
}

/// Holm's correction of p-values for making several tests at once.
pub fn holm(p_values: &[f64]) -> Vec<f64> {
    let mut order: Vec<usize> = (0..p_values.len()).collect();
    order.sort_by(|&a, &b| p_values[a].total_cmp(&p_values[b]));
    let (mut corrected, mut floor) = (vec![1.0; p_values.len()], 0.0_f64);
    for (smaller, index) in order.into_iter().enumerate() {
        floor = floor.max(p_values[index] * (p_values.len() - smaller) as f64).min(1.0);
        corrected[index] = floor;
    }
    corrected
}
