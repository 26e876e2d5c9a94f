//! Solomon's files: a name, the vehicles, then a row for the depot and for each customer.

use echoroute_model::{Coordinates, Depot, Point, Problem, Stop, VehicleType, Window};

use crate::benchmark::Benchmark;
use crate::rows::{Row, rows};
use crate::{Finding, Findings};

const COLUMNS: [&str; 7] = ["number", "x", "y", "demand", "ready time", "due date", "service time"];

pub fn read(text: &str, findings: &mut Findings) -> Result<Problem, Finding> {
    let is_heading = |row: &Row| {
        let start = row.text.chars().take(7).collect::<String>().to_uppercase();
        ["VEHICLE", "NUMBER", "CUST"].iter().any(|word| start.starts_with(word))
    };
    let mut rows = rows(text)
        .skip_while(|row| !row.text.eq_ignore_ascii_case("VEHICLE"))
        .filter(|row| !is_heading(row));
    let (Some(fleet), Some(first)) = (rows.next(), rows.clone().next()) else {
        let remedy = "A Solomon file gives its vehicles, then the depot, then the customers.";
        return Err(Finding::error("The file ends before its depot.", remedy));
    };
    let [vehicles, capacity] = fleet.exactly(["number of vehicles", "capacity"])?;
    let vehicles = fleet.count(vehicles, "vehicles")?;
    first.count(rows.clone().count() as f64, "places")?;

    let mut benchmark = Benchmark::new();
    let vehicle_type = benchmark.add_type(VehicleType::new("", vec![capacity]), fleet.line);
    for row in rows {
        let Some([_, x, y, demand, ready, due, service]) = findings.keep(row.exactly(COLUMNS))
        else {
            continue;
        };
        let id = row.fields().next().unwrap_or_default();
        let (point, window) = (Point::new(x, y), Window::new(ready, due));
        if row.line == first.line {
            let mut depot = Depot::new(id).at(Coordinates::Planar, point);
            depot.window = Some(window);
            benchmark.add_depot(depot, row.line);
            benchmark.add_vehicles(id, &vehicle_type, vehicles);
        } else {
            let mut stop = Stop::new(id).at(Coordinates::Planar, point);
            (stop.delivery, stop.pickup) = (vec![demand], vec![0.0]);
            (stop.service, stop.windows) = (service, vec![window]);
            benchmark.add_stop(stop, row.line);
        }
    }
    Ok(benchmark.finish(findings))
}
