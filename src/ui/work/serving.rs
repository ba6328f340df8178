//! What every worker does: takes requests from the page, and posts its replies.

use super::jobs::{Answer, Opening, Reply, Request};
use crate::chart::layout;
use crate::format::import::opened::Opened;
use crate::model::edit::Document;
use crate::model::error::{Result, bad_input};
use crate::study::examples;
use js_sys::Uint8Array;
use std::sync::Arc;
use wasm_bindgen::prelude::*;
use web_sys::{DedicatedWorkerGlobalScope, MessageEvent};

/// Answers the page's requests for as long as the worker lives.
pub fn serve(mut perform: impl FnMut(Request) -> Result<Answer> + 'static) {
    let on_message = Closure::<dyn FnMut(MessageEvent)>::new(move |event: MessageEvent| {
        let request = postcard::from_bytes::<Request>(&Uint8Array::new(&event.data()).to_vec());
        let request =
            request.map_err(|_| bad_input!("a worker could not read its job; reload the page"));
        reply(&Reply::Done(request.and_then(&mut perform)));
    });
    scope().set_onmessage(Some(on_message.into_js_value().unchecked_ref()));
}

fn scope() -> DedicatedWorkerGlobalScope {
    js_sys::global().unchecked_into()
}

pub fn reply(reply: &Reply) {
    let bytes = postcard::to_allocvec(reply).unwrap_or_default();
    scope()
        .post_message(&Uint8Array::from(&bytes[..]))
        .unwrap_throw();
}

/// Lays the project out for the page.
pub fn opening_of(opened: Opened) -> Opening {
    let is_board = opened.project.workflow.origin.is_some();
    let (report, is_assumed) = (opened.report(), opened.relevance.fault_rates && !is_board);
    let Opened { project, view, .. } = opened;
    Opening {
        has_own_processors: !is_assumed && !examples::lends_processors_to(&project),
        document: Document {
            layout: Arc::new(layout::layered(&project.workflow)),
            project,
        },
        view,
        report,
    }
}
