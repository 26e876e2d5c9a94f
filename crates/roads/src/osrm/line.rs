//! What all requests share: trying again, and telling an answer from a refusal.

use std::time::Duration;

use serde::Deserialize;
use serde::de::DeserializeOwned;

use super::{Reply, Request, Server};
use crate::Error;

/// The wait before each try.
const DELAYS: [Duration; 3] = [Duration::ZERO, Duration::from_millis(300), Duration::from_secs(1)];
const CHECK_ADDRESS: &str = "Check that the address is that of an OSRM server.";

pub struct Line {
    pub server: Server,
    failures: usize,
}

pub enum Heard<T> {
    Answer(T),
    /// The same request is to be sent again.
    Nothing,
    Refusal(Refusal),
}

#[derive(Default, Deserialize)]
#[serde(default)]
pub struct Refusal {
    pub code: String,
    message: String,
}

impl Line {
    pub fn to(server: &Server) -> Self {
        Self { server: server.clone(), failures: 0 }
    }

    pub fn request(&self, url: String) -> Request {
        Request { url, delay: DELAYS[self.failures], timeout: self.server.timeout }
    }

    pub fn hear<T: DeserializeOwned>(&mut self, reply: Reply) -> Result<Heard<T>, Error> {
        let (fault, remedy) = match reply {
            Reply::TimedOut => {
                let seconds = self.server.timeout.as_secs_f64();
                (format!("gave no answer within {seconds} s"), "Try again when it is less busy.")
            }
            Reply::Failed(why) => (
                format!("can't be reached: {}", short(&why)),
                "Check its address, and that it runs.",
            ),
            Reply::Answer { status: status @ (408 | 429 | 500..), .. } => {
                (format!("answered with HTTP {status}"), "Try again later.")
            }
            Reply::Answer { status, body } => {
                self.failures = 0;
                return self.read(status, &body);
            }
        };
        if self.failures + 1 == DELAYS.len() {
            return Err(self.error(format!("{fault} ({} tries)", DELAYS.len()), remedy));
        }
        self.failures += 1;
        Ok(Heard::Nothing)
    }

    fn read<T: DeserializeOwned>(&self, status: u16, body: &[u8]) -> Result<Heard<T>, Error> {
        let verdict: Refusal = serde_json::from_slice(body).unwrap_or_default();
        let refused = |remedy| Err(self.error(format!("answered with HTTP {status}"), remedy));
        match (status, verdict.code.as_str()) {
            (200, "Ok") => {
                serde_json::from_slice(body).map(Heard::Answer).map_err(|_| self.garbled())
            }
            (200, "") => Err(self.garbled()),
            (413 | 414, _) => Ok(Heard::Refusal(Refusal { code: "TooBig".into(), ..verdict })),
            (300..=399, _) => {
                refused("Redirects are not followed: give the address that it leads to.")
            }
            (401 | 403, _) => refused("It may need a key, which can follow a ? in the address."),
            (_, "" | "Ok") => refused(CHECK_ADDRESS),
            _ => Ok(Heard::Refusal(verdict)),
        }
    }

    pub fn garbled(&self) -> Error {
        let remedy = "Check that the address is that of an OSRM server, version 5.18 or later.";
        self.error("gave an answer that is not what was asked for".to_owned(), remedy)
    }

    pub fn refused(&self, Refusal { code, message }: &Refusal) -> Error {
        let remedy = match code.as_str() {
            "NoSegment" | "NoTable" => "Check that its map covers the places.",
            "TooBig" => "Raise its --max-table-size.",
            _ => CHECK_ADDRESS,
        };
        let said = short(format!("{code}: {message}").trim_end_matches([':', ' ']));
        self.error(format!("refused the request ({said})"), remedy)
    }

    fn error(&self, fault: String, remedy: &'static str) -> Error {
        Error::Server { server: self.server.label(), fault, remedy }
    }
}

/// Others' words, cut to a line.
fn short(text: &str) -> String {
    text.trim_end_matches('.').chars().filter(|letter| !letter.is_control()).take(160).collect()
}
