//! Files with a JSON line for each run.

use std::fs::{self, File};
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};

use echoroute_lab::{Log, Record};

use crate::{Refusal, tell};

pub struct LogFile {
    pub records: Vec<Record>,
    path: PathBuf,
    file: File,
}

impl LogFile {
    /// Creates the file if need be. One that holds anything but runs is left as it is.
    pub fn open(path: &Path) -> Result<Self, Refusal> {
        let failure = |error| unwritable(path, &error);
        let mut file = File::options().append(true).create(true).open(path).map_err(failure)?;
        // A device, such as /dev/null, has nothing to resume from.
        let bytes = if path.is_file() { load(path)? } else { Vec::new() };
        let records = parse(path, &bytes)?;
        if str::from_utf8(&bytes).is_err() && bytes.contains(&0) {
            let path = path.display();
            return Err(Refusal(format!(
                "{path} is in UTF-16. Save it as UTF-8 to add runs to it."
            )));
        }
        if bytes.last().is_some_and(|&last| last != b'\n') {
            file.write_all(b"\n").map_err(failure)?;
        }
        Ok(Self { records, path: path.to_owned(), file })
    }

    /// In one write, so that the lines of several processes don't mix.
    pub fn append(&mut self, record: Record) -> Result<(), Refusal> {
        let written = self.file.write_all(record.line().as_bytes());
        self.records.push(record);
        written.map_err(|error| unwritable(&self.path, &error))
    }
}

pub fn read_all(paths: &[PathBuf]) -> Result<Vec<Record>, Refusal> {
    let mut records = Vec::new();
    for path in paths {
        records.append(&mut parse(path, &load(path)?)?);
    }
    Ok(records)
}

/// Unlike a problem, a log may be of any size.
pub fn load(path: &Path) -> Result<Vec<u8>, Refusal> {
    let mut bytes = Vec::new();
    let read = match path == Path::new("-") {
        true => io::stdin().read_to_end(&mut bytes).map(|_| bytes),
        false => fs::read(path),
    };
    read.map_err(|error| Refusal(format!("{} can't be read: {error}.", path.display())))
}

fn parse(path: &Path, bytes: &[u8]) -> Result<Vec<Record>, Refusal> {
    let log = Log::read(bytes).map_err(|error| Refusal(format!("{}: {error}", path.display())))?;
    for line in log.torn_lines {
        tell(&format!("warning: {}: Line {line} breaks off, and is skipped.", path.display()));
    }
    Ok(log.records)
}

fn unwritable(path: &Path, error: &io::Error) -> Refusal {
    Refusal(format!("{} can't be written: {}. Give another --log.", path.display(), error.kind()))
}
