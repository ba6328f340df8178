//! Reads the files named on the command line.

use super::arguments::Input;
use super::terminal::tell;
use crate::format::import::{self, Source};
use crate::model::error::{Result, bad_input};
use crate::model::limits;
use crate::model::project::Project;
use std::io::Read;
use std::path::Path;

/// Tells on standard error what was read, assumed, mended and ignored.
pub fn open(input: &Input) -> Result<Project> {
    let sources = input
        .files
        .iter()
        .map(|path| source(path))
        .collect::<Result<Vec<Source>>>()?;
    let opened = import::open(&sources, &input.assumptions())?;
    if opened.relevance.fault_rates {
        tell("read", &opened.summary());
    }
    opened
        .notes
        .0
        .iter()
        .for_each(|note| tell(note.kind.word(), &note.text));
    Ok(opened.project)
}

fn source(path: &Path) -> Result<Source> {
    let from_stdin = path == Path::new("-");
    let name = if from_stdin {
        "standard input".into()
    } else {
        path.display().to_string()
    };
    let mut bytes = Vec::new();
    // One byte past the limit is enough to refuse, however large the input.
    let mut read = |reader: &mut dyn Read| {
        reader
            .take(limits::BYTES.most as u64 + 1)
            .read_to_end(&mut bytes)
    };
    let done = if from_stdin {
        read(&mut std::io::stdin())
    } else {
        std::fs::File::open(path).and_then(|mut file| read(&mut file))
    };
    done.map_err(|error| bad_input!("{name}: cannot be read: {error}"))?;
    Ok(Source { name, bytes })
}
