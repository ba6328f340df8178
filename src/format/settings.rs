//! Options as JSON: a project file's `settings`, and the options of `window.dagwatt.schedule`.

use super::json::{self, Object, optional};
use super::notes::{NoteKind, Notes};
use super::platforms;
use crate::algorithm::registry;
use crate::model::edit_chip::ChipEdit;
use crate::model::error::{Result, refuse};
use crate::model::options::{FrequencyStep, Limit, Options, Target};
use crate::model::project::Project;
use serde_json::Value;

const FIELDS: [&str; 13] = [
    "algorithm",
    "reliability",
    "eta",
    "failure_probability",
    "failures_per_hour",
    "frequency",
    "ell",
    "alpha",
    "theta",
    "energy_budget",
    "deadline",
    "fastest",
    "no_replicas",
];

pub fn read(object: &Value, notes: &mut Notes) -> Result<Options> {
    json::note_unknown_fields(object, &FIELDS, "the settings", notes);
    let number = |key| optional(object, &[key], json::number);
    let flag = |key| optional(object, &[key], json::flag);
    let options = Options {
        algorithm: optional(object, &["algorithm"], json::name)?,
        target: target(object)?,
        frequency: optional(object, &["frequency"], |value| {
            FrequencyStep::parse(&json::name(value)?)
        })?,
        ell: optional(object, &["ell"], json::count)?,
        alpha: number("alpha")?,
        theta: number("theta")?,
        limit: Limit::of(number("energy_budget")?, number("deadline")?),
        fastest: flag("fastest")?.unwrap_or(false),
        no_replicas: flag("no_replicas")?.unwrap_or(false),
    };
    registry::find(options.algorithm_id())?;
    options.check().map(|()| options)
}

/// A script's options over the project's own. Like the flags of those names, `platform` and `period`
/// change the project.
pub fn read_for_script(
    mut project: Project,
    mut object: Value,
    notes: &mut Notes,
) -> Result<(Project, Options)> {
    if let Some(platform) = optional(&object, &["platform"], |text| {
        platforms::of_text(&json::name(text)?, notes)
    })? {
        let told;
        (project, told) = project.moved_to(platform)?;
        told.into_iter()
            .for_each(|text| notes.add(NoteKind::Assumed, text));
    }
    if let Some(period) = optional(&object, &["period"], json::number)? {
        project = project.changed(ChipEdit::SetPeriod(Some(period)))?;
    }
    if let Some(fields) = object.as_object_mut() {
        fields.retain(|key, _| key != "platform" && key != "period");
    }
    let options = read(&object, notes)?.over(&project.options);
    Ok((project, options))
}

fn target(object: &Value) -> Result<Option<Target>> {
    type Reading = fn(f64) -> Target;
    let ways: [(&str, Reading); 4] = [
        ("reliability", Target::Reliability),
        ("eta", Target::Eta),
        ("failure_probability", Target::FailureProbability),
        ("failures_per_hour", Target::FailuresPerHour),
    ];
    let mut given = None;
    for (key, reading) in ways {
        if let Some(value) = optional(object, &[key], json::number)?
            && let Some((earlier, _)) = given.replace((key, reading(value)))
        {
            refuse!("give either {earlier} or {key}, not both");
        }
    }
    Ok(given.map(|(_, target)| target))
}

/// `None` if nothing is set.
pub fn write(options: &Options) -> Option<String> {
    let mut object = Object::default().text("algorithm", options.algorithm.as_deref());
    object = match options.target {
        Some(Target::Reliability(reliability)) => object.number("reliability", reliability),
        Some(Target::Eta(eta)) => object.number("eta", eta),
        Some(Target::FailureProbability(chance)) => object.number("failure_probability", chance),
        Some(Target::FailuresPerHour(rate)) => object.number("failures_per_hour", rate),
        None => object,
    };
    object = object
        .number("energy_budget", options.energy_budget())
        .number("deadline", options.deadline())
        .raw("fastest", options.fastest.then(|| "true".into()))
        .text("frequency", options.frequency.map(FrequencyStep::id))
        .number("ell", options.ell.map(|ell| ell as f64))
        .number("alpha", options.alpha)
        .number("theta", options.theta)
        .raw("no_replicas", options.no_replicas.then(|| "true".into()));
    (!object.is_empty()).then(|| object.line())
}
