//! Box plots: quartiles, whiskers to the last run within 1.5 boxes, and a dot for each run beyond.

use super::scale::Scale;
use super::svg::{MARGIN, Svg, WIDTH};
use super::{Run, Series};
use crate::statistics::quantile;

const ACROSS: [f64; 2] = [2.0 * MARGIN, WIDTH - 2.0 * MARGIN];
const TOP: f64 = 30.0;
const BOX: f64 = 14.0;

pub fn boxes(all: &[Series], measure: &str) -> String {
    let scale = Scale::linear(all.iter().flat_map(|series| &series.runs).map(Run::result));
    let row = if all.len() > 6 { 36.0 } else { 48.0 };
    let bottom = TOP + row * all.len() as f64;
    let mut svg = Svg::default();
    svg.text([MARGIN, 18.0], "start", &format!("{measure}, at the end of each run"));
    for (value, label) in &scale.marks {
        let x = scale.place(*value, ACROSS);
        svg.grid_line([[x, TOP], [x, bottom]]);
        svg.text([x, bottom + 14.0], "middle", label);
    }
    for (index, series) in all.iter().enumerate() {
        let middle = TOP + row * (index as f64 + 0.5) + 6.0;
        let mut places: Vec<f64> =
            series.runs.iter().map(|run| scale.place(run.result(), ACROSS)).collect();
        places.sort_by(f64::total_cmp);
        let remark = if places.is_empty() { ": no complete run" } else { "" };
        svg.text([ACROSS[0] + 4.0, middle - 12.0], "start", &format!("{}{remark}", series.label));
        if !places.is_empty() {
            draw_box(&mut svg, index, &places, middle);
        }
    }
    svg.finish(&format!("Box plots. {measure}"), bottom + 24.0)
}

fn draw_box(svg: &mut Svg, series: usize, sorted: &[f64], y: f64) {
    let [low, median, high] = [0.25, 0.5, 0.75].map(|share| quantile(sorted, share));
    let fences = low - 1.5 * (high - low) - 0.01..=high + 1.5 * (high - low) + 0.01;
    let (inside, outside): (Vec<f64>, Vec<f64>) = sorted.iter().partition(|x| fences.contains(*x));
    for (edge, end) in [(low, inside.first()), (high, inside.last())] {
        let end = end.copied().unwrap_or(edge);
        svg.line(series, &[[edge, y], [end, y], [end, y - 3.0], [end, y + 3.0]], "");
    }
    svg.bar(series, [low, high], y - BOX / 2.0, BOX);
    svg.line(series, &[[median, y - BOX / 2.0], [median, y + BOX / 2.0]], "stroke-width=\"2.5\"");
    outside.into_iter().for_each(|x| svg.dot(series, [x, y]));
}
