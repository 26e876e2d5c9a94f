//! JSON that people can read and compare: outer levels on their own lines, inner ones inline.

use serde::Serialize;

/// Objects nested `inline_depth` deep stay on one line, as do lists of plain values.
pub fn lay_out(value: &impl Serialize, inline_depth: usize) -> String {
    let compact = serde_json::to_string(value).expect("our types have only string keys");
    let mut text = String::with_capacity(compact.len() * 5 / 4);
    // For each open bracket, whether its items get a line each.
    let mut open: Vec<bool> = Vec::new();
    let new_line = |text: &mut String, depth| {
        text.push('\n');
        text.extend(std::iter::repeat_n("  ", depth));
    };
    let mut letters = compact.chars();
    while let Some(letter) = letters.next() {
        let rest = letters.as_str();
        match letter {
            '"' => {
                text.push('"');
                while let Some(inner) = letters.next() {
                    text.push(inner);
                    match inner {
                        '\\' => text.extend(letters.next()),
                        '"' => break,
                        _ => {}
                    }
                }
            }
            '{' | '[' => {
                let is_big = match letter {
                    '{' => open.len() < inline_depth && !rest.starts_with('}'),
                    _ => rest.starts_with(['{', '[']),
                };
                let breaks = is_big && open.last().is_none_or(|&outer| outer);
                open.push(breaks);
                text.push(letter);
                if breaks {
                    new_line(&mut text, open.len());
                }
            }
            '}' | ']' => {
                if open.pop() == Some(true) {
                    new_line(&mut text, open.len());
                }
                text.push(letter);
            }
            ',' if open.last() == Some(&true) => {
                text.push(',');
                new_line(&mut text, open.len());
            }
            ',' | ':' => text.extend([letter, ' ']),
            '.' if ["0,", "0]", "0}"].iter().any(|end| rest.starts_with(end)) => {
                letters.next();
            }
            _ => text.push(letter),
        }
    }
    text + "\n"
}
