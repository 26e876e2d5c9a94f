//! The problem as tables, left of the canvas.

mod fleet;
mod grid;
mod overview;
mod row;
mod sheet;

use echoroute_editor::{Command, Field, Kind, centre_of};
use echoroute_model::Problem;
use leptos::prelude::*;

use self::fleet::Fleet;
use self::grid::{Grid, Toolbar};
use self::overview::Overview;
use self::sheet::Sheet;
use crate::ui::Tab;

pub fn tabs() -> Vec<Tab> {
    vec![
        Tab::new("Stops", || {
            let sheet = Sheet::new("Stops", Kind::Stop, |problem| Field::of(problem, Kind::Stop));
            places(sheet, |problem| Command::AddStop(centre_of(problem)))
        }),
        Tab::new("Depots", || {
            let sheet =
                Sheet::new("Depots", Kind::Depot, |problem| Field::of(problem, Kind::Depot));
            places(sheet, |problem| Command::AddDepot(centre_of(problem)))
        }),
        Tab::new("Fleet", Fleet),
        Tab::new("Overview", Overview),
    ]
}

fn places(sheet: Sheet, add: fn(&Problem) -> Command) -> impl IntoView {
    view! {
        <Toolbar sheet add />
        <Grid sheet />
    }
}
