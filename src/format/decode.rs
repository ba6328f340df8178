//! From bytes to text, whatever the encoding and line ends.

use super::notes::{NoteKind, Notes};
use crate::model::error::{Result, refuse};
use encoding_rs::{Encoding, UTF_16BE, UTF_16LE};

const WORKBOOK: &str =
    "a workbook or another archive. Save each sheet as CSV, or copy the cells and paste them";
const IMAGE: &str = "an image. Open the file that it was drawn from, or draw the graph in the page";
const SIGNATURES: [(&[u8], &str); 8] = [
    (b"PK\x03\x04", WORKBOOK),
    (b"\xD0\xCF\x11\xE0", WORKBOOK),
    (b"\x89PNG", IMAGE),
    (b"\xFF\xD8\xFF", IMAGE),
    (b"GIF8", IMAGE),
    (b"RIFF", IMAGE),
    (
        b"%PDF",
        "a PDF. Open the file that it was made from, or copy its table and paste it",
    ),
    (b"\x1F\x8B", "compressed. Unpack it first"),
];

pub fn text(bytes: &[u8], notes: &mut Notes) -> Result<String> {
    if let Some((_, kind)) = SIGNATURES
        .iter()
        .find(|(signature, _)| bytes.starts_with(signature))
    {
        refuse!("this file is {kind}");
    }
    let mut text = match Encoding::for_bom(bytes)
        .map(|(encoding, _)| encoding)
        .or_else(|| bare_utf16(bytes))
    {
        _ if bytes.starts_with(b"\xFF\xFE\0\0") || bytes.starts_with(b"\0\0\xFE\xFF") => {
            refuse!("this file is in UTF-32; save it as UTF-8")
        }
        Some(encoding) => strictly(encoding, bytes)?,
        None => match std::str::from_utf8(bytes) {
            Ok(text) => text.to_owned(),
            Err(_) => legacy(bytes, notes)?,
        },
    };
    // Old tools end a file with NUL or Ctrl-Z.
    text.truncate(text.trim_end_matches(['\0', '\x1A']).len());
    if let Some((before, _)) = text.split_once('\0') {
        refuse!(
            "line {}: there is a NUL character, so this is not a text file",
            before.matches('\n').count() + 1
        );
    }
    if text.contains(['\r', '\u{FEFF}']) {
        text = text
            .replace("\r\n", "\n")
            .replace('\r', "\n")
            .replace('\u{FEFF}', "");
    }
    // Text copied from a chat or a README often comes in its fence.
    if let Some((_, inside)) = text
        .trim()
        .strip_prefix("```")
        .and_then(|rest| rest.strip_suffix("```")?.split_once('\n'))
    {
        notes.add(NoteKind::Ignored, "the Markdown fence around the text");
        text = format!("\n{inside}");
    }
    if text.trim().is_empty() {
        refuse!("the file is empty");
    }
    Ok(text)
}

fn strictly(encoding: &'static Encoding, bytes: &[u8]) -> Result<String> {
    let (text, damaged) = encoding.decode_with_bom_removal(bytes);
    if damaged {
        let line = text
            .split('\u{FFFD}')
            .next()
            .map_or(0, |before| before.matches('\n').count())
            + 1;
        refuse!(
            "line {line}: this is not valid {}; save the file as UTF-8",
            encoding.name()
        );
    }
    Ok(text.into_owned())
}

/// UTF-16 with no byte-order mark shows in the zero half of its ASCII characters.
fn bare_utf16(bytes: &[u8]) -> Option<&'static Encoding> {
    let sample = &bytes[..bytes.len().min(2000)];
    let zeros = |parity: usize| {
        sample
            .iter()
            .skip(parity)
            .step_by(2)
            .filter(|&&byte| byte == 0)
            .count()
    };
    [
        (UTF_16BE, zeros(0), zeros(1)),
        (UTF_16LE, zeros(1), zeros(0)),
    ]
    .into_iter()
    .find(|&(_, high, low)| high > sample.len() / 6 && high > 4 * low)
    .map(|(encoding, ..)| encoding)
}

fn legacy(bytes: &[u8], notes: &mut Notes) -> Result<String> {
    // Code pages seldom form valid UTF-8 by chance, so this is UTF-8 with a stray byte.
    let foreign = |text: &str| {
        text.chars()
            .filter(|character| !character.is_ascii())
            .count()
    };
    let (good, bad) = bytes.utf8_chunks().fold((0, 0), |(good, bad), chunk| {
        (good + foreign(chunk.valid()), bad + chunk.invalid().len())
    });
    if good >= bad {
        return strictly(encoding_rs::UTF_8, bytes);
    }
    let start = String::from_utf8_lossy(&bytes[..bytes.len().min(200)]);
    let declaration = start
        .strip_prefix("<?xml")
        .and_then(|rest| rest.split("?>").next()?.split_once("encoding"));
    let label = declaration.and_then(|(_, rest)| rest.split(['"', '\'']).nth(1));
    if let Some(encoding) = label.and_then(|label| Encoding::for_label(label.as_bytes()))
        && encoding.output_encoding() != encoding_rs::UTF_8
    {
        return strictly(encoding, bytes);
    }
    let first_foreign = bytes
        .iter()
        .position(|byte| !byte.is_ascii())
        .unwrap_or(0)
        .saturating_sub(100);
    let mut detector = chardetng::EncodingDetector::new();
    detector.feed(
        &bytes[first_foreign..bytes.len().min(first_foreign + 100_000)],
        false,
    );
    let encoding = detector.guess(None, false);
    let advice = "if names look wrong, save the file as UTF-8";
    notes.add(
        NoteKind::Assumed,
        format!("the text is in {}; {advice}", encoding.name()),
    );
    strictly(encoding, bytes)
}
