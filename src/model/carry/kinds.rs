//! Tells from their names which processors are of one kind.

use crate::model::numeric::{greatest, least};
use crate::model::platform::Platform;

/// Words that name no kind of processor.
const GENERAL: &str = "p pe pu n proc processor core cores cpu node host machine resource worker vm \
                       column cluster policy arm time times wcet runtime exec on in s ms us µs ns min";
const ACCELERATORS: [&str; 5] = ["gpu", "npu", "tpu", "dsp", "fpga"];

/// The cores of like clusters, or processors in none whose names differ only by a number.
#[derive(Clone, Debug)]
pub struct Kind {
    pub name: String,
    /// What is left of the name to match it by. It is empty if the name says nothing, as `cpu` does.
    key: String,
    pub processors: Vec<usize>,
    /// The level that its times are at.
    pub top_mhz: Option<f64>,
}

fn without_number(word: &str) -> &str {
    word.trim_end_matches(|letter: char| letter.is_ascii_digit())
}

fn is_general(word: &str) -> bool {
    word.is_empty() || GENERAL.split_whitespace().any(|known| known == word)
}

/// `a76` for `Cortex-A76` and `A76 (ms)`, and `gpu` for `GPU1`.
fn key_of(name: &str) -> String {
    let name = name.to_lowercase().replace("cortex", " ");
    let words = name.split(|letter: char| !letter.is_alphanumeric());
    let telling = words.filter(|word| !is_general(without_number(word)));
    // After a single letter the number is the model's, as in A76 and M4.
    let stems = telling.map(|word| match without_number(word) {
        stem if stem.chars().count() > 1 => stem,
        _ => word,
    });
    stems.collect()
}

fn stem_of(id: &str) -> &str {
    without_number(id).trim_end_matches([' ', '_', '-'])
}

/// `Cortex-A76 (0)` and `Cortex-A76 (1)` are two clusters of one kind.
fn without_count(id: &str) -> &str {
    let open = id.strip_suffix(')').map(without_number);
    open.and_then(|open| open.strip_suffix(" (")).unwrap_or(id)
}

/// Whether its processors are only numbered, as `P1` to `P8` are, and so say nothing of their kind.
pub fn is_numbered(platform: &Platform) -> bool {
    let Some(first) = platform.processors.first().map(|first| &first.id) else {
        return false;
    };
    let (stem, key) = (stem_of(first), key_of(stem_of(first)));
    let number = first[without_number(first).len()..].parse::<usize>();
    let is_series = matches!(number, Ok(0 | 1)) && key.chars().all(char::is_alphabetic);
    let mut processors = platform.processors.iter();
    (key_of(first).is_empty() || (is_series && !ACCELERATORS.contains(&key.as_str())))
        && processors.all(|processor| processor.cluster.is_none() && stem_of(&processor.id) == stem)
}

/// In the order of their first processors.
pub fn kinds_of(platform: &Platform) -> Vec<Kind> {
    let is_numbered = is_numbered(platform);
    let mut kinds: Vec<Kind> = Vec::new();
    for (index, processor) in platform.processors.iter().enumerate() {
        let (id, cluster) = (processor.id.as_str(), platform.cluster_of(index));
        let name = match (cluster, stem_of(id)) {
            (Some(cluster), _) => without_count(&cluster.id),
            (None, "") => "numbered",
            (None, stem) if is_numbered || key_of(stem) == key_of(id) => stem,
            (None, _) => id,
        };
        let top_mhz = cluster.map(|cluster| cluster.top_mhz());
        match kinds
            .iter_mut()
            .find(|kind| kind.name == name && kind.top_mhz == top_mhz)
        {
            Some(kind) => kind.processors.push(index),
            None => kinds.push(Kind {
                name: name.into(),
                key: if is_numbered {
                    String::new()
                } else {
                    key_of(name)
                },
                processors: vec![index],
                top_mhz,
            }),
        }
    }
    kinds
}

impl Kind {
    /// Whether the user could mean it by this name.
    pub fn is_called(&self, name: &str) -> bool {
        let mut words = self.name.split(|letter: char| !letter.is_alphanumeric());
        self.name.eq_ignore_ascii_case(name)
            || match self.key.as_str() {
                "" => words.any(|word| word.eq_ignore_ascii_case(name)),
                key => key == key_of(name),
            }
    }

    /// Whether its times hold on `other`, a kind of `platform`. On a chip, times headed `big` and `little`
    /// are those of the fastest and the slowest cores.
    pub fn matches(&self, other: &Self, platform: &Platform) -> bool {
        let speeds = platform.clusters.iter().map(|cluster| cluster.speed);
        let (slowest, fastest) = (least(speeds.clone()), greatest(speeds));
        let is_by_size = self.top_mhz.is_none()
            && other.top_mhz.is_some()
            && slowest < fastest
            && platform
                .clusters
                .iter()
                .all(|cluster| key_of(&cluster.id) != self.key);
        match self.key.as_str() {
            "" => false,
            "big" if is_by_size => platform.speed(other.processors[0]) == fastest,
            "little" if is_by_size => platform.speed(other.processors[0]) == slowest,
            key => key == other.key,
        }
    }
}
