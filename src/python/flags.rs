//! Python's keyword arguments, which are the command line's flags in snake case.

use crate::format::json::{self, Name};
use crate::format::notes::Notes;
use crate::format::platforms::{self, changes::Changes};
use crate::format::settings::Settings;
use crate::model::error::{At, Result};
use crate::model::options::{Limit, Options, Target};
use crate::model::platform::Platform;
use crate::model::project::Project;
use crate::model::quantity::Quantity;
use crate::model::safety::parse_failures_per_hour;
use crate::model::supply::parse_capacity;
use crate::model::typed::{parse_failure_probability, parse_reliability};
use crate::model::units::Dimension;
use serde::Deserialize;

/// Those that may be text, such as `20ms` or `ASIL-D`. Numbers go through the same parsers, to give the
/// command line's figures to the last digit.
#[derive(Deserialize)]
struct Typed {
    reliability: Option<Name>,
    failure_probability: Option<Name>,
    failures_per_hour: Option<Name>,
    energy_budget: Option<Name>,
    deadline: Option<Name>,
    platform: Option<Name>,
    times_from: Option<Vec<Name>>,
    period: Option<Name>,
    battery: Option<Name>,
    board_power: Option<Name>,
    fit: Option<f64>,
}

/// Checked, as far as that can be done without a project.
pub struct Flags {
    /// With no limit yet, since that may be in another unit than the project.
    options: Options,
    energy_budget: Option<Quantity>,
    deadline: Option<Quantity>,
    platform: Option<Platform>,
    times_from: Vec<Name>,
    changes: Changes,
    notes: Notes,
}

fn parsed<T>(
    name: &str,
    text: Option<Name>,
    parse: impl Fn(&str) -> Result<T>,
) -> Result<Option<T>> {
    text.map(|Name(text)| parse(&text)).transpose().at(name)
}

impl Flags {
    /// The package has refused unknown names, and more than one target, already.
    pub fn parse(text: &str) -> Result<Self> {
        let (mut all, mut notes) = (json::parse(text)?, Notes::default());
        let typed: Typed = json::read(&all, "", &mut Notes::default())?;
        for name in [
            "reliability",
            "failure_probability",
            "failures_per_hour",
            "energy_budget",
            "deadline",
        ] {
            all[name].take();
        }
        let mut options =
            json::read::<Settings>(&all, "", &mut Notes::default())?.into_options()?;
        let targets: [Option<Target>; 3] = [
            parsed("reliability", typed.reliability, parse_reliability)?,
            parsed(
                "failure_probability",
                typed.failure_probability,
                parse_failure_probability,
            )?,
            parsed(
                "failures_per_hour",
                typed.failures_per_hour,
                parse_failures_per_hour,
            )?,
        ];
        options.target = options.target.or(targets.into_iter().flatten().next());
        let amount = |name, text, dimension| {
            parsed(name, text, |text| Quantity::parse_flag(text, dimension))
        };
        let platform = typed
            .platform
            .map(|Name(text)| platforms::of_text(&text, None, &mut notes));
        let flags = Self {
            options,
            energy_budget: amount("energy_budget", typed.energy_budget, Dimension::Energy)?,
            deadline: amount("deadline", typed.deadline, Dimension::Time)?,
            platform: platform.transpose().at("platform")?,
            times_from: typed.times_from.unwrap_or_default(),
            changes: Changes {
                period: parsed("period", typed.period, Quantity::parse_period)?,
                battery: parsed("battery", typed.battery, parse_capacity)?,
                board_power: amount("board_power", typed.board_power, Dimension::Power)?,
                fit: typed.fit,
            },
            notes,
        };
        flags.with_limits(|typed| Ok(typed.amount))?.check()?;
        Ok(flags)
    }

    fn with_limits(&self, in_units: impl Fn(Quantity) -> Result<f64>) -> Result<Options> {
        let own = |typed: Option<Quantity>| typed.map(&in_units).transpose();
        Ok(Options {
            limit: Limit::of(own(self.energy_budget)?, own(self.deadline)?),
            ..self.options.clone()
        })
    }

    /// The project on any platform and period that they give, and the rest of them in its units.
    pub fn applied_to(self, project: &Project) -> Result<(Project, Options, Notes)> {
        let mut notes = self.notes.clone();
        let answers = self.times_from.iter().map(|answer| answer.0.as_str());
        let moved = match self.platform.clone() {
            Some(platform) => platforms::run_on_for_script(project, platform, answers, &mut notes)?,
            None => project.clone(),
        };
        let project = self.changes.apply(moved, &mut notes)?;
        let options = self.with_limits(|typed| typed.in_units(project.workflow.units))?;
        Ok((project, options, notes))
    }
}

pub fn apply(text: &str, project: &Project) -> Result<(Project, Options, Notes)> {
    Flags::parse(text)?.applied_to(project)
}
