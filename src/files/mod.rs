//! Files in and out: opening, dropping and downloading.

mod downloads;
mod drop_zone;
mod open;

pub use downloads::Downloads;
pub use drop_zone::DropZone;
pub use open::OpenFile;
