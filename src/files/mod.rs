//! Files in and out: opening, dropping, pasting, importing and downloading.

mod downloads;
mod driver_sheets;
mod drop_zone;
mod import;
mod open;
#[path = "../bin/file_worker/protocol.rs"]
mod protocol;
mod worker;

use leptos::prelude::*;
use web_sys::File;

use self::downloads::Downloads;
use self::drop_zone::DropZone;
use self::import::{Import, ImportDialog};
pub use self::open::load;
use self::open::{OpenFile, Opener};
use crate::state::use_app;

/// Something to import that another view has come by.
pub enum Delivery {
    /// A list whose places join the open problem.
    Additions {
        name: String,
        bytes: Vec<u8>,
    },
    Matrix(File),
}

/// "Open file", then the children, then "Download plan".
#[component]
pub fn Files(children: Children) -> impl IntoView {
    let app = use_app();
    let import = Import::new(app);
    let opener = Opener { app, import };
    opener.listen_for_paste();
    opener.take_deliveries();
    view! {
        <OpenFile opener />
        {children()}
        <Downloads />
        <DropZone opener />
        <ImportDialog import />
    }
}
