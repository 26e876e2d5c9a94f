//! Tells formats apart by how a file begins.

use crate::rows::rows;
use crate::{json, text, vrplib};

const BYTES_TO_LOOK_AT: usize = 64 * 1024;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    ProblemJson,
    PlanJson,
    Cordeau,
    Solomon,
    Vrplib,
    Sol,
    /// GeoJSON or an Overpass answer.
    MapJson,
    /// A spreadsheet, a list, or nothing that we know.
    Other,
}

impl Format {
    /// Whether [`read_problem`](crate::read_problem) reads it.
    pub fn is_problem(self) -> bool {
        matches!(self, Self::ProblemJson | Self::Cordeau | Self::Solomon | Self::Vrplib)
    }

    /// Whether [`read_plan`](crate::read_plan) reads it.
    pub fn is_plan(self) -> bool {
        matches!(self, Self::PlanJson | Self::Sol)
    }
}

/// What a file seems to be. A damaged file counts as the format that it set out to be.
pub fn detect(bytes: &[u8]) -> Format {
    let start = text::decode(&bytes[..bytes.len().min(BYTES_TO_LOOK_AT)]);
    // A comment or a code fence makes JSON invalid, but it is the JSON reader that can say so.
    let is_preamble = |line: &&str| {
        line.trim().is_empty() || ["//", "/*", "#", "```"].iter().any(|mark| line.starts_with(mark))
    };
    let body = &start[start.split_inclusive('\n').take_while(is_preamble).map(str::len).sum()..];
    if body.trim_start().starts_with('{') {
        return json::kind(body);
    }
    let first: Vec<_> = rows(&start).take(12).collect();
    let Some(top) = first.first() else { return Format::Other };
    let is_route = |text: &str| text.to_lowercase().replace(' ', "").starts_with("route#");
    let is_cordeau_header = top.fields().count() == 4
        && top.fields().all(|field| field.bytes().all(|byte| byte.is_ascii_digit()))
        && first.get(1).is_none_or(|row| row.fields().count() == 2);
    if first.iter().any(|row| is_route(row.text)) || top.text.starts_with("Cost: ") {
        Format::Sol
    } else if first.iter().take(3).any(|row| row.text.eq_ignore_ascii_case("VEHICLE")) {
        Format::Solomon
    } else if first.iter().filter(|row| vrplib::is_heading(row.text)).count() >= 2 {
        Format::Vrplib
    } else if is_cordeau_header {
        Format::Cordeau
    } else {
        Format::Other
    }
}
