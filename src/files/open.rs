//! Opening a file, whatever it turns out to be. A bad one leaves the open problem as it was.

use echoroute_editor::{Command, Document};
use echoroute_formats::{Finding, ReadOptions, check_size, detect, read_plan, read_problem};
use js_sys::Uint8Array;
use leptos::prelude::*;
use leptos::task::spawn_local;
use wasm_bindgen_futures::JsFuture;
use web_sys::{File, FileList, HtmlInputElement};

use crate::state::{App, use_app};
use crate::ui::{Glyph, Icon};

const MOST_FINDINGS_SHOWN: usize = 6;

#[component]
pub fn OpenFile() -> impl IntoView {
    let app = use_app();
    let on_change = move |event| {
        let input: HtmlInputElement = event_target(&event);
        open_files(app, input.files());
        // Or choosing the same file again, once it is mended, would not count as a change.
        input.set_value("");
    };
    view! {
        <label class="button quiet">
            <Icon glyph=Glyph::FOLDER />
            "Open file"
            <input type="file" multiple class="visually-hidden" on:change=on_change />
        </label>
    }
}

/// Opens one file, or a problem and its plan together.
pub fn open_files(app: App, list: Option<FileList>) {
    let files: Vec<File> =
        list.iter().flat_map(|list| (0..list.length()).flat_map(|at| list.get(at))).collect();
    if files.len() > 2 {
        return refuse_several(app);
    }
    spawn_local(async move {
        let mut loaded = Vec::new();
        for file in files {
            match load(&file).await {
                Ok(bytes) => loaded.push((detect(&bytes).is_plan(), file.name(), bytes)),
                Err(finding) => return refuse(app, &file.name(), &[finding]),
            }
        }
        loaded.sort_by_key(|(is_plan, ..)| *is_plan);
        match &loaded[..] {
            [] => {}
            [(true, name, bytes)] => open_plan(app, name, bytes),
            [(false, name, bytes)] => drop(open_problem(app, name, bytes)),
            [(false, name, bytes), (true, plan_name, plan)] => {
                if open_problem(app, name, bytes) {
                    open_plan(app, plan_name, plan);
                }
            }
            _ => refuse_several(app),
        }
    });
}

async fn load(file: &File) -> Result<Vec<u8>, Finding> {
    check_size(file.size() as u64)?;
    let buffer = JsFuture::from(file.array_buffer()).await.map_err(|_| {
        Finding::error("The browser can't read it.", "Check that it is a file, not a folder.")
    })?;
    Ok(Uint8Array::new(&buffer).to_vec())
}

/// Whether the problem is now open.
fn open_problem(app: App, name: &str, bytes: &[u8]) -> bool {
    let reading = read_problem(bytes, &ReadOptions::for_file(name));
    let Some(problem) = reading.value else {
        refuse(app, name, &reading.findings);
        return false;
    };
    app.open(Document::new(problem));
    if !reading.findings.is_empty() {
        app.messages.warning(format!("Check {name}"), summary(&reading.findings));
    }
    true
}

fn open_plan(app: App, name: &str, bytes: &[u8]) {
    let reading = read_plan(bytes, &app.problem.get_untracked());
    let Some(plan) = reading.value else { return refuse(app, name, &reading.findings) };
    app.edit(Command::SetPlan { plan, run: None });
}

fn refuse(app: App, name: &str, findings: &[Finding]) {
    app.messages.error(format!("{name} can't be opened"), summary(findings));
}

fn refuse_several(app: App) {
    app.messages.error("Nothing was opened", "Choose one file, or a problem and its plan.");
}

fn summary(findings: &[Finding]) -> String {
    let lines = findings.iter().take(MOST_FINDINGS_SHOWN).map(Finding::to_string);
    let more = (findings.len() > MOST_FINDINGS_SHOWN).then(|| "There are more.".to_owned());
    lines.chain(more).collect::<Vec<_>>().join("\n")
}
