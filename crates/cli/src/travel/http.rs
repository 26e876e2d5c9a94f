//! Carries an exchange with a routing server over HTTP.

use std::io::Read;
use std::net::IpAddr;

use echoroute_roads::Error;
use echoroute_roads::osrm::{Exchange, Reply, Request};
use ureq::Agent;
use ureq::http::Uri;

/// Unpacked. The steps of a day's route take a few megabytes.
const MOST_ANSWER_BYTES: u64 = 100_000_000;

pub fn converse<E: Exchange>(mut exchange: E, progress: impl Fn(f64)) -> Result<E::Output, Error> {
    // It fails only if there is one already.
    #[allow(deprecated, reason = "ring has no post-quantum ciphers, but builds far sooner")]
    let _ = rustls::crypto::ring::default_provider().install_default();
    let mut agent = None;
    while let Some(request) = exchange.request() {
        std::thread::sleep(request.delay);
        let agent = agent.get_or_insert_with(|| agent_for(&request));
        exchange.receive(match get(agent, &request.url) {
            Ok(reply) => reply,
            Err(ureq::Error::Timeout(_)) => Reply::TimedOut,
            Err(ureq::Error::Io(error)) => Reply::Failed(error.to_string()),
            Err(error) => Reply::Failed(error.to_string()),
        })?;
        progress(exchange.progress());
    }
    Ok(exchange.finish())
}

/// It follows no redirect, since that would tell another host where the places are.
fn agent_for(request: &Request) -> Agent {
    let config = Agent::config_builder()
        .timeout_global(Some(request.timeout))
        .http_status_as_error(false)
        .max_redirects(0)
        .user_agent(concat!("echoroute/", env!("CARGO_PKG_VERSION")));
    if is_local(&request.url) { config.proxy(None) } else { config }.build().new_agent()
}

fn is_local(url: &str) -> bool {
    let uri = url.parse::<Uri>().unwrap_or_default();
    let host = uri.host().unwrap_or_default().trim_matches(['[', ']']);
    host == "localhost" || host.parse::<IpAddr>().is_ok_and(|address| address.is_loopback())
}

fn get(agent: &Agent, url: &str) -> Result<Reply, ureq::Error> {
    let (mut response, mut body) = (agent.get(url).call()?, Vec::new());
    response.body_mut().as_reader().take(MOST_ANSWER_BYTES).read_to_end(&mut body)?;
    Ok(Reply::Answer { status: response.status().as_u16(), body })
}
