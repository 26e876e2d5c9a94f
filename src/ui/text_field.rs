use leptos::ev;
use leptos::prelude::*;
use web_sys::HtmlInputElement;

/// A labelled text input that commits on Enter or on leaving it. Escape restores the value.
#[component]
pub fn TextField(
    #[prop(into)] label: String,
    #[prop(into)] value: Signal<String>,
    /// Takes the typed text, or says what is wrong with it.
    #[prop(into)]
    commit: Callback<(String,), Result<(), String>>,
    #[prop(optional, into)] placeholder: MaybeProp<String>,
    #[prop(optional, into)] help: Option<String>,
    /// Spans both columns of a `.fields` grid.
    #[prop(optional)]
    wide: bool,
) -> impl IntoView {
    let error = RwSignal::new(None::<String>);
    // Unrelated changes must not wipe what is being typed.
    let value = Memo::new(move |_| value.get());
    Effect::new(move || {
        value.track();
        error.set(None);
    });
    let on_change = move |event: ev::Event| {
        // Removing a field that has the focus sends this too, when its state may be gone.
        let outcome = commit.try_run((event_target_value(&event),));
        error.try_set(outcome.and_then(Result::err));
    };
    let on_key = move |event: ev::KeyboardEvent| {
        let input = event_target::<HtmlInputElement>(&event);
        if event.key() == "Escape" && input.value() != value.get_untracked() {
            event.prevent_default();
            input.set_value(&value.get_untracked());
            error.set(None);
        }
    };
    view! {
        <div class="field" class:wide=wide>
            <label class="field">
                <span class="field-label">{label}</span>
                <input
                    type="text"
                    autocomplete="off"
                    spellcheck="false"
                    placeholder=move || placeholder.get()
                    aria-invalid=move || error.read().is_some().then_some("true")
                    prop:value=value
                    on:change=on_change
                    on:keydown=on_key
                />
            </label>
            {move || error.get().map(|text| view! { <p class="field-error" role="alert">{text}</p> })}
            {help.filter(|text| !text.is_empty()).map(|text| view! { <p class="field-help">{text}</p> })}
        </div>
    }
}
