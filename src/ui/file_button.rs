//! A button that asks for files.

use leptos::prelude::*;
use web_sys::{File, FileList, HtmlInputElement};

use super::{Glyph, Icon};

/// `take` gets all the chosen files at once, and never none.
#[component]
pub fn FileButton(
    label: &'static str,
    #[prop(optional)] multiple: bool,
    #[prop(optional)] quiet: bool,
    #[prop(optional)] tip: Option<&'static str>,
    #[prop(into)] take: Callback<(Vec<File>,)>,
) -> impl IntoView {
    let on_change = move |event| {
        let input: HtmlInputElement = event_target(&event);
        let files = listed_files(input.files());
        // Or choosing the same file again, once it is mended, would not count as a change.
        input.set_value("");
        if !files.is_empty() {
            take.run((files,));
        }
    };
    view! {
        <label class="button" class:quiet=quiet title=tip>
            <Icon glyph=Glyph::FOLDER />
            {label}
            <input type="file" multiple=multiple class="visually-hidden" on:change=on_change />
        </label>
    }
}

pub fn listed_files(list: Option<FileList>) -> Vec<File> {
    list.iter().flat_map(|list| (0..list.length()).flat_map(|at| list.get(at))).collect()
}
