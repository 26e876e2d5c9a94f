//! Upper tails, worked out directly so that tiny p-values keep their digits.

use std::f64::consts::{SQRT_2, TAU};

pub fn normal_tail(z: f64) -> f64 {
    libm::erfc(z / SQRT_2) / 2.0
}

/// By the recurrence that adds two degrees of freedom at a time.
pub fn chi_squared_tail(x: f64, degrees: usize) -> f64 {
    if x <= 0.0 {
        return 1.0;
    }
    let half = x / 2.0;
    let step = |degrees: usize| {
        let shape = degrees as f64 / 2.0;
        libm::exp(shape * libm::log(half) - half - libm::lgamma(shape + 1.0))
    };
    let base = if degrees % 2 == 1 { libm::erfc(half.sqrt()) } else { 0.0 };
    (base + (degrees % 2..degrees).step_by(2).map(step).sum::<f64>()).min(1.0)
}

/// The chance that so many standard normal values span more than `range`.
pub fn range_tail(range: f64, count: usize) -> f64 {
    const STEP: f64 = 0.05;
    const MARGIN: f64 = 9.0;
    let others = (count - 1) as f64;
    // The largest is at z, and not all of the others are within the range below it.
    let density = |z: f64| {
        let (below, beyond) = (normal_tail(-z), normal_tail(range - z));
        let some_beyond = -libm::expm1(others * libm::log1p(-(beyond / below).min(1.0)));
        libm::exp(-z * z / 2.0) / TAU.sqrt() * libm::pow(below, others) * some_beyond
    };
    let steps = ((range + 2.0 * MARGIN) / STEP) as usize;
    let sum: f64 = (0..=steps).map(|step| density(step as f64 * STEP - MARGIN)).sum();
    (count as f64 * sum * STEP).min(1.0)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn tabulated_critical_values_give_five_percent() {
        let chi_squared = [(3.841459, 1), (5.991465, 2), (7.814728, 3), (82.528727, 63)];
        let ranges = [(2.771808, 2), (3.314493, 3), (3.857656, 5), (5.011689, 20)];
        let tails = (chi_squared.map(|(x, degrees)| chi_squared_tail(x, degrees)).into_iter())
            .chain(ranges.map(|(range, count)| range_tail(range, count)))
            .chain([normal_tail(1.644854)]);
        tails.for_each(|tail| assert!((tail - 0.05).abs() < 1e-6, "{tail}"));
    }

    #[test]
    fn the_range_of_two_is_a_normal_difference_far_into_the_tail() {
        for range in [0.0, 1.0, 8.0, 20.0] {
            let ratio = range_tail(range, 2) / (2.0 * normal_tail(range / SQRT_2));
            assert!((ratio - 1.0).abs() < 1e-9, "{range}: {ratio}");
        }
    }
}
