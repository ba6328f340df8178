//! The page and the workers that compute for it. They are one program, so that the core is downloaded
//! and compiled once. `www/main.js` and `www/workers.js` start it.

use wasm_bindgen::prelude::*;

/// Renders the page.
#[wasm_bindgen(js_name = startPage)]
pub fn start_page() {
    dagwatt::binaries::start_page();
}

/// Answers the page's requests.
#[wasm_bindgen(js_name = startWorker)]
pub fn start_worker() {
    dagwatt::binaries::start_worker();
}

fn main() {}
