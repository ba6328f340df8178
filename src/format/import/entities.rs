//! The scraps of HTML that labels are written in.

const NAMED: [(&str, char); 6] = [
    ("amp", '&'),
    ("lt", '<'),
    ("gt", '>'),
    ("quot", '"'),
    ("apos", '\''),
    ("nbsp", ' '),
];
const LONGEST_ENTITY: usize = 10;
const LONGEST_TAG: usize = 200;

fn character(name: &str) -> Option<char> {
    let digits = name.trim_start_matches('#');
    let code = match digits.strip_prefix('x') {
        Some(hexadecimal) => u32::from_str_radix(hexadecimal, 16),
        None => digits.parse(),
    };
    let named = || Some(NAMED.iter().find(|(known, _)| *known == name)?.1);
    code.ok().and_then(char::from_u32).or_else(named)
}

/// Replaces what lies between `open` and the next `close`, where `replacement` knows it.
fn replaced(
    text: &str,
    [open, close]: [char; 2],
    longest: usize,
    replacement: impl Fn(&str) -> Option<char>,
) -> String {
    let mut parts = text.split(open);
    let mut result = parts.next().unwrap_or_default().to_owned();
    for part in parts {
        let known = part
            .split_once(close)
            .filter(|(inside, _)| inside.len() <= longest);
        let (letter, rest) = known
            .and_then(|(inside, rest)| Some((replacement(inside)?, rest)))
            .unwrap_or((open, part));
        result.push(letter);
        result.push_str(rest);
    }
    result
}

/// HTML writes an entity as `&quot;`, and Mermaid as `#quot;`.
pub fn decoded(text: &str, lead: char) -> String {
    replaced(text, [lead, ';'], LONGEST_ENTITY, character)
}

/// A line break stays one, and any other tag becomes a space.
pub fn without_tags(text: &str) -> String {
    replaced(text, ['<', '>'], LONGEST_TAG, |tag| {
        let name = tag.trim_start_matches('/').split([' ', '/']).next()?;
        let is_tag = name.starts_with(|first: char| first.is_ascii_alphabetic());
        let breaks_line = ["br", "tr", "td"]
            .iter()
            .any(|known| name.eq_ignore_ascii_case(known));
        is_tag.then_some(if breaks_line { '\n' } else { ' ' })
    })
}
