//! What a reader has to say about a file: where, what, and what to do.

use std::fmt;

use serde::{Deserialize, Serialize};

use crate::Mend;

/// More findings of one severity than this are counted, not kept.
const MOST_KEPT: usize = 200;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub enum Severity {
    /// The file is refused.
    Error,
    /// The file is read, but may not mean what its author meant.
    Warning,
}

/// A place in a file. Lines, rows and characters count from 1.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Location {
    #[default]
    File,
    Line {
        line: usize,
        column: Option<usize>,
    },
    Row {
        sheet: Option<String>,
        row: usize,
        column: Option<String>,
    },
}

impl fmt::Display for Location {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::File => Ok(()),
            Self::Line { line, column } => {
                write!(formatter, "Line {line}")?;
                column.iter().try_for_each(|column| write!(formatter, ", column {column}"))
            }
            Self::Row { sheet, row, column } => {
                match sheet {
                    Some(sheet) => write!(formatter, "Sheet {}, row {row}", quoted(sheet))?,
                    None => write!(formatter, "Row {row}")?,
                }
                column.iter().try_for_each(|name| write!(formatter, ", column {}", quoted(name)))
            }
        }
    }
}

/// An option that settles a finding. The page and the command line each offer it their own way.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Choice {
    Columns,
    Coordinates,
    Decimal,
    Encoding,
    Fleet,
    Sheet,
    SkipBadRows,
    Times,
    Weekday,
    Mend(Mend),
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Finding {
    pub severity: Severity,
    pub location: Box<Location>,
    pub cause: String,
    pub remedy: String,
    pub choice: Option<Choice>,
}

impl Finding {
    pub fn error(cause: impl Into<String>, remedy: impl Into<String>) -> Self {
        let (cause, remedy) = (cause.into(), remedy.into());
        Self { severity: Severity::Error, location: Box::default(), cause, remedy, choice: None }
    }

    pub fn warning(cause: impl Into<String>, remedy: impl Into<String>) -> Self {
        Self { severity: Severity::Warning, ..Self::error(cause, remedy) }
    }

    pub fn at(self, location: Location) -> Self {
        Self { location: Box::new(location), ..self }
    }

    pub fn on_line(self, line: usize) -> Self {
        self.at(Location::Line { line, column: None })
    }

    pub fn settled_by(self, choice: Choice) -> Self {
        Self { choice: Some(choice), ..self }
    }

    pub fn is_error(&self) -> bool {
        self.severity == Severity::Error
    }
}

impl fmt::Display for Finding {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        if *self.location != Location::File {
            write!(formatter, "{}: ", self.location)?;
        }
        formatter.write_str(format!("{} {}", self.cause, self.remedy).trim_end())
    }
}

impl std::error::Error for Finding {}

/// Collects findings, so that a reader can go on after the first.
#[derive(Debug, Default)]
pub struct Findings {
    kept: Vec<Finding>,
    errors: usize,
    warnings: usize,
}

impl Findings {
    pub fn push(&mut self, finding: Finding) {
        let count = if finding.is_error() { &mut self.errors } else { &mut self.warnings };
        *count += 1;
        if *count <= MOST_KEPT {
            self.kept.push(finding);
        }
    }

    pub fn extend(&mut self, findings: impl IntoIterator<Item = Finding>) {
        findings.into_iter().for_each(|finding| self.push(finding));
    }

    /// The value, or `None` once its finding is noted.
    pub fn keep<T>(&mut self, result: Result<T, Finding>) -> Option<T> {
        result.map_err(|finding| self.push(finding)).ok()
    }

    pub fn has_errors(&self) -> bool {
        self.errors > 0
    }

    /// Errors first.
    pub fn into_list(mut self) -> Vec<Finding> {
        if self.errors > MOST_KEPT {
            let cause = format!("There are {} more errors.", self.errors - MOST_KEPT);
            self.kept.push(Finding::error(cause, ""));
        }
        if self.warnings > MOST_KEPT {
            let cause = format!("There are {} more warnings.", self.warnings - MOST_KEPT);
            self.kept.push(Finding::warning(cause, ""));
        }
        self.kept.sort_by_key(|finding| finding.severity);
        self.kept
    }
}

/// What came of reading a file.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Reading<T> {
    /// `None` exactly when some finding is an error.
    pub value: Option<T>,
    /// Errors first.
    pub findings: Vec<Finding>,
}

impl<T> Reading<T> {
    /// Runs a reader, which notes what it can pass over and returns what it can't.
    pub fn gather(read: impl FnOnce(&mut Findings) -> Result<T, Finding>) -> Self {
        let mut findings = Findings::default();
        let result = read(&mut findings);
        let value = findings.keep(result).filter(|_| !findings.has_errors());
        Self { value, findings: findings.into_list() }
    }

    /// The value without the warnings, or every finding on a line of its own.
    pub fn into_result(self) -> Result<T, String> {
        let lines = self.findings.iter().map(Finding::to_string);
        self.value.ok_or_else(|| lines.collect::<Vec<_>>().join("\n"))
    }
}

/// The known word that takes the fewest keystrokes to reach, and their number.
pub fn nearest<'a>(
    word: &str,
    known: impl IntoIterator<Item = &'a str>,
) -> Option<(&'a str, usize)> {
    let word = word.chars().take(64).collect::<String>().to_lowercase();
    let rank = |known: &'a str| {
        let lower = known.to_lowercase();
        let shorter = word.len().min(lower.len());
        let is_part = shorter >= 3 && (word.contains(&lower) || lower.contains(&word));
        let edits = strsim::osa_distance(&word, &lower);
        (!is_part && edits > 1, edits, known)
    };
    known.into_iter().map(rank).min().map(|(_, edits, known)| (known, edits))
}

/// A file's own text as a message shows it: in quotes, on one line, and short.
pub fn quoted(text: &str) -> String {
    let mut letters = text.chars().map(|letter| if letter.is_control() { ' ' } else { letter });
    let shown: String = letters.by_ref().take(60).collect();
    format!("\"{shown}{}\"", if letters.next().is_some() { "…" } else { "" })
}
