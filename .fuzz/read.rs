//! Reads any bytes as a file. `scripts/fuzz` runs it on one format at a time.

#![no_main]

use dagwatt::Project;
use libfuzzer_sys::{Corpus, fuzz_target};
use std::sync::LazyLock;

/// Text that only one format's files hold, in lower case. Inputs without it would explore another parser.
static MARK: LazyLock<String> = LazyLock::new(|| std::env::var("DAGWATT_MARK").unwrap_or_default());

fuzz_target!(|bytes: &[u8]| -> Corpus {
    let text = String::from_utf8_lossy(bytes).to_ascii_lowercase();
    if !text.contains(&*MARK) {
        return Corpus::Reject;
    }
    if let Ok(project) = Project::read(bytes) {
        Project::read(project.to_json().as_bytes()).expect("what was read can be saved and opened");
    }
    Corpus::Keep
});
