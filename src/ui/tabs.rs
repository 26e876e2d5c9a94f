use leptos::prelude::*;
use leptos::{ev, html};
use wasm_bindgen::JsCast;
use web_sys::HtmlElement;

/// A tab's name and its content, which exists only while the tab is chosen.
#[derive(Clone)]
pub struct Tab {
    name: &'static str,
    content: ViewFn,
}

impl Tab {
    pub fn new(name: &'static str, content: impl Into<ViewFn>) -> Self {
        Self { name, content: content.into() }
    }
}

#[component]
pub fn Tabs(
    label: &'static str,
    /// The name of the chosen tab.
    chosen: RwSignal<&'static str>,
    tabs: Vec<Tab>,
) -> impl IntoView {
    let names: Vec<&'static str> = tabs.iter().map(|tab| tab.name).collect();
    let list = NodeRef::<html::Div>::new();
    let buttons = (names.iter().copied())
        .map(|name| {
            view! {
                <button
                    type="button"
                    class="tab"
                    role="tab"
                    aria-selected=move || (chosen.get() == name).to_string()
                    tabindex=move || if chosen.get() == name { "0" } else { "-1" }
                    on:click=move |_| chosen.set(name)
                >
                    {name}
                </button>
            }
        })
        .collect_view();
    let on_key = move |event: ev::KeyboardEvent| {
        let current = names.iter().position(|&name| name == chosen.get_untracked()).unwrap_or(0);
        let next = match event.key().as_str() {
            "ArrowRight" => (current + 1) % names.len(),
            "ArrowLeft" => (current + names.len() - 1) % names.len(),
            "Home" => 0,
            "End" => names.len() - 1,
            _ => return,
        };
        event.prevent_default();
        chosen.set(names[next]);
        let buttons = list.get_untracked().and_then(|list| list.query_selector_all(".tab").ok());
        let button = buttons.and_then(|buttons| buttons.get(next as u32));
        button.map(|button| button.unchecked_into::<HtmlElement>().focus());
    };
    let shown = Memo::new(move |_| chosen.get());
    let content = move || {
        let name = shown.get();
        tabs.iter().find(|tab| tab.name == name).map(|tab| untrack(|| tab.content.run()))
    };
    view! {
        <div class="tabs" role="tablist" aria-label=label node_ref=list on:keydown=on_key>
            {buttons}
        </div>
        <div class="tab-panel" role="tabpanel" aria-label=move || shown.get() tabindex="0">
            {content}
        </div>
    }
}
