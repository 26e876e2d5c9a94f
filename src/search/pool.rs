//! The workers of one search. Dropping the pool ends them at once, whatever they are doing.

use std::cell::Cell;
use std::rc::Rc;

use js_sys::Array;
use wasm_bindgen::prelude::*;
use web_sys::{ErrorEvent, Event, MessageChannel, MessageEvent, Worker};

use super::protocol::{Job, Reply, Request};
use crate::workers::start_worker;

const PROGRAM: &str = "search_worker";
const NOT_LOADED: &str = "The solver could not be loaded";
const NO_WORKERS: &str =
    "The browser would not start a worker. Open the page from a web server, not from a file.";
pub const STALE: &str = "The page and its solver are of different versions. Reload the page.";

pub struct Pool {
    /// The lead, then the helpers.
    workers: Vec<Worker>,
    on_message: Closure<dyn Fn(MessageEvent)>,
    on_error: Closure<dyn Fn(Event)>,
}

/// A worker started ahead of need, so that Solve doesn't wait for a download.
pub struct Standby {
    worker: Worker,
    has_failed: Rc<Cell<bool>>,
}

impl Standby {
    pub fn start() -> Option<Self> {
        let (worker, has_failed) = (start_worker(PROGRAM).ok()?, Rc::<Cell<bool>>::default());
        let flag = Rc::clone(&has_failed);
        let on_error = Closure::<dyn Fn(Event)>::new(move |event: Event| {
            event.prevent_default();
            flag.set(true);
        });
        worker.set_onerror(Some(on_error.into_js_value().unchecked_ref()));
        Some(Self { worker, has_failed })
    }

    fn into_worker(self) -> Option<Worker> {
        if self.has_failed.get() {
            self.worker.terminate();
            return None;
        }
        Some(self.worker)
    }
}

impl Pool {
    /// `role` is what the first worker is to do with the job. The error is a sentence for the user.
    pub fn start(
        job: Job,
        role: &Request,
        standby: Option<Standby>,
        hear: Rc<dyn Fn(Reply)>,
    ) -> Result<Self, String> {
        Self::try_start(job, role, standby, hear).map_err(|_| NO_WORKERS.to_owned())
    }

    fn try_start(
        job: Job,
        role: &Request,
        standby: Option<Standby>,
        hear: Rc<dyn Fn(Reply)>,
    ) -> Result<Self, JsValue> {
        let hear_failure = Rc::clone(&hear);
        let on_message = Closure::new(move |event: MessageEvent| {
            hear(serde_wasm_bindgen::from_value(event.data()).unwrap_or(Reply::Stale));
        });
        let on_error = Closure::new(move |event: Event| {
            event.prevent_default();
            let cause = event.dyn_ref().map_or_else(|| NOT_LOADED.to_owned(), ErrorEvent::message);
            hear_failure(Reply::Crashed(cause));
        });
        let workers = Vec::from_iter(standby.and_then(Standby::into_worker));
        let mut pool = Self { workers, on_message, on_error };
        while pool.workers.len() < job.settings.threads.max(1) as usize {
            pool.workers.push(start_worker(PROGRAM)?);
        }

        let prepare = serde_wasm_bindgen::to_value(&Request::Prepare(Box::new(job)))?;
        for worker in &pool.workers {
            worker.set_onmessage(Some(pool.on_message.as_ref().unchecked_ref()));
            worker.set_onerror(Some(pool.on_error.as_ref().unchecked_ref()));
            worker.post_message(&prepare)?;
        }
        let lead_ports = Array::new();
        for (helper, index) in pool.workers[1..].iter().zip(1..) {
            let channel = MessageChannel::new()?;
            lead_ports.push(&channel.port1());
            post(helper, &Request::Help { index }, &Array::of1(&channel.port2()))?;
        }
        post(&pool.workers[0], role, &lead_ports)?;
        Ok(pool)
    }

    pub fn tell_lead(&self, request: &Request) -> Result<(), JsValue> {
        post(&self.workers[0], request, &Array::new())
    }
}

impl Drop for Pool {
    fn drop(&mut self) {
        for worker in &self.workers {
            worker.set_onmessage(None);
            worker.set_onerror(None);
            worker.terminate();
        }
    }
}

fn post(worker: &Worker, request: &Request, ports: &Array) -> Result<(), JsValue> {
    worker.post_message_with_transfer(&serde_wasm_bindgen::to_value(request)?, ports)
}
