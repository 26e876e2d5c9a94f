//! What a header's words suggest, before any value is looked at.

use echoroute_formats::nearest;
use unicode_normalization::UnicodeNormalization;

use super::vocabulary::{
    self, COMPARTMENTS, FILLERS, Names, OTHER_THINGS, WEEKDAYS, WINDOW_WORDS, has, phrases,
};
use crate::Field;

/// Longer than this, it is a sentence.
const LONGEST_HEADER: usize = 80;

/// Lower case, without accents.
pub fn fold(text: &str) -> String {
    if text.is_ascii() {
        return text.to_ascii_lowercase();
    }
    let bare = text.nfd().filter(|letter| !('\u{300}'..='\u{36f}').contains(letter));
    bare.nfc().collect::<String>().to_lowercase().replace('ß', "ss")
}

/// `Delivery_Qty2` and `deliveryQty 2` both give `delivery`, `qty`, `2`.
pub fn words(header: &str) -> Vec<String> {
    let (mut spaced, mut last) = (String::new(), ' ');
    for letter in header.nfc().take(LONGEST_HEADER) {
        if (last.is_lowercase() && letter.is_uppercase())
            || last.is_numeric() != letter.is_numeric()
        {
            spaced.push(' ');
        }
        spaced.push(if letter.is_alphanumeric() && letter != 'º' { letter } else { ' ' });
        last = letter;
    }
    fold(&spaced).split_whitespace().map(str::to_owned).collect()
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Strength {
    /// A word with other meanings, by itself: `quantity`, `from`.
    Vague,
    /// A telling word among unknown ones: `funcionamiento_hora_apertura`.
    Partial,
    /// A telling word and nothing else that matters: `Customer ID`.
    Full,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Suggestion {
    pub field: Field,
    pub strength: Strength,
    /// How many words matched.
    pub length: usize,
    /// The words that tell one compartment or window from another.
    pub qualifier: String,
}

/// Every field that a header may name, the likeliest first.
pub fn suggestions(words: &[String], known: &[Names]) -> Vec<Suggestion> {
    let mut all: Vec<Suggestion> =
        known.iter().filter_map(|names| suggestion(words, names)).collect();
    all.sort_by_key(|suggestion| std::cmp::Reverse((suggestion.strength, suggestion.length)));
    all
}

fn suggestion(words: &[String], names: &Names) -> Option<Suggestion> {
    let field = names.field;
    let judge = |phrase: &str, is_plain: bool| {
        let length = phrase.split(' ').count();
        let start = words
            .windows(length)
            .position(|run| run.iter().map(String::as_str).eq(phrase.split(' ')))?;
        let others = words[..start].iter().chain(&words[start + length..]).map(String::as_str);
        let mut rest: Vec<&str> =
            others.filter(|word| !has(FILLERS, word) && weekday(word).is_none()).collect();
        let is_end = matches!(field, Field::Opens(_) | Field::Closes(_));
        let names_a_window = is_end && words.iter().any(|word| has(WINDOW_WORDS, word));
        rest.retain(|word| !(is_end && has(WINDOW_WORDS, word)));
        let qualifies = |word: &&str| {
            field.is_numbered()
                && (word.parse::<u8>().is_ok() || (field.is_amount() && has(COMPARTMENTS, word)))
        };
        let is_of_another = |word: &&str| {
            let is_id = field.is_rule()
                && field != Field::VehicleType
                && ["id", "code", "no", "ref"].contains(word);
            is_id || (has(OTHER_THINGS, word) && !field.is_position() && !field.is_time())
        };
        let strength = match (rest.iter().all(qualifies), is_plain || names_a_window) {
            _ if rest.iter().any(is_of_another) => return None,
            (true, true) => Strength::Full,
            (true, false) => Strength::Vague,
            (false, true) => Strength::Partial,
            (false, false) => return None,
        };
        if !is_plain && has(COMPARTMENTS, phrase) {
            rest = vec![phrase];
        }
        let length = length + usize::from(names_a_window);
        Some(Suggestion { field, strength, length, qualifier: rest.join(" ") })
    };
    let plain = phrases(names.plain).filter_map(|phrase| judge(phrase, true));
    let vague = phrases(names.vague).filter_map(|phrase| judge(phrase, false));
    plain.chain(vague).max_by_key(|suggestion| (suggestion.strength, suggestion.length))
}

/// The day of the week that a word names, from 0.
pub fn weekday(word: &str) -> Option<usize> {
    WEEKDAYS.iter().position(|names| has(names, word))
}

/// The field whose name the header misses by a keystroke or two, and that name.
pub fn misspelling(words: &[String], known: &[Names]) -> Option<(Field, &'static str)> {
    let telling = words.iter().filter(|word| !has(FILLERS, word) && word.parse::<u8>().is_err());
    let header = telling.map(String::as_str).collect::<Vec<_>>().join(" ");
    let near = known.iter().filter_map(|names| {
        let (name, edits) = nearest(&header, phrases(names.plain).filter(|name| name.len() >= 5))?;
        (edits <= if name.len() >= 8 { 2 } else { 1 }).then_some((edits, names.field, name))
    });
    near.min().map(|(_, field, name)| (field, name))
}

/// How many different fields some cells name, were they a header.
pub fn known_headers<'a>(cells: impl IntoIterator<Item = &'a str>) -> usize {
    const MOST_CELLS: usize = 200;
    let named = cells
        .into_iter()
        .take(MOST_CELLS)
        .filter(|cell| cell.len() <= LONGEST_HEADER)
        .filter_map(|cell| {
            // Data is mostly digits, and needs no look-up.
            let words = words(
                Some(cell).filter(|cell| cell.bytes().filter(u8::is_ascii_digit).count() <= 4)?,
            );
            let best = |known: &[Names]| Some(suggestions(&words, known).first()?.field);
            best(&vocabulary::PLACES).or_else(|| best(&vocabulary::FLEET))
        });
    named.collect::<std::collections::HashSet<_>>().len()
}
