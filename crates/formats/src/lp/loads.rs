//! Deliveries flow out of the depots and pickups flow back, sharing each leg's capacity.

use super::arcs::Arcs;
use super::text::{LpText, Term};

pub fn limit(arcs: &Arcs, compartment: usize, text: &mut LpText) {
    let name = compartment + 1;
    // No delivery rides home, and no pickup rides out.
    let flow = |cargo: char, from: usize, to: usize, factor: f64| -> Option<Term> {
        let rides = if cargo == 'd' { to != 0 } else { from != 0 };
        (rides && !arcs.between(from, to).is_empty())
            .then(|| (factor, format!("{cargo}_{name}_{from}_{to}")))
    };
    for (number, stop) in arcs.stops() {
        let handed_over = [stop.delivery_in(compartment), -stop.pickup_in(compartment)];
        for (cargo, amount) in ['d', 'p'].into_iter().zip(handed_over) {
            let balance = (0..=arcs.problem.stops.len()).flat_map(|other| {
                [flow(cargo, other, number, 1.0), flow(cargo, number, other, -1.0)]
            });
            let row = format!("balance_{cargo}_{name}_{number}");
            text.require(&row, balance.flatten().collect(), "=", amount);
        }
    }
    for (from, to) in arcs.legs() {
        let mut terms: Vec<Term> =
            ['d', 'p'].into_iter().filter_map(|cargo| flow(cargo, from, to, 1.0)).collect();
        terms.extend(arcs.terms(from, to, |group, _| -group.kind.capacity_in(compartment)));
        text.require(&format!("capacity_{name}_{from}_{to}"), terms, "<=", 0.0);
    }
}
