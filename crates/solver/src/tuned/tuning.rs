//! The default algorithm's parameters, and the sizes that follow from the problem and the limit.

use crate::algorithm::NOMINAL_SLICES_A_SECOND;
use crate::instance::Instance;
use crate::parameters::{Limit, Parameter, Parameters};

pub const PARAMETERS: &[Parameter] = &[
    Parameter::whole("bats", "Bats", 1, 1_000)
        .help("The population of each thread. Chosen to fit the problem and the limit."),
    Parameter::whole("frequency_min", "Lowest frequency", 1, 64)
        .or(2.0)
        .help("The fewest stops that a move sets out to remove."),
    Parameter::whole("frequency_max", "Highest frequency", 1, 64)
        .or(11.0)
        .help("The most stops that a move sets out to remove."),
    Parameter::number("loudness_start", "First loudness", 0.9, 0.0, 100.0)
        .help("The annealing temperature at the start, in costs of a typical leg."),
    Parameter::number("loudness_end", "Last loudness", 0.045, 0.0, 100.0)
        .help("The same at the end."),
    Parameter::number("pulse_rate", "Pulse rate", 4.0, 0.0, 1_000.0).help(
        "Restarts from an elite plan, per bat over the run. Crossover replaces three in four.",
    ),
    Parameter::share("string_removal", "String removal", 1.0)
        .help("Its base weight on the roulette, where each published operator has 0.02."),
    Parameter::share("patience", "Patience", 0.02)
        .help("The share of moves that are finished even when they look hopeless."),
    Parameter::share("discount", "Discounts", 0.15)
        .help("The share of moves in which a new or larger vehicle is priced low."),
    Parameter::share("vehicle_change", "Vehicle changes", 0.13)
        .help("The share of moves that try another vehicle on a route, or open one."),
    Parameter::share("tail_swap", "Tail swaps", 0.2)
        .help("The share of moves in which two routes trade their ends."),
    Parameter::share("exchange", "Exchanges", 0.3).help(
        "The share of quick moves that begin with two routes trading a stretch of any length.",
    ),
    Parameter::share("overload", "Overloading", 0.06)
        .help("The share of routes that may be overloaded early in the search."),
    Parameter::share("crossover", "Crossover", 0.35).help(
        "The most work that goes late in the run on trying one bat's routes in another's plan.",
    ),
    Parameter::share("recombination", "Recombination", 0.3)
        .help("The work spent on set partitioning late in the run, as a share of that on moves."),
    Parameter::share("quick_moves", "Quick moves", 0.99)
        .help("The share of a flight that is made in vector form, where the rules allow it."),
];

/// With less leisure, the other bats' plans are too poor to give the leader anything.
const LEAST_TO_CROSS: f64 = 0.5;

#[derive(Clone, Copy)]
pub struct Tuning {
    pub bats: usize,
    /// How many are worth their time if they can't be crossed after all.
    pub uncrossed_bats: usize,
    /// The share of the work late in the run. 0 where it can't be done, or wouldn't pay.
    pub crossover: f64,
    pub frequency: [usize; 2],
    pub loudness: [f64; 2],
    pub pulse_rate: f64,
    pub string_removal: f64,
    pub patience: f64,
    pub discount: f64,
    pub vehicle_change: f64,
    pub tail_swap: f64,
    pub exchange: f64,
    pub overload: f64,
    pub recombination: f64,
    pub quick_moves: f64,
    /// How many iterations the run is expected to make.
    pub iterations: f64,
    /// The same for each stop. At 1, a run has about 450 moves a stop, or 1,200 quick ones.
    pub budget: f64,
    /// The budget, as far as it makes further bats worth their time.
    leisure: f64,
}

impl Tuning {
    /// Adds the chosen population to the parameters.
    pub fn new(parameters: &mut Parameters, instance: &Instance, limit: Limit) -> Self {
        let iterations = planned_iterations(limit).max(1.0);
        // An iteration makes about so many times fewer moves with these rules.
        let slowness = match (&instance.timetables, &instance.trips) {
            (Some(_), _) => 10.0,
            (None, Some(_)) => 4.0,
            (None, None) if instance.has_optional_stops() => 2.0,
            _ => 1.0,
        };
        let budget = iterations / instance.stops.len().max(1) as f64 / slowness;
        // The luck of a large plan's parts evens out, so there is less to choose between bats.
        let size = if suits_quick_moves(instance) { instance.stops.len().max(200) } else { 200 };
        let leisure = budget * 200.0 / size as f64;
        let may_cross = parameters.value("quick_moves").min(parameters.value("string_removal"))
            > 0.0
            && suits_quick_moves(instance)
            && leisure > LEAST_TO_CROSS;
        let crossover = if may_cross {
            parameters.value("crossover") * (leisure / 4.0).min(1.0).sqrt()
        } else {
            0.0
        };
        let population = |bats: f64| bats.clamp(4.0, 24.0).round();
        let uncrossed = population(0.35 * leisure);
        let chosen = if crossover > 0.0 {
            population((2.0 * leisure).min(3.6 * leisure.sqrt()))
        } else {
            uncrossed
        };
        parameters.or_insert("bats", chosen);
        let value = |name| parameters.value(name);
        Self {
            bats: value("bats") as usize,
            uncrossed_bats: if value("bats") == chosen {
                uncrossed.min(chosen)
            } else {
                value("bats")
            } as usize,
            crossover,
            frequency: [value("frequency_min") as usize, value("frequency_max") as usize],
            loudness: [value("loudness_start"), value("loudness_end")],
            pulse_rate: value("pulse_rate"),
            string_removal: value("string_removal"),
            patience: value("patience"),
            discount: value("discount"),
            vehicle_change: value("vehicle_change"),
            tail_swap: value("tail_swap"),
            exchange: value("exchange"),
            overload: value("overload"),
            recombination: value("recombination"),
            quick_moves: value("quick_moves"),
            leisure,
            iterations,
            budget,
        }
    }

    /// The quick moves cut strings, so they go when string removal does.
    pub fn has_quick_moves(&self, instance: &Instance) -> bool {
        self.quick_moves > 0.0 && self.string_removal > 0.0 && suits_quick_moves(instance)
    }

    /// The velocity of each other bat against the leader's. A short run favours the leader.
    pub fn rival_share(&self) -> f64 {
        let scale = if self.crossover > 0.0 { 12.0 } else { 27.0 };
        (self.leisure * self.leisure / scale).clamp(0.02, 1.0)
    }

    /// Whether more work on one plan is worth more than further bats.
    pub fn is_short_of_time(&self) -> bool {
        self.leisure < 3.0
    }
}

/// Threads meet about 200 times a run, and at least every twentieth of a second.
pub fn iterations_between_meetings(limit: Limit) -> u32 {
    ((planned_iterations(limit) / 200.0) as u32).clamp(1, 15)
}

/// A tiny problem needs every operator more than it needs speed.
fn suits_quick_moves(instance: &Instance) -> bool {
    instance.stops.len() > 30 && instance.fits_columns()
}

fn planned_iterations(limit: Limit) -> f64 {
    match limit {
        Limit::Seconds(seconds) => seconds * NOMINAL_SLICES_A_SECOND,
        Limit::Iterations(count) => count.into(),
    }
}
