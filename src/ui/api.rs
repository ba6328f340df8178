//! `window.dagwatt.schedule`, which `www/bridge.js` passes on as JSON text.

use super::browser;
use super::work::jobs::{Answer, Job, Reply};
use super::work::pool::{self, Lane};
use js_sys::Function;
use wasm_bindgen::prelude::*;

pub fn install() {
    let schedule = |project: String, options: String, resolve: Function, reject: Function| {
        let settle = move |reply: Reply| {
            let _ = match reply {
                Reply::Done(Ok(Answer::Report { json, warnings })) => {
                    resolve.call2(&JsValue::NULL, &json.into(), &warnings.into())
                }
                Reply::Done(Err(error)) => reject.call1(&JsValue::NULL, &error.to_string().into()),
                _ => return,
            };
        };
        pool::submit(Lane::Errand, None, Job::Api { project, options }, settle).detach();
    };
    browser::provide_api(
        Closure::<dyn Fn(String, String, Function, Function)>::new(schedule).into_js_value(),
    );
}
