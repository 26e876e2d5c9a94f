//! A workbook to fill in: a small example, and a sheet that explains it.

use echoroute_formats::Finding;
use echoroute_model::{Coordinates, Depot, FleetEntry, Point, Problem, Stop, VehicleType, Window};

use super::grid::{self, Grid};
use super::problem_tables;

const HELP: [[&str; 3]; 14] = [
    [
        "All",
        "",
        "Replace the example rows with your own. Only positions and capacities are required.",
    ],
    ["Stops", "Id", "Any text, different for each stop."],
    ["Stops", "Latitude, Longitude", "In degrees. Addresses need geocoding first."],
    [
        "Stops",
        "Delivery, Pickup",
        "In any unit, the same as Capacity. For compartments, use Delivery 1, Delivery 2, Capacity 1 and so on.",
    ],
    ["Stops", "Service (min)", "How long the visit takes."],
    [
        "Stops",
        "Opening hours",
        "08:30-12:30; 14:00-19:00. Blank means always open. 22:00-02:00 ends on the next day.",
    ],
    ["Stops", "Priority", "When the fleet is short, stops with higher numbers are served first."],
    [
        "Stops",
        "Vehicle types",
        "The types that may serve the stop, with semicolons between. Blank means any.",
    ],
    ["Depots", "Opening hours", "Vehicles leave and return within them."],
    ["Fleet", "Depot", "A depot's id. Blank means that every depot has these vehicles."],
    ["Fleet", "Fixed cost", "For each vehicle that is used."],
    ["Fleet", "Cost per hour", "For each hour from leaving the depot to coming back."],
    [
        "Fleet",
        "Max duration (min)",
        "The longest time from leaving the depot to coming back. Blank means no limit.",
    ],
    ["Settings", "", "This sheet may be deleted."],
];

/// The bytes of an XLSX workbook with Stops, Depots and Fleet sheets.
pub fn template() -> Result<Vec<u8>, Finding> {
    let mut grids = problem_tables::workbook(&example())?;
    grids.push(Grid {
        name: "Help",
        header: ["Sheet", "Column", "Meaning"].map(String::from).into(),
        rows: HELP.map(|row| row.map(Into::into).into()).into(),
    });
    grid::xlsx(&grids)
}

fn example() -> Problem {
    let coordinates = Coordinates::Geographic;
    let hours = |opens: f64, closes: f64| Window::new(opens * 60.0, closes * 60.0);
    let mut problem = Problem::new("", coordinates);
    let mut depot = Depot::new("north").at(coordinates, Point::new(0.7012, 47.4291));
    (depot.name, depot.window) = ("North warehouse".into(), Some(hours(7.0, 19.0)));
    problem.depots.push(depot);
    for (id, name, lat, lon, delivery, pickup, windows) in [
        (
            "001",
            "Market Pharmacy",
            47.3936,
            0.6848,
            12.0,
            2.0,
            vec![hours(8.5, 12.5), hours(14.0, 19.0)],
        ),
        ("002", "Station Pharmacy", 47.3889, 0.6942, 7.5, 0.0, vec![hours(9.0, 11.0)]),
        ("003", "Hospital Pharmacy", 47.3871, 0.6689, 30.0, 6.0, Vec::new()),
    ] {
        let mut stop = Stop::new(id).at(coordinates, Point::new(lon, lat));
        (stop.name, stop.service, stop.windows) = (name.into(), 5.0, windows);
        (stop.delivery, stop.pickup) = (vec![delivery], vec![pickup]);
        problem.stops.push(stop);
    }
    problem.stops[1].allowed_vehicle_types = Some(vec!["van".into()]);
    problem.stops[2].priority = 1.0;
    for (id, count, capacity, fixed_cost, distance_cost) in
        [("van", 2, 60.0, 60.0, 0.45), ("truck", 1, 200.0, 120.0, 0.75)]
    {
        let mut kind = VehicleType::new(id, vec![capacity]);
        (kind.fixed_cost, kind.distance_cost) = (fixed_cost, distance_cost);
        (kind.time_cost, kind.max_duration) = (0.5, Some(480.0));
        problem.vehicle_types.push(kind);
        problem.fleet.push(FleetEntry::new("north", id, count));
    }
    problem
}
