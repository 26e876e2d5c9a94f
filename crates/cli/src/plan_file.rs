//! A plan as a file, and as a few lines for people.

use std::path::Path;

use echoroute_formats::{write_plan, write_sol};
use echoroute_model::{Coordinates, Problem, Report, Rounding, Shapes};
use echoroute_sheets::{PlanExport, export_plan, export_plan_along};
use serde::Serialize;

use crate::Refusal;
use crate::output::Target;

#[derive(Clone, Copy)]
pub enum PlanFormat {
    Json,
    Sol,
    Export(PlanExport),
}

pub fn target(path: &Path) -> Result<Target<PlanFormat>, Refusal> {
    Target::new(
        path,
        &[
            ("json", PlanFormat::Json),
            ("sol", PlanFormat::Sol),
            ("xlsx", PlanFormat::Export(PlanExport::Xlsx)),
            ("csv", PlanFormat::Export(PlanExport::Csv)),
            ("geojson", PlanFormat::Export(PlanExport::GeoJson)),
            ("gpx", PlanFormat::Export(PlanExport::Gpx)),
            ("html", PlanFormat::Export(PlanExport::DriverSheets)),
        ],
    )
}

/// Refuses a format that can't hold any plan of this problem, before one is searched for.
pub fn try_format(target: &Target<PlanFormat>, problem: &Problem) -> Result<(), Refusal> {
    if let PlanFormat::Export(format @ (PlanExport::GeoJson | PlanExport::Gpx)) = target.format {
        export_plan(problem, &Report::default(), format)?;
    }
    Ok(())
}

/// `shapes` is called only for a format that draws the routes.
pub fn save(
    target: &Target<PlanFormat>,
    problem: &Problem,
    report: &Report,
    run: Option<&impl Serialize>,
    shapes: impl FnOnce() -> Result<Shapes, Refusal>,
) -> Result<(), Refusal> {
    let bytes = match target.format {
        PlanFormat::Json => write_plan(report, run).into_bytes(),
        PlanFormat::Sol => write_sol(problem, report)?.into_bytes(),
        PlanFormat::Export(format @ (PlanExport::Xlsx | PlanExport::Csv)) => {
            export_plan(problem, report, format)?
        }
        PlanFormat::Export(format) => export_plan_along(problem, report, &shapes()?, format)?,
    };
    target.write(&bytes)
}

/// The cost, with the rounding or the source of travel that it depends on.
pub fn headline(problem: &Problem, report: &Report) -> String {
    let is_rounded_here = problem.coordinates == Coordinates::Planar && problem.matrix.is_none();
    let rounding = match problem.rounding {
        _ if !is_rounded_here => "",
        Rounding::Nearest => " (legs rounded to the nearest whole number)",
        Rounding::OneDecimal => " (legs truncated to one decimal)",
        _ => " (exact distances)",
    };
    let travel = problem.matrix_source.as_ref().map(|_| format!(" ({})", problem.travel_text()));
    let rounding = travel.as_deref().filter(|_| problem.matrix.is_some()).unwrap_or(rounding);
    let decimals = if report.cost > 0.0 && report.cost < 1.0 { 6 } else { 2 };
    let (cost, routes, left_out) = (report.cost, report.routes.len(), report.unassigned.len());
    let plural = if routes == 1 { "" } else { "s" };
    format!("cost {cost:.decimals$}, {routes} route{plural}, {left_out} left out{rounding}")
}

/// A line for each broken rule and each stop left out.
pub fn shortcomings(report: &Report) -> impl Iterator<Item = String> {
    let left_out = (report.unassigned.iter())
        .map(|stop| format!("Stop \"{}\" is left out. {} {}", stop.id, stop.reason, stop.remedy));
    report.broken_rules.iter().map(ToString::to_string).chain(left_out)
}
