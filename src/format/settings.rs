//! Options as JSON: a project file's `settings`, and the options of `window.dagwatt.schedule`.

use super::json::{self, Object, optional};
use super::notes::Notes;
use crate::algorithm::registry;
use crate::model::error::{Result, refuse};
use crate::model::options::{FrequencyStep, Limit, Options, Target};
use serde_json::Value;

const FIELDS: [&str; 10] = [
    "algorithm",
    "reliability",
    "eta",
    "frequency",
    "ell",
    "alpha",
    "theta",
    "energy_budget",
    "deadline",
    "no_replicas",
];

pub fn read(object: &Value, notes: &mut Notes) -> Result<Options> {
    json::note_unknown_fields(object, &FIELDS, "the settings", notes);
    let number = |key| optional(object, &[key], json::number);
    let either = |first, second| match (number(first)?, number(second)?) {
        (Some(_), Some(_)) => refuse!("give either {first} or {second}, not both"),
        pair => Ok(pair),
    };
    let ((reliability, eta), (budget, deadline)) = (
        either("reliability", "eta")?,
        either("energy_budget", "deadline")?,
    );
    let options = Options {
        algorithm: optional(object, &["algorithm"], json::name)?,
        target: reliability
            .map(Target::Reliability)
            .or(eta.map(Target::Eta)),
        frequency: optional(object, &["frequency"], |value| {
            FrequencyStep::parse(&json::name(value)?)
        })?,
        ell: optional(object, &["ell"], json::count)?,
        alpha: number("alpha")?,
        theta: number("theta")?,
        limit: budget
            .map(Limit::EnergyBudget)
            .or(deadline.map(Limit::Deadline)),
        no_replicas: optional(object, &["no_replicas"], json::flag)?.unwrap_or(false),
    };
    registry::find(options.algorithm_id())?;
    options.check().map(|()| options)
}

/// `None` if nothing is set.
pub fn write(options: &Options) -> Option<String> {
    let mut object = Object::default().text("algorithm", options.algorithm.as_deref());
    object = match options.target {
        Some(Target::Reliability(reliability)) => object.number("reliability", reliability),
        Some(Target::Eta(eta)) => object.number("eta", eta),
        None => object,
    };
    object = match options.limit {
        Some(Limit::EnergyBudget(budget)) => object.number("energy_budget", budget),
        Some(Limit::Deadline(deadline)) => object.number("deadline", deadline),
        None => object,
    };
    object = object
        .text("frequency", options.frequency.map(FrequencyStep::id))
        .number("ell", options.ell.map(|ell| ell as f64))
        .number("alpha", options.alpha)
        .number("theta", options.theta)
        .raw("no_replicas", options.no_replicas.then(|| "true".into()));
    (!object.is_empty()).then(|| object.line())
}
