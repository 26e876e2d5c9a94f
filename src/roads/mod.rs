use leptos::prelude::*;

#[component]
pub fn RoadControls() -> impl IntoView {}
