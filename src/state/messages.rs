//! Short notes to the user that float above the page.

use std::sync::Arc;
use std::time::Duration;

use leptos::prelude::*;

const MAX_SHOWN: usize = 3;
const INFO_LIFETIME: Duration = Duration::from_secs(6);

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Tone {
    Info,
    Warning,
    Error,
}

/// A button on a message.
#[derive(Clone)]
pub struct Action {
    pub label: String,
    pub run: Arc<dyn Fn() + Send + Sync>,
}

#[derive(Clone)]
pub struct Message {
    pub id: u32,
    pub tone: Tone,
    pub title: String,
    /// May have several lines, or be empty.
    pub detail: String,
    pub action: Option<Action>,
    /// It is about the page, so it still holds when another document opens.
    is_lasting: bool,
}

#[derive(Clone, Copy, Default)]
pub struct Messages {
    pub shown: RwSignal<Vec<Message>>,
    last_id: StoredValue<u32>,
}

impl Messages {
    /// Goes away by itself.
    pub fn info(self, title: impl Into<String>, detail: impl Into<String>) {
        let id = self.show(Tone::Info, title.into(), detail.into(), None);
        set_timeout(move || self.dismiss(id), INFO_LIFETIME);
    }

    /// Stays until it is dismissed.
    pub fn warning(self, title: impl Into<String>, detail: impl Into<String>) {
        self.show(Tone::Warning, title.into(), detail.into(), None);
    }

    /// Stays until it is dismissed. The title says what failed; the detail where, why and what to do.
    pub fn error(self, title: impl Into<String>, detail: impl Into<String>) {
        self.show(Tone::Error, title.into(), detail.into(), None);
    }

    /// A warning with a button that mends its cause.
    pub fn offer(
        self,
        title: impl Into<String>,
        detail: impl Into<String>,
        label: impl Into<String>,
        run: impl Fn() + Send + Sync + 'static,
    ) {
        let action = Action { label: label.into(), run: Arc::new(run) };
        self.show(Tone::Warning, title.into(), detail.into(), Some(action));
    }

    pub fn dismiss(self, id: u32) {
        self.shown.update(|shown| shown.retain(|message| message.id != id));
    }

    /// Takes away messages that no longer hold.
    pub fn dismiss_titled(self, titles: &[&str]) {
        self.shown.update(|shown| shown.retain(|message| !titles.contains(&&*message.title)));
    }

    /// Keeps a message that is shown until it is dismissed, whatever is opened or said meanwhile.
    pub fn make_lasting(self, title: &str) {
        self.shown.update_untracked(|shown| {
            shown.iter_mut().for_each(|message| message.is_lasting |= message.title == title);
        });
    }

    /// Takes away the messages about the open document.
    pub fn clear(self) {
        self.shown.update(|shown| shown.retain(|message| message.is_lasting));
    }

    fn show(self, tone: Tone, title: String, detail: String, action: Option<Action>) -> u32 {
        let id = self.last_id.get_value().wrapping_add(1);
        self.last_id.set_value(id);
        self.shown.update(|shown| {
            shown.retain(|message| message.title != title);
            if shown.len() == MAX_SHOWN {
                let weight = |&at: &usize| (shown[at].is_lasting, shown[at].tone != Tone::Info);
                shown.remove((0..MAX_SHOWN).min_by_key(weight).unwrap_or(0));
            }
            shown.push(Message { id, tone, title, detail, action, is_lasting: false });
        });
        id
    }
}
