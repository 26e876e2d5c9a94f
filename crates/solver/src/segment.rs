//! Summaries of a run of visits that join in constant time.

/// Stands for "no limit". It is finite so that an infinite leg is still too late for it.
pub const NO_LIMIT: f64 = 1e30;

/// Leaving at a time `t` no later than `latest`, a run ends at `max(t + work, ready)`.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Timing {
    /// Driving and service, without waiting.
    pub work: f64,
    /// The earliest end.
    pub ready: f64,
    /// The latest start; minus infinity when a window is missed.
    pub latest: f64,
}

impl Timing {
    #[inline]
    pub fn then(self, drive: f64, next: Self) -> Self {
        let arrival = self.ready + drive;
        let latest = lesser(self.latest, next.latest - (self.work + drive));
        Self {
            work: self.work + (drive + next.work),
            ready: greater(arrival + next.work, next.ready),
            latest: if arrival <= next.latest { latest } else { f64::NEG_INFINITY },
        }
    }

    /// The shortest duty time over all departures; infinite when a window is missed.
    #[inline]
    pub fn duration(self) -> f64 {
        greater(self.work, self.ready - self.latest)
    }
}

/// What a run of visits carries in one compartment.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Load {
    pub delivery: f64,
    pub pickup: f64,
    pub peak: f64,
}

impl Load {
    pub fn of_stop(delivery: f64, pickup: f64) -> Self {
        Self { delivery, pickup, peak: delivery.max(pickup) }
    }

    #[inline]
    pub fn then(self, next: Self) -> Self {
        Self {
            delivery: self.delivery + next.delivery,
            pickup: self.pickup + next.pickup,
            peak: greater(self.peak + next.delivery, next.peak + self.pickup),
        }
    }
}

/// The first compartment, and each stop's windows as one. That is exact for most problems;
/// for the others it is a quick first test, and a route's details have the last word.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Segment {
    pub timing: Timing,
    pub load: Load,
}

impl Segment {
    #[inline]
    pub fn then(self, drive: f64, next: Self) -> Self {
        Self { timing: self.timing.then(drive, next.timing), load: self.load.then(next.load) }
    }
}

pub use extremes::{greater, lesser};

/// `f64::max` and `min` without their handling of NaN, which costs several instructions.
#[cfg(not(all(target_arch = "wasm32", target_feature = "simd128")))]
mod extremes {
    #[inline]
    pub fn greater(a: f64, b: f64) -> f64 {
        if a > b { a } else { b }
    }

    #[inline]
    pub fn lesser(a: f64, b: f64) -> f64 {
        if a < b { a } else { b }
    }
}

/// The same results. Browsers compile the plain form to a branch, which often mispredicts.
#[cfg(all(target_arch = "wasm32", target_feature = "simd128"))]
mod extremes {
    use std::arch::wasm32::{f64x2_extract_lane, f64x2_pmax, f64x2_pmin, f64x2_splat};

    #[inline]
    pub fn greater(a: f64, b: f64) -> f64 {
        f64x2_extract_lane::<0>(f64x2_pmax(f64x2_splat(b), f64x2_splat(a)))
    }

    #[inline]
    pub fn lesser(a: f64, b: f64) -> f64 {
        f64x2_extract_lane::<0>(f64x2_pmin(f64x2_splat(b), f64x2_splat(a)))
    }
}
