use leptos::prelude::*;

#[component]
pub fn Compare() -> impl IntoView {}

#[component]
pub fn GenerateDialog(is_open: RwSignal<bool>) -> impl IntoView {
    let _ = is_open;
}
