//! Gives an import's tasks names that tell them apart in a small box.

use crate::model::task::Task;
use crate::model::text::shortened;
use std::collections::{HashMap, HashSet};

const LONGEST_LABEL: usize = 200;
/// About what a node of the graph shows uncut.
const FITTING_LENGTH: usize = 16;
const PATH_SEPARATORS: [char; 3] = ['.', ':', '/'];
const WORD_SEPARATORS: [char; 6] = ['.', ':', '/', '_', '-', ' '];

/// On one line. `None` if nothing of it would show.
pub fn tidied(label: &str) -> Option<String> {
    let is_gap = |letter: char| {
        letter.is_whitespace() || letter.is_control() || matches!(letter, '\u{200B}' | '\u{2060}')
    };
    let label = shortened(label.trim_matches(is_gap), LONGEST_LABEL);
    let words: Vec<&str> = label
        .split(is_gap)
        .filter(|word| !word.is_empty())
        .collect();
    (!words.is_empty()).then(|| words.join(" "))
}

fn is_long(name: &str) -> bool {
    name.chars().nth(FITTING_LENGTH).is_some()
}

/// The whole words that all long names start with, if that is most of what would show of them.
fn shared_start<'a>(names: &[&'a str]) -> &'a str {
    let long: Vec<&str> = names.iter().copied().filter(|name| is_long(name)).collect();
    let Some(&first) = long
        .first()
        .filter(|&first| long.iter().any(|name| name != first))
    else {
        return "";
    };
    let is_shared = |start: &&str| {
        let leaves_a_word = |name: &&str| {
            name.strip_prefix(start)
                .is_some_and(|rest| rest.contains(char::is_alphabetic))
        };
        start.len() >= FITTING_LENGTH / 2 && long.iter().all(leaves_a_word)
    };
    let ends = first.rmatch_indices(WORD_SEPARATORS).take(LONGEST_LABEL);
    ends.map(|(place, _)| &first[..=place])
        .find(is_shared)
        .unwrap_or_default()
}

/// `PIPELINE.STAGE.FASTQC` is a path, with a root and a last part that is the name.
fn root_and_last(name: &str) -> Option<(&str, &str)> {
    let is_plain = |letter: char| {
        letter.is_alphanumeric() || "_-".contains(letter) || PATH_SEPARATORS.contains(&letter)
    };
    let (root, rest) = name
        .split_once(PATH_SEPARATORS)
        .filter(|_| name.chars().all(is_plain))?;
    let (_, last) = rest.rsplit_once(PATH_SEPARATORS)?;
    // A file's extension is no name.
    let is_name = last.chars().count() > 4 || last.contains(char::is_uppercase);
    (is_name && last.contains(char::is_alphabetic)).then_some((root, last))
}

/// Long names, without what they have in common.
fn shortened_names(names: &[&str]) -> Vec<String> {
    let start = shared_start(names);
    let mut paths_by_root: HashMap<&str, usize> = HashMap::new();
    for (root, _) in names.iter().filter_map(|name| root_and_last(name)) {
        *paths_by_root.entry(root).or_default() += 1;
    }
    let short = |&name: &&str| match root_and_last(name) {
        _ if !is_long(name) => name.to_owned(),
        Some((root, last)) if paths_by_root[root] > 1 => last.to_owned(),
        _ => name.strip_prefix(start).unwrap_or(name).to_owned(),
    };
    names.iter().map(short).collect()
}

pub fn tell_apart(tasks: &mut [Task]) {
    let names: Vec<&str> = tasks.iter().map(Task::name).collect();
    let names = shortened_names(&names);
    let mut uses: HashMap<&str, usize> = HashMap::new();
    for name in &names {
        *uses.entry(name).or_default() += 1;
    }
    let mut taken: HashSet<String> = names.iter().cloned().collect();
    let mut last_numbers: HashMap<&str, usize> = HashMap::new();
    for (task, name) in tasks.iter_mut().zip(&names) {
        let mut label = name.clone();
        if uses[name.as_str()] > 1 {
            let number = last_numbers.entry(name).or_default();
            while !taken.insert(label.clone()) {
                *number += 1;
                label = format!("{name} {number}");
            }
        }
        task.label = Some(label).filter(|label| *label != task.id);
    }
}
