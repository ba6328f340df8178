//! The platforms that a workflow can be given: real chips, a board's own listing, and the paper's model.

pub mod changes;
pub mod listing;
pub mod menu;
pub mod presets;

use super::notes::Notes;
use crate::model::carry::{Stop, TimesFrom};
use crate::model::change_platform::{Leaving, Moved};
use crate::model::error::{Result, refuse};
use crate::model::generate::recipe::{Recipe, Shape};
use crate::model::platform::Platform;
use crate::model::processor::Processor;
use crate::model::project::Project;
use crate::model::text::quoted;

pub const DEFAULT_COUNT: usize = 8;

/// Processors with the paper's formula, in any number.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Model {
    Paper,
    Identical,
}

impl Model {
    pub const ALL: [Self; 2] = [Self::Paper, Self::Identical];

    pub fn id(self) -> &'static str {
        ["paper", "identical"][self as usize]
    }

    pub fn name(self) -> &'static str {
        ["Idealised processors", "Identical processors"][self as usize]
    }

    pub fn summary(self) -> &'static str {
        [
            "Processors drawn from the ranges in Tekawade and Banerjee's paper, with continuous frequencies and no units.",
            "Processors from the middle of the ranges in Tekawade and Banerjee's paper, with continuous frequencies and no units.",
        ][self as usize]
    }

    pub fn find(id: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|model| model.id() == id)
    }

    pub fn platform(self, count: usize) -> Result<Platform> {
        let drawn = Recipe {
            size: 1,
            processors: count,
            ..Recipe::standard(Shape::Layered, 1)
        };
        let mut platform = drawn.workflow()?.platform();
        if self == Self::Identical {
            // Under names of their own, so that no task keeps the times that it had on P1 and P2.
            platform.processors = (1..=count)
                .map(|number| Processor::typical(format!("Core {number}")))
                .collect();
        }
        platform
            .processors
            .iter_mut()
            .for_each(|processor| processor.fault_rate_assumed = true);
        Ok(platform)
    }

    /// Which of the two a platform with no clusters is.
    pub fn of(platform: &Platform) -> Self {
        let unnamed = |processor: &Processor| Processor {
            id: String::new(),
            ..processor.clone()
        };
        let are_alike = platform
            .processors
            .windows(2)
            .all(|pair| unnamed(&pair[0]) == unnamed(&pair[1]));
        if are_alike {
            Self::Identical
        } else {
            Self::Paper
        }
    }
}

/// A preset or a model, by its id. `count` is the number of a model's processors.
pub fn named(id: &str, count: Option<usize>) -> Option<Result<Platform>> {
    let of_model = || Some(Model::find(id)?.platform(count.unwrap_or(DEFAULT_COUNT)));
    presets::find(id)
        .map(|preset| Ok(preset.platform()))
        .or_else(of_model)
}

/// Whether it is a preset or a model just as dagwatt gives it.
pub fn is_stock(platform: &Platform) -> bool {
    let id = platform
        .origin
        .as_deref()
        .unwrap_or(Model::of(platform).id());
    let stock = named(id, Some(platform.processors.len()));
    stock.is_some_and(|stock| stock.is_ok_and(|stock| stock.is_same_as(platform)))
}

/// The project on another platform. It keeps the one that it leaves, unless that can be had again by name.
pub fn run_on(
    project: &Project,
    platform: Platform,
    answers: &[TimesFrom],
) -> std::result::Result<Moved, Stop> {
    let leaving = match is_stock(&project.workflow.platform()) {
        true => Leaving::KeepIfUsed,
        false => Leaving::Keep,
    };
    project.moved_to(platform, answers, leaving)
}

/// [`run_on`] for scripts, which cannot be asked: the answers come as text, and the report goes to `notes`.
pub fn run_on_for_script<'a>(
    project: &Project,
    platform: Platform,
    times_from: impl Iterator<Item = &'a str>,
    notes: &mut Notes,
) -> Result<Project> {
    let answers = Vec::from_iter(times_from.map(TimesFrom::parse));
    let (project, told) = run_on(project, platform, &answers)?;
    for text in told {
        notes.assumed(text);
    }
    Ok(project)
}

/// For scripts: an id, or the text of a listing.
pub fn of_text(text: &str, count: Option<usize>, notes: &mut Notes) -> Result<Platform> {
    match named(text, count) {
        Some(platform) => platform,
        None if text.trim().contains('\n') => listing::read(text.as_bytes(), notes),
        None => refuse!(
            "there is no platform {}; choose one of {}, or give a board's listing",
            quoted(text),
            ids().join(", ")
        ),
    }
}

pub fn ids() -> Vec<&'static str> {
    let chips = presets::PRESETS.iter().map(|preset| preset.id);
    chips.chain(Model::ALL.map(Model::id)).collect()
}

/// What the figures of a workflow's chip leave out, if dagwatt supplied them.
pub fn caveat(origin: Option<&str>) -> Option<&'static str> {
    match origin? {
        listing::ORIGIN => Some(listing::CAVEAT),
        id => Some(presets::find(id)?.caveat),
    }
}
