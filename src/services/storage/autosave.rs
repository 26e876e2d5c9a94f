//! Saves the open document shortly after each change, and never over another tab's work.

use std::cell::RefCell;
use std::rc::Rc;
use std::time::Duration;

use echoroute_editor::Contents;
use js_sys::Date;
use leptos::ev;
use leptos::prelude::*;
use leptos::task::spawn_local;

use super::database::{self, Entry, Saved, new_id};
use super::other_tabs::OtherTabs;
use super::unsaved;
use crate::platform::indexed_db::{Failure, persist};
use crate::state::{App, RunSettings};

/// Changes are gathered for this long, so that a drag or a search doesn't save at every frame.
const DELAY: Duration = Duration::from_millis(300);
const FAILURE_TITLE: &str = "Your work is not being saved";

#[derive(Clone, Debug, PartialEq)]
pub enum Status {
    /// An example as it comes, which is not worth saving.
    Untouched,
    Saving,
    Saved,
    Failed(Failure),
}

#[derive(Clone)]
struct Work {
    contents: Contents,
    settings: RunSettings,
    cost: Option<f64>,
}

impl Work {
    fn of(app: App) -> Self {
        let (document, settings) = (app.document.read(), app.settings.get());
        Self {
            contents: document.contents().clone(),
            settings,
            cost: document.report().map(|report| report.cost),
        }
    }

    fn is_same_as(&self, other: &Self) -> bool {
        self.contents.is_same_as(&other.contents) && self.settings == other.settings
    }
}

/// A document's place in the storage. It outlives the document's time on screen until it is saved.
struct Slot {
    id: String,
    /// With what it holds. `None` until the first save.
    stored: Option<(Entry, Work)>,
    unsaved: Option<Work>,
    /// Whether the document has ever been worth saving.
    is_kept: bool,
}

type SharedSlot = Rc<RefCell<Slot>>;

#[derive(Default)]
struct Queue {
    /// The open document's slot is the last.
    slots: Vec<SharedSlot>,
    /// The value of `App::opened` that the last slot is for.
    opened: Option<u32>,
    is_due: bool,
    is_writing: bool,
    has_asked_to_persist: bool,
}

#[derive(Clone, Copy)]
pub struct Autosave {
    pub app: App,
    pub status: RwSignal<Status>,
    pub tabs: OtherTabs,
    /// Whether the browser has agreed never to clear the storage by itself. `None` until it says.
    pub is_persistent: RwSignal<Option<bool>>,
    /// Tells this visit's saves from those of other tabs.
    writer: StoredValue<String>,
    queue: StoredValue<Queue, LocalStorage>,
}

impl Autosave {
    pub fn start(app: App) -> Self {
        let (status, tabs) = (RwSignal::new(Status::Untouched), OtherTabs::listen(app));
        let autosave = Self {
            app,
            status,
            tabs,
            is_persistent: RwSignal::default(),
            writer: StoredValue::new(new_id()),
            queue: StoredValue::default(),
        };
        Effect::new(move || {
            app.opened.track();
            let work = Work::of(app);
            untrack(|| autosave.note(work));
        });
        // A phone may close a hidden tab without any further event.
        for event in ["visibilitychange", "pagehide"] {
            window_event_listener_untyped(event, move |_| {
                autosave.save_at_once();
            });
        }
        window_event_listener(ev::beforeunload, move |event| {
            if !autosave.save_at_once() {
                web_sys::Event::prevent_default(event.as_ref());
            }
        });
        autosave
    }

    /// Records that the document just opened is this one from the storage.
    pub fn adopt(self, entry: Entry) {
        self.tabs.claim(Some(&entry.id));
        let id = entry.id.clone();
        let stored = Some((entry, untrack(|| Work::of(self.app))));
        let mut queue = self.queue.write_value();
        queue.slots.push(Rc::new(RefCell::new(Slot { id, stored, unsaved: None, is_kept: true })));
        queue.opened = Some(self.app.opened.get_untracked());
    }

    fn note(self, work: Work) {
        let opened = Some(self.app.opened.get());
        if self.queue.read_value().opened != opened {
            // At the start there is no document to let go of, and the last one is yet to be read.
            if self.queue.write_value().opened.replace(self.app.opened.get()).is_some() {
                self.tabs.claim(None);
            }
            let slot = Slot { id: new_id(), stored: None, unsaved: None, is_kept: false };
            self.queue.write_value().slots.push(Rc::new(RefCell::new(slot)));
            // Opening a document clears the messages, but the failure still holds.
            if let Status::Failed(failure) = self.status.get() {
                self.explain(&failure);
            }
        }
        if let Some(slot) = self.open_slot() {
            let mut slot = slot.borrow_mut();
            slot.is_kept = slot.is_kept || !self.app.document.read().is_built_in();
            let latest = slot.unsaved.as_ref().or(slot.stored.as_ref().map(|(_, work)| work));
            if slot.is_kept && !latest.is_some_and(|latest| latest.is_same_as(&work)) {
                slot.unsaved = Some(work);
            }
        }
        self.schedule();
    }

    fn open_slot(self) -> Option<SharedSlot> {
        self.queue.read_value().slots.last().cloned()
    }

    fn is_open(self, slot: &SharedSlot) -> bool {
        self.open_slot().is_some_and(|open| Rc::ptr_eq(&open, slot))
    }

    fn waiting(self) -> Vec<SharedSlot> {
        self.queue
            .read_value()
            .slots
            .iter()
            .filter(|slot| slot.borrow().unsaved.is_some())
            .cloned()
            .collect()
    }

    fn schedule(self) {
        if self.waiting().is_empty() {
            let is_kept = self.open_slot().is_some_and(|slot| slot.borrow().is_kept);
            return self.status.set(if is_kept { Status::Saved } else { Status::Untouched });
        }
        if !matches!(self.status.get_untracked(), Status::Failed(_)) {
            self.status.set(Status::Saving);
        }
        // A first save doesn't wait, so that a refusal shows at once and any matrix is stored.
        let is_first = self
            .open_slot()
            .is_some_and(|slot| slot.borrow().stored.is_none() && slot.borrow().is_kept);
        if !std::mem::replace(&mut self.queue.write_value().is_due, true) {
            set_timeout(move || self.flush(), if is_first { Duration::ZERO } else { DELAY });
        }
    }

    /// For a tab that may be about to close. Returns whether all the work is safe.
    fn save_at_once(self) -> bool {
        let has_failed = matches!(self.status.get_untracked(), Status::Failed(_));
        let mut is_safe = true;
        for shared in self.waiting() {
            let slot = shared.borrow();
            let Some(work) = &slot.unsaved else { continue };
            // A matrix is too large to be written in this way.
            let lacks_matrix = match &slot.stored {
                Some((_, stored)) => !work.contents.has_matrices_of(&stored.contents),
                None => !work.contents.record_matrices().is_empty(),
            };
            let record = work.contents.record_text(&work.settings);
            let is_kept = !lacks_matrix && unsaved::keep(&self.next_entry(&slot, work), &record);
            if is_kept && slot.stored.is_none() && self.is_open(&shared) {
                self.tabs.claim(Some(&slot.id));
            }
            is_safe &= is_kept && !has_failed;
        }
        self.flush();
        is_safe
    }

    /// Saves what is waiting now. After a failure, the next change or call tries again.
    pub fn flush(self) {
        self.queue.write_value().is_due = false;
        if self.waiting().is_empty()
            || std::mem::replace(&mut self.queue.write_value().is_writing, true)
        {
            return;
        }
        spawn_local(async move {
            let mut outcome = Ok(());
            for slot in self.waiting() {
                outcome = outcome.and(self.save(&slot).await);
            }
            let open = self.open_slot();
            let mut queue = self.queue.write_value();
            queue.is_writing = false;
            queue.slots.retain(|slot| {
                slot.borrow().unsaved.is_some()
                    || open.as_ref().is_some_and(|open| Rc::ptr_eq(open, slot))
            });
            drop(queue);
            self.report(outcome);
        });
    }

    fn report(self, outcome: Result<(), Failure>) {
        match outcome {
            Err(failure) if self.status.get_untracked() != Status::Failed(failure.clone()) => {
                self.explain(&failure);
                self.status.set(Status::Failed(failure));
            }
            Err(_) => {}
            Ok(()) => {
                if matches!(self.status.get_untracked(), Status::Failed(_)) {
                    self.app.messages.dismiss_titled(&[FAILURE_TITLE]);
                    self.status.set(Status::Saving);
                }
                if !std::mem::replace(&mut self.queue.write_value().has_asked_to_persist, true) {
                    spawn_local(async move { self.is_persistent.set(Some(persist().await)) });
                }
                self.schedule();
            }
        }
    }

    async fn save(self, slot: &SharedSlot) -> Result<(), Failure> {
        let Some(work) = slot.borrow().unsaved.clone() else { return Ok(()) };
        let (text, before) =
            (work.contents.record_text(&work.settings), slot.borrow().stored.clone());
        let mut entry = self.next_entry(&slot.borrow(), &work);
        let has_new_matrices =
            before.is_none_or(|(_, old)| !work.contents.has_matrices_of(&old.contents));
        let matrices = has_new_matrices.then(|| work.contents.record_matrices());
        if let Saved::Overtaken = database::save(&mut entry, &text, matrices.as_deref()).await? {
            entry = entry.into_copy();
            database::save(&mut entry, &text, Some(&work.contents.record_matrices())).await?;
            self.app.messages.warning(
                "This document was changed in another tab",
                format!("So that neither overwrites the other, your work here is now saved as “{}”. See Recent.", entry.title()),
            );
        }
        if entry.revision == 1 && self.is_open(slot) {
            self.tabs.claim(Some(&entry.id));
        }
        let mut slot = slot.borrow_mut();
        slot.unsaved.take_if(|latest| latest.is_same_as(&work));
        if slot.unsaved.is_none() || slot.id != entry.id {
            unsaved::forget(&slot.id);
        }
        slot.id.clone_from(&entry.id);
        slot.stored = Some((entry, work));
        Ok(())
    }

    fn next_entry(self, slot: &Slot, work: &Work) -> Entry {
        let (problem, last) =
            (work.contents.problem(), slot.stored.as_ref().map(|(entry, _)| entry));
        Entry {
            id: slot.id.clone(),
            revision: last.map_or(1, |last| last.revision.wrapping_add(1)),
            writer: self.writer.get_value(),
            name: problem.name.clone(),
            is_copy: last.is_some_and(|last| last.is_copy && last.name == problem.name),
            stops: problem.stops.len(),
            cost: work.cost,
            saved_at: Date::now(),
        }
    }

    /// Whether the document with this id has changes that are not stored yet.
    pub fn is_waiting_to_save(self, id: &str) -> bool {
        self.waiting()
            .iter()
            .any(|slot| slot.borrow().stored.as_ref().is_some_and(|(entry, _)| entry.id == id))
    }

    pub fn explain(self, failure: &Failure) {
        let advice =
            "Your work is still on screen: download the problem and the plan to keep them.";
        self.app.messages.error(FAILURE_TITLE, format!("{} {advice}", cause_of(failure)));
        self.app.messages.make_lasting(FAILURE_TITLE);
    }
}

pub fn cause_of(failure: &Failure) -> String {
    match failure {
        Failure::Full => "The browser's storage is full. What was saved before is untouched. Delete documents under Recent to make room.".to_owned(),
        Failure::Denied => "The browser doesn't let this page store data. Allow site data for it, or leave private browsing.".to_owned(),
        Failure::Other(cause) => format!("The browser's storage failed: {cause}."),
    }
}
