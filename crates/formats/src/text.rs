//! Bytes to text.

use std::borrow::Cow;

/// The text of a file in UTF-8 or UTF-16, with or without a byte order mark.
/// `None` for any other encoding.
pub fn decode_unicode(bytes: &[u8]) -> Option<Cow<'_, str>> {
    let wide = |bytes: &[u8], unit: fn([u8; 2]) -> u16| {
        let units = bytes.as_chunks::<2>().0.iter().map(|&pair| unit(pair));
        char::decode_utf16(units).map(|letter| letter.unwrap_or('\u{fffd}')).collect()
    };
    let zeros =
        |offset| bytes.iter().take(400).skip(offset).step_by(2).filter(|&&b| b == 0).count();
    let mostly = bytes.len().min(400) / 4;
    match bytes {
        [0xef, 0xbb, 0xbf, rest @ ..] => Some(String::from_utf8_lossy(rest)),
        [0xff, 0xfe, rest @ ..] => Some(wide(rest, u16::from_le_bytes)),
        [0xfe, 0xff, rest @ ..] => Some(wide(rest, u16::from_be_bytes)),
        _ if zeros(1) > mostly && zeros(0) <= mostly / 8 => Some(wide(bytes, u16::from_le_bytes)),
        _ if zeros(0) > mostly && zeros(1) <= mostly / 8 => Some(wide(bytes, u16::from_be_bytes)),
        _ => str::from_utf8(bytes).ok().map(Cow::Borrowed),
    }
}

/// Unicode, or else Windows-1252. Lone carriage returns become line feeds.
pub(crate) fn decode(bytes: &[u8]) -> Cow<'_, str> {
    let text = decode_unicode(bytes).unwrap_or_else(|| bytes.iter().map(windows_1252).collect());
    if text.contains('\n') || !text.contains('\r') { text } else { text.replace('\r', "\n").into() }
}

fn windows_1252(&byte: &u8) -> char {
    const FROM_0X80: &str = "€ ‚ƒ„…†‡ˆ‰Š‹Œ Ž  ‘’“”•–—˜™š›œ žŸ";
    let special = byte.checked_sub(0x80).and_then(|index| FROM_0X80.chars().nth(index.into()));
    special.unwrap_or(byte.into())
}
