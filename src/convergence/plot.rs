//! Draws the convergence chart, legend and all, so that a picture of it stands alone.

use echoroute_model::Point;

use crate::search::Sample;
use crate::ui::{Pen, Size, cost_text, css_value, grouped, round_step};

const SERIES: [&str; 3] = ["Best", "Average", "Worst"];
const TOP: f64 = 38.0;
const BOTTOM: f64 = 26.0;
const RIGHT: f64 = 22.0;

#[derive(PartialEq)]
pub struct Theme {
    pub paper: String,
    grid: String,
    text: String,
    muted: String,
    font: String,
    series: [String; 3],
}

impl Theme {
    pub fn read() -> Self {
        Self {
            paper: css_value("--surface"),
            grid: css_value("--line"),
            text: css_value("--text"),
            muted: css_value("--text-muted"),
            font: css_value("--font"),
            series: ["--chart-best", "--chart-average", "--chart-worst"].map(css_value),
        }
    }
}

/// A range of values laid along a range of pixels.
struct Axis {
    values: (f64, f64),
    pixels: (f64, f64),
    step: f64,
}

impl Axis {
    fn new(values: (f64, f64), pixels: (f64, f64), pixels_a_tick: f64) -> Self {
        let ticks = ((pixels.1 - pixels.0).abs() / pixels_a_tick).max(2.5);
        Self { values, pixels, step: round_step((values.1 - values.0) / ticks) }
    }

    fn pixel(&self, value: f64) -> f64 {
        let share = (value - self.values.0) / (self.values.1 - self.values.0);
        self.pixels.0 + share * (self.pixels.1 - self.pixels.0)
    }

    fn ticks(&self) -> impl Iterator<Item = (f64, String)> {
        let decimals = (-self.step.log10().floor()).max(0.0) as usize;
        let (first, last) =
            ((self.values.0 / self.step).ceil(), (self.values.1 / self.step).floor());
        (first as i64..=last as i64).map(move |tick| {
            let value = tick as f64 * self.step;
            (self.pixel(value).round() + 0.5, grouped(value, decimals))
        })
    }
}

/// The legend gives the values at `pointer`, in pixels from the left, or else the latest.
pub fn plot(pen: &Pen, size: Size, theme: &Theme, samples: &[Sample], pointer: Option<f64>) {
    let Some(last) = samples.last() else { return };
    pen.set_font(&format!("11px {}", theme.font));
    pen.set_text_baseline("middle");
    let up = Axis::new(cost_range(samples), (size.height - BOTTOM, TOP), 24.0);
    let left = 22.0 + up.ticks().map(|(_, text)| pen.width_of(&text)).fold(0.0, f64::max);
    let across = Axis::new((0.0, last.seconds.max(0.01)), (left, size.width - RIGHT), 70.0);
    grid(pen, theme, &across, &up);

    let point = |sample: &Sample, series: usize| {
        Point::new(across.pixel(sample.seconds), up.pixel(sample.costs[series]))
    };
    let gap = |sample: &Sample, x: f64| (across.pixel(sample.seconds) - x).abs();
    let pointed =
        pointer.and_then(|x| samples.iter().min_by(|a, b| gap(a, x).total_cmp(&gap(b, x))));
    if let Some(sample) = pointed {
        let x = across.pixel(sample.seconds);
        pen.stroke_with(&theme.muted, 1.0);
        pen.path([Point::new(x, up.pixels.0), Point::new(x, up.pixels.1)]).stroke();
    }
    let shown = pointed.unwrap_or(last);
    pen.save();
    pen.begin_path();
    pen.rect(0.0, TOP - 4.0, size.width, size.height);
    pen.clip();
    pen.set_line_join("round");
    for (series, colour) in theme.series.iter().enumerate().rev() {
        pen.stroke_with(colour, if series == 0 { 2.0 } else { 1.25 });
        pen.path(samples.iter().map(|sample| point(sample, series))).stroke();
        pen.set_fill_style_str(colour);
        pen.circle(point(shown, series), 3.0).fill();
    }
    pen.restore();
    legend(pen, size, theme, shown);
}

/// The first plans can be so dear that the rest of the curve would lie flat, so they may run off
/// the top.
fn cost_range(samples: &[Sample]) -> (f64, f64) {
    let highest =
        |samples: &[Sample]| samples.iter().map(|sample| sample.costs[2]).fold(0.0, f64::max);
    let low = samples.iter().map(|sample| sample.costs[0]).fold(f64::INFINITY, f64::min);
    let first_steps = samples.iter().take_while(|sample| sample.iterations == 0).count();
    let settled = &samples[first_steps.max(samples.len() / 20).min(samples.len() - 1)..];
    let reach = ((highest(settled) - low) * 1.5).max(low * 0.02);
    let high = highest(samples).min(low + reach);
    let margin = ((high - low) * 0.06).max(high * 0.001);
    if margin > 0.0 { (low - margin, high + margin) } else { (0.0, 1.0) }
}

fn grid(pen: &Pen, theme: &Theme, across: &Axis, up: &Axis) {
    let ((left, right), bottom) = (across.pixels, up.pixels.0.round() + 0.5);
    pen.stroke_with(&theme.grid, 1.0);
    pen.set_fill_style_str(&theme.muted);
    pen.set_text_align("right");
    for (y, text) in up.ticks() {
        pen.path([Point::new(left, y), Point::new(right, y)]).stroke();
        pen.text(&text, Point::new(left - 8.0, y));
    }
    pen.path([Point::new(left, bottom), Point::new(right, bottom)]).stroke();
    pen.set_text_align("center");
    for (x, text) in across.ticks() {
        pen.path([Point::new(x, bottom), Point::new(x, bottom + 4.0)]).stroke();
        pen.text(&format!("{text} s"), Point::new(x, bottom + 14.0));
    }
}

fn legend(pen: &Pen, size: Size, theme: &Theme, sample: &Sample) {
    let (y, is_roomy) = (16.0, size.width > 620.0);
    let mut x = 14.0;
    let write = |x: &mut f64, text: &str, colour: &str, gap: f64| {
        pen.set_fill_style_str(colour);
        pen.text(text, Point::new(*x, y));
        *x += pen.width_of(text) + gap;
    };
    pen.set_text_align("left");
    if is_roomy {
        write(&mut x, "Cost in the population", &theme.muted, 16.0);
    }
    for (series, name) in SERIES.into_iter().enumerate() {
        pen.set_fill_style_str(&theme.series[series]);
        pen.fill_rect(x, y - 2.0, 10.0, 3.0);
        x += 14.0;
        write(&mut x, name, &theme.muted, 4.0);
        write(
            &mut x,
            &cost_text(sample.costs[series]),
            &theme.text,
            if is_roomy { 16.0 } else { 9.0 },
        );
    }
    let moment =
        format!("{:.1} s · iteration {}", sample.seconds, grouped(sample.iterations.into(), 0));
    pen.set_text_align("right");
    pen.set_fill_style_str(&theme.muted);
    pen.text(&moment, Point::new(size.width - RIGHT, if is_roomy { y } else { y + 15.0 }));
}
