//! Ranking with ties.

const TIE: f64 = 1e-9;

pub fn are_tied(a: f64, b: f64) -> bool {
    a == b || (a - b).abs() <= TIE * a.abs().min(b.abs())
}

pub struct Ranks {
    /// From 1 for the least value. Tied values share the mean of their places.
    pub of: Vec<f64>,
    /// The sum of t³ − t over the groups of t tied values, by which variances shrink.
    pub ties: f64,
}

impl Ranks {
    pub fn new(values: &[f64]) -> Self {
        let mut order: Vec<usize> = (0..values.len()).collect();
        order.sort_by(|&a, &b| values[a].total_cmp(&values[b]));
        let (mut ranks, mut before) = (Self { of: vec![0.0; values.len()], ties: 0.0 }, 0.0);
        for group in order.chunk_by(|&a, &b| are_tied(values[a], values[b])) {
            let size = group.len() as f64;
            group.iter().for_each(|&index| ranks.of[index] = before + (size + 1.0) / 2.0);
            ranks.ties += size * size * size - size;
            before += size;
        }
        ranks
    }
}
