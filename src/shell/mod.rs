//! The page's frame, into which every other view is mounted.

mod first_screen;
mod messages;
mod offline;
mod shortcuts;
mod top_bar;
mod warm_up;

use leptos::prelude::*;

use self::first_screen::BlankCanvasButton;
pub use self::first_screen::first_document;
use self::messages::MessageList;
use self::top_bar::TopBar;
use crate::controls::convergence::{ConvergencePanel, EnlargeCharts};
use crate::drawing::canvas::Canvas;
use crate::services::files::Files;
use crate::services::roads::Roads;
use crate::services::search::Search;
use crate::services::storage::Autosave;
use crate::state::{App, View, use_app};
use crate::ui::{Edge, Splitter, Tab, Tabs};
use crate::views::plan::PlanPanel;

#[component]
pub fn Shell() -> impl IntoView {
    start_services(use_app());
    first_screen::begin_with_timeline(use_app());
    warm_up::compile_plan_panel();
    offline::keep_site(use_app());
    view! {
        <div class="shell">
            <TopBar />
            <PlanView />
            <KeptAlive view=View::Learn><crate::views::learn::Learn /></KeptAlive>
            <KeptAlive view=View::Compare><crate::views::compare::Compare /></KeptAlive>
            <MessageList />
        </div>
    }
}

fn start_services(app: App) {
    let roads = Roads::new(app);
    let search = Search::new(app, roads);
    let (files, autosave) = (Files::start(app, roads, search), Autosave::start(app));
    roads.keep_measured();
    search.warm_up_on_first_use();
    autosave.open_first();
    provide_context(roads);
    provide_context(search);
    provide_context(files);
    provide_context(autosave);
}

/// Builds a view on its first visit, and from then on only hides it, so that its work goes on.
#[component]
fn KeptAlive(view: View, children: ChildrenFn) -> impl IntoView {
    let shown = use_app().view;
    let was_visited = Memo::new(move |before| before == Some(&true) || shown.get() == view);
    view! {
        <Show when=move || was_visited.get()>
            <main class="view" hidden=move || shown.get() != view>{children()}</main>
        </Show>
    }
}

#[component]
fn PlanView() -> impl IntoView {
    let app = use_app();
    let [problem_size, plan_size, charts_size] = [340.0, 320.0, 270.0].map(RwSignal::new);
    let sizes = move || {
        let [problem, plan, charts] = [problem_size, plan_size, charts_size].map(|size| size.get());
        format!("--problem-size:{problem}px;--plan-size:{plan}px;--charts-size:{charts}px")
    };
    let problem_tabs = crate::views::tables::tabs();
    let chart_tabs =
        [vec![Tab::new("Convergence", ConvergencePanel)], crate::views::inspect::tabs()].concat();
    view! {
        <main class="workspace" style=sizes hidden=move || app.view.get() != View::Plan>
            <section class="panel problem-panel" aria-label="Problem">
                <Tabs label="Parts of the problem" chosen=app.problem_tab tabs=problem_tabs />
                <Splitter edge=Edge::Right label="Width of the tables" size=problem_size />
            </section>
            <section class="panel canvas-panel" aria-label="Canvas">
                <Canvas />
                <BlankCanvasButton />
            </section>
            <section class="panel plan-panel" aria-label="Plan">
                <PlanPanel />
                <Splitter edge=Edge::Left label="Width of the plan" size=plan_size />
            </section>
            <section class="panel charts-panel" aria-label="Charts">
                <Tabs label="Charts" chosen=app.chart_tab tabs=chart_tabs />
                <EnlargeCharts />
                <Splitter edge=Edge::Top label="Height of the charts" size=charts_size />
            </section>
        </main>
    }
}
