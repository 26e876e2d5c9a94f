//! Line icons on a 16 by 16 grid.

use leptos::prelude::*;

/// An icon's SVG path.
#[derive(Clone, Copy, PartialEq)]
pub struct Glyph(pub &'static str);

impl Glyph {
    pub const CHEVRON_DOWN: Self = Self("M4.5 6.5 8 10l3.5-3.5");
    pub const CLOSE: Self = Self("m4 4 8 8m0-8-8 8");
    pub const DEPOT: Self = Self("M2.5 13.5V6.5L8 2.5l5.5 4v7zM6.5 13.5v-4h3v4");
    pub const DOWNLOAD: Self = Self("M8 2.5V10M5 7l3 3 3-3M2.5 11v2.5h11V11");
    pub const FIT: Self = Self("M2.5 6V2.5H6m4 0h3.5V6m0 4v3.5H10m-4 0H2.5V10");
    pub const FOLDER: Self = Self("M2 12.5v-9h4L7.5 5H14v7.5z");
    pub const GRIP: Self = Self("M6 4h.01M10 4h.01M6 8h.01M10 8h.01M6 12h.01M10 12h.01");
    pub const INFO: Self = Self("M14 8A6 6 0 1 1 2 8a6 6 0 0 1 12 0M8 7.5V11m0-6v.01");
    pub const KEYBOARD: Self = Self("M1.5 4h13v8.5h-13zM4.5 7h.01M8 7h.01m3.49 0h.01M5 10h6");
    pub const LOCK: Self = Self("M3.5 7.5h9v6h-9zm2 0V5a2.5 2.5 0 0 1 5 0v2.5");
    pub const MINUS: Self = Self("M3.5 8h9");
    pub const PAUSE: Self = Self("M5.5 3.5v9m5-9v9");
    pub const PHARMACY: Self = Self("M14 8A6 6 0 1 1 2 8a6 6 0 0 1 12 0M8 5.5v5M5.5 8h5");
    pub const PIN: Self = Self("M5 2.5h6m-5 0v4L4 9.5h8l-2-3v-4m-2 7V14");
    pub const PLAY: Self = Self("M4.5 3v10l8-5z");
    pub const PLUS: Self = Self("M3.5 8h9M8 3.5v9");
    pub const POINTER: Self = Self("m3.5 2.5 9.5 5-4.2 1.3L7 13z");
    pub const REDO: Self = Self("m10.5 3 3 3-3 3m3-3h-7a3.5 3.5 0 0 0 0 7H9");
    pub const REROUTE: Self = Self("M2 4.5h4l4 7h4m-2-2 2 2-2 2M2 11.5h4M10 4.5h4");
    pub const SELECT_BOX: Self =
        Self("M2.5 4.5v-2h2m2.5 0h2m2.5 0h2v2m0 2.5v2m0 2.5v2h-2m-2.5 0H7m-2.5 0h-2v-2m0-2.5V7");
    pub const SETTINGS: Self = Self(
        "M2.5 5h6m3 0h2m-11 6h2m3 0h6M11.5 5a1.5 1.5 0 1 1-3 0 1.5 1.5 0 0 1 3 0m-4 6a1.5 1.5 0 1 1-3 0 1.5 1.5 0 0 1 3 0",
    );
    pub const TRASH: Self = Self("M2.5 4.5h11M6 4.5v-2h4v2m-6 0 .5 9h7l.5-9");
    pub const UNDO: Self = Self("m5.5 3-3 3 3 3m-3-3h7a3.5 3.5 0 0 1 0 7H7");
    pub const UNLOCK: Self = Self("M3.5 7.5h9v6h-9zm2 0V4.5a2.5 2.5 0 0 1 4.8-1");
    pub const WARNING: Self = Self("M8 2.5 14.2 13H1.8zM8 6.5V9m0 2v.01");
}

#[component]
pub fn Icon(#[prop(into)] glyph: Signal<Glyph>) -> impl IntoView {
    view! {
        <svg class="icon" viewBox="0 0 16 16" aria-hidden="true">
            <path d=move || glyph.get().0 />
        </svg>
    }
}

/// A button that shows only an icon. Give it `on:click`.
#[component]
pub fn IconButton(
    #[prop(into)] glyph: Signal<Glyph>,
    #[prop(into)] label: Signal<String>,
    /// What the tooltip says, where that isn't the label.
    #[prop(optional, into)]
    tip: MaybeProp<String>,
    /// The key that does the same, for the tooltip.
    #[prop(optional)]
    shortcut: Option<&'static str>,
    #[prop(optional, into)] disabled: MaybeProp<bool>,
    /// Makes it a toggle.
    #[prop(optional, into)]
    pressed: MaybeProp<bool>,
) -> impl IntoView {
    let tooltip = move || {
        let text = tip.get().unwrap_or_else(|| label.get());
        shortcut.map(|key| format!("{text} ({key})")).unwrap_or(text)
    };
    view! {
        <button
            type="button"
            class="button quiet square"
            aria-label=label
            title=tooltip
            aria-pressed=move || pressed.get().map(|pressed| pressed.to_string())
            disabled=move || disabled.get().unwrap_or(false)
        >
            <Icon glyph />
        </button>
    }
}
