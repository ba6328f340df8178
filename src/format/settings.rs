//! Options as JSON: a project file's `settings`, and the options of `window.dagwatt.schedule`.

use super::json::{self, Count, Name};
use super::notes::Notes;
use super::platforms;
use crate::algorithm::registry;
use crate::model::edit_chip::ChipEdit;
use crate::model::error::{Result, refuse};
use crate::model::options::{FrequencyStep, Limit, Options, Target};
use crate::model::problem::Problem;
use crate::model::project::Project;
use crate::model::recovery::Recovery;
use crate::model::typed::near_certain_failure;
use serde::{Deserialize, Serialize};
use serde_json::Value;
use serde_with::skip_serializing_none;

#[skip_serializing_none]
#[derive(Default, Serialize, Deserialize)]
pub struct Settings {
    algorithm: Option<String>,
    reliability: Option<f64>,
    eta: Option<f64>,
    failure_probability: Option<f64>,
    failures_per_hour: Option<f64>,
    recovery: Option<String>,
    energy_budget: Option<f64>,
    deadline: Option<f64>,
    fastest: Option<bool>,
    frequency: Option<String>,
    ell: Option<Count>,
    alpha: Option<f64>,
    theta: Option<f64>,
    no_replicas: Option<bool>,
    effort: Option<f64>,
}

impl Settings {
    pub fn into_options(self) -> Result<Options> {
        let options = Options {
            target: self.target()?,
            recovery: self.recovery.as_deref().map(Recovery::parse).transpose()?,
            algorithm: self.algorithm,
            frequency: self
                .frequency
                .as_deref()
                .map(FrequencyStep::parse)
                .transpose()?,
            ell: self.ell.map(|ell| ell.0),
            alpha: self.alpha,
            theta: self.theta,
            limit: Limit::of(self.energy_budget, self.deadline),
            fastest: self.fastest.unwrap_or(false),
            no_replicas: self.no_replicas.unwrap_or(false),
            effort: self.effort,
        };
        let options = registry::resolve(options)?;
        options.check().map(|()| options)
    }

    fn target(&self) -> Result<Option<Target>> {
        let ways = [
            ("reliability", self.reliability.map(Target::Reliability)),
            ("eta", self.eta.map(Target::Eta)),
            (
                "failure_probability",
                self.failure_probability.map(Target::FailureProbability),
            ),
            (
                "failures_per_hour",
                self.failures_per_hour.map(Target::FailuresPerHour),
            ),
        ];
        let mut given = ways
            .into_iter()
            .filter_map(|(key, target)| Some((key, target?)));
        match (given.next(), given.next()) {
            (Some((first, _)), Some((second, _))) => {
                refuse!("give either {first} or {second}, not both")
            }
            (only, _) => Ok(only.map(|(_, target)| target)),
        }
    }

    /// `None` if nothing is set.
    pub fn of(options: &Options) -> Option<Self> {
        let mut settings = Self {
            algorithm: options.algorithm.clone(),
            recovery: options.recovery.map(|recovery| recovery.id().into()),
            energy_budget: options.energy_budget(),
            deadline: options.deadline(),
            fastest: options.fastest.then_some(true),
            frequency: options.frequency.map(|step| step.id().into()),
            ell: options.ell.map(Count),
            alpha: options.alpha,
            theta: options.theta,
            no_replicas: options.no_replicas.then_some(true),
            effort: options.effort,
            ..Self::default()
        };
        match options.target {
            Some(Target::Reliability(reliability)) => settings.reliability = Some(reliability),
            Some(Target::Eta(eta)) => settings.eta = Some(eta),
            Some(Target::FailureProbability(chance)) => settings.failure_probability = Some(chance),
            Some(Target::FailuresPerHour(rate)) => settings.failures_per_hour = Some(rate),
            None => {}
        }
        (*options != Options::default()).then_some(settings)
    }
}

/// The options of a script that change the project, like the flags of those names.
#[derive(Deserialize)]
struct Changes {
    platform: Option<Name>,
    times_from: Option<Vec<Name>>,
    period: Option<f64>,
}

/// A script's options over the project's own.
pub fn read_for_script(
    mut project: Project,
    mut object: Value,
    notes: &mut Notes,
) -> Result<(Project, Options)> {
    if let Some(only) = object
        .get_mut("times_from")
        .filter(|answers| answers.is_string())
    {
        *only = Value::Array(vec![only.take()]);
    }
    let changes: Changes = json::read(&object, "", &mut Notes::default())?;
    if let Some(Name(text)) = changes.platform {
        let platform =
            platforms::of_text(&text, None, notes).map_err(|error| error.at("platform"))?;
        let answers = changes
            .times_from
            .iter()
            .flatten()
            .map(|answer| answer.0.as_str());
        project = platforms::run_on_for_script(&project, platform, answers, notes)?;
    }
    if let Some(period) = changes.period {
        project = project.changed(ChipEdit::period(period))?;
    }
    if let Some(fields) = object.as_object_mut() {
        fields.retain(|key, _| !["platform", "times_from", "period"].contains(&key.as_str()));
    }
    let options = json::read::<Settings>(&object, "the settings", notes)?.into_options()?;
    let options = options.over(&project.options);
    Ok((project, options))
}

/// A script's tiny reliability was most likely meant as a chance of failure.
pub fn warn_of_target(problem: &Problem, options: &Options, notes: &mut Notes) {
    let target = options.target.unwrap_or_default();
    if let Some(value) = problem.regimes().likely_failure_probability(target) {
        let doubt = near_certain_failure(value);
        notes.warn(format!(
            "{doubt}. If that is the chance of failure, give it as failure_probability"
        ));
    }
}
