//! Printing and exporting the summary of a comparison.

use std::fs;
use std::path::{Path, PathBuf};

use clap::{Args, ValueEnum};
use echoroute_lab::{BestKnown, Record, Summary};

use super::log_file::load;
use crate::output::{self, Target};
use crate::{Refusal, tell};

const EXPORTED: [(&str, ()); 4] = [("md", ()), ("tex", ()), ("csv", ()), ("svg", ())];

#[derive(Args)]
pub struct ReportFlags {
    /// A CSV file of problem names and costs, to measure gaps from; may be repeated
    #[arg(long, value_name = "FILE")]
    best_known: Vec<PathBuf>,
    /// What is printed
    #[arg(long, value_enum, default_value = "markdown")]
    format: Format,
    /// Also write the report and the tables in every format, and the charts as SVG, to this folder
    #[arg(long, value_name = "FOLDER")]
    export: Option<PathBuf>,
}

#[derive(Clone, Copy, ValueEnum)]
enum Format {
    /// The conclusion and all tables
    #[value(alias = "md")]
    Markdown,
    /// The same as a LaTeX document
    #[value(alias = "tex")]
    Latex,
    /// The table by problem
    Csv,
}

pub struct Report<'a> {
    flags: &'a ReportFlags,
    best_known: BestKnown,
}

impl ReportFlags {
    /// Finds out now what would otherwise go wrong only after the runs.
    pub fn prepare(&self) -> Result<Report<'_>, Refusal> {
        let mut best_known = BestKnown::default();
        for path in &self.best_known {
            let table = BestKnown::read(&load(path)?);
            best_known
                .extend(table.map_err(|error| Refusal(format!("{}: {error}", path.display())))?);
        }
        if let Some(folder) = &self.export {
            fs::create_dir_all(folder).map_err(|error| {
                Refusal(format!("{} can't be made a folder: {}.", folder.display(), error.kind()))
            })?;
            Target::new(&folder.join("comparison.md"), &EXPORTED)?;
        }
        Ok(Report { flags: self, best_known })
    }
}

impl Report<'_> {
    pub fn write(&self, records: &[Record]) -> Result<(), Refusal> {
        let summary = Summary::new(records, &self.best_known)?;
        output::print(&match self.flags.format {
            Format::Markdown => summary.markdown(),
            Format::Latex => summary.latex(),
            Format::Csv => {
                // It may hold warnings, for which a table has no place.
                tell(&summary.conclusion());
                summary.problems_table().csv()
            }
        })?;
        self.flags.export.iter().try_for_each(|folder| export(&summary, folder))
    }
}

fn export(summary: &Summary, folder: &Path) -> Result<(), Refusal> {
    let problems = summary.problems().len();
    let scopes = (0..problems).map(Some).chain((problems > 1).then_some(None));
    let mut files = summary.documents();
    files.extend(scopes.flat_map(|scope| summary.charts(scope)));
    for file in &files {
        Target::new(&folder.join(&file.file_name), &EXPORTED)?.write(file.text.as_bytes())?;
    }
    tell(&format!("{} files are in {}.", files.len(), folder.display()));
    Ok(())
}
