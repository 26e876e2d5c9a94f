//! The form and the latest runs, kept so that an experiment outlasts a reload.
//! Where storage is denied or full, they last only as long as the tab.

use leptos::prelude::window;
use web_sys::Storage;

use super::protocol::{Choices, encode};

const CHOICES: &str = "echoroute.compare.choices.v1";
const RUNS: &str = "echoroute.compare.runs.v1";
/// About 2,000 runs, which leaves room for what else the page stores.
const MOST_BYTES: usize = 2_000_000;

pub fn choices() -> Option<Choices> {
    serde_json::from_str(&storage()?.get_item(CHOICES).ok()??).ok()
}

pub fn keep_choices(choices: &Choices) {
    storage().map(|storage| storage.set_item(CHOICES, &encode(choices)));
}

pub fn runs() -> String {
    storage().and_then(|storage| storage.get_item(RUNS).ok()?).unwrap_or_default()
}

/// Adds to what is stored, which another tab may have added to as well.
pub fn keep_runs(lines: &str) {
    let all = runs() + lines;
    let excess = all.len().saturating_sub(MOST_BYTES);
    let mut starts = [0].into_iter().chain(all.match_indices('\n').map(|(end, _)| end + 1));
    let newest = &all[starts.find(|&start| start >= excess).unwrap_or(all.len())..];
    storage().map(|storage| storage.set_item(RUNS, newest));
}

pub fn forget_runs() {
    storage().map(|storage| storage.remove_item(RUNS));
}

fn storage() -> Option<Storage> {
    window().local_storage().ok()?
}
