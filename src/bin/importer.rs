//! The web worker that reads other tools' files. The page loads it with the first such file.

use wasm_bindgen::prelude::*;

/// Answers the page's requests.
#[wasm_bindgen(js_name = startWorker)]
pub fn start_worker() {
    dagwatt::binaries::start_importer();
}

fn main() {}
