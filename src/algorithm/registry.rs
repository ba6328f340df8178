//! The list of algorithms, from which the page, the command line and the tests all work.

use super::{Allocation, Context};
use crate::model::error::{Result, refuse};
use crate::model::options::FrequencyStep;
use crate::model::text::quoted;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Family {
    SingleCopy,
    Replicating,
    /// dagwatt's own, not in the paper.
    Own,
}

/// An option that only some algorithms read.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Knob {
    Ell,
    Alpha,
    Theta,
    Limit,
    NoReplicas,
}

#[derive(PartialEq)]
pub struct About {
    pub id: &'static str,
    pub name: &'static str,
    pub spelled_out: &'static str,
    pub summary: &'static str,
    pub family: Family,
    /// `None` keeps the frequencies that the allocation chose.
    pub then: Option<FrequencyStep>,
    pub knobs: &'static [Knob],
}

// Descriptions and code are kept in separate tables so that the page links only the descriptions.
macro_rules! register {
    ($($module:ident),* $(,)?) => {
        pub const ALGORITHMS: &[&About] = &[$(&super::$module::ABOUT),*];
        const ALLOCATORS: &[fn(Context) -> Allocation] = &[$(super::$module::allocate),*];
    };
}

// An algorithm's place in this list also fixes its colour, so new ones go last.
register![
    mert, eafts, frontier, mecrg, esrg, mr, ods, lec, efsrg, maxre, rr, heft
];

pub const AUTO: About = About {
    id: "auto",
    name: "Auto",
    spelled_out: "MERT or EAFTS",
    summary: "MERT while one copy of each task can meet the target, and EAFTS once it takes replicas.",
    family: Family::Replicating,
    then: None,
    knobs: &[Knob::Ell, Knob::Alpha, Knob::NoReplicas],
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

/// The short name to show for an id.
pub fn name(id: &str) -> &str {
    find(id).map_or(id, |about| about.name)
}

pub(super) fn allocate(about: &About, context: Context) -> Allocation {
    ALLOCATORS[position(about.id).unwrap_or(0)](context)
}
