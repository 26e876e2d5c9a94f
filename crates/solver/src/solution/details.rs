//! A route's segments for further compartments, several windows and limits on vehicle types.

use super::Gap;
use crate::instance::{Node, Particulars, Vehicle};
use crate::segment::{Load, Timing};

#[derive(Debug, Default)]
pub struct Details {
    /// Gap by gap, one load per further compartment.
    head_loads: Vec<Load>,
    tail_loads: Vec<Load>,
    peaks: Vec<f64>,
    heads: Choices,
    /// From the last gap to the first.
    tails: Choices,
    duration: Option<f64>,
    /// Whether some stop refuses each vehicle type; may be short.
    refused: Vec<bool>,
}

impl Details {
    pub fn refresh(&mut self, particulars: &Particulars, gaps: &[Gap]) {
        if particulars.further_compartments > 0 {
            self.refresh_loads(particulars, gaps);
        }
        if particulars.has_several_windows() {
            self.refresh_timings(particulars, gaps);
        }
        if particulars.has_permits() {
            self.refused.clear();
            for permits in gaps.iter().map(|gap| particulars.permits(gap.to)) {
                self.refused.resize(self.refused.len().max(permits.len()), false);
                self.refused
                    .iter_mut()
                    .zip(permits)
                    .for_each(|(refused, permit)| *refused |= !permit);
            }
        }
    }

    /// The shortest duty time, if the problem has several windows anywhere.
    pub fn duration(&self) -> Option<f64> {
        self.duration
    }

    /// The same with a stop inserted, given the drives to it and from it.
    pub fn duration_with(
        &self,
        particulars: &Particulars,
        position: usize,
        stop: Node,
        [drive_in, drive_out]: [f64; 2],
    ) -> Option<f64> {
        self.duration?;
        let tails = self.tails.get(self.tails.ends.len() - 1 - position);
        let mut shortest = f64::INFINITY;
        for head in self.heads.get(position) {
            for &window in particulars.windows(stop) {
                let visited = head.then(drive_in, window);
                for &tail in tails {
                    shortest = shortest.min(visited.then(drive_out, tail).duration());
                }
            }
        }
        Some(shortest)
    }

    pub fn fit(&self, vehicle: &Vehicle) -> bool {
        self.refused.get(vehicle.kind) != Some(&true)
            && self.peaks.iter().zip(&vehicle.further_capacities).all(|(peak, room)| peak <= room)
    }

    pub fn fit_with(
        &self,
        particulars: &Particulars,
        position: usize,
        stop: Node,
        vehicle: &Vehicle,
    ) -> bool {
        let loads = particulars.further_loads(stop);
        let fits = |(compartment, &load): (usize, &Load)| {
            let at = position * loads.len() + compartment;
            let whole = self.head_loads[at].then(load).then(self.tail_loads[at]);
            whole.peak <= vehicle.further_capacities[compartment]
        };
        self.refused.get(vehicle.kind) != Some(&true)
            && particulars.allows(stop, vehicle)
            && loads.iter().enumerate().all(fits)
    }

    /// `clone_from` without allocating.
    pub fn copy_from(&mut self, other: &Self) {
        self.head_loads.clone_from(&other.head_loads);
        self.tail_loads.clone_from(&other.tail_loads);
        self.peaks.clone_from(&other.peaks);
        self.heads.copy_from(&other.heads);
        self.tails.copy_from(&other.tails);
        self.duration = other.duration;
        self.refused.clone_from(&other.refused);
    }

    fn refresh_loads(&mut self, particulars: &Particulars, gaps: &[Gap]) {
        let width = particulars.further_compartments;
        self.head_loads.resize(gaps.len() * width, Load::default());
        self.tail_loads.resize(gaps.len() * width, Load::default());
        self.peaks.clear();
        for compartment in 0..width {
            let load = |place| particulars.further_loads(place)[compartment];
            let (mut head, mut tail) = (Load::default(), Load::default());
            for (index, gap) in gaps.iter().enumerate() {
                head = head.then(load(gap.from));
                self.head_loads[index * width + compartment] = head;
            }
            for (index, gap) in gaps.iter().enumerate().rev() {
                tail = load(gap.to).then(tail);
                self.tail_loads[index * width + compartment] = tail;
            }
            self.peaks.push(head.peak);
        }
    }

    fn refresh_timings(&mut self, particulars: &Particulars, gaps: &[Gap]) {
        let depot = gaps[0].head.timing;
        self.heads.restart(depot);
        for gap in gaps {
            let windows = particulars.windows(gap.to);
            self.heads.extend(windows, |head, window| head.then(gap.leg.duration, window));
        }
        let durations = self.heads.get(gaps.len()).iter().map(|whole| whole.duration());
        self.duration = Some(durations.fold(f64::INFINITY, f64::min));

        self.tails.restart(depot);
        for gap in gaps[1..].iter().rev() {
            let windows = particulars.windows(gap.from);
            self.tails.extend(windows, |tail, window| window.then(gap.leg.duration, tail));
        }
    }
}

/// For each of a series of ever longer runs, the choices of windows that no other choice beats
/// on both earliest end and latest start.
#[derive(Debug, Default)]
struct Choices {
    timings: Vec<Timing>,
    ends: Vec<usize>,
}

impl Choices {
    fn get(&self, run: usize) -> &[Timing] {
        &self.timings[self.first_of(run)..self.ends[run]]
    }

    fn first_of(&self, run: usize) -> usize {
        run.checked_sub(1).map_or(0, |before| self.ends[before])
    }

    fn restart(&mut self, depot: Timing) {
        self.timings.clear();
        self.timings.push(depot);
        self.ends.clear();
        self.ends.push(1);
    }

    /// Adds the run that is one visit longer than the last.
    fn extend(&mut self, windows: &[Timing], join: impl Fn(Timing, Timing) -> Timing) {
        let first = self.timings.len();
        let beats = |a: &Timing, b: &Timing| a.ready <= b.ready && a.latest >= b.latest;
        for shorter in self.first_of(self.ends.len() - 1)..first {
            for &window in windows {
                let joined = join(self.timings[shorter], window);
                let is_beaten = self.timings[first..].iter().any(|kept| beats(kept, &joined));
                if joined.latest == f64::NEG_INFINITY || is_beaten {
                    continue;
                }
                for kept in (first..self.timings.len()).rev() {
                    if beats(&joined, &self.timings[kept]) {
                        self.timings.swap_remove(kept);
                    }
                }
                self.timings.push(joined);
            }
        }
        self.ends.push(self.timings.len());
    }

    fn copy_from(&mut self, other: &Self) {
        self.timings.clone_from(&other.timings);
        self.ends.clone_from(&other.ends);
    }
}
