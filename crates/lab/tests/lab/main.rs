mod experiments;
mod generators;
mod statistics;
mod summaries;

use std::fs;
use std::path::Path;

/// A file of the data folder.
fn data(name: &str) -> Vec<u8> {
    let folder = std::env::var("ECHOROUTE_DATA").unwrap_or("../shared/data".into());
    fs::read(Path::new(env!("CARGO_MANIFEST_DIR")).join("../..").join(folder).join(name)).unwrap()
}

/// Passes if a result is an error that says this.
#[track_caller]
fn refused<T>(result: Result<T, echoroute_lab::Error>, says: &str) {
    let message = result.err().expect("it is refused").to_string();
    assert!(message.contains(says), "{message}");
}
