//! "Download plan", and the menu of everything else that can be saved.

use echoroute_formats::{write_plan, write_problem};
use leptos::prelude::*;

use crate::state::{App, use_app};
use crate::ui::{Glyph, Icon, Menu, MenuItem, download};

#[component]
pub fn Downloads() -> impl IntoView {
    let app = use_app();
    let has_no_plan = Memo::new(move |_| app.report.read().is_none());
    let plan_json = move |_| {
        let document = app.document.read_untracked();
        let Some(report) = document.report() else { return };
        save(app, "-plan.json", write_plan(report, document.run()).as_bytes());
    };
    let problem_json =
        move |_| save(app, ".json", write_problem(&app.problem.get_untracked()).as_bytes());
    view! {
        <div class="split-button">
            <button type="button" class="button quiet" disabled=has_no_plan on:click=plan_json>
                <Icon glyph=Glyph::DOWNLOAD />
                "Download plan"
            </button>
            <Menu label="More downloads" arrow_only=true>
                <MenuItem label="Problem as JSON" on:click=problem_json />
            </Menu>
        </div>
    }
}

/// Saves a file named after the problem.
fn save(app: App, ending: &str, bytes: &[u8]) {
    let problem = app.problem.get_untracked();
    let words = problem.name.split(|c: char| !c.is_alphanumeric() && !"-_".contains(c));
    let stem = words.filter(|word| !word.is_empty()).collect::<Vec<_>>().join("-");
    let stem: String = if stem.is_empty() { "echoroute" } else { &stem }.chars().take(60).collect();
    if download(&format!("{stem}{ending}"), "application/octet-stream", bytes).is_err() {
        app.messages.error("The download failed", "Allow downloads from this page, and try again.");
    }
}
