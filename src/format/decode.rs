//! From bytes to text, whatever the encoding and line ends.

use super::notes::{NoteKind, Notes};
use crate::model::error::{Result, refuse};
use encoding_rs::{DecoderResult, Encoding, UTF_16BE, UTF_16LE};
use std::borrow::Cow;

const BYTE_ORDER_MARK: char = '\u{FEFF}';
const FILE_ENDS: [char; 2] = ['\0', '\x1A'];
const OLD_WORKBOOK: &str =
    "an old or encrypted Office file. Save it as .xlsx with no password, or as CSV";
const IMAGE: &str = "an image. Open the file that it was drawn from, or draw the graph in the page";
const SIGNATURES: [(&[u8], &str); 7] = [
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
    let mut text = match decoded(bytes, notes)? {
        Cow::Borrowed(text) => Cow::from(text.trim_end_matches(FILE_ENDS)),
        Cow::Owned(mut text) => {
            text.truncate(text.trim_end_matches(FILE_ENDS).len());
            text.into()
        }
    };
    if let Some((before, _)) = text.split_once('\0') {
        refuse!(
            "line {}: there is a NUL character, so this is not a text file",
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
        notes.add(NoteKind::Ignored, "the Markdown fence around the text");
        text = format!("\n{inside}").into();
    }
    if text.trim().is_empty() {
        refuse!("the file is empty");
    }
    Ok(text)
}

fn decoded<'a>(bytes: &'a [u8], notes: &mut Notes) -> Result<Cow<'a, str>> {
    if bytes.starts_with(b"\xFF\xFE\0\0") || bytes.starts_with(b"\0\0\xFE\xFF") {
        refuse!("this file is in UTF-32; save it as UTF-8");
    }
    let marked = Encoding::for_bom(bytes).map(|(encoding, _)| encoding);
    match marked.or_else(|| bare_utf16(bytes)) {
        Some(encoding) => strictly(encoding, bytes),
        None => std::str::from_utf8(bytes)
            .map(Cow::from)
            .or_else(|_| legacy(bytes, notes)),
    }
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

/// In pieces, since the decoder would set aside three times the file's size at once.
fn strictly<'a>(encoding: &'static Encoding, bytes: &[u8]) -> Result<Cow<'a, str>> {
    const PIECE: usize = 1 << 16;
    let (mut decoder, mut text) = (encoding.new_decoder_with_bom_removal(), String::new());
    let mut pieces = bytes.chunks(PIECE).peekable();
    while let Some(piece) = pieces.next() {
        let mut decoded = String::with_capacity(
            decoder
                .max_utf8_buffer_length(piece.len())
                .unwrap_or_default(),
        );
        let (result, _) = decoder.decode_to_string_without_replacement(
            piece,
            &mut decoded,
            pieces.peek().is_none(),
        );
        text.push_str(&decoded);
        if result != DecoderResult::InputEmpty {
            let line = text.matches('\n').count() + 1;
            refuse!(
                "line {line}: this is not valid {}; save the file as UTF-8",
                encoding.name()
            );
        }
    }
    Ok(text.into())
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

fn legacy<'a>(bytes: &'a [u8], notes: &mut Notes) -> Result<Cow<'a, str>> {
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
