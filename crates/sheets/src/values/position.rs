//! Degrees, and points written in one cell.

use super::number;

/// `-32.87`, `-32,87`, `32.87 S` or `32°52'45"S`.
pub fn degrees(text: &str) -> Option<f64> {
    if let Some(value) = number::decimal(text) {
        return Some(value);
    }
    let is_side = |letter: char| "NSEWO".contains(letter);
    let digits = text.trim().trim_matches(is_side).trim();
    let is_marked = digits.len() < text.trim().len() || digits.contains(['°', 'º']);
    let parts =
        digits.split(['°', 'º', '\'', '’', '′', '"', '″', ' ']).filter(|part| !part.is_empty());
    let parts: Vec<f64> = parts.take(4).map(number::decimal).collect::<Option<_>>()?;
    let (whole, smaller) = parts.split_first().filter(|_| is_marked && parts.len() <= 3)?;
    if !smaller.iter().all(|part| (0.0..=60.0).contains(part)) {
        return None;
    }
    let size = whole.abs()
        + smaller.iter().zip([60.0, 3600.0]).map(|(part, scale)| part / scale).sum::<f64>();
    // "O" is west in the Romance languages. German's east is the one exception, and is rare.
    Some(if text.contains(['S', 'W', 'O', '-']) { -size } else { size })
}

/// Two numbers in one cell.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Pair {
    pub numbers: [f64; 2],
    /// WKT and GeoJSON always have the longitude first.
    pub is_lon_first: bool,
}

/// `48.86, 2.35`, `48,86; 2,35`, `POINT (2.35 48.86)` or a GeoJSON point.
pub fn pair(text: &str) -> Option<Pair> {
    if text.len() > 200 {
        return None;
    }
    let is_lon_first = text.to_ascii_uppercase().contains("POINT");
    let inner = match is_lon_first {
        true => text.rsplit_once(['(', '['])?.1.split([')', ']']).next()?.trim(),
        false => text.trim_matches(['(', ')', '[', ']', ' ']),
    };
    let halves = |separator: &str| {
        let mut parts = inner.split(separator).map(str::trim).filter(|part| !part.is_empty());
        let (first, second) = (parts.next()?, parts.next()?);
        let has_height = parts.next().is_some();
        // "48,86" is one number, and "8 12" no position.
        let is_fine = |part: &str| part.contains(['.', ',', '°', 'º']);
        let is_pair = is_lon_first || (!has_height && is_fine(first) && is_fine(second));
        Some([degrees(first)?, degrees(second)?]).filter(|_| is_pair)
    };
    let after_side = || {
        let (first, second) = inner.split_at(inner.find(['N', 'S'])? + 1);
        Some([degrees(first)?, degrees(second.trim_start_matches([',', ';']))?])
    };
    let two_commas = || {
        let (middle, _) =
            inner.match_indices(',').nth(1).filter(|_| inner.matches(',').count() == 3)?;
        Some([degrees(&inner[..middle])?, degrees(&inner[middle + 1..])?])
    };
    let numbers = [";", ", ", "/", "|", " ", ","]
        .into_iter()
        .find_map(halves)
        .or_else(after_side)
        .or_else(two_commas)?;
    Some(Pair { numbers, is_lon_first })
}

/// How many digits follow the decimal mark.
pub fn decimals(text: &str) -> usize {
    text.rsplit_once(['.', ','])
        .map_or(0, |(_, rest)| rest.bytes().take_while(u8::is_ascii_digit).count())
}
