//! Text that lists share links, as a teacher collects them: from a form's spreadsheet, a chat or a mailbox.

use super::link::{self, PUNCTUATION, is_base64};
use crate::model::error::{Result, bad_input};
use crate::model::text::quoted;

/// What stands between a link and the text around it.
const SEPARATORS: &str = ",;|\"'<>()[]";
/// A list has a link among this many characters of its start.
const HEAD_LENGTH: usize = 8000;

pub struct Entry {
    /// From 1.
    pub line: usize,
    /// The link's fragment. A line with no link is an error, so that nobody's answer is lost unseen.
    pub fragment: Result<String>,
}

fn links_in(line: &str) -> impl Iterator<Item = String> {
    let words = line.split(|letter: char| letter.is_whitespace() || SEPARATORS.contains(letter));
    // A name and a colon may touch the link.
    words.filter_map(|word| {
        link::fragment_of(word).or_else(|| link::fragment_of(word.split_once('#')?.1))
    })
}

fn is_cut_off(fragment: &str) -> bool {
    let body = fragment.split_once('.').map_or("", |(_, body)| body);
    link::unpack(body).is_err()
}

fn is_heading(line: &str) -> bool {
    let mut words = line.split(|letter: char| !letter.is_alphabetic());
    words.any(|word| ["link", "links", "url"].contains(&word.to_lowercase().as_str()))
}

/// Empty unless most of the text is links.
pub fn entries(text: &str) -> Vec<Entry> {
    let head = String::from_iter(text.chars().take(HEAD_LENGTH));
    // A project file may quote links in an exercise's instructions.
    if head.trim_start().starts_with('{') || links_in(&head).next().is_none() {
        return Vec::new();
    }
    let (mut entries, mut lines) = (Vec::new(), text.lines().map(str::trim).zip(1..).peekable());
    let mut has_begun = false;
    while let Some((words, line)) = lines.next() {
        let mut links = Vec::from_iter(links_in(words));
        // Mail wraps a long link over several lines.
        let goes_on = |&(next, _): &(&str, usize)| {
            let is_packed = next.trim_end_matches(PUNCTUATION).chars().all(is_base64);
            is_packed && !next.is_empty()
        };
        if let Some(last) = links.last_mut()
            && lines.peek().is_some_and(goes_on)
            && is_cut_off(last)
        {
            while let Some((rest, _)) = lines.next_if(goes_on) {
                last.push_str(rest.trim_end_matches(PUNCTUATION));
            }
        }
        let is_blank = words.trim_matches([',', ';']).is_empty();
        has_begun |= !links.is_empty();
        if !has_begun && is_heading(words) {
            // What stands above a table's heading is its title.
            entries.clear();
        } else if links.is_empty() && !is_blank {
            let fragment = Err(bad_input!("there is no link in {}", quoted(words)));
            entries.push(Entry { line, fragment });
        }
        entries.extend(links.into_iter().map(|fragment| Entry {
            line,
            fragment: Ok(fragment),
        }));
    }
    let links = entries.iter().flat_map(|entry| &entry.fragment);
    if 2 * links.map(String::len).sum::<usize>() < text.trim().len() {
        entries.clear();
    }
    entries
}

pub fn count(text: &str) -> usize {
    let entries = entries(text).into_iter();
    entries.filter(|entry| entry.fragment.is_ok()).count()
}
