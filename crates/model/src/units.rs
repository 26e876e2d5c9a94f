//! Numbers and times as people read them.

use crate::{Coordinates, Problem};

const MINUTES_A_DAY: i64 = 1440;

/// At most two decimals, or three significant digits below 1, with no trailing zeros.
pub fn short_number(value: f64) -> String {
    let size = value.abs();
    let decimals = if size > 0.0 && size < 1.0 { 2.0 - libm::log10(size).floor() } else { 2.0 };
    let text = format!("{:.*}", (decimals as usize).min(9), value);
    match text.trim_end_matches('0').trim_end_matches('.') {
        "-0" => "0".to_owned(),
        trimmed => trimmed.to_owned(),
    }
}

/// Minutes after midnight as `08:30`, or as `02:00 +1` on the next day.
pub fn clock_time(minutes: f64) -> String {
    let whole = minutes.round() as i64;
    let (day, minute) = (whole.div_euclid(MINUTES_A_DAY), whole.rem_euclid(MINUTES_A_DAY));
    let time = format!("{:02}:{:02}", minute / 60, minute % 60);
    if day == 0 { time } else { format!("{time} {day:+}") }
}

impl Problem {
    /// A moment: a clock time in a geographic problem, a plain number in a planar one.
    pub fn time_text(&self, time: f64) -> String {
        match self.coordinates {
            Coordinates::Geographic => clock_time(time),
            Coordinates::Planar => short_number(time),
        }
    }

    /// A span of time, with its unit when the problem has one.
    pub fn duration_text(&self, duration: f64) -> String {
        let minutes = duration.round() as i64;
        match self.coordinates {
            Coordinates::Planar => short_number(duration),
            Coordinates::Geographic if minutes >= 60 => {
                format!("{} h {:02} min", minutes / 60, minutes % 60)
            }
            Coordinates::Geographic if minutes >= 1 => format!("{minutes} min"),
            Coordinates::Geographic => format!("{} min", short_number(duration)),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_keep_what_matters() {
        let texts = [0.0, 100.0, 12.5, 1.0 / 3.0, 0.001234, -1e-12].map(short_number);
        assert_eq!(texts, ["0", "100", "12.5", "0.333", "0.00123", "0"]);
    }

    #[test]
    fn the_next_day_is_marked() {
        assert_eq!([510.0, 1560.0, 59.6].map(clock_time), ["08:30", "02:00 +1", "01:00"]);
    }
}
