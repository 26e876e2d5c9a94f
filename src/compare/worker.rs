//! The page's end of a lab worker. Dropping it ends the worker, whatever it is doing.

use std::rc::Rc;

use super::protocol::Reply;
use crate::workers::OwnedWorker;

const FAILURE: &str = "The part of Echoroute that does this failed, or could not be loaded. \
                       Check the connection and try again.";

pub struct LabWorker(OwnedWorker);

impl LabWorker {
    /// A failure of the worker comes to `hear` as a reply.
    pub fn start(hear: Rc<dyn Fn(Reply)>) -> Result<Self, String> {
        let worker = OwnedWorker::start("lab_worker").map_err(|_| FAILURE)?;
        Ok(Self(worker.heard_by(move |message| {
            let text = message.ok().and_then(|message| message.as_string());
            let reply = text.and_then(|text| serde_json::from_str(&text).ok());
            hear(reply.unwrap_or_else(|| Reply::Failed(FAILURE.to_owned())));
        })))
    }

    /// Takes an encoded request.
    pub fn ask(&self, request: &str) {
        self.0.port.post_message(&request.into()).expect("text can be posted");
    }
}
