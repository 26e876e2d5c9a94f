//! Travel on streets or by a routing server: the map file, the worker, and their controls.

mod dialog;
mod driver;
mod extract;
mod jobs;
mod maps;
mod preferences;
#[path = "../bin/road_worker/protocol.rs"]
mod protocol;
mod status;
mod worker;

use std::rc::Rc;
use std::sync::Arc;

use echoroute_editor::Source;
use echoroute_model::{Point, Shapes};
use js_sys::Uint8Array;
use leptos::prelude::*;

use self::dialog::TravelDialog;
use self::driver::{Halt, Running};
pub use self::extract::is_extract;
pub use self::preferences::Preferences;
use self::protocol::Facts;
use self::status::Progress;
pub use self::status::{AddPharmacies, TravelLine, TravelNotices};
use self::worker::RoadWorker;
use crate::search::Start;
use crate::state::use_app;

/// Streets to draw, by longitude and latitude.
pub struct Streets {
    /// The south-west and north-east corner of what was asked for.
    pub within: [Point; 2],
    pub points: Vec<Point>,
    /// Where each line ends in `points`.
    pub ends: Vec<u32>,
    /// For each line, from 0 for a motorway to 4 for a service road.
    pub ranks: Vec<u8>,
    /// Whether no street or bend was left out.
    pub is_complete: bool,
}

/// The network that was last opened.
#[derive(Clone)]
pub struct StreetMap {
    pub source: Source,
    pub overview: Arc<Streets>,
    facts: Facts,
}

#[derive(Clone, Copy, Default)]
pub struct Roads {
    /// The lines of the legs that have been on show, from the document's source.
    pub shapes: RwSignal<Shapes>,
    /// The corners of the part of the map that the canvas would like in detail.
    pub view: RwSignal<Option<[Point; 2]>>,
    pub detail: RwSignal<Option<Arc<Streets>>>,
    pub preferences: RwSignal<Preferences>,
    /// Never stored: each visit begins without tiles.
    pub shows_tiles: RwSignal<bool>,
    pub is_dialog_shown: RwSignal<bool>,
    map: RwSignal<Option<StreetMap>>,
    running: RwSignal<Option<Running>>,
    /// How far the running job is, from 0 to 1, if it has said.
    share: RwSignal<Option<f64>>,
    halt: RwSignal<Option<Halt>>,
    wants_pharmacies: RwSignal<bool>,
    /// A search that waits for the matrix.
    next_search: RwSignal<Option<Start>>,
    worker: StoredValue<Option<Rc<RoadWorker>>, LocalStorage>,
    /// The key and the bytes of a network that the browser has not stored.
    unstored: StoredValue<Option<(String, Uint8Array)>, LocalStorage>,
}

/// Keeps the document's travel measured. The way into its dialog is in the plan's panel.
#[component]
pub fn RoadControls() -> impl IntoView {
    let app = use_app();
    app.roads.preferences.set(Preferences::load());
    app.keep_measured();
    view! {
        <TravelDialog />
        <Progress />
    }
}
