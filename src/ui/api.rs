//! `window.dagwatt.schedule`.
//!
//! Its arguments come as JSON text, so that a worker reads them exactly as it reads a file, with the
//! same limits and errors. Its result leaves as a plain JavaScript object.

use super::browser;
use super::work::jobs::{Answer, ApiAnswer, Job, Reply};
use super::work::pool::{self, Lane};
use crate::model::report::Report;
use js_sys::Function;
use serde::Serialize;
use wasm_bindgen::prelude::*;

/// What `www/bridge.js` is handed.
#[derive(Serialize)]
struct Resolution {
    report: Report,
    warnings: Vec<String>,
}

fn to_javascript(answer: ApiAnswer) -> Result<JsValue, String> {
    let resolution = Resolution {
        report: answer.outcome.report(&answer.workflow),
        warnings: answer.warnings,
    };
    let serializer = serde_wasm_bindgen::Serializer::new().serialize_maps_as_objects(true);
    resolution
        .serialize(&serializer)
        .map_err(|error| error.to_string())
}

pub fn install() {
    let schedule = |project: String, options: String, resolve: Function, reject: Function| {
        let settle = move |reply: Reply| {
            let result = match reply {
                Reply::Done(Ok(Answer::Api(answer))) => to_javascript(answer),
                Reply::Done(Err(error)) => Err(error.to_string()),
                _ => return,
            };
            let _ = match result {
                Ok(resolution) => resolve.call1(&JsValue::NULL, &resolution),
                Err(message) => reject.call1(&JsValue::NULL, &message.into()),
            };
        };
        pool::submit(Lane::Errand, None, Job::Api { project, options }, settle).detach();
    };
    browser::provide_api(
        Closure::<dyn Fn(String, String, Function, Function)>::new(schedule).into_js_value(),
    );
}
