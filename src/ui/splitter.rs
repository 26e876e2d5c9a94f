use leptos::ev;
use leptos::prelude::*;
use web_sys::Element;

const SMALLEST: f64 = 120.0;
const LARGEST: f64 = 1000.0;
const KEY_STEP: f64 = 24.0;

/// The edge of its panel that a splitter lies on.
#[derive(Clone, Copy, PartialEq)]
pub enum Edge {
    Left,
    Right,
    Top,
}

/// A handle that resizes the panel it is in, by dragging or by arrow keys.
#[component]
pub fn Splitter(edge: Edge, label: &'static str, size: RwSignal<f64>) -> impl IntoView {
    let resize = move |to: f64| size.set(to.clamp(SMALLEST, LARGEST).round());
    let on_press = move |event: ev::PointerEvent| {
        event.prevent_default();
        let _ = event_target::<Element>(&event).set_pointer_capture(event.pointer_id());
    };
    let on_move = move |event: ev::PointerEvent| {
        let handle = event_target::<Element>(&event);
        let dragged = handle.has_pointer_capture(event.pointer_id());
        let Some(panel) = handle.parent_element().filter(|_| dragged) else { return };
        let panel = panel.get_bounding_client_rect();
        resize(match edge {
            Edge::Left => panel.right() - f64::from(event.client_x()),
            Edge::Right => f64::from(event.client_x()) - panel.left(),
            Edge::Top => panel.bottom() - f64::from(event.client_y()),
        });
    };
    let on_key = move |event: ev::KeyboardEvent| {
        let step = match (edge, event.key().as_str()) {
            (Edge::Left, "ArrowLeft") | (Edge::Right, "ArrowRight") | (Edge::Top, "ArrowUp") => 1.0,
            (Edge::Left, "ArrowRight") | (Edge::Right, "ArrowLeft") | (Edge::Top, "ArrowDown") => {
                -1.0
            }
            _ => return,
        };
        event.prevent_default();
        resize(size.get_untracked() + step * KEY_STEP);
    };
    let (class, orientation) = match edge {
        Edge::Left => ("splitter left", "vertical"),
        Edge::Right => ("splitter right", "vertical"),
        Edge::Top => ("splitter top", "horizontal"),
    };
    view! {
        <div
            class=class
            role="separator"
            tabindex="0"
            aria-label=label
            aria-orientation=orientation
            aria-valuemin=SMALLEST
            aria-valuemax=LARGEST
            aria-valuenow=size
            on:pointerdown=on_press
            on:pointermove=on_move
            on:keydown=on_key
        />
    }
}
