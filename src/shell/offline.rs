//! Has the service worker keep the site for use offline, and offers a newer build once it is kept.

use std::time::Duration;

use leptos::prelude::*;
use leptos::task::spawn_local;
use wasm_bindgen::prelude::*;
use wasm_bindgen_futures::JsFuture;
use web_sys::{EventTarget, ServiceWorkerContainer, ServiceWorkerRegistration, ServiceWorkerState};

use crate::state::{App, Messages};

/// The first visit fetches the rest of the site only once the first screen has had the network.
const FIRST_VISIT_DELAY: Duration = Duration::from_secs(3);
const SEARCH_POLL: Duration = Duration::from_millis(500);
const TITLE: &str = "A new version of Echoroute is ready";

pub fn keep_site(app: App) {
    // There is none on a page served by plain HTTP from another machine.
    let Ok(container) = window().navigator().service_worker().dyn_into::<ServiceWorkerContainer>()
    else {
        return;
    };
    let delay = if container.controller().is_some() { Duration::ZERO } else { FIRST_VISIT_DELAY };
    register_after(delay, container, app);
}

/// Storing the site takes a core for a second or so, which a search should have.
fn register_after(delay: Duration, container: ServiceWorkerContainer, app: App) {
    let when_due = move || match app.is_searching.get_untracked() {
        true => register_after(SEARCH_POLL, container, app),
        false => spawn_local(register(container, app.messages)),
    };
    set_timeout(when_due, delay);
}

async fn register(container: ServiceWorkerContainer, messages: Messages) {
    let outcome = JsFuture::from(container.register("./service-worker.js")).await;
    // A browser that refuses it still runs the page, though only online.
    let Ok(registration) = outcome.and_then(JsValue::dyn_into::<ServiceWorkerRegistration>) else {
        return;
    };
    offer_next_build(&registration, messages);
    listen(&registration.clone(), "updatefound", move || offer_next_build(&registration, messages));
}

fn offer_next_build(registration: &ServiceWorkerRegistration, messages: Messages) {
    let next = registration.installing().or_else(|| registration.waiting());
    let Some(next) = next.filter(|_| registration.active().is_some()) else { return };
    let (worker, is_wanted) = (StoredValue::new_local(next.clone()), StoredValue::new(false));
    let update = move || {
        let next = worker.get_value();
        is_wanted.set_value(true);
        match next.state() {
            ServiceWorkerState::Installed => drop(next.post_message(&"take over".into())),
            // Another tab has let it take over.
            _ => reload(),
        }
    };
    let follow = move || match worker.read_value().state() {
        ServiceWorkerState::Activated if is_wanted.get_value() => reload(),
        ServiceWorkerState::Installed | ServiceWorkerState::Activated => {
            messages.offer(TITLE, "Your documents are kept.", "Update", update);
            messages.make_lasting(TITLE);
        }
        _ => {}
    };
    follow();
    listen(&next, "statechange", follow);
}

fn reload() {
    let _ = window().location().reload();
}

/// For as long as the page lives.
fn listen(target: &EventTarget, event: &str, react: impl Fn() + 'static) {
    let listener = Closure::<dyn Fn()>::new(react).into_js_value();
    let _ = target.add_event_listener_with_callback(event, listener.unchecked_ref());
}
