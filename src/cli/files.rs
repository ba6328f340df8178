//! Reads the files and links named on the command line.

use super::arguments::{Input, Reading, Spread};
use super::terminal::{NEXT_LINE, tell};
use crate::format::import;
use crate::format::import::opened::{Alarm, Opened};
use crate::format::import::reading::{self, Answer};
use crate::format::import::source::Source;
use crate::format::link;
use crate::format::notes::Notes;
use crate::format::platforms::{self, Model, listing};
use crate::model::error::{Error, Result, bad_input, refuse};
use crate::model::limits;
use crate::model::platform::Platform;
use crate::model::text::quoted;
use std::io::Read;
use std::path::{Path, PathBuf};

/// What a link on the command line is called in messages.
pub const LINK_NAME: &str = "the link";

/// As a platform: the one that the project was on before.
const PREVIOUS: &str = "previous";

/// Tells on standard error what was read, assumed, mended and ignored.
pub fn open(input: &Input) -> Result<Opened> {
    open_sources(&sources(&input.files)?, input)
}

pub fn open_sources(sources: &[Source], input: &Input) -> Result<Opened> {
    let platform = chosen_platform(sources, &input.reading, input.spread)?;
    read(sources, &input.reading, input.spread, platform).inspect(tell_of_reading)
}

/// A platform to run on, and whether the number of processors that was asked for went into it.
#[derive(Clone)]
pub struct Chosen {
    pub platform: Platform,
    pub is_counted: bool,
}

/// That of `--platform`.
pub fn chosen_platform(
    sources: &[Source],
    flags: &Reading,
    spread: Spread,
) -> Result<Option<Chosen>> {
    let Some(word) = &flags.platform else {
        return Ok(None);
    };
    let is_counted = Model::find(&word.to_string_lossy()).is_some();
    let platform = match word.as_os_str() == PREVIOUS {
        true => previous_platform(sources),
        false => platform(word, spread.processors.filter(|_| is_counted)),
    };
    let platform = platform.map_err(|error| error.at("--platform"))?;
    Ok(Some(Chosen {
        platform,
        is_counted,
    }))
}

/// The same, if it depends neither on the file nor on the number of processors.
pub fn common_platform(flags: &Reading) -> Result<Option<Chosen>> {
    match flags.platform.as_deref() == Some(Path::new(PREVIOUS)) {
        true => Ok(None),
        false => {
            Ok(chosen_platform(&[], flags, Spread::default())?.filter(|chosen| !chosen.is_counted))
        }
    }
}

pub fn read(
    sources: &[Source],
    flags: &Reading,
    spread: Spread,
    chosen: Option<Chosen>,
) -> Result<Opened> {
    let mut assumptions = flags.options(spread).assumptions()?;
    assumptions.missing_weight = flags.missing_weight;
    if let Some(Chosen {
        platform,
        is_counted,
    }) = chosen
    {
        assumptions.platform = Some(platform);
        assumptions.processor_count.take_if(|_| is_counted);
    }
    let (reading, opened) = import::open(sources, &assumptions);
    let mut opened = opened.map_err(|error| with_flags(error, &reading))?;
    opened.project = flags.changes().apply(opened.project, &mut opened.notes)?;
    Ok(opened)
}

pub fn tell_of_reading(opened: &Opened) {
    if opened.relevance.fault_rates {
        tell("read", &opened.summary());
    }
    remarks(opened)
        .iter()
        .for_each(|(kind, text)| tell(kind, text));
}

/// What was assumed, mended and ignored, each with the word for its kind.
pub fn remarks(opened: &Opened) -> Vec<(&'static str, String)> {
    let workflow = &opened.project.workflow;
    let mut all = Vec::from_iter(
        opened
            .notes
            .0
            .iter()
            .map(|note| (note.kind.word(), note.text.clone())),
    );
    for alarm in &opened.alarms {
        let remedy = match alarm {
            Alarm::NoEdges => "NAME=predecessors",
            Alarm::NoTimes => "NAME=time",
        };
        let text = format!(
            "{}. If a field holds them, name it with --field {remedy}",
            alarm.text()
        );
        all.push(("warning", text));
    }
    all.extend(
        workflow
            .left_out
            .iter()
            .map(|text| ("warning", format!("left out: {text}"))),
    );
    all.extend(platforms::caveat(workflow.origin.as_deref()).map(|text| ("caveat", text.into())));
    all
}

fn previous_platform(sources: &[Source]) -> Result<Platform> {
    let project = import::open(sources, &Default::default()).1?.project;
    match project.workflow.kept.last() {
        Some(kept) => Ok(kept.clone()),
        None => refuse!("this project has kept no earlier platform; name the one to run on"),
    }
}

/// An id wins over a file of the same name, which `./` then picks.
fn platform(word: &Path, count: Option<usize>) -> Result<Platform> {
    let text = word.to_string_lossy();
    if let Some(platform) = platforms::named(&text, count) {
        return platform;
    }
    if !word.exists() && text != "-" && link::fragment_of(&text).is_none() {
        refuse!(
            "{} is neither a file nor one of {}",
            quoted(&text),
            platforms::ids().join(", ")
        );
    }
    let (source, mut notes) = (source(word)?, Notes::default());
    let is_project = !listing::recognises(&source.bytes)
        && (source.bytes.contains(&b'{')
            || link::fragment_of(&String::from_utf8_lossy(&source.bytes)).is_some());
    let platform = if is_project {
        let opened = import::open(std::slice::from_ref(&source), &Default::default()).1?;
        if opened.relevance.fault_rates {
            refuse!(
                "{}: this is read as {}, which says nothing of power, so it cannot be a platform",
                source.name,
                opened.format
            );
        }
        notes = opened.notes;
        opened.project.workflow.platform()
    } else {
        listing::read(&source.bytes, &mut notes).map_err(|error| error.at(&source.name))?
    };
    notes
        .0
        .iter()
        .for_each(|note| tell(note.kind.word(), &note.text));
    Ok(platform)
}

/// As one word of a POSIX shell.
fn shell_word(text: &str) -> String {
    let is_plain = text
        .chars()
        .all(|letter| letter.is_alphanumeric() || "=:._-/".contains(letter));
    if is_plain {
        text.into()
    } else {
        format!("'{}'", text.replace('\'', "'\\''"))
    }
}

fn flags_of(answer: &Answer, reading: &reading::Reading) -> String {
    let sheets = answer.sheets.iter().map(|sheet| ("--sheet", sheet.clone()));
    let fields = answer
        .choices
        .iter()
        .map(|choice| ("--field", choice.text(reading)));
    let kinds = answer
        .times_from
        .iter()
        .map(|kind| ("--times-from", kind.text()));
    let omissions = answer
        .leave_out
        .iter()
        .map(|kind| ("--leave-out", kind.word().into()));
    let flags = sheets
        .chain(fields)
        .chain(kinds)
        .chain(omissions)
        .chain(answer.format.map(|own| ("--format", own.word().into())));
    Vec::from_iter(flags.map(|(flag, value)| format!("{flag} {}", shell_word(&value)))).join(" ")
}

/// A question comes with the flags that settle it.
fn with_flags(error: Error, reading: &reading::Reading) -> Error {
    let answers = reading
        .question
        .iter()
        .flat_map(|question| &question.answers);
    let lines =
        answers.map(|answer| format!("{NEXT_LINE}{}: {}", answer.label, flags_of(answer, reading)));
    bad_input!("{error}{}", lines.collect::<String>())
}

pub fn sources(words: &[PathBuf]) -> Result<Vec<Source>> {
    words.iter().map(|word| source(word)).collect()
}

/// A file wins over a link of the same name.
pub fn source(word: &Path) -> Result<Source> {
    let text = word.to_string_lossy();
    let is_address = link::is_address(text.trim().trim_start_matches('<'));
    let is_link = link::fragment_of(&text).is_some();
    if word.exists() || !(is_link || is_address) {
        return file(word);
    }
    if !is_link {
        refuse!(
            "{text}: this address holds no project, and dagwatt downloads nothing. A share link has \
             #v and a number after the page's address. Put the link in quotes"
        );
    }
    Ok(Source {
        name: LINK_NAME.into(),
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
