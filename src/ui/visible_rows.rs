//! Long lists that build only the rows in view.

use std::ops::Range;

use leptos::html;
use leptos::prelude::*;

use super::{Size, use_media_query, use_size};

/// Built beyond each edge, so that a quick scroll shows no gap.
const SPARE_ROWS: usize = 4;

/// A scrolling element whose rows all have one height, below a sticky heading.
/// Give the element `node_ref=rows.element` and `on:scroll=move |_| rows.measure()`.
#[derive(Clone, Copy)]
pub struct VisibleRows {
    pub element: NodeRef<html::Div>,
    pub size: Memo<Size>,
    /// In CSS pixels. It is greater on touch screens.
    pub row_height: Memo<f64>,
    /// May reach past the end of the list.
    pub range: Memo<Range<usize>>,
    heading_height: f64,
    scrolled: RwSignal<f64>,
}

impl VisibleRows {
    pub fn new(row_height: f64, heading_height: f64) -> Self {
        let (element, scrolled) = (NodeRef::new(), RwSignal::new(0.0));
        let (size, is_touch) = (use_size(element), use_media_query("(pointer: coarse)"));
        let row_height = Memo::new(move |_| row_height + if is_touch.get() { 8.0 } else { 0.0 });
        let range = Memo::new(move |_| {
            let row_at = |top: f64| (top / row_height.get()) as usize;
            let (first, last) =
                (row_at(scrolled.get()), row_at(scrolled.get() + size.get().height));
            first.saturating_sub(SPARE_ROWS)..last + SPARE_ROWS
        });
        Self { element, size, row_height, range, heading_height, scrolled }
    }

    pub fn measure(self) {
        if let Some(element) = self.element.get_untracked() {
            self.scrolled.set(element.scroll_top().into());
        }
    }

    /// The height of so many rows, which is also where the next one starts, as a CSS length.
    pub fn length(self, rows: usize) -> String {
        format!("{}px", rows as f64 * self.row_height.get())
    }

    /// Scrolls as little as will bring a row into view.
    pub fn reveal(self, row: usize) {
        let Some(element) = self.element.get_untracked() else { return };
        let height = self.row_height.get_untracked();
        let room = f64::from(element.client_height()) - self.heading_height - height;
        let top = row as f64 * height;
        element.set_scroll_top(f64::from(element.scroll_top()).max(top - room).min(top) as i32);
        self.measure();
    }
}
