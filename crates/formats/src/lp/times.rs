//! Windows, depot hours and duty time. At stop `j` service starts at `s_j`, and its vehicle left
//! the depot at `l_j` or later.

use echoroute_model::{Stop, Window};

use super::arcs::{Arc, Arcs};
use super::text::{LpText, Term};

/// Returns the terms that duty time adds to the cost.
pub fn schedule(arcs: &Arcs, text: &mut LpText) -> Vec<Term> {
    let horizon = horizon(arcs);
    let mut costs = Vec::new();
    for (number, stop) in arcs.stops() {
        keep_to_windows(&arcs.problem.start_windows(stop), number, horizon, text);
        leave_depot(arcs, number, text);
        come_back(arcs, number, stop, horizon, text);
        costs.extend(pay_for_duty(arcs, number, stop, horizon, text));
    }
    for (from, to) in arcs.legs().filter(|&(from, to)| from != 0 && to != 0) {
        let service = arcs.problem.stops[from - 1].service;
        let mut drive = vec![start(from, 1.0), start(to, -1.0)];
        drive.extend(arcs.terms(from, to, |_, arc| horizon + service + arc.duration));
        text.require(&format!("drive_{from}_{to}"), drive, "<=", horizon);
        let mut carry = vec![left(to, 1.0), left(from, -1.0)];
        carry.extend(arcs.terms(from, to, |_, _| horizon));
        text.require(&format!("carry_{from}_{to}"), carry, "<=", horizon);
    }
    costs
}

fn start(stop: usize, factor: f64) -> Term {
    (factor, format!("s_{stop}"))
}

fn left(stop: usize, factor: f64) -> Term {
    (factor, format!("l_{stop}"))
}

/// Every route can be back by then at no loss, as nothing waits after the last opening.
fn horizon(arcs: &Arcs) -> f64 {
    let windows = arcs.problem.stops.iter().flat_map(|stop| &stop.windows);
    let hours = windows.chain(arcs.groups.iter().map(|group| &group.hours));
    let last_opening = hours.map(|window| window.opens).fold(0.0, f64::max);
    let longest_drive = |to| arcs.reaching(to).map(|arc| arc.duration).fold(0.0, f64::max);
    let work: f64 = arcs.stops().map(|(number, stop)| longest_drive(number) + stop.service).sum();
    last_opening + work + longest_drive(0)
}

fn keep_to_windows(windows: &[Window], stop: usize, horizon: f64, text: &mut LpText) {
    let closes = |window: &Window| window.closes.min(horizon).max(window.opens);
    if let [only] = windows {
        return text.bound(&start(stop, 1.0).1, only.opens, closes(only));
    }
    let choices = |factor: &dyn Fn(&Window) -> f64| -> Vec<Term> {
        (1..)
            .zip(windows)
            .map(|(index, each)| (factor(each), format!("y_{stop}_{index}")))
            .collect()
    };
    choices(&|_| 1.0).iter().for_each(|(_, variable)| text.binary(variable));
    text.require(&format!("window_{stop}"), choices(&|_| 1.0), "=", 1.0);
    let against_start = |edges: Vec<Term>| [vec![start(stop, -1.0)], edges].concat();
    text.require(&format!("opens_{stop}"), against_start(choices(&|each| each.opens)), "<=", 0.0);
    text.require(&format!("closes_{stop}"), against_start(choices(&closes)), ">=", 0.0);
}

fn leave_depot(arcs: &Arcs, stop: usize, text: &mut LpText) {
    let mut first = vec![start(stop, -1.0)];
    first.extend(arcs.terms(0, stop, |group, arc| group.hours.opens + arc.duration));
    text.require(&format!("first_{stop}"), first, "<=", 0.0);
    let mut leave = vec![left(stop, 1.0), start(stop, -1.0)];
    leave.extend(arcs.terms(0, stop, |_, arc| arc.duration));
    text.require(&format!("leave_{stop}"), leave, "<=", 0.0);
}

fn come_back(arcs: &Arcs, number: usize, stop: &Stop, horizon: f64, text: &mut LpText) {
    let factor = |arc: &Arc, limit: f64| stop.service + arc.duration + horizon - limit.min(horizon);
    let mut back = vec![start(number, 1.0)];
    back.extend(arcs.terms(number, 0, |group, arc| factor(arc, group.hours.closes)));
    text.require(&format!("back_{number}"), back, "<=", horizon);
    let mut duty = vec![start(number, 1.0), left(number, -1.0)];
    duty.extend(
        arcs.terms(number, 0, |group, arc| factor(arc, group.kind.max_duration.unwrap_or(horizon))),
    );
    text.require(&format!("duty_{number}"), duty, "<=", horizon);
}

/// `w_k_j` is the duty time of the vehicle of group `k` whose last stop is `j`.
fn pay_for_duty(
    arcs: &Arcs,
    number: usize,
    stop: &Stop,
    horizon: f64,
    text: &mut LpText,
) -> Vec<Term> {
    let mut costs = Vec::new();
    for arc in arcs.between(number, 0) {
        let (price, group) = (arcs.groups[arc.group].kind.time_cost, arc.group + 1);
        if price > 0.0 {
            let duty = format!("w_{group}_{number}");
            let home = (horizon + stop.service + arc.duration, arc.variable.clone());
            let terms = vec![start(number, 1.0), left(number, -1.0), home, (-1.0, duty.clone())];
            text.require(&format!("paid_{group}_{number}"), terms, "<=", horizon);
            costs.push((price, duty));
        }
    }
    costs
}
