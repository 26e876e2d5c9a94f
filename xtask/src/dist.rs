//! `cargo xtask dist`: one archive with the site, the command line and the manual.

use std::env::consts::{ARCH, OS};
use std::fs;
use std::path::{Path, PathBuf};

use anyhow::Result;

use crate::paths;
use crate::process::{command, run};
use crate::site::{self, Profile};

const DOCUMENTS: [&str; 5] =
    ["README.md", "ARCHITECTURE.md", "LICENSE-MIT", "LICENSE-APACHE", "docs"];

/// Returns the archive's path.
pub fn make_archive() -> Result<PathBuf> {
    site::build(Profile::Release)?;
    let program = site::build_command_line(Profile::Release)?;

    let name = format!("echoroute-{}-{ARCH}-{OS}", env!("CARGO_PKG_VERSION"));
    let folder = paths::target().join("dist");
    let contents = paths::emptied(folder.join(&name))?;
    copy(&paths::root().join("dist"), &contents.join("site"))?;
    copy(&program, &contents.join(paths::executable("echoroute")))?;
    for document in DOCUMENTS {
        copy(&paths::root().join(document), &contents.join(document))?;
    }
    let archive = format!("{name}.tar.gz");
    run(command("tar").current_dir(&folder).args(["-czf", &archive, &name]))?;
    eprintln!("The archive is {}.", folder.join(&archive).display());
    Ok(folder.join(archive))
}

fn copy(from: &Path, to: &Path) -> Result<()> {
    if from.is_file() {
        fs::copy(from, to)?;
        return Ok(());
    }
    fs::create_dir_all(to)?;
    for entry in fs::read_dir(from)? {
        let name = entry?.file_name();
        copy(&from.join(&name), &to.join(&name))?;
    }
    Ok(())
}
