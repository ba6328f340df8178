//! What a field's name says of it.

use super::units::Unit;
use super::vocabulary::{self as known, Words};
use crate::format::import::reading::Role;

const LONGEST_NAME: usize = 100;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Tasks,
    Edges,
}

impl Kind {
    pub fn has(self, role: Role) -> bool {
        match self {
            Self::Tasks => role.is_of_tasks(),
            Self::Edges => role.is_of_edges(),
        }
    }

    pub fn is_weight(self, role: Role) -> bool {
        match self {
            Self::Tasks => role.is_cost(),
            Self::Edges => role.is_transfer(),
        }
    }
}

/// How strongly a field claims to be the weight, from the weakest up.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Claim {
    /// Named as a weight, but not written as numbers.
    Unreadable,
    Unknown,
    /// Numbered fields with one stem, which is no known word.
    Family,
    /// The format's custom, such as DAGGEN's `size`.
    Usual,
    AboutCost,
    Cost,
    Data,
    /// A task's computation, or an edge's communication.
    Work,
    Weight,
    /// Named as a duration, but not written as numbers. Refusing it beats taking the cost.
    UnreadableDuration,
    QualifiedDuration,
    AboutDuration,
    Processors,
    Duration,
    /// The format's own field for it.
    Own,
}

/// One field that could be the weight, or several that could be a time on each processor.
pub struct Candidate {
    pub fields: Vec<usize>,
    pub role: Role,
    pub claim: Claim,
}

#[derive(Clone, Debug)]
pub struct Name {
    /// In lower case, without the unit. Numbers are words of their own.
    words: Vec<String>,
    /// `Run time (s)` gives `runtime`, and the nested field `data.id` gives `id`.
    plain: String,
    pub unit: Option<Unit>,
    /// A price, a coordinate or the like, which its words alone do not show.
    is_other_by_form: bool,
}

/// Splits at marks, at capitals inside a word, and between letters and digits.
fn words_of(text: &str) -> Vec<String> {
    let (mut words, mut previous) = (Vec::<String>::new(), ' ');
    for letter in text.chars() {
        let begins_word = !previous.is_alphanumeric()
            || (previous.is_lowercase() && letter.is_uppercase())
            || previous.is_numeric() != letter.is_numeric();
        match words.last_mut() {
            _ if !letter.is_alphanumeric() => {}
            Some(word) if !begins_word => word.extend(letter.to_lowercase()),
            _ => words.push(letter.to_lowercase().collect()),
        }
        previous = letter;
    }
    words
}

/// Takes `ms`, or `in seconds`, off the end of a name.
fn take_unit(words: &mut Vec<String>) -> Option<Unit> {
    let last = words.last()?.as_str();
    // These more often mean something else: a machine, a minimum, a day of the calendar.
    let is_doubtful = ["m", "w", "d", "b", "min", "day", "week", "month", "hour"].contains(&last);
    let is_lone_letter = words.len() == 1 && last.len() == 1;
    let unit = Unit::parse(last).filter(|_| !is_doubtful && !is_lone_letter)?;
    if words.len() > 1 {
        words.pop();
        words.pop_if(|word| word == "in");
    }
    Some(unit)
}

fn is_number(word: &str) -> bool {
    word.chars().all(char::is_numeric)
}

fn is_weight_word(word: &str) -> bool {
    use known::{COMMUNICATION_WORDS, COST_WORDS, DURATION_WORDS, LATENCY_WORDS, WORK_WORDS};
    let is_timed = DURATION_WORDS.has(word) || LATENCY_WORDS.has(word);
    is_timed || WORK_WORDS.has(word) || COST_WORDS.has(word) || COMMUNICATION_WORDS.has(word)
}

impl Name {
    pub fn of(heading: &str) -> Self {
        let heading: String = heading.trim().chars().take(LONGEST_NAME).collect();
        let (main, remark) = heading.split_once(['(', '[']).unwrap_or((&heading, ""));
        let remark = remark.trim_end_matches([')', ']', '.']).trim();
        let remarked_unit = Unit::parse(remark.strip_prefix("in ").unwrap_or(remark));
        let mut words = words_of(main);
        let is_abbreviation = known::OTHER_ABBREVIATIONS.has(&words.concat());
        let unit = take_unit(&mut words);
        let nested = main.rsplit_once('.').map(|(_, leaf)| leaf);
        let plain = match nested.filter(|leaf| leaf.starts_with(char::is_alphanumeric)) {
            Some(leaf) => words_of(leaf).concat(),
            None if main == "#" => main.into(),
            None => words.concat(),
        };
        if remarked_unit.is_none() {
            words.extend(words_of(remark));
        }
        if main.starts_with('#') {
            words.push("number".into());
        }
        Self {
            words,
            plain,
            // "Predecessor(s)" has no unit, but then nothing asks for one.
            unit: remarked_unit.or(unit),
            is_other_by_form: is_abbreviation || heading.contains(['$', '€', '£', '¥']),
        }
    }

    pub fn plain(&self) -> &str {
        &self.plain
    }

    pub fn says(&self, words: Words) -> bool {
        self.words.iter().any(|word| words.has(word))
    }

    /// The lower, the surer.
    pub fn id_rank(&self) -> Option<usize> {
        known::IDS.place(&self.plain)
    }

    pub fn label_rank(&self) -> Option<usize> {
        known::LABELS.place(&self.plain)
    }

    fn without_fillers(&self) -> String {
        let kept = self.words.iter().filter(|word| !known::FILLERS.has(word));
        kept.map(String::as_str).collect()
    }

    /// Which end of an edge it names, and how surely.
    pub fn end(&self) -> Option<(Role, usize)> {
        let core = self.without_fillers();
        let rank = |words: Words| words.place(&core).or(words.place(&self.plain));
        let start = rank(known::STARTS_OF_EDGES).map(|rank| (Role::From, rank));
        start.or(rank(known::ENDS_OF_EDGES).map(|rank| (Role::To, rank)))
    }

    /// If the name alone shows that the field lists tasks.
    pub fn dependency(&self) -> Option<Role> {
        let describes_them = |word: &String| {
            let is_about = known::COUNT_WORDS.has(word) || is_weight_word(word);
            is_about && !known::FILLERS.has(word)
        };
        if self.words.iter().any(describes_them) {
            return None;
        }
        let core = self.without_fillers();
        let core = core.trim_end_matches(char::is_numeric);
        let is_named = |names: Words, stems: Words| {
            names.has(core)
                || names.has(&self.plain)
                || self.words.iter().any(|own| stems.begins(own))
        };
        if is_named(known::SUCCESSORS, known::SUCCESSOR_STEMS) {
            Some(Role::Successors)
        } else {
            is_named(known::PREDECESSORS, known::PREDECESSOR_STEMS).then_some(Role::Predecessors)
        }
    }

    /// Which way the field would point, if its cells turn out to be tasks.
    pub fn direction(&self) -> Option<Role> {
        let hinted = match (self.says(known::BACKWARDS), self.says(known::FORWARDS)) {
            (true, false) => Some(Role::Predecessors),
            (false, true) => Some(Role::Successors),
            _ => None,
        };
        self.dependency().or(hinted)
    }

    /// The limit on a task that it names, if any.
    pub fn constraint(&self) -> Option<Role> {
        let is_about = |word: &str| {
            self.words.iter().any(|own| own == word)
                && !self.says(known::REMARKS)
                && !self.is_count()
        };
        let is_rate =
            ["rate", "frequency", "freq"].into_iter().any(is_about) || self.words.len() == 1;
        Some(match (self.plain(), self.unit) {
            (plain, _) if is_about("period") || known::PERIODS.has(plain) => Role::Period,
            (_, Some(Unit::Rate(_))) if is_rate && !self.is_processor() => Role::Rate,
            (plain, _) if is_about("deadline") || known::DEADLINES.has(plain) => Role::Deadline,
            (plain, _) if known::RELEASES.has(plain) => Role::Release,
            (plain, _) if known::CORES.has(plain) => Role::Core,
            (plain, _) if known::CRITICALITIES.has(plain) => Role::Critical,
            (_, Some(Unit::Data(_))) if self.says(known::PORTS[1]) => Role::Bytes,
            _ => return None,
        })
    }

    fn is_count(&self) -> bool {
        let counts = ["num", "number", "n", "count", "id"];
        self.words.iter().any(|word| counts.contains(&&**word))
    }

    /// `A55`, or `Hexagon (ms)`: it could be a model of processor, and says nothing else.
    pub fn is_model(&self) -> bool {
        let is_numbered =
            matches!(&self.words[..], [letter, number] if letter.len() == 1 && is_number(number));
        let is_unspoken = |word: &String| {
            !is_weight_word(word) && !known::QUALIFIERS.has(word) && Unit::parse(word).is_none()
        };
        is_numbered || (self.is_about_duration() && self.words.iter().all(is_unspoken))
    }

    pub fn is_other_quantity(&self) -> bool {
        self.is_other_by_form
            || matches!(self.unit, Some(Unit::Rate(_)))
            || self.says(known::OTHER_QUANTITIES)
    }

    pub fn is_about_duration(&self) -> bool {
        self.says(known::DURATION_WORDS) || matches!(self.unit, Some(Unit::Time(_)))
    }

    pub fn is_about_data(&self) -> bool {
        self.says(known::DATA_WORDS)
    }

    pub fn is_flops(&self) -> bool {
        ["flops", "flop"].contains(&self.plain.as_str())
    }

    /// `None` if the name says that the field is no weight.
    pub fn claim(&self, kind: Kind) -> Option<Claim> {
        let is_of_edges = kind == Kind::Edges;
        let is_communication = self.says(known::COMMUNICATION_WORDS);
        let is_data = matches!(self.unit, Some(Unit::Data(_)));
        if self.is_other_quantity() || (!is_of_edges && (is_communication || is_data)) {
            return None;
        }
        let is_duration =
            self.is_about_duration() || (is_of_edges && self.says(known::LATENCY_WORDS));
        let is_work = self.says(known::WORK_WORDS) || is_communication;
        let is_of_sending = |word: &String| {
            is_weight_word(word) || known::LINK_WORDS.has(word) || Unit::parse(word).is_some()
        };
        Some(match self.plain.as_str() {
            // "Injection time" could be a moment, so it does not win over a size.
            _ if is_duration
                && is_of_edges
                && !is_communication
                && !self.words.iter().all(is_of_sending) =>
            {
                Claim::Data
            }
            _ if is_duration && self.says(known::QUALIFIERS) => Claim::QualifiedDuration,
            plain if known::DURATIONS.has(plain) => Claim::Duration,
            _ if is_duration => Claim::AboutDuration,
            "weight" => Claim::Weight,
            "cost" => Claim::Cost,
            _ if is_work => Claim::Work,
            _ if is_of_edges && (is_data || self.is_about_data()) => Claim::Data,
            _ if self.says(known::COST_WORDS) => Claim::AboutCost,
            _ if self.says(known::COUNT_WORDS) && !self.is_processor() => return None,
            _ => Claim::Unknown,
        })
    }

    /// `gpu`, `P1`, `Time on machine B`.
    pub fn is_processor(&self) -> bool {
        let is_numbered = |pair: &[String]| {
            let is_mark = is_number(&pair[1]) || pair[1].chars().count() == 1;
            known::PROCESSOR_STEMS.has(&pair[0]) && is_mark
        };

        let is_named = self.says(known::PROCESSOR_KINDS) || self.words.windows(2).any(is_numbered);
        is_named && !self.is_count() && !self.says(known::QUALIFIERS)
    }

    /// What it has in common with the rest of a family: `Zeus 1`, `Zeus 2`, or `time.a`, `time.b`.
    pub fn stem(&self) -> Option<String> {
        if self.says(known::QUALIFIERS) {
            return None;
        }
        if self.words.iter().any(|word| is_number(word)) {
            let letters = self.words.iter().filter(|word| !is_number(word));
            return Some(letters.map(String::as_str).collect());
        }
        let (first, rest) = self.words.split_first()?;
        let is_nested = self.plain != self.words.concat() && !rest.is_empty();
        let is_lettered = matches!(rest, [letter] if letter.chars().count() == 1);
        ((is_nested && is_weight_word(first)) || is_lettered).then(|| first.clone())
    }

    /// Whether a row with this cell is likely to be a header.
    pub fn is_known(&self) -> bool {
        let is_weight = |kind| self.claim(kind) > Some(Claim::Unknown);
        self.id_rank().is_some()
            || known::RESOURCE_WORDS.has(&self.plain)
            || known::CAPACITY_WORDS.has(&self.plain)
            || self.dependency().is_some()
            || self.end().is_some()
            || is_weight(Kind::Tasks)
            || is_weight(Kind::Edges)
    }
}
