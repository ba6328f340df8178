//! From bytes to text, whatever the encoding and line ends.

use super::notes::Notes;
use crate::model::error::{Result, refuse};
use encoding_rs::{Encoding, UTF_8};
use std::borrow::Cow;

const BYTE_ORDER_MARK: char = '\u{FEFF}';
/// The detector is slow, so it sees only this much from the first byte that is not ASCII.
const SAMPLED_BYTES: usize = 100_000;
const FILE_ENDS: [char; 2] = ['\0', '\x1A'];
const OLD_WORKBOOK: &str =
    "an old or encrypted Office file. Save it as .xlsx with no password, or as CSV";
const IMAGE: &str = "an image. Open the file that it was drawn from, or draw the graph in the page";
const SIGNATURES: [(&[u8], &str); 8] = [
    (
        b"PK\x03\x04",
        "a workbook or another archive. If it is a workbook, end its name in .xlsx",
    ),
    (b"\xD0\xCF\x11\xE0", OLD_WORKBOOK),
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

/// Borrows what is already plain UTF-8, since a file may be large.
pub fn text<'a>(bytes: &'a [u8], notes: &mut Notes) -> Result<Cow<'a, str>> {
    if let Some((_, kind)) = SIGNATURES
        .iter()
        .find(|(signature, _)| bytes.starts_with(signature))
    {
        refuse!("this file is {kind}");
    }
    // Old tools end a file with NUL or Ctrl-Z.
    let mut text = match decoded(bytes, notes) {
        Cow::Borrowed(text) => Cow::from(text.trim_end_matches(FILE_ENDS)),
        Cow::Owned(mut text) => {
            text.truncate(text.trim_end_matches(FILE_ENDS).len());
            text.into()
        }
    };
    if let Some((before, _)) = text.split_once('\0') {
        refuse!(
            "line {}: there is a NUL character, so this is not text that dagwatt reads; save it as UTF-8",
            before.matches('\n').count() + 1
        );
    }
    if text.contains('\r') || text.contains(BYTE_ORDER_MARK) {
        text = with_plain_line_ends(text.into_owned()).into();
    }
    // Text copied from a chat or a README often comes in its fence.
    let fenced = text
        .trim()
        .strip_prefix("```")
        .and_then(|rest| rest.strip_suffix("```")?.split_once('\n'));
    if let Some((_, inside)) = fenced.filter(|(_, inside)| !inside.contains("```")) {
        notes.ignored("the Markdown fence around the text");
        text = format!("\n{inside}").into();
    }
    if text.trim().is_empty() {
        refuse!("the file is empty");
    }
    Ok(text)
}

fn decoded<'a>(bytes: &'a [u8], notes: &mut Notes) -> Cow<'a, str> {
    let mut detector = chardetng::EncodingDetector::new();
    let sampled = bytes
        .len()
        .min(Encoding::ascii_valid_up_to(bytes) + SAMPLED_BYTES);
    detector.feed(&bytes[..sampled], sampled == bytes.len());
    let (text, encoding, is_damaged) = detector.guess(None, true).decode(bytes);
    if is_damaged || encoding.output_encoding() != UTF_8 {
        let name = encoding.name();
        notes.assumed(format!(
            "the text is in {name}; if names look wrong, save the file as UTF-8"
        ));
    }
    text
}

/// Works in place. Files that were joined have a byte-order mark at each seam, which goes too.
fn with_plain_line_ends(mut text: String) -> String {
    if text.contains(BYTE_ORDER_MARK) {
        text.retain(|character| character != BYTE_ORDER_MARK);
    }
    let (mut bytes, mut previous) = (text.into_bytes(), 0);
    bytes.retain_mut(|byte| {
        let is_second_of_pair = std::mem::replace(&mut previous, *byte) == b'\r' && *byte == b'\n';
        if *byte == b'\r' {
            *byte = b'\n';
        }
        !is_second_of_pair
    });
    String::from_utf8(bytes).unwrap_or_default()
}
