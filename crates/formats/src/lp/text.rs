//! The syntax of an LP file.

use std::fmt::Write;

/// Some readers take no line over 255 characters.
const LINE_WIDTH: usize = 100;

pub type Term = (f64, String);

#[derive(Default)]
pub struct LpText {
    comments: String,
    objective: String,
    constraints: String,
    bounds: String,
    binaries: String,
}

impl LpText {
    /// The text may be a user's, so it is kept to one short line of plain characters.
    pub fn comment(&mut self, text: &str) {
        let plain = |letter: char| if matches!(letter, ' '..='~') { letter } else { '?' };
        let line: String = text.chars().map(plain).take(2 * LINE_WIDTH).collect();
        let _ = writeln!(self.comments, "\\ {line}");
    }

    pub fn minimise(&mut self, terms: Vec<Term>) {
        write_sum(&mut self.objective, "cost", terms);
        self.objective.push('\n');
    }

    /// A sum of no terms makes no constraint.
    pub fn require(&mut self, name: &str, terms: Vec<Term>, relation: &str, limit: f64) {
        if !terms.is_empty() {
            write_sum(&mut self.constraints, name, terms);
            let _ = writeln!(self.constraints, " {relation} {}", limit + 0.0);
        }
    }

    pub fn bound(&mut self, variable: &str, least: f64, most: f64) {
        let _ = writeln!(self.bounds, " {least} <= {variable} <= {most}");
    }

    pub fn binary(&mut self, variable: &str) {
        let _ = writeln!(self.binaries, " {variable}");
    }

    pub fn finish(self) -> String {
        let Self { comments, objective, constraints, bounds, binaries } = self;
        format!(
            "{comments}Minimize\n{objective}Subject To\n{constraints}Bounds\n{bounds}\
             Binaries\n{binaries}End\n"
        )
    }
}

fn write_sum(text: &mut String, name: &str, terms: Vec<Term>) {
    let mut line_start = text.len();
    let _ = write!(text, " {name}:");
    for (factor, variable) in terms {
        if text.len() - line_start > LINE_WIDTH {
            text.push_str("\n ");
            line_start = text.len();
        }
        let sign = if factor < 0.0 { '-' } else { '+' };
        let _ = match factor.abs() {
            1.0 => write!(text, " {sign} {variable}"),
            size => write!(text, " {sign} {size} {variable}"),
        };
    }
}
