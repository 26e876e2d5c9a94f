//! Keys that work anywhere on the page.

use leptos::ev;
use leptos::prelude::*;
use web_sys::{Element, KeyboardEvent, MouseEvent};

const TEXT_ENTRY: &str =
    "textarea, input:not([type=checkbox], [type=radio], [type=range], [type=file])";

/// Calls `handle` with each key that no field or dialog has a use for, as `f`, `delete` or
/// `ctrl+shift+z`. Command counts as Ctrl. It returns whether it used the key.
pub fn use_keys(handle: impl Fn(&str) -> bool + 'static) {
    let listener = window_event_listener(ev::keydown, move |event| {
        if !event.default_prevented()
            && !event.alt_key()
            && name(&event).is_some_and(|key| handle(&key))
        {
            event.prevent_default();
        }
    });
    on_cleanup(move || listener.remove());
}

fn name(event: &KeyboardEvent) -> Option<String> {
    // Autofill sends key events that have no key.
    let key = js_sys::Reflect::get(event, &"key".into()).ok()?.as_string()?.to_lowercase();
    let key = match (event.ctrl_key() || event.meta_key(), event.shift_key()) {
        (true, true) => format!("ctrl+shift+{key}"),
        (true, false) => format!("ctrl+{key}"),
        (false, _) => key,
    };
    let focus_is = |selector| {
        let focused = document().active_element();
        focused.is_some_and(|focused: Element| focused.matches(selector).unwrap_or(false))
    };
    let is_typing = focus_is(TEXT_ENTRY) || (focus_is("select") && !key.starts_with("ctrl+"));
    let is_in_dialog = matches!(document().query_selector("dialog[open]"), Ok(Some(_)));
    (!is_in_dialog && (!is_typing || key.ends_with("+enter"))).then_some(key)
}

/// Whether a click adds to the selection instead of replacing it.
pub fn extends_selection(event: &MouseEvent) -> bool {
    event.shift_key() || event.ctrl_key() || event.meta_key()
}
