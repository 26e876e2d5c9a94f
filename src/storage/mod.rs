//! Keeping the user's work: autosave, the list of recent documents, and share links.

mod autosave;
mod connection;
mod database;
pub mod local;
mod opening;
mod other_tabs;
mod recent;
mod share;

use leptos::prelude::*;

pub use self::autosave::cause_of;
use self::autosave::{Autosave, Status};
pub use self::connection::{Failure, Schema, answer, finish};
use self::recent::Recent;
use self::share::Share;
use crate::state::use_app;
use crate::ui::{Glyph, Icon};

const TICK: Glyph = Glyph("m3.5 8.5 3 3 6-7");

/// Also starts autosave, and opens the shared or the last document.
#[component]
pub fn StorageControls() -> impl IntoView {
    let autosave = Autosave::start(use_app());
    autosave.open_first();
    let status = Memo::new(move |_| autosave.status.get());
    let mark = move || {
        match status.get() {
        Status::Untouched => ().into_any(),
        Status::Saving => view! { <span class="muted">"Saving…"</span> }.into_any(),
        Status::Saved => {
            view! { <span class="muted" title="Saved in this browser"><Icon glyph=TICK />"Saved"</span> }.into_any()
        }
        Status::Failed(failure) => view! {
            <button type="button" class="badge danger" on:click=move |_| autosave.explain(&failure)>"Not saved"</button>
        }
        .into_any(),
    }
    };
    view! {
        <Recent autosave />
        <Share />
        <div class="save-mark small" data-testid="save-mark">{mark}</div>
    }
}
