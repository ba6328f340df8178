//! The page and the workers that compute for it. They are one program, so that the core is downloaded
//! and compiled once. `www/main.js` and `www/workers.js` start it.

use wasm_bindgen::prelude::*;

#[wasm_bindgen(js_namespace = bridge)]
extern "C" {
    #[wasm_bindgen(js_name = linkRestNow)]
    fn link_rest_now();
}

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

/// `scripts/lib/split.js` calls it from each function that it moves to the second download.
#[wasm_bindgen(js_name = waitForRest)]
pub fn wait_for_rest() {
    link_rest_now();
}

fn main() {}
