//! The paper's recipe, which turns a benchmark problem into a pharmacy one.

use echoroute_model::{FleetEntry, Problem, Stop, VehicleType, WindowRule};
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

use crate::Error;

/// Capacity as a multiple of the source's, fixed cost, and cost per distance.
const VEHICLE_CLASSES: [[f64; 3]; 4] =
    [[0.25, 60.0, 0.45], [0.5, 120.0, 0.6], [0.8, 180.0, 0.75], [1.2, 240.0, 0.9]];

#[derive(Clone, Copy)]
enum Class {
    FewReturns,
    ManyReturns,
    ReturnsOnly,
}

/// Adds pickups and a mixed fleet to a problem with deliveries only, such as a Cordeau file.
/// Service must then finish inside a window, so a window that is too short is lengthened.
pub fn enrich(source: &Problem, seed: u64) -> Result<Problem, Error> {
    if let Some(fault) = source.faults().first() {
        return Err(Error::new(fault.to_string()));
    }
    if let Some(obstacle) = obstacle(source) {
        return Err(Error::new(format!(
            "The recipe can't be applied to a problem with {obstacle}. \
             Give one with deliveries only, such as a Cordeau file."
        )));
    }
    let mut problem = source.clone();
    problem.name = format!("{} with returns, seed {seed}", source.name).trim_start().to_owned();
    apply(&mut problem, &mut Xoshiro256PlusPlus::seed_from_u64(seed));
    Ok(problem)
}

fn obstacle(source: &Problem) -> Option<&'static str> {
    let any = |test: fn(&Stop) -> bool| source.stops.iter().any(test);
    let obstacles = [
        (source.compartments() > 1, "several compartments"),
        (any(|stop| stop.pickup_in(0) > 0.0), "pickups"),
        (any(|stop| stop.allowed_vehicle_types.is_some()), "limits on vehicle types"),
        (!any(|stop| stop.delivery_in(0) > 0.0), "no deliveries"),
        (source.fleet.is_empty(), "no vehicles"),
    ];
    obstacles.into_iter().find_map(|(applies, obstacle)| applies.then_some(obstacle))
}

pub(super) fn apply(problem: &mut Problem, random: &mut Xoshiro256PlusPlus) {
    add_returns(&mut problem.stops, random);
    problem.window_rule = WindowRule::Finish;
    for stop in &mut problem.stops {
        for window in &mut stop.windows {
            window.closes = window.closes.max(window.opens + stop.service);
        }
    }
    mix_fleet(problem);
}

fn add_returns(stops: &mut [Stop], random: &mut Xoshiro256PlusPlus) {
    let mean = stops.iter().map(|stop| stop.delivery_in(0)).sum::<f64>() / stops.len() as f64;
    let largest_lone_pickup = (0.15 * mean).ceil().clamp(1.0, 3.0) as u32;
    for (class, stop) in classes(stops.len(), random).into_iter().zip(stops) {
        let delivery = stop.delivery_in(0);
        let (delivery, pickup) = match class {
            Class::FewReturns => (delivery, (random.random_range(0.05..0.2) * delivery).ceil()),
            Class::ManyReturns => (delivery, (random.random_range(0.2..0.5) * delivery).ceil()),
            Class::ReturnsOnly => (0.0, f64::from(random.random_range(1..=largest_lone_pickup))),
        };
        (stop.delivery, stop.pickup) = (vec![delivery], vec![pickup]);
    }
}

/// 70%, 20% and 10% of the stops, dealt at random, so that small problems have these shares too.
fn classes(stops: usize, random: &mut Xoshiro256PlusPlus) -> Vec<Class> {
    let share = |share: f64| (share * stops as f64).round() as usize;
    let mut classes = vec![Class::ReturnsOnly; share(0.1)];
    classes.resize(classes.len() + share(0.2), Class::ManyReturns);
    classes.resize(stops, Class::FewReturns);
    for last in (1..stops).rev() {
        classes.swap(last, random.random_range(0..=last as u32) as usize);
    }
    classes
}

/// Where depots differ in their vehicles, each of the source's types gives four.
fn mix_fleet(problem: &mut Problem) {
    let sources = std::mem::take(&mut problem.vehicle_types);
    let id = |source: &str, class: usize| match sources.len() {
        1 => format!("class-{}", class + 1),
        _ => format!("{source}-class-{}", class + 1),
    };
    for source in &sources {
        for (class, [size, fixed_cost, distance_cost]) in VEHICLE_CLASSES.into_iter().enumerate() {
            // In hundredths, as 1.2 × 185 would not come to 222 exactly.
            let capacity = (size * 100.0).round() * source.capacity_in(0) / 100.0;
            let mut kind = VehicleType::new(id(&source.id, class), vec![capacity]);
            (kind.fixed_cost, kind.distance_cost) = (fixed_cost, distance_cost);
            kind.max_duration = source.max_duration;
            problem.vehicle_types.push(kind);
        }
    }
    for entry in std::mem::take(&mut problem.fleet) {
        let of_class =
            |class| FleetEntry::new(&entry.depot, id(&entry.vehicle_type, class), entry.count);
        problem.fleet.extend((0..VEHICLE_CLASSES.len()).map(of_class));
    }
}
