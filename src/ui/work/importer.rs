//! The worker that reads other tools' files. It is a download of its own, which most visits never need.

use super::jobs::{Answer, Job};
use super::serving::{opening_of, serve};
use crate::format::import;
use crate::model::error::refuse;

/// Reads files for as long as the worker lives.
pub fn start_importer() {
    serve(|request| {
        let Job::Import(sources, assumptions) = request.job else {
            refuse!("the importer was given another worker's job; reload the page");
        };
        let (reading, opened) = import::open(&sources, &assumptions);
        Ok(Answer::Imported(reading, opened.map(opening_of)))
    });
}
