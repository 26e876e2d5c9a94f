//! A table of the best costs known.

use std::collections::BTreeMap;

use echoroute_formats::{decode_unicode, quoted};

use crate::Error;

/// Parts of headings, the most telling first.
const COST_HEADINGS: [&str; 6] = ["bks", "best", "cost", "objective", "optim", "distance"];
const NAME_HEADINGS: [&str; 4] = ["instance", "problem", "name", "file"];
const EXTENSIONS: [&str; 4] = [".txt", ".json", ".vrp", ".vrpspd"];
const REMEDY: &str = "Give a CSV file with a problem's name and its cost in each row.";

/// Costs by the name of the problem, whatever its case or file extension.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct BestKnown(BTreeMap<String, f64>);

impl BestKnown {
    /// Reads CSV. Without headings that say otherwise, names come first and costs second.
    pub fn read(bytes: &[u8]) -> Result<Self, Error> {
        let latin_1 = || bytes.iter().copied().map(char::from).collect();
        let text = decode_unicode(bytes).unwrap_or_else(latin_1);
        let lines: Vec<&str> = text.split(if text.contains('\n') { '\n' } else { '\r' }).collect();
        let is_usual = |mark: &char| {
            2 * lines.iter().filter(|line| line.contains(*mark)).count()
                > lines.iter().filter(|line| !line.trim().is_empty()).count()
        };
        let delimiter = ['\t', ';', '|', ',', ' '].into_iter().find(is_usual).unwrap_or(',');
        let mut table = Self::default();
        let mut columns = None;
        for (line, number) in lines.iter().zip(1..) {
            let row = fields(line, delimiter);
            if row.iter().all(String::is_empty) || line.starts_with('#') {
                continue;
            }
            if table.0.is_empty() && !row.iter().any(|field| number_in(field).is_some()) {
                columns = columns_under(&row).or(columns);
                continue;
            }
            let first = row.iter().position(|field| !field.is_empty()).unwrap_or(0);
            let (name, cost) = columns.unwrap_or((first, first + 1));
            let [name, cost] = [name, cost].map(|at| row.get(at).map_or("", String::as_str));
            table.add(name, cost).map_err(|cause| Error::new(format!("Line {number}: {cause}")))?;
        }
        match table.0.is_empty() {
            true => Err(Error::new(format!("There is no cost in it. {REMEDY}"))),
            false => Ok(table),
        }
    }

    /// The cost for the problem of this name.
    pub fn get(&self, problem: &str) -> Option<f64> {
        self.0.get(&key(problem)).copied()
    }

    /// Adds another table's costs, which replace those for the same problems.
    pub fn extend(&mut self, other: Self) {
        self.0.extend(other.0);
    }

    pub(super) fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    fn add(&mut self, name: &str, text: &str) -> Result<(), String> {
        if name.is_empty() || ["", "-", "–", "?", "na", "n/a"].contains(&&*text.to_lowercase()) {
            return Ok(());
        }
        let cost = number_in(text).filter(|&cost| cost > 0.0);
        let cost =
            cost.ok_or_else(|| format!("{} is not a cost above 0. {REMEDY}", quoted(text)))?;
        if text.split_once(',').is_some_and(|(whole, rest)| {
            whole.len() <= 3 && rest.len() == 3 && !text.contains('.') && whole != "0"
        }) {
            let (whole, decimal) = (text.replace(',', ""), text.replace(',', "."));
            return Err(format!(
                "{} can be read two ways. Write {whole} or {decimal}.",
                quoted(text)
            ));
        }
        match self.0.insert(key(name), cost) {
            Some(other) if other != cost => {
                Err(format!("{} has two costs, {other} and {cost}. Keep one.", quoted(name)))
            }
            _ => Ok(()),
        }
    }
}

fn key(name: &str) -> String {
    let name = name.trim().to_lowercase();
    EXTENSIONS.iter().find_map(|extension| name.strip_suffix(extension)).unwrap_or(&name).to_owned()
}

fn fields(line: &str, delimiter: char) -> Vec<String> {
    if delimiter == ' ' {
        return line.split_whitespace().map(str::to_owned).collect();
    }
    let mut format = csv::ReaderBuilder::new();
    let reader = format.has_headers(false).delimiter(delimiter as u8).from_reader(line.as_bytes());
    let record = reader.into_records().next().and_then(Result::ok).unwrap_or_default();
    record.iter().map(|field| field.trim().trim_matches('"').to_owned()).collect()
}

/// The columns of the names and of the costs, if these are headings that name the costs.
fn columns_under(headings: &[String]) -> Option<(usize, usize)> {
    let find = |words: &[&str], other: Option<usize>| {
        let holds =
            |at: usize, word| Some(at) != other && headings[at].to_lowercase().contains(word);
        words.iter().find_map(|&word| (0..headings.len()).find(|&at| holds(at, word)))
    };
    let cost = find(&COST_HEADINGS, None)?;
    let first_other = || (0..headings.len()).find(|&at| at != cost && !headings[at].is_empty());
    Some((find(&NAME_HEADINGS, Some(cost)).or_else(first_other)?, cost))
}

/// With either decimal mark, any grouping, and the star that marks a proven optimum.
fn number_in(text: &str) -> Option<f64> {
    let digits = text.trim_end_matches('*').replace(|c: char| c.is_whitespace() || c == '\'', "");
    let has_decimal_comma =
        digits.matches(',').count() == 1 && digits.rfind(',') > digits.rfind('.');
    let plain = match has_decimal_comma {
        true => digits.replace('.', "").replace(',', "."),
        false => digits.replace(',', ""),
    };
    plain.parse().ok().filter(|number: &f64| number.is_finite())
}
