//! When a vehicle should leave, and when it then reaches each stop.

use super::TOLERANCE;
use crate::Window;

/// One visit, as far as time goes.
pub struct Call<'a> {
    /// The drive from the place before.
    pub drive: f64,
    pub service: f64,
    /// When service may start, earliest first.
    pub windows: &'a [Window],
}

pub struct Trip<'a> {
    pub depot_hours: Window,
    pub calls: Vec<Call<'a>>,
    pub drive_home: f64,
}

impl Call<'_> {
    /// When service starts for a vehicle that arrives then; `None` if it is too late.
    pub fn start(&self, arrival: f64) -> Option<f64> {
        let window = self.windows.iter().find(|window| arrival <= window.closes + TOLERANCE)?;
        Some(arrival.max(window.opens))
    }
}

impl Trip<'_> {
    /// The earliest of the departures that give the shortest duty time.
    /// A trip that is late in any case leaves so as to reach its first stop on opening.
    pub fn best_departure(&self) -> f64 {
        let mut best: Option<(f64, f64)> = None;
        for departure in self.candidate_departures() {
            // Leaving later never makes a late trip punctual.
            let Some(back) = self.back_on_time(departure) else { break };
            let duration = back - departure;
            if best.is_none_or(|(_, shortest)| duration < shortest - 1e-9) {
                best = Some((departure, duration));
            }
        }
        best.map_or_else(|| self.departure_for_first_opening(), |(departure, _)| departure)
    }

    /// Duty time changes slope only where an undelayed vehicle meets the edge of a window.
    fn candidate_departures(&self) -> Vec<f64> {
        let opens = self.depot_hours.opens;
        let (mut departures, mut offset) = (vec![opens], 0.0);
        for call in &self.calls {
            offset += call.drive;
            let edges = call.windows.iter().flat_map(|window| [window.opens, window.closes]);
            let meeting = edges.map(|edge| edge - offset);
            departures.extend(meeting.filter(|time| *time > opens && time.is_finite()));
            offset += call.service;
        }
        departures.sort_by(f64::total_cmp);
        departures
    }

    fn back_on_time(&self, departure: f64) -> Option<f64> {
        let mut time = departure;
        for call in &self.calls {
            time = call.start(time + call.drive)? + call.service;
        }
        Some(time + self.drive_home).filter(|back| *back <= self.depot_hours.closes + TOLERANCE)
    }

    fn departure_for_first_opening(&self) -> f64 {
        let opens = self.depot_hours.opens;
        let delayed = |call: &Call| Some(call.start(opens + call.drive)? - call.drive);
        self.calls.first().and_then(delayed).unwrap_or(opens)
    }
}
