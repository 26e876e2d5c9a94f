//! The columns that the user set, kept for the next file with the same headers.
//! This is a convenience: where storage is denied or damaged, nothing is remembered.

use echoroute_sheets::{Field, Preview};
use leptos::prelude::window;
use serde::{Deserialize, Serialize};

const KEY: &str = "echoroute.columns.v1";
const MOST_KEPT: usize = 30;

type Columns = Vec<(String, Option<Field>)>;

#[derive(Serialize, Deserialize)]
struct Entry {
    headings: Vec<String>,
    columns: Columns,
}

pub fn recall(preview: &Preview) -> Option<Columns> {
    let headings = headings(preview)?;
    Some(load().into_iter().find(|entry| entry.headings == headings)?.columns)
}

/// No columns at all forgets what was kept.
pub fn remember(preview: &Preview, columns: &Columns) {
    let (Some(headings), Ok(Some(storage))) = (headings(preview), window().local_storage()) else {
        return;
    };
    let mut entries = load();
    entries.retain(|entry| entry.headings != headings);
    if !columns.is_empty() {
        entries.insert(0, Entry { headings, columns: columns.clone() });
        entries.truncate(MOST_KEPT);
    }
    if let Ok(text) = serde_json::to_string(&entries) {
        let _ = storage.set_item(KEY, &text);
    }
}

fn load() -> Vec<Entry> {
    let text =
        window().local_storage().ok().flatten().and_then(|storage| storage.get_item(KEY).ok()?);
    text.and_then(|text| serde_json::from_str(&text).ok()).unwrap_or_default()
}

/// `None` without a header: two such files have nothing to show that they are alike.
fn headings(preview: &Preview) -> Option<Vec<String>> {
    (preview.header_row > 0)
        .then(|| preview.columns.iter().map(|column| column.heading.clone()).collect())
}
