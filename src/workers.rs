//! Starting the programs under `src/bin/` as web workers.

use wasm_bindgen::JsValue;
use web_sys::Worker;

/// Starts the binary of this name. Messages may be posted at once: they wait for the `onmessage`
/// that its `main` sets. A failure to load comes as the worker's `error` event.
pub fn start_worker(name: &str) -> Result<Worker, JsValue> {
    Worker::new(&format!("./worker.js?name={name}&build={}", env!("ECHOROUTE_BUILD")))
}
