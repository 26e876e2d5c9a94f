//! A problem, its plan and the search settings in the fragment of a URL.
//! Every later release must read the links that this one writes.

use std::sync::Arc;

use base64::Engine;
use base64::engine::general_purpose::URL_SAFE_NO_PAD;
use echoroute_model::{Plan, Problem};
use miniz_oxide::deflate::compress_to_vec_zlib;
use miniz_oxide::inflate::decompress_to_vec_zlib_with_limit;
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use crate::survey::Survey;
use crate::{Command, Document, Refusal, Source};

const KEY: &str = "share=";
const VERSION: &str = "1";
const MOST_CHARACTERS: usize = 16_000;
const MOST_UNPACKED_BYTES: usize = 1 << 20;
/// Beyond this a matrix can't fit, and merely writing it out would take long.
const MOST_MATRIX_PLACES: usize = 200;

#[derive(Serialize, Deserialize)]
struct Shared<P, S> {
    problem: P,
    plan: Option<Plan>,
    settings: S,
    /// Everyone has the streets of the example, so its matrix is left out and measured again.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    in_invented_town: bool,
}

/// What follows the `#`. A plan that is out of date is not shared.
pub fn write_link(document: &Document, settings: &impl Serialize) -> Result<String, Refusal> {
    let too_large = || {
        Refusal::new(
            "This problem is too large for a link, which holds about 300 stops, or 25 with a \
             matrix. Download the problem and send the file instead.",
        )
    };
    let mut problem = Problem::clone(document.problem());
    let in_invented_town = document.source() == Some(&Source::InventedTown);
    if in_invented_town {
        problem.drop_matrix();
    }
    if problem.matrix.as_ref().is_some_and(|matrix| matrix.distance.size() > MOST_MATRIX_PLACES) {
        return Err(too_large());
    }
    let plan = document.plan().filter(|_| !document.is_out_of_date()).map(|plan| Plan::clone(plan));
    let json = serde_json::to_vec(&Shared { problem, plan, settings, in_invented_town });
    let json = json.ok().filter(|json| json.len() <= MOST_UNPACKED_BYTES).ok_or_else(too_large)?;
    let link = format!("{KEY}{VERSION}.{}", URL_SAFE_NO_PAD.encode(compress_to_vec_zlib(&json, 9)));
    if link.len() > MOST_CHARACTERS { Err(too_large()) } else { Ok(link) }
}

/// `None` if the fragment, with or without its `#`, is no share link.
pub fn read_link<S: DeserializeOwned>(fragment: &str) -> Option<Result<(Document, S), Refusal>> {
    fragment.trim_start_matches('#').strip_prefix(KEY).map(unpack)
}

fn unpack<S: DeserializeOwned>(payload: &str) -> Result<(Document, S), Refusal> {
    let damaged = || {
        Refusal::new(
            "It is cut short or altered, as some mail programs do. Ask for it again, or for the file.",
        )
    };
    let (version, packed) = payload.split_once('.').ok_or_else(damaged)?;
    if version != VERSION {
        return Err(Refusal::new("A newer Echoroute made it. Open it with that release."));
    }
    // A link at the end of a sentence often takes the punctuation with it.
    let packed = URL_SAFE_NO_PAD.decode(packed.trim_end_matches(['.', ',', ')'])).ok();
    let json = packed
        .and_then(|bytes| decompress_to_vec_zlib_with_limit(&bytes, MOST_UNPACKED_BYTES).ok());
    let Shared::<Problem, S> { problem, plan, settings, in_invented_town } =
        json.and_then(|json| serde_json::from_slice(&json).ok()).ok_or_else(damaged)?;
    if let Some(fault) = problem.faults().first() {
        return Err(Refusal::new(fault.to_string()));
    }
    let mut document = Document::new(problem);
    if let Some(plan) = plan {
        document.apply(Command::SetPlan { plan, run: None })?;
    }
    let mut contents = document.contents().clone();
    let mut survey = Survey::begin(Source::InventedTown, &contents.problem);
    survey.is_repeat = true;
    contents.survey =
        (in_invented_town && survey.suits(&contents.problem)).then(|| Arc::new(survey));
    Ok((contents.into(), settings))
}
