//! The platforms that are on offer to a project: dagwatt's own, and those that the project has or has kept.

use super::presets::{self, PRESETS};
use super::{Model, is_stock, listing};
use crate::model::platform::Platform;
use crate::model::workflow::Workflow;

pub struct Entry {
    pub id: String,
    pub name: String,
    pub is_chip: bool,
    /// `None` for one of dagwatt's, which [`super::named`] gives.
    pub platform: Option<Platform>,
}

/// The user's version of a preset or a model takes its id, as long as it is plainly that platform.
fn entry_of(platform: Platform) -> Entry {
    let preset = platform.origin.as_deref().and_then(presets::find);
    let (id, name) = match preset {
        _ if platform.clusters.is_empty() => {
            let model = Model::of(&platform);
            (model.id().into(), model.name().into())
        }
        Some(preset) if is_stock(&platform) => (preset.id.into(), preset.name.into()),
        Some(preset) if preset.is_intact_in(&platform) => (
            preset.id.into(),
            format!("{}, with your fault rates", preset.name),
        ),
        Some(preset) => (
            format!("own-{}", preset.id),
            format!("{}, edited", preset.name),
        ),
        None if platform.origin.as_deref() == Some(listing::ORIGIN) => {
            ("own-board".into(), "Your board".into())
        }
        None => ("own".into(), "Your own clusters".to_owned()),
    };
    Entry {
        id,
        name,
        is_chip: !platform.clusters.is_empty(),
        platform: Some(platform),
    }
}

/// The entries, and the id of the one that the workflow is on.
pub fn of(workflow: &Workflow) -> (Vec<Entry>, String) {
    let stock = |id: &str, name: &str, is_chip| Entry {
        id: id.into(),
        name: name.into(),
        is_chip,
        platform: None,
    };
    let chips = PRESETS
        .iter()
        .map(|preset| stock(preset.id, preset.name, true));
    let models = Model::ALL.map(|model| stock(model.id(), model.name(), false));
    let mut entries: Vec<Entry> = chips.chain(models).collect();
    let current = entry_of(workflow.platform());
    let current_id = current.id.clone();
    let kept = workflow
        .kept
        .iter()
        .rev()
        .map(|kept| entry_of(kept.clone()));
    for (mut entry, number) in [current].into_iter().chain(kept).zip(0..) {
        match entries.iter_mut().find(|other| other.id == entry.id) {
            Some(other) if other.platform.is_none() => *other = entry,
            Some(_) => {
                entry.id = format!("{}-{number}", entry.id);
                entry.name = format!("{} (earlier, {number})", entry.name);
                entries.push(entry);
            }
            None => entries.push(entry),
        }
    }
    (entries, current_id)
}
