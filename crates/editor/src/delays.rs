//! Drives a plan many times with random delays, to see how often each stop is on time.

use std::collections::HashMap;
use std::f64::consts::TAU;

use echoroute_model::{Problem, Report, RouteReport, TOLERANCE, Window};
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

/// How much times vary: each one's standard deviation as a share of its usual length.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Spread {
    pub travel: f64,
    pub service: f64,
}

impl Default for Spread {
    fn default() -> Self {
        Self { travel: 0.25, service: 0.25 }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Punctuality {
    pub stop: String,
    pub route: usize,
    /// The planned start of service.
    pub start: f64,
    /// The share of days on which service is within the stop's hours.
    pub on_time: f64,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Delays {
    /// The least punctual first.
    pub stops: Vec<Punctuality>,
    pub late_stops_a_day: f64,
    /// The share of days with no late stop.
    pub perfect_days: f64,
}

/// A simulation that its caller advances. The same plan and spread always give the same result.
///
/// Each drive and each service takes its usual time, without the travel margin, times a
/// log-normal factor of its own with mean 1. Vehicles leave as planned, wait for the next
/// opening, and serve a stop even when they are late.
pub struct DelayCheck {
    trips: Vec<Trip>,
    travel: Noise,
    service: Noise,
    random: Xoshiro256PlusPlus,
    days: u32,
    perfect_days: u32,
}

struct Trip {
    depart: f64,
    calls: Vec<Call>,
}

struct Call {
    stop: String,
    planned_start: f64,
    drive: f64,
    service: f64,
    windows: Vec<Window>,
    late_days: u32,
}

impl DelayCheck {
    pub const DAYS: u32 = 1000;

    pub fn new(problem: &Problem, report: &Report, spread: Spread) -> Self {
        let stops: HashMap<_, _> = problem.stops.iter().map(|stop| (&stop.id, stop)).collect();
        let trip = |route: &RouteReport| {
            let departures = [route.depart].into_iter().chain(route.stops.iter().map(|v| v.leave));
            let calls = route.stops.iter().zip(departures).filter_map(|(visit, left)| {
                let stop = stops.get(&visit.id)?;
                Some(Call {
                    stop: stop.id.clone(),
                    planned_start: visit.start,
                    drive: (visit.arrival - left) / (1.0 + problem.travel_margin),
                    service: stop.service,
                    windows: problem.start_windows(stop),
                    late_days: 0,
                })
            });
            Trip { depart: route.depart, calls: calls.collect() }
        };
        Self {
            trips: report.routes.iter().map(trip).collect(),
            travel: Noise::new(spread.travel),
            service: Noise::new(spread.service),
            random: Xoshiro256PlusPlus::seed_from_u64(0),
            days: 0,
            perfect_days: 0,
        }
    }

    /// From 0 to 1.
    pub fn progress(&self) -> f64 {
        f64::from(self.days) / f64::from(Self::DAYS)
    }

    /// Drives one more day. Gives the result once all are done.
    pub fn advance(&mut self) -> Option<Delays> {
        if self.days < Self::DAYS {
            self.drive_a_day();
        }
        (self.days == Self::DAYS).then(|| self.result())
    }

    fn drive_a_day(&mut self) {
        let mut is_perfect = true;
        for trip in &mut self.trips {
            let mut time = trip.depart;
            for call in &mut trip.calls {
                let (for_travel, for_service) = two_normals(&mut self.random);
                time += call.drive * self.travel.factor(for_travel);
                match call.windows.iter().find(|window| time <= window.closes + TOLERANCE) {
                    Some(window) => time = time.max(window.opens),
                    None => (call.late_days, is_perfect) = (call.late_days + 1, false),
                }
                time += call.service * self.service.factor(for_service);
            }
        }
        self.days += 1;
        self.perfect_days += u32::from(is_perfect);
    }

    fn result(&self) -> Delays {
        let share = |days: u32| f64::from(days) / f64::from(self.days);
        let calls = (self.trips.iter().enumerate())
            .flat_map(|(route, trip)| trip.calls.iter().map(move |call| (route, call)));
        let mut stops: Vec<_> = (calls.clone())
            .map(|(route, call)| Punctuality {
                stop: call.stop.clone(),
                route,
                start: call.planned_start,
                on_time: share(self.days - call.late_days),
            })
            .collect();
        stops.sort_by(|a, b| a.on_time.total_cmp(&b.on_time));
        let late_stops_a_day = share(calls.map(|(_, call)| call.late_days).sum());
        Delays { stops, late_stops_a_day, perfect_days: share(self.perfect_days) }
    }
}

/// A log-normal factor with mean 1.
struct Noise {
    sigma: f64,
}

impl Noise {
    fn new(deviation: f64) -> Self {
        Self { sigma: libm::log1p(deviation * deviation).sqrt() }
    }

    fn factor(&self, normal: f64) -> f64 {
        libm::exp(self.sigma * (normal - self.sigma / 2.0))
    }
}

/// By the Box–Muller transform.
fn two_normals(random: &mut Xoshiro256PlusPlus) -> (f64, f64) {
    let radius = (-2.0 * libm::log(1.0 - random.random::<f64>())).sqrt();
    let (sin, cos) = libm::sincos(TAU * random.random::<f64>());
    (radius * sin, radius * cos)
}
