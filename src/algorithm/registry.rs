//! The list of algorithms, from which the page, the command line and the tests all work.

use super::baseline::{efsrg, esrg, lec, maxre, mecrg, mr, ods, rr};
use super::classic::{cpop, dls, etf, heft, maxmin, minmin, peft};
use super::list::context::Context;
use super::method::{About, Allocation, Family, Findings, Knob};
use super::paper::{eafts, mert};
use super::{frequency, frontier};
use crate::model::error::{Result, refuse};
use crate::model::given::OWN_ID;
use crate::model::options::{FrequencyStep, Options};
use crate::model::schedule::Schedule;
use crate::model::text::quoted;

// Descriptions and code are kept in separate tables so that the importer links only the descriptions.
macro_rules! register {
    ($($module:ident),* $(,)?) => {
        pub const ALGORITHMS: &[&About] = &[$(&$module::ABOUT),*];
        const ALLOCATORS: &[fn(Context) -> Allocation] = &[$($module::allocate),*];
    };
}

// An algorithm's place in this list also fixes its colour, so new ones go last.
register![
    mert, eafts, frontier, mecrg, esrg, mr, ods, lec, efsrg, maxre, rr, heft, cpop, peft, minmin,
    maxmin, etf, dls
];

pub const AUTO: About = About {
    id: "auto",
    name: "Auto",
    spelled_out: "the paper's method, or else Frontier",
    summary: "Follows Tekawade and Banerjee's paper: MERT while one copy of each task meets the target, and then EAFTS. Frontier takes over on a chip, in a whole system, and for backups, a deadline, a period or speed.",
    family: Family::Replicating,
    then: None,
    knobs: &[Knob::Ell, Knob::Alpha, Knob::NoReplicas, Knob::Effort],
};

pub fn position(id: &str) -> Option<usize> {
    ALGORITHMS.iter().position(|about| about.id == id)
}

/// `auto` and then every algorithm.
pub fn choices() -> impl Iterator<Item = &'static About> {
    [&AUTO].into_iter().chain(ALGORITHMS.iter().copied())
}

pub fn find(id: &str) -> Result<&'static About> {
    match choices().find(|about| about.id == id) {
        Some(about) => Ok(about),
        None => {
            let ids: Vec<&str> = choices().map(|about| about.id).collect();
            refuse!(
                "there is no algorithm {}; choose one of {}",
                quoted(id),
                ids.join(", ")
            )
        }
    }
}

/// Parts a name such as `heft+soea` into an algorithm and the frequency step that replaces its own.
pub fn parse(name: &str) -> Result<(&'static About, Option<FrequencyStep>)> {
    match name.split_once('+') {
        Some((id, step)) => Ok((find(id)?, Some(FrequencyStep::parse(step)?))),
        None => Ok((find(name)?, None)),
    }
}

/// The same options, with any step in the algorithm's name moved to its own field.
pub fn resolve(mut options: Options) -> Result<Options> {
    if let (about, Some(step)) = parse(options.algorithm_id())? {
        if let Some(other) = options.frequency.filter(|&other| other != step) {
            refuse!(
                "{} names its frequency step, so that cannot be {} too",
                options.algorithm_id(),
                other.id()
            );
        }
        (options.algorithm, options.frequency) = (Some(about.id.into()), Some(step));
    }
    Ok(options)
}

/// To show for what [`parse`] takes, such as `HEFT + SOEA`.
pub fn title(algorithm: &str) -> String {
    match algorithm.split_once('+') {
        Some((id, step)) => format!("{} + {}", name(id), step.to_ascii_uppercase()),
        None => name(algorithm).into(),
    }
}

/// The short name to show for an id.
pub fn name(id: &str) -> &str {
    match id {
        OWN_ID => "Yours",
        _ => find(id).map_or(id, |about| about.name),
    }
}

pub fn of_family(family: Family) -> impl Iterator<Item = &'static About> {
    ALGORITHMS
        .iter()
        .copied()
        .filter(move |about| about.family == family)
}

/// The user's choice, or else the `usual` few and the `current` one, in the order of the list.
pub fn selection(chosen: Option<&[String]>, usual: &[&str], current: &str) -> Vec<String> {
    let is_shown = |id: &&str| match chosen {
        Some(chosen) => chosen.iter().any(|other| other == id),
        None => usual.contains(id) || *id == current,
    };
    let ids = ALGORITHMS.iter().map(|about| about.id);
    ids.filter(is_shown).map(String::from).collect()
}

/// Runs one of [`ALGORITHMS`], and then its frequency step.
pub(super) fn schedule(about: &About, context: Context) -> Result<(Schedule, Findings)> {
    let allocate = ALLOCATORS[position(about.id).unwrap_or(0)];
    let Allocation { plan, findings } = allocate(context);
    Ok((frequency::finish_for(about, context, plan)?, findings))
}
