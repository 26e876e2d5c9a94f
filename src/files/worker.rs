//! The page's end of the file worker. Dropping it ends the worker, whatever it is doing.

use echoroute_formats::Finding;
use wasm_bindgen::prelude::*;
use web_sys::{Event, MessageEvent, Worker};

use super::protocol::{Reply, Request, pack, unpack};
use crate::workers::start_worker;

pub struct FileWorker {
    worker: Worker,
    _on_message: Closure<dyn Fn(MessageEvent)>,
    _on_error: Closure<dyn Fn(Event)>,
}

impl FileWorker {
    /// `hear` gets each reply with its bytes. A failure of the worker comes as a refusal.
    pub fn start(hear: impl Fn(Reply, Vec<u8>) + Clone + 'static) -> Result<Self, Finding> {
        let worker = start_worker("file_worker").map_err(|_| failure())?;
        let hear_failure = hear.clone();
        let on_message = Closure::new(move |event: MessageEvent| {
            let (reply, bytes) =
                unpack(&event.data()).unwrap_or((Reply::Refused(failure()), Vec::new()));
            hear(reply, bytes);
        });
        let on_error = Closure::new(move |event: Event| {
            event.prevent_default();
            hear_failure(Reply::Refused(failure()), Vec::new());
        });
        worker.set_onmessage(Some(on_message.as_ref().unchecked_ref()));
        worker.set_onerror(Some(on_error.as_ref().unchecked_ref()));
        Ok(Self { worker, _on_message: on_message, _on_error: on_error })
    }

    pub fn ask(&self, request: &Request, bytes: &[u8]) -> Result<(), Finding> {
        self.worker.post_message(&pack(request, bytes)).map_err(|_| failure())
    }
}

impl Drop for FileWorker {
    fn drop(&mut self) {
        self.worker.set_onmessage(None);
        self.worker.set_onerror(None);
        self.worker.terminate();
    }
}

fn failure() -> Finding {
    Finding::error(
        "The part of Echoroute that handles spreadsheets failed, or could not be loaded.",
        "Check the connection and try again. If a workbook does this, save it as CSV.",
    )
}
