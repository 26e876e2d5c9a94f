use leptos::prelude::*;

use crate::state::{Tone, use_app};
use crate::ui::{Glyph, Icon, IconButton};

#[component]
pub fn MessageList() -> impl IntoView {
    let messages = use_app().messages;
    view! {
        <div class="messages" aria-live="polite">
            <For each=move || messages.shown.get() key=|message| message.id let:message>
                {
                    let (class, role, glyph) = match message.tone {
                        Tone::Info => ("message", "status", Glyph::INFO),
                        Tone::Warning => ("message warning", "status", Glyph::WARNING),
                        Tone::Error => ("message danger", "alert", Glyph::WARNING),
                    };
                    let action = message.action.map(|action| {
                        let run = move |_| {
                            messages.dismiss(message.id);
                            (action.run)();
                        };
                        view! { <button type="button" class="button" on:click=run>{action.label}</button> }
                    });
                    view! {
                        <div class=class role=role>
                            <Icon glyph />
                            <div class="message-text">
                                <strong>{message.title}</strong>
                                <p class="muted">{message.detail}</p>
                            </div>
                            {action}
                            <IconButton
                                glyph=Glyph::CLOSE
                                label="Dismiss"
                                on:click=move |_| messages.dismiss(message.id)
                            />
                        </div>
                    }
                }
            </For>
        </div>
    }
}
