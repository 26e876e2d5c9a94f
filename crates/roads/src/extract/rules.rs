//! What a way's or a node's tags mean for a car or a small van.

use crate::map::LOWEST_RANK;
use crate::pbf::Tags;

/// The most specific first.
const ACCESS: [&str; 4] = ["motorcar", "motor_vehicle", "vehicle", "access"];
/// In metres and tonnes.
const VEHICLE: [(&str, f64); 3] = [("maxheight", 2.0), ("maxwidth", 1.9), ("maxweight", 2.0)];
/// The share of a speed limit that traffic keeps up.
const FLOW: f64 = 0.8;
const FERRY_SPEED: f64 = 12.0;
const KM_A_MILE: f64 = 1.609_344;

/// How a way is driven.
#[derive(Clone, Copy)]
pub struct Driving {
    /// Forward and backward, in km/h; `None` where closed.
    pub speeds: [Option<f64>; 2],
    /// For the whole of a crossing whose timetable gives it.
    pub seconds: Option<f64>,
    pub rank: u32,
    pub is_limited: bool,
    pub is_shunned: bool,
    pub is_ferry: bool,
}

#[derive(Clone, Copy, Default, PartialEq, PartialOrd)]
pub enum Access {
    #[default]
    Open,
    /// Only for reaching a place behind it.
    Limited,
    Closed,
}

/// What a node does to those who drive through it.
#[derive(Clone, Copy, Default)]
pub struct Passage {
    pub access: Access,
    /// Forward and backward along its way.
    pub seconds: [u8; 2],
}

/// `None` for a way that can't be driven in either direction.
pub fn driving(tags: Tags) -> Option<Driving> {
    let is_ferry = tags.is("route", &["ferry", "shuttle_train"]);
    let highway = tags.get("highway").or(is_ferry.then_some("ferry"))?;
    let stated = access(tags);
    let (rank, usual_speed) = match class(highway) {
        Some(class) => class,
        None if stated? != Access::Open => return None,
        None if is_ferry => (LOWEST_RANK, FERRY_SPEED),
        // Bare `access=yes` on a footway is no word about cars.
        None if highway == "track" || tags.first(&ACCESS[..3]).is_some() => (LOWEST_RANK, 10.0),
        None => return None,
    };
    let is_private_drive = highway == "service" && tags.first(&ACCESS) == Some("private");
    if is_private_drive || is_blocked(tags) || is_too_tight(tags) {
        return None;
    }
    let directions = directions(tags, highway);
    let speeds = [0, 1].map(|side| {
        let own = tags.first(&ACCESS_BY_SIDE[side]).map(access_of).or(stated);
        let flowing = speed_limit(tags, side).map_or(usual_speed, |limit| limit * FLOW);
        (directions[side] && own != Some(Access::Closed)).then(|| flowing.min(surface_speed(tags)))
    });
    let is_narrow =
        tags.is("lanes", &["1"]) || tags.get("width").and_then(size).is_some_and(|m| m <= 3.0);
    let is_yard = tags.is("service", &["alley", "driveway", "parking_aisle", "drive-through"]);
    speeds.iter().any(Option::is_some).then(|| Driving {
        speeds,
        seconds: tags.get("duration").filter(|_| is_ferry).and_then(clock_seconds),
        rank,
        is_limited: stated == Some(Access::Limited),
        is_shunned: is_yard || (is_narrow && directions == [true; 2]),
        is_ferry,
    })
}

const ACCESS_BY_SIDE: [[&str; 4]; 2] = [
    ["motorcar:forward", "motor_vehicle:forward", "vehicle:forward", "access:forward"],
    ["motorcar:backward", "motor_vehicle:backward", "vehicle:backward", "access:backward"],
];

/// The rank, and the speed where no limit is posted.
fn class(highway: &str) -> Option<(u32, f64)> {
    Some(match highway {
        "motorway" => (0, 90.0),
        "trunk" => (0, 80.0),
        "motorway_link" | "trunk_link" => (1, 45.0),
        "primary" => (1, 60.0),
        "secondary" => (1, 55.0),
        "tertiary" => (2, 40.0),
        "primary_link" | "secondary_link" | "tertiary_link" => (2, 25.0),
        "unclassified" | "residential" | "road" => (3, 25.0),
        "living_street" => (3, 10.0),
        "service" => (LOWEST_RANK, 15.0),
        _ => return None,
    })
}

fn access(tags: Tags) -> Option<Access> {
    tags.first(&ACCESS).map(access_of)
}

/// Of a list such as `agricultural;delivery`, the entry that allows most counts.
fn access_of(value: &str) -> Access {
    let each = value.split(';').map(|entry| match entry.trim() {
        "yes" | "permissive" | "designated" | "public" | "motorcar" | "motor_vehicle" => {
            Access::Open
        }
        "destination" | "delivery" | "customers" | "private" | "permit" | "residents"
        | "unknown" | "discouraged" => Access::Limited,
        _ => Access::Closed,
    });
    each.fold(Access::Closed, |best, entry| if entry < best { entry } else { best })
}

fn is_blocked(tags: Tags) -> bool {
    tags.is("highway", &["construction", "proposed", "steps", "abandoned", "razed", "raceway"])
        || tags.is("area", &["yes"])
        || tags.is("oneway", &["reversible"])
        || tags.is("service", &["emergency_access"])
        || tags.is("smoothness", &["impassable"])
        || tags.is("impassable", &["yes"])
}

fn is_too_tight(tags: Tags) -> bool {
    VEHICLE.iter().any(|&(key, ours)| tags.get(key).and_then(size).is_some_and(|most| most < ours))
}

/// Whether traffic runs forward, and backward.
fn directions(tags: Tags, highway: &str) -> [bool; 2] {
    let is_implied = highway == "motorway" || tags.is("junction", &["roundabout", "circular"]);
    match tags.first(&["oneway:motorcar", "oneway:motor_vehicle", "oneway:vehicle", "oneway"]) {
        Some("yes" | "true" | "1") => [true, false],
        Some("-1" | "reverse") => [false, true],
        Some("no" | "false" | "0") => [true, true],
        _ => [true, !is_implied],
    }
}

fn speed_limit(tags: Tags, side: usize) -> Option<f64> {
    let own = ["maxspeed:forward", "maxspeed:backward"][side];
    let keys = ["maxspeed:advisory", own, "maxspeed", "maxspeed:type", "source:maxspeed"];
    keys.into_iter().find_map(|key| speed(tags.get(key)?))
}

/// `50`, `30 mph`, `FR:urban` or `DE:zone30`, in km/h.
fn speed(text: &str) -> Option<f64> {
    let kind = text.rsplit(':').next()?.trim_start_matches("zone");
    let speed = match (kind, leading_number(kind)) {
        (_, Some((miles, unit))) if unit.starts_with("mph") => miles * KM_A_MILE,
        (_, Some((km, _))) => km,
        ("walk" | "living_street", _) => 10.0,
        ("urban", _) => 50.0,
        ("rural" | "nsl_single", _) => 90.0,
        ("trunk" | "nsl_dual", _) => 110.0,
        ("motorway" | "none", _) => 130.0,
        _ => return None,
    };
    (speed >= 1.0).then_some(speed.min(140.0))
}

fn surface_speed(tags: Tags) -> f64 {
    let surface = match tags.get("surface").unwrap_or_default() {
        "unpaved" | "gravel" | "ground" | "dirt" | "grass" | "sett" | "pebblestone" => 40.0,
        "cobblestone" | "unhewn_cobblestone" => 30.0,
        "earth" | "sand" | "mud" => 15.0,
        _ => f64::INFINITY,
    };
    surface.min(match tags.get("smoothness").unwrap_or_default() {
        "bad" => 40.0,
        "very_bad" => 20.0,
        "horrible" | "very_horrible" => 10.0,
        _ => f64::INFINITY,
    })
}

/// `3.5`, `3,5 m`, `6'6"` or `1500 kg`, in metres or tonnes.
fn size(text: &str) -> Option<f64> {
    let (number, unit) = leading_number(text)?;
    Some(match (unit, unit.strip_prefix('\'')) {
        (_, Some(rest)) => 0.0254 * (12.0 * number + leading_number(rest).unwrap_or_default().0),
        ("ft", _) => 0.3048 * number,
        ("kg", _) => number / 1000.0,
        ("lbs", _) => number / 2204.6,
        _ => number,
    })
}

fn leading_number(text: &str) -> Option<(f64, &str)> {
    let text = text.trim();
    let rest = text.trim_start_matches(|c: char| c.is_ascii_digit() || c == '.' || c == ',');
    let number = text[..text.len() - rest.len()].replace(',', ".").parse().ok()?;
    Some((number, rest.trim()))
}

/// `mm`, `hh:mm` or `hh:mm:ss`.
fn clock_seconds(text: &str) -> Option<f64> {
    let parts: Option<Vec<u16>> = text.split(':').map(|part| part.trim().parse().ok()).collect();
    let sum = parts.as_ref()?.iter().take(3).fold(0.0, |sum, &part| 60.0 * sum + f64::from(part));
    Some(if parts?.len() < 3 { 60.0 * sum } else { sum }).filter(|&seconds| seconds > 0.0)
}

pub fn passage(tags: Tags) -> Passage {
    let (by_nature, wait) = match tags.get("barrier") {
        Some("gate" | "lift_gate" | "swing_gate" | "sliding_gate") => (Access::Open, 45),
        Some("toll_booth" | "border_control") => (Access::Open, 15),
        Some("bollard") if tags.is("bollard", &["rising"]) => (Access::Limited, 15),
        Some("kerb") if !tags.is("kerb", &["raised"]) => (Access::Open, 0),
        None | Some("no" | "entrance" | "cattle_grid" | "height_restrictor" | "sally_port") => {
            (Access::Open, 0)
        }
        Some(_) => (Access::Closed, 0),
    };
    let unstated = if tags.is("locked", &["yes"]) { Access::Closed } else { by_nature };
    let halt = match tags.get("highway") {
        Some("traffic_signals") => 3,
        Some("stop") => 2,
        _ => 0,
    };
    let facing = tags.first(&["traffic_signals:direction", "direction"]);
    Passage {
        access: if is_too_tight(tags) { Access::Closed } else { access(tags).unwrap_or(unstated) },
        seconds: ["backward", "forward"].map(|away| wait + halt * u8::from(facing != Some(away))),
    }
}
