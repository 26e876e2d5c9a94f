//! One warning for all the rows that share a flaw.

use echoroute_formats::{Choice, Finding, quoted};

const ROWS_NAMED: usize = 8;

struct Entry {
    flaw: &'static str,
    rows: Vec<usize>,
    choice: Option<Choice>,
}

#[derive(Default)]
pub struct Tally(Vec<Entry>);

impl Tally {
    pub fn count(&mut self, flaw: &'static str, row: usize, choice: Option<Choice>) {
        match self.0.iter_mut().find(|entry| entry.flaw == flaw) {
            Some(entry) => {
                entry.rows.push(row);
                entry.choice = entry.choice.or(choice);
            }
            None => self.0.push(Entry { flaw, rows: vec![row], choice }),
        }
    }

    pub fn into_warnings(self, sheet: Option<&str>) -> impl Iterator<Item = Finding> {
        self.0.into_iter().map(move |Entry { flaw, rows, choice }| {
            let named =
                rows.iter().take(ROWS_NAMED).map(usize::to_string).collect::<Vec<_>>().join(", ");
            let rows = match rows.len() {
                1 => format!("row {named}"),
                ..=ROWS_NAMED => format!("rows {named}"),
                count => format!("{count} rows ({named}, …)"),
            };
            let sheet = sheet.map(|name| format!(" of sheet {}", quoted(name))).unwrap_or_default();
            let mut finding = Finding::warning(format!("{flaw}: {rows}{sheet}."), "");
            finding.choice = choice;
            finding
        })
    }
}
