//! Carries an exchange with a routing server over the browser's `fetch`.

use std::time::Duration;

use echoroute_roads::Error;
use echoroute_roads::osrm::{Exchange, Reply};
use js_sys::{Promise, Uint8Array};
use wasm_bindgen::{JsCast, JsValue};
use wasm_bindgen_futures::JsFuture;
use web_sys::{AbortSignal, RequestInit, Response};

use crate::scope;

/// Browsers don't say why a request failed.
const NO_ANSWER: &str = "it is not running, or does not let web pages call it";

pub async fn converse<E: Exchange>(
    mut exchange: E,
    progress: impl Fn(f64),
) -> Result<E::Output, Error> {
    while let Some(request) = exchange.request() {
        if !request.delay.is_zero() {
            sleep(request.delay).await;
        }
        let deadline = AbortSignal::timeout_with_f64(request.timeout.as_millis() as f64);
        exchange.receive(match get(&request.url, &deadline).await {
            Ok(reply) => reply,
            Err(_) if deadline.aborted() => Reply::TimedOut,
            Err(_) => Reply::Failed(NO_ANSWER.to_owned()),
        })?;
        progress(exchange.progress());
    }
    Ok(exchange.finish())
}

async fn get(url: &str, deadline: &AbortSignal) -> Result<Reply, JsValue> {
    let options = RequestInit::new();
    options.set_signal(Some(deadline));
    let response: Response =
        JsFuture::from(scope().fetch_with_str_and_init(url, &options)).await?.dyn_into()?;
    let body = Uint8Array::new(&JsFuture::from(response.array_buffer()?).await?).to_vec();
    Ok(Reply::Answer { status: response.status(), body })
}

async fn sleep(delay: Duration) {
    let woken = Promise::new(&mut |wake, _| {
        let milliseconds = delay.as_millis() as i32;
        let _ = scope().set_timeout_with_callback_and_timeout_and_arguments_0(&wake, milliseconds);
    });
    let _ = JsFuture::from(woken).await;
}
