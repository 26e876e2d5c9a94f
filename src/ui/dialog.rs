use leptos::html;
use leptos::prelude::*;

use super::{Glyph, IconButton};

/// A modal dialog, shown while `open` is true. Its children exist only then.
/// End them with `<div class="dialog-actions">` for a row of buttons.
#[component]
pub fn Dialog(
    open: RwSignal<bool>,
    #[prop(into)] title: Signal<String>,
    #[prop(optional)] wide: bool,
    children: ChildrenFn,
) -> impl IntoView {
    let element = NodeRef::<html::Dialog>::new();
    Effect::new(move || {
        let Some(dialog) = element.get() else { return };
        match (open.get(), dialog.open()) {
            (true, false) => drop(dialog.show_modal()),
            (false, true) => dialog.close(),
            _ => {}
        }
    });
    // The event is queued, so the dialog may have been opened again before it arrives.
    let closed = move |_| {
        if element.get_untracked().is_some_and(|dialog| !dialog.open()) && open.get_untracked() {
            open.set(false);
        }
    };
    view! {
        <dialog class="dialog" class:wide=wide aria-label=title node_ref=element on:close=closed>
            <Show when=move || open.get()>
                <div class="dialog-header">
                    <h2 class="truncate">{title}</h2>
                    <IconButton glyph=Glyph::CLOSE label="Close" on:click=move |_| open.set(false) />
                </div>
                <div class="dialog-body">{children()}</div>
            </Show>
        </dialog>
    }
}
