//! A printable page for each route. It has no scripts and fetches nothing.

use echoroute_model::{Coordinates, Point, Problem, RouteReport, Stop, VisitReport, short_number};

use super::{PlanView, escaped};

const STYLE: &str = include_str!("driver_sheets.css");
const MAP_SIZE: [f64; 2] = [320.0, 220.0];
const MAP_MARGIN: f64 = 16.0;

pub fn html(plan: &PlanView) -> String {
    let pages =
        plan.report.routes.iter().enumerate().map(|(index, route)| page(plan, route, index));
    format!(
        "<!doctype html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n\
         <meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n\
         <title>Driver sheets: {}</title>\n<style>\n{STYLE}</style>\n</head>\n<body>\n{}{}</body>\n</html>\n",
        escaped(&plan.problem.name),
        left_out(plan),
        pages.collect::<String>(),
    )
}

/// For whoever hands out the sheets, and so only on the screen.
fn left_out(plan: &PlanView) -> String {
    let names =
        plan.report.unassigned.iter().take(10).map(|stop| escaped(plan.stop(&stop.id).label()));
    let more = if plan.report.unassigned.len() > 10 { ", …" } else { "" };
    match (plan.report.unassigned.len(), names.collect::<Vec<_>>().join(", ")) {
        (0, _) => String::new(),
        (count, names) => format!(
            "<p class=\"warning left-out\">On no sheet ({count} left out): {names}{more}</p>\n"
        ),
    }
}

fn page(plan: &PlanView, route: &RouteReport, index: usize) -> String {
    let problem = plan.problem;
    let stops: Vec<Stop> = route.stops.iter().map(|visit| plan.stop(&visit.id)).collect();
    let depot = escaped(plan.depot(&route.depot).label());
    let unit = if problem.coordinates == Coordinates::Geographic { " km" } else { "" };
    let facts = [
        ("Depart", problem.time_text(route.depart)),
        ("Back", problem.time_text(route.back)),
        ("On duty", problem.duration_text(route.duration)),
        ("Distance", format!("{}{unit}", short_number((route.distance * 10.0).round() / 10.0))),
        ("Stops", stops.len().to_string()),
    ];
    let facts =
        facts.map(|(name, value)| format!("<div><dt>{name}</dt><dd>{value}</dd></div>")).concat();
    let broken = plan.report.broken_rules.iter().filter(|rule| rule.route == Some(index));
    let warnings: String = broken
        .map(|rule| format!("<p class=\"warning\">{}</p>\n", escaped(&rule.message)))
        .collect();
    let at_depot = |what: &str, time: f64, load: &[f64]| {
        let (time, load) = (problem.time_text(time), amounts(load));
        format!(
            "<tr class=\"depot\"><td></td><td>{what} {depot}</td><td class=\"time\">{time}</td>\
             <td class=\"wide\"></td><td></td><td></td><td class=\"amount wide\">{load}</td><td class=\"wide\"></td></tr>\n"
        )
    };
    let visits = route
        .stops
        .iter()
        .zip(&stops)
        .zip(1..)
        .map(|((visit, stop), order)| row(problem, stop, visit, order));
    format!(
        "<section class=\"sheet\">\n<header><h1>Route {number} <span>{vehicle} from {depot}</span></h1>\
         <p>{name} · {number} of {routes}</p></header>\n<dl>{facts}</dl>\n{warnings}\
         <table>\n<thead><tr><th>#</th><th>Stop</th><th>Time</th><th class=\"wide\">Open</th>\
         <th class=\"amount\">Hand over</th><th class=\"amount\">Collect</th><th class=\"amount wide\">Aboard</th>\
         <th class=\"wide\">Signed</th></tr></thead>\n<tbody>\n{leave}{visits}{back}</tbody>\n</table>\n\
         <div class=\"below\">\n{loading}{map}</div>\n<footer>{travel}</footer>\n</section>\n",
        number = index + 1,
        routes = plan.report.routes.len(),
        vehicle = escaped(&route.vehicle_type),
        name = escaped(&problem.name),
        leave = at_depot("Leave", route.depart, &route.load),
        visits = visits.collect::<String>(),
        back = at_depot("Back at", route.back, route.stops.last().map_or(&[], |visit| &visit.load)),
        loading = loading_list(&stops, &route.load),
        map = map(plan, route, &stops).unwrap_or_default(),
        travel = travel(plan),
    )
}

fn travel(plan: &PlanView) -> String {
    let credit = plan.credit().map(|credit| format!(" · {credit}")).unwrap_or_default();
    format!("Travel: {}{credit}", escaped(&plan.problem.travel_text()))
}

fn row(problem: &Problem, stop: &Stop, visit: &VisitReport, order: usize) -> String {
    let span = |from, to| format!("{}–{}", problem.time_text(from), problem.time_text(to));
    let open =
        stop.windows.iter().map(|window| span(window.opens, window.closes)).collect::<Vec<_>>();
    let id = (!stop.name.is_empty()).then(|| escaped(&stop.id));
    let position = stop
        .position(Coordinates::Geographic)
        .map(|point| format!("{:.5}, {:.5}", point.y, point.x));
    let wait = match problem.time_text(visit.arrival) {
        arrival if arrival == problem.time_text(visit.start) => String::new(),
        arrival => format!("<small>arrive {arrival}, wait</small>"),
    };
    format!(
        "<tr><td class=\"order\">{order}</td><td><b>{}</b><small>{}</small></td><td class=\"time\">{}{wait}</td>\
         <td class=\"time wide\">{}</td><td class=\"amount\"><b>{}</b></td><td class=\"amount\"><b>{}</b></td>\
         <td class=\"amount wide\">{}</td><td class=\"sign wide\"></td></tr>\n",
        escaped(stop.label()),
        id.into_iter().chain(position).collect::<Vec<_>>().join(" · "),
        span(visit.start, visit.leave),
        open.join("<br>"),
        amounts(&stop.delivery),
        amounts(&stop.pickup),
        amounts(&visit.load),
    )
}

/// The last delivery goes in first.
fn loading_list(stops: &[Stop], total: &[f64]) -> String {
    let deliveries = stops
        .iter()
        .enumerate()
        .rev()
        .filter(|(_, stop)| stop.delivery.iter().any(|&amount| amount > 0.0));
    let items = deliveries.map(|(index, stop)| {
        let (order, name, amount) = (index + 1, escaped(stop.label()), amounts(&stop.delivery));
        format!("<li><i>{order}</i><span>{name}</span><b>{amount}</b></li>\n")
    });
    format!(
        "<div class=\"loading\"><h2>Loading list <span>last stop first</span></h2>\n\
         <ul>\n{}</ul>\n<p>Total <b>{}</b></p></div>\n",
        items.collect::<String>(),
        amounts(total)
    )
}

/// One figure for each compartment.
fn amounts(amounts: &[f64]) -> String {
    match amounts.iter().all(|amount| amount.abs() < 1e-9) {
        true => "–".to_owned(),
        false => amounts.iter().map(|&amount| short_number(amount)).collect::<Vec<_>>().join(" / "),
    }
}

fn map(plan: &PlanView, route: &RouteReport, stops: &[Stop]) -> Option<String> {
    let (path, coordinates) = (plan.path(route), plan.problem.coordinates);
    let track = plan.track(route);
    let squeeze = if coordinates == Coordinates::Geographic {
        path.first()?.y.to_radians().cos()
    } else {
        1.0
    };
    let flat = |point: Point| [point.x * squeeze, -point.y];
    let bounds = |axis: usize| {
        let values = track.as_ref().unwrap_or(&path).iter().map(|&point| flat(point)[axis]);
        Some([values.clone().reduce(f64::min)?, values.reduce(f64::max)?])
    };
    let bounds = [bounds(0)?, bounds(1)?];
    let scale = [0, 1].map(|axis| {
        (MAP_SIZE[axis] - 2.0 * MAP_MARGIN) / (bounds[axis][1] - bounds[axis][0]).max(1e-12)
    });
    let place = |point: Point| {
        [0, 1].map(|axis| {
            let middle = (bounds[axis][0] + bounds[axis][1]) / 2.0;
            (MAP_SIZE[axis] / 2.0 + (flat(point)[axis] - middle) * scale[0].min(scale[1])).round()
        })
    };
    let mut spots: Vec<[f64; 2]> = path.iter().map(|&point| place(point)).collect();
    let depot = plan.depot(&route.depot).position(coordinates).map(place);
    let (first, last) = (usize::from(depot.is_some()), spots.len() - usize::from(depot.is_some()));
    spread_out(&mut spots[..last], first);
    let mut line = track.map_or(spots.clone(), |track| track.into_iter().map(place).collect());
    line.dedup();
    let line = line.iter().map(|[x, y]| format!("{x},{y}")).collect::<Vec<_>>().join(" ");
    let depot = depot.map(|[x, y]| {
        format!("<rect x=\"{}\" y=\"{}\" width=\"14\" height=\"14\" rx=\"2\"/>", x - 7.0, y - 7.0)
    });
    let orders = stops.iter().zip(1..).filter(|(stop, _)| stop.position(coordinates).is_some());
    let marks = orders.zip(&spots[first..]).map(|((_, order), [x, y])| {
        format!("<circle cx=\"{x}\" cy=\"{y}\" r=\"7.5\"/><text x=\"{x}\" y=\"{y}\">{order}</text>")
    });
    let ([width, height], marks) = (MAP_SIZE, depot.into_iter().chain(marks).collect::<String>());
    Some(format!(
        "<svg viewBox=\"0 0 {width} {height}\" role=\"img\" aria-label=\"Map of the route\">\
         <polyline points=\"{line}\"/>{marks}</svg>\n"
    ))
}

/// Moves each mark from `first` on to the nearest free spot, so that its number can be read.
fn spread_out(spots: &mut [[f64; 2]], first: usize) {
    const GAP: f64 = 15.0;
    const MOST_THAT_FIT: usize = 120;
    for index in first..spots.len().min(MOST_THAT_FIT) {
        let [x, y] = spots[index];
        let spiral = (0..200).map(f64::from).map(|step| {
            let (radius, angle) = (4.0 * step.sqrt(), 2.4 * step);
            [(x + radius * angle.cos()).round(), (y + radius * angle.sin()).round()]
        });
        let mut inside = spiral.filter(|spot| {
            (0..2).all(|axis| (GAP / 2.0..MAP_SIZE[axis] - GAP / 2.0).contains(&spot[axis]))
        });
        let free = inside.find(|[x, y]| {
            spots[..index].iter().all(|other| (other[0] - x).hypot(other[1] - y) >= GAP)
        });
        spots[index] = free.unwrap_or([x, y]);
    }
}
