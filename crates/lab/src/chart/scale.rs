//! From values to positions, with round marks.

pub struct Scale {
    /// Values and their labels.
    pub marks: Vec<(f64, String)>,
    ends: [f64; 2],
    is_logarithmic: bool,
}

impl Scale {
    /// Spans the values, from one round number to another.
    pub fn linear(values: impl Iterator<Item = f64>) -> Self {
        let (least, most) = extent(values).unwrap_or((0.0, 1.0));
        let is_flat = most - least <= 1e-6 * most.abs().max(1e-3);
        let margin = if is_flat { 0.01 * most.abs().max(1.0) } else { 0.0 };
        let (least, most) = (least - margin, most + margin);
        let rough = (most - least) / 6.0;
        let power = libm::exp10(libm::log10(rough).floor());
        let step = power * [1.0, 2.0, 5.0].into_iter().find(|s| s * power >= rough).unwrap_or(10.0);
        // A value a hair beyond a mark must not add another.
        let (first, last) = ((least / step + 1e-3).floor(), (most / step - 1e-3).ceil());
        let values = (0..=(last - first) as u32).map(|mark| (first + f64::from(mark)) * step);
        Self {
            marks: values.map(|value| (value, label(value, step))).collect(),
            ends: [first * step, last * step],
            is_logarithmic: false,
        }
    }

    /// Between two values above 0.
    pub fn logarithmic(least: f64, most: f64) -> Self {
        let [low, high] = [least, most].map(libm::log10);
        let multiples: &[f64] = if high - low > 2.5 { &[1.0] } else { &[1.0, 2.0, 5.0] };
        let powers = (low.floor() as i32..=high.ceil() as i32).map(|n| libm::exp10(n.into()));
        let values = powers.flat_map(|power| multiples.iter().map(move |times| times * power));
        let values = values.filter(|value| (least * 0.999..=most * 1.001).contains(value));
        Self {
            marks: values.map(|value| (value, label(value, value))).collect(),
            ends: [low, high],
            is_logarithmic: true,
        }
    }

    /// Where a value falls between the positions of the two ends.
    pub fn place(&self, value: f64, [start, end]: [f64; 2]) -> f64 {
        let value = if self.is_logarithmic { libm::log10(value) } else { value };
        start + (end - start) * (value - self.ends[0]) / (self.ends[1] - self.ends[0])
    }
}

pub fn extent(values: impl Iterator<Item = f64>) -> Option<(f64, f64)> {
    let finite = values.filter(|value| value.is_finite());
    finite.map(|value| (value, value)).reduce(|a, b| (a.0.min(b.0), a.1.max(b.1)))
}

fn label(value: f64, step: f64) -> String {
    let decimals = (-libm::log10(step * 1.001).floor()).max(0.0) as usize;
    if step >= 1e7 { format!("{value:.2e}") } else { format!("{:.decimals$}", value + 0.0) }
}
