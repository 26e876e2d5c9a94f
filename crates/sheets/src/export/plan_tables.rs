//! A plan as rows: one for each visit, and one for each route.

use echoroute_model::{RouteReport, Stop, VisitReport};

use super::PlanView;
use super::grid::{Grid, Record, Value};
use super::problem_tables::Layout;

pub fn all(plan: &PlanView) -> Vec<Grid> {
    let mut grids = vec![visits(plan), routes(plan)];
    if !plan.report.broken_rules.is_empty() {
        let row = |text: String| Record::default().with("Broken rule", text);
        let rules = plan.report.broken_rules.iter().map(|rule| row(rule.to_string()));
        grids.push(Grid::new("Broken rules", row(String::new()), rules));
    }
    grids
}

pub fn visits(plan: &PlanView) -> Grid {
    let rows = visit_records(plan).map(|(_, record)| record);
    Grid::new(
        "Visits",
        visit_record(Layout::of(plan.problem), &Stop::default(), None, String::new()),
        rows,
    )
}

/// Every visit in order, then every stop left out.
pub fn visit_records<'a>(plan: &'a PlanView) -> impl Iterator<Item = (Stop, Record)> + 'a {
    let layout = Layout::of(plan.problem);
    let served = plan.report.routes.iter().enumerate().flat_map(move |(index, route)| {
        let broken: Vec<_> =
            plan.report.broken_rules.iter().filter(|rule| rule.route == Some(index)).collect();
        route.stops.iter().zip(1..).map(move |(visit, order)| {
            let here = broken
                .iter()
                .filter(|rule| rule.stop.as_ref().map_or(order == 1, |id| *id == visit.id));
            let note = here.map(|rule| rule.message.as_str()).collect::<Vec<_>>().join(" ");
            let stop = plan.stop(&visit.id);
            let record = visit_record(layout, &stop, Some((index + 1, route, order, visit)), note);
            (stop, record)
        })
    });
    served.chain(plan.report.unassigned.iter().map(move |left_out| {
        let stop = plan.stop(&left_out.id);
        let record = visit_record(layout, &stop, None, format!("Left out. {}", left_out.reason));
        (stop, record)
    }))
}

/// `served` has the route's number, the route, the visit's order on it, and the visit.
fn visit_record(
    layout: Layout,
    stop: &Stop,
    served: Option<(usize, &RouteReport, usize, &VisitReport)>,
    note: String,
) -> Record {
    let (route, visit) = (served.map(|served| served.1), served.map(|served| served.3));
    let time = |of: fn(&VisitReport) -> f64| visit.map(|visit| moment(layout, of(visit)));
    let load: Vec<f64> =
        visit.iter().flat_map(|visit| &visit.load).map(|&load| rounded(load)).collect();
    (Record::default().with("Route", served.map(|served| served.0)))
        .with("Vehicle", route.map(|route| route.vehicle_type.as_str()))
        .with("From depot", route.map(|route| route.depot.as_str()))
        .with("Order", served.map(|served| served.2))
        .and(layout.stop(stop))
        .with("Arrive", time(|visit| visit.arrival))
        .with(&layout.in_minutes("Wait"), visit.map(|visit| length(layout, visit.wait)))
        .with("Start", time(|visit| visit.start))
        .with("Leave", time(|visit| visit.leave))
        .with_amounts("Load on leaving", &load, layout.compartments)
        .with("Note", note)
}

fn routes(plan: &PlanView) -> Grid {
    let rows =
        plan.report.routes.iter().zip(1..).map(|(route, number)| route_record(plan, route, number));
    Grid::new("Routes", route_record(plan, &RouteReport::default(), 0), rows)
}

pub fn route_record(plan: &PlanView, route: &RouteReport, number: usize) -> Record {
    let layout = Layout::of(plan.problem);
    let loads = |loads: &[f64]| loads.iter().map(|&load| rounded(load)).collect::<Vec<_>>();
    (Record::default().with("Route", number))
        .with("Vehicle", route.vehicle_type.as_str())
        .with("From depot", route.depot.as_str())
        .with("Visits", route.stops.len())
        .with("Depart", moment(layout, route.depart))
        .with("Back", moment(layout, route.back))
        .with(&layout.in_minutes("Duty"), length(layout, route.duration))
        .with(
            if layout.is_on_the_clock() { "Distance (km)" } else { "Distance" },
            rounded(route.distance),
        )
        .with_amounts("Load at start", &loads(&route.load), layout.compartments)
        .with_amounts("Peak load", &loads(&route.peak_load), layout.compartments)
        .with("Cost", rounded(route.cost))
}

fn moment(layout: Layout, time: f64) -> Value {
    if layout.is_on_the_clock() { Value::Clock(time) } else { rounded(time).into() }
}

fn length(layout: Layout, time: f64) -> f64 {
    if layout.is_on_the_clock() { time.round() } else { rounded(time) }
}

/// Without the dust that sums of decimals leave.
fn rounded(value: f64) -> f64 {
    (value * 1e6).round() / 1e6 + 0.0
}
