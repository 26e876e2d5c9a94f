//! Writing results, whole or not at all.

use std::fs;
use std::io::{self, ErrorKind, Write};
use std::path::{Path, PathBuf};

use crate::Refusal;

/// A file to write, in the format that its extension names.
pub struct Target<Format> {
    path: PathBuf,
    pub format: Format,
}

impl<Format: Copy> Target<Format> {
    /// Finds out now what would otherwise go wrong only after a long search.
    pub fn new(path: &Path, formats: &[(&str, Format)]) -> Result<Self, Refusal> {
        let extension = path.extension().unwrap_or_default();
        let Some(&(_, format)) =
            formats.iter().find(|(name, _)| extension.eq_ignore_ascii_case(name))
        else {
            let names: Vec<&str> = formats.iter().map(|(name, _)| *name).collect();
            let (path, names) = (path.display(), names.join(", ."));
            return Err(Refusal(format!("{path} names no format. End it in one of .{names}.")));
        };
        // A link is followed, so that the file behind it is replaced and not the link itself.
        let target = Self { path: fs::canonicalize(path).unwrap_or(path.to_owned()), format };
        if target.path.is_dir() {
            return Err(target.failure(ErrorKind::IsADirectory.into()));
        }
        target.draft().map_err(|error| target.failure(error))?;
        Ok(target)
    }

    /// Writes beside the file and then renames, so that no one ever sees half of it.
    pub fn write(&self, bytes: &[u8]) -> Result<(), Refusal> {
        let write = || {
            let mut draft = self.draft()?;
            draft.write_all(bytes)?;
            if let Ok(old) = fs::metadata(&self.path) {
                draft.as_file().set_permissions(old.permissions())?;
            }
            draft.as_file().sync_all()?;
            draft.persist(&self.path).map(drop).map_err(|failure| failure.error)
        };
        write().map_err(|error| self.failure(error))
    }

    fn draft(&self) -> io::Result<tempfile::NamedTempFile> {
        let folder = self.path.parent().filter(|folder| !folder.as_os_str().is_empty());
        // Made like any file, and so not private to its owner as a temporary one is.
        tempfile::Builder::new()
            .prefix(".echoroute-")
            .make_in(folder.unwrap_or(Path::new(".")), |path| fs::File::create_new(path))
    }

    fn failure(&self, error: io::Error) -> Refusal {
        Refusal(format!("{} can't be written: {}.", self.path.display(), error.kind()))
    }
}

/// A reader that has seen enough and closed the pipe, as `head` does, is no failure.
pub fn print(text: &str) -> Result<(), Refusal> {
    let mut stdout = io::stdout().lock();
    match stdout.write_all(text.as_bytes()).and_then(|()| stdout.flush()) {
        Err(error) if error.kind() != ErrorKind::BrokenPipe => {
            Err(Refusal(format!("The result can't be printed: {error}.")))
        }
        _ => Ok(()),
    }
}
