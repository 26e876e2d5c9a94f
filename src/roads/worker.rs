//! The page's end of the road worker. Dropping it ends the worker, whatever it is doing.

use std::cell::RefCell;

use echoroute_editor::Source;
use futures::StreamExt;
use futures::channel::mpsc::{UnboundedReceiver, unbounded};
use futures::lock::Mutex;
use wasm_bindgen::prelude::*;
use web_sys::{Event, MessageEvent, Worker};

use super::protocol::{Reply, Request, pack, unpack};
use crate::workers::start_worker;

pub const FAILURE: &str = "The part of Echoroute that handles streets failed, or could not be \
    loaded. Check the connection and try again. If a large extract does this, cut a smaller one.";

pub struct RoadWorker {
    /// Whose network it holds.
    pub holds: RefCell<Option<Source>>,
    worker: Worker,
    /// `None` says that the worker has failed.
    replies: Mutex<UnboundedReceiver<Option<(Reply, JsValue)>>>,
    _listener: Closure<dyn Fn(Event)>,
}

impl RoadWorker {
    pub fn start() -> Result<Self, String> {
        let worker = start_worker("road_worker").map_err(|_| FAILURE)?;
        let (sender, replies) = unbounded();
        let listener = Closure::<dyn Fn(Event)>::new(move |event: Event| {
            event.prevent_default();
            let message = event.dyn_ref::<MessageEvent>();
            let _ = sender.unbounded_send(message.and_then(|message| unpack(&message.data())));
        });
        worker.set_onmessage(Some(listener.as_ref().unchecked_ref()));
        worker.set_onerror(Some(listener.as_ref().unchecked_ref()));
        let replies = Mutex::new(replies);
        Ok(Self { holds: RefCell::default(), worker, replies, _listener: listener })
    }

    /// The answer and what came with it. An error is in sentences for the user.
    pub async fn ask(
        &self,
        request: &Request,
        load: &JsValue,
        progress: impl Fn(f64),
    ) -> Result<(Reply, JsValue), String> {
        let mut replies = self.replies.lock().await;
        let (message, handed_over) = pack(request, load);
        self.worker.post_message_with_transfer(&message, &handed_over).map_err(|_| FAILURE)?;
        loop {
            match replies.next().await.flatten().ok_or(FAILURE)? {
                (Reply::Progress(share), _) => progress(share),
                (Reply::Refused(cause), _) => return Err(cause),
                answer => return Ok(answer),
            }
        }
    }
}

impl Drop for RoadWorker {
    fn drop(&mut self) {
        self.worker.set_onmessage(None);
        self.worker.set_onerror(None);
        self.worker.terminate();
    }
}
