//! The panel beside the canvas: what the plan costs, its routes, and what is selected.

mod holds;
mod inspector;
mod left_out;
mod list_drag;
mod notices;
mod proposal;
mod routes;
mod summary;
mod visits;

use echoroute_model::{Problem, RouteReport};
use leptos::html;
use leptos::prelude::*;

use self::inspector::Inspector;
use self::left_out::LeftOutList;
use self::list_drag::{DragPreview, ListDrag};
use self::notices::Notices;
pub use self::proposal::ProposalSummary;
use self::routes::RouteList;
use self::summary::Summary;
use crate::state::use_app;

#[component]
pub fn PlanPanel() -> impl IntoView {
    let lists = NodeRef::<html::Div>::new();
    provide_context(ListDrag::new(use_app(), lists));
    view! {
        <Summary />
        <div class="plan-lists" node_ref=lists>
            <Notices />
            <LeftOutList />
            <RouteList />
        </div>
        <Inspector />
        <DragPreview />
    }
}

/// As `North depot · van`.
pub fn route_name(problem: &Problem, route: &RouteReport) -> String {
    vehicle_name(problem, &route.depot, &route.vehicle_type)
}

fn vehicle_name(problem: &Problem, depot: &str, vehicle_type: &str) -> String {
    format!("{} · {vehicle_type}", depot_name(problem, depot))
}

fn depot_name(problem: &Problem, id: &str) -> String {
    problem.depots.iter().find(|depot| depot.id == id).map_or(id, |depot| depot.label()).to_owned()
}

pub fn stop_name(problem: &Problem, id: &str) -> String {
    problem.stops.iter().find(|stop| stop.id == id).map_or(id, |stop| stop.label()).to_owned()
}
