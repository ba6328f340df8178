//! Reads the files and links named on the command line.

use super::arguments::Input;
use super::terminal::tell;
use crate::format::import::opened::Opened;
use crate::format::import::{self, Source};
use crate::format::link;
use crate::model::error::{Result, bad_input, refuse};
use crate::model::limits;
use std::io::Read;
use std::path::Path;

/// Tells on standard error what was read, assumed, mended and ignored.
pub fn open(input: &Input) -> Result<Opened> {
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
    Ok(opened)
}

/// A file wins over a link of the same name.
fn source(word: &Path) -> Result<Source> {
    let text = word.to_string_lossy();
    let is_address = link::is_address(text.trim().trim_start_matches('<'));
    let is_link = link::fragment_of(&text).is_some();
    if word.exists() || !(is_link || is_address) {
        return file(word);
    }
    if !is_link {
        refuse!(
            "{text}: this address holds no project, and dagwatt downloads nothing. A share link has \
             #v1. after the page's address; put it in quotes"
        );
    }
    Ok(Source {
        name: "the link".into(),
        bytes: text.as_bytes().to_vec(),
    })
}

fn file(path: &Path) -> Result<Source> {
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
