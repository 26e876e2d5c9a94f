//! The page's end of a lab worker. Dropping it ends the worker, whatever it is doing.

use std::rc::Rc;

use wasm_bindgen::prelude::*;
use web_sys::{Event, MessageEvent, Worker};

use super::protocol::Reply;
use crate::workers::start_worker;

const FAILURE: &str = "The part of Echoroute that does this failed, or could not be loaded. \
                       Check the connection and try again.";

pub struct LabWorker {
    worker: Worker,
    _on_message: Closure<dyn Fn(MessageEvent)>,
    _on_error: Closure<dyn Fn(Event)>,
}

impl LabWorker {
    /// A failure of the worker comes to `hear` as a reply.
    pub fn start(hear: Rc<dyn Fn(Reply)>) -> Result<Self, String> {
        let worker = start_worker("lab_worker").map_err(|_| FAILURE)?;
        let hear_failure = Rc::clone(&hear);
        let on_message = Closure::new(move |event: MessageEvent| {
            let reply = event.data().as_string().and_then(|text| serde_json::from_str(&text).ok());
            hear(reply.unwrap_or_else(|| Reply::Failed(FAILURE.to_owned())));
        });
        let on_error = Closure::new(move |event: Event| {
            event.prevent_default();
            hear_failure(Reply::Failed(FAILURE.to_owned()));
        });
        worker.set_onmessage(Some(on_message.as_ref().unchecked_ref()));
        worker.set_onerror(Some(on_error.as_ref().unchecked_ref()));
        Ok(Self { worker, _on_message: on_message, _on_error: on_error })
    }

    /// Takes an encoded request.
    pub fn ask(&self, request: &str) {
        self.worker.post_message(&request.into()).expect("text can be posted");
    }
}

impl Drop for LabWorker {
    fn drop(&mut self) {
        self.worker.set_onmessage(None);
        self.worker.set_onerror(None);
        self.worker.terminate();
    }
}
