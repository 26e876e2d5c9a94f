//! The mean of the best cost so far. Time is logarithmic, as most is gained early.

use super::scale::{Scale, extent};
use super::svg::{COLOURS, MARGIN, Svg, WIDTH};
use super::{Run, Series};
use crate::statistics::mean;

const ACROSS: [f64; 2] = [56.0, WIDTH - 2.0 * MARGIN];
const UPWARDS: [f64; 2] = [220.0, 34.0];
const LEGEND_TOP: f64 = 270.0;
const LEGEND_ROW: f64 = 17.0;
const STEPS: u32 = 80;
/// So that lines differ in print too.
const DASHES: [&str; 5] = ["none", "7 3", "2 2", "9 3 2 3", "4 4"];

pub fn convergence(all: &[Series], measure: &str) -> String {
    let shown = lowest(all);
    let seconds = shown.iter().flat_map(|(_, series)| &series.runs).map(|run| run.record.seconds);
    let (shortest, longest) = extent(seconds).unwrap_or((1.0, 1.0));
    let [shortest, end] = [shortest, longest].map(|seconds| seconds.max(1e-3));
    // The very first plans are so poor that they would flatten all else.
    let start = extent(shown.iter().map(|(_, series)| first_time(series)));
    let start =
        start.map_or(0.0, |(earliest, _)| earliest).clamp(shortest / 100.0, shortest / 10.0);
    let lines: Vec<_> = shown.iter().map(|(_, series)| line(series, start)).collect();
    let (times, costs) =
        (Scale::logarithmic(start, end), Scale::linear(lines.iter().flatten().map(|[_, y]| *y)));

    let mut svg = Svg::default();
    svg.text([MARGIN, 18.0], "start", &format!("{measure}: the mean of the best so far"));
    draw_axes(&mut svg, &times, &costs);
    let place = |&[time, cost]: &[f64; 2]| [times.place(time, ACROSS), costs.place(cost, UPWARDS)];
    let columns = if shown.iter().all(|(_, series)| series.label.len() <= 30) { 2 } else { 1 };
    let legend_place = |entry: usize| {
        let x = MARGIN + (entry % columns) as f64 * WIDTH / 2.0;
        [x, LEGEND_TOP + LEGEND_ROW * (entry / columns) as f64]
    };
    for (entry, ((index, series), line)) in shown.iter().zip(&lines).enumerate() {
        let style =
            format!("stroke-width=\"2\" stroke-dasharray=\"{}\"", DASHES[entry % DASHES.len()]);
        let corners: Vec<_> = line.iter().map(place).collect();
        svg.line(*index, &corners, &style);
        corners.last().into_iter().for_each(|&last| svg.dot(*index, last));
        let [x, y] = legend_place(entry);
        svg.line(*index, &[[x, y - 4.0], [x + 26.0, y - 4.0]], &style);
        svg.text([x + 32.0, y], "start", series.label);
    }
    let mut entries = shown.len();
    if entries < all.len() {
        let remark = format!("The {entries} lowest of {} are shown.", all.len());
        svg.text(legend_place(entries), "start", &remark);
        entries += 1;
    }
    let height = LEGEND_TOP + LEGEND_ROW * entries.div_ceil(columns) as f64;
    svg.finish(&format!("Convergence. {measure}"), height)
}

fn draw_axes(svg: &mut Svg, times: &Scale, costs: &Scale) {
    for (value, label) in &times.marks {
        let x = times.place(*value, ACROSS);
        svg.grid_line(UPWARDS.map(|y| [x, y]));
        svg.text([x, UPWARDS[0] + 14.0], "middle", label);
    }
    for (value, label) in &costs.marks {
        let y = costs.place(*value, UPWARDS);
        svg.grid_line(ACROSS.map(|x| [x, y]));
        svg.text([ACROSS[0] - 6.0, y + 4.0], "end", label);
    }
    svg.text([(ACROSS[0] + ACROSS[1]) / 2.0, UPWARDS[0] + 29.0], "middle", "Seconds");
}

/// As many of the series that end lowest as there are colours, with their places among all.
fn lowest<'a>(all: &'a [Series<'a>]) -> Vec<(usize, &'a Series<'a>)> {
    let result = |series: &Series| mean(series.runs.iter().map(Run::result)).unwrap_or(0.0);
    let mut shown: Vec<_> = all.iter().enumerate().filter(|(_, s)| !s.runs.is_empty()).collect();
    shown.sort_by(|(_, a), (_, b)| result(a).total_cmp(&result(b)));
    shown.truncate(COLOURS.len());
    shown.sort_by_key(|&(index, _)| index);
    shown
}

/// When the last of the runs had a plan.
fn first_time(series: &Series) -> f64 {
    let firsts = series.runs.iter().filter_map(|run| run.record.curve.first());
    firsts.map(|&[time, _]| f64::from(time)).fold(0.0, f64::max)
}

fn line(series: &Series, earliest: f64) -> Vec<[f64; 2]> {
    let from = first_time(series).max(earliest);
    let to = series.runs.iter().map(|run| run.record.seconds).fold(from, f64::max);
    let point = |step: u32| {
        let time = from * libm::pow(to / from, f64::from(step) / f64::from(STEPS));
        let best = |run: &Run| {
            let so_far = run.record.curve.iter().take_while(|point| f64::from(point[0]) <= time);
            let last = so_far.last().filter(|_| step < STEPS);
            run.shown(last.map_or(run.record.cost, |point| point[1].into()))
        };
        Some([time, mean(series.runs.iter().map(best))?])
    };
    (0..=STEPS).filter_map(point).collect()
}
