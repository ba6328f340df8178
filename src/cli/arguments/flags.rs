//! The flags that say what to schedule for, with which algorithms, and how to print it.

use crate::algorithm::registry;
use crate::format::export::table::Table;
use crate::model::error::Result;
use crate::model::options::{FrequencyStep, Limit, Options, Target};
use crate::model::project::Project;
use crate::model::quantity::Quantity;
use crate::model::recovery::Recovery;
use crate::model::safety::parse_failures_per_hour;
use crate::model::typed::{parse_failure_probability, parse_reliability};
use crate::model::units::Dimension;
use clap::Args;
use clap::builder::PossibleValue;

pub const RECOVERY: &str = "Whether further copies are replicas, which always run, or backups on standby, which run only after a fault [default: the file's, or replicas]";

#[derive(Args)]
#[group(multiple = false)]
struct TargetFlags {
    /// The least reliability that you accept, such as 0.999, 99.9% or 1-1e-3
    #[arg(long, value_name = "R", value_parser = parse_reliability)]
    reliability: Option<Target>,
    /// The target as a multiple of the best reliability of single copies [default: 0.99]
    #[arg(long, value_name = "X")]
    eta: Option<f64>,
    /// The target as the chance that the workflow fails, such as 1e-7
    #[arg(long, value_name = "P", value_parser = parse_failure_probability)]
    failure_probability: Option<Target>,
    /// The target as failures in an hour, such as 1e-7 or ASIL-D; it needs a period and a unit of time
    #[arg(long, value_name = "F", value_parser = parse_failures_per_hour, allow_negative_numbers = true)]
    failures_per_hour: Option<Target>,
}

#[derive(Args)]
#[group(multiple = false)]
struct GoalFlags {
    /// The most energy that may be used, such as 12mJ. A plain number is in the project's unit. Frontier finds the shortest schedule within it
    #[arg(long, value_name = "E", value_parser = |text: &str| Quantity::parse_flag(text, Dimension::Energy))]
    energy_budget: Option<Quantity>,
    /// The time by which the last task must finish, such as 20ms. A plain number is in the project's unit. Frontier finds the least energy within it
    #[arg(long, value_name = "T", value_parser = |text: &str| Quantity::parse_flag(text, Dimension::Time))]
    deadline: Option<Quantity>,
    /// Find the shortest schedule that meets the target. Only frontier and auto can
    #[arg(long)]
    fastest: bool,
}

/// What is asked of any algorithm.
#[derive(Args)]
pub struct Request {
    #[command(flatten)]
    target: TargetFlags,
    #[command(flatten)]
    goal: GoalFlags,
    #[arg(long, value_name = "replicas|standby", value_parser = Recovery::parse, help = RECOVERY)]
    recovery: Option<Recovery>,
}

impl Request {
    /// Refuses what would be wrong for any project.
    pub fn check(&self) -> Result<()> {
        self.with_limits(|typed| Ok(typed.amount))?.check()
    }

    pub fn options(&self, project: &Project) -> Result<Options> {
        self.with_limits(|typed| typed.in_units(project.workflow.units))
    }

    fn with_limits(&self, in_units: impl Fn(Quantity) -> Result<f64>) -> Result<Options> {
        let Self {
            target,
            goal,
            recovery,
        } = self;
        let own = |typed: Option<Quantity>| typed.map(&in_units).transpose();
        Ok(Options {
            target: target
                .reliability
                .or(target.failure_probability)
                .or(target.failures_per_hour)
                .or(target.eta.map(Target::Eta)),
            limit: Limit::of(own(goal.energy_budget)?, own(goal.deadline)?),
            fastest: goal.fastest,
            recovery: *recovery,
            ..Options::default()
        })
    }
}

/// The help lists the ids alone, and leaves out the names that end in a frequency step.
fn algorithm_ids() -> Vec<PossibleValue> {
    let mut values = Vec::new();
    for about in registry::choices() {
        values.push(PossibleValue::new(about.id).help(about.spelled_out));
        let with_step = |step: FrequencyStep| {
            PossibleValue::new(format!("{}+{}", about.id, step.id())).hide(true)
        };
        values.extend(FrequencyStep::ALL.map(with_step));
    }
    values
}

#[derive(Args)]
pub struct Choices {
    /// The algorithm. Its id may end in a frequency step, as in heft+soea [default: the file's, or auto]
    #[arg(long, value_name = "ID", value_parser = algorithm_ids())]
    algorithm: Option<String>,
    #[command(flatten)]
    request: Request,
    /// Set the frequencies with this step, in place of the algorithm's own: max (full speed), soea or fa
    #[arg(long, value_name = "STEP", value_parser = FrequencyStep::parse)]
    frequency: Option<FrequencyStep>,
    /// How many tasks MERT or ODS places for an early finish, and not for low energy [default: many values are tried]
    #[arg(long, value_name = "N")]
    ell: Option<usize>,
    /// How much MERT weighs an early finish against a short run, from 0 to 1 [default: many values are tried]
    #[arg(long, value_name = "A")]
    alpha: Option<f64>,
    /// How much ODS weighs the risk of a fault against an early finish [default: many values are tried]
    #[arg(long, value_name = "T")]
    theta: Option<f64>,
    #[command(flatten)]
    search: Search,
}

#[derive(Args)]
pub struct Search {
    /// Allow only one copy of each task. Only frontier and auto heed this
    #[arg(long)]
    no_replicas: bool,
    /// How hard Frontier searches. An effort of 4 takes about four times as long [default: 1]
    #[arg(long, value_name = "X", allow_negative_numbers = true)]
    effort: Option<f64>,
}

impl Search {
    pub fn with(&self, request: Options) -> Options {
        Options {
            no_replicas: self.no_replicas,
            effort: self.effort,
            ..request
        }
    }
}

impl Choices {
    pub fn options(&self, project: &Project) -> Result<Options> {
        registry::resolve(Options {
            algorithm: self.algorithm.clone(),
            frequency: self.frequency,
            ell: self.ell,
            alpha: self.alpha,
            theta: self.theta,
            ..self.search.with(self.request.options(project)?)
        })
    }
}

#[derive(Args)]
pub struct Selection {
    /// Algorithms, separated by commas. Each may end in a frequency step, as in heft+soea [default: all]
    #[arg(long, value_name = "ID", value_delimiter = ',', value_parser = algorithm_ids())]
    algorithm: Vec<String>,
}

impl Selection {
    pub fn names(&self) -> Vec<String> {
        match self.algorithm[..] {
            [] => registry::ALGORITHMS
                .iter()
                .map(|about| about.id.into())
                .collect(),
            _ => self.algorithm.clone(),
        }
    }
}

#[derive(Args)]
pub struct Output {
    /// Print JSON
    #[arg(long, conflicts_with = "csv")]
    pub json: bool,
    /// Print CSV
    #[arg(long)]
    pub csv: bool,
}

impl Output {
    pub fn is_for_people(&self) -> bool {
        !self.json && !self.csv
    }

    pub fn written(&self, table: &Table) -> String {
        match self {
            Self { json: true, .. } => table.json(),
            Self { csv: true, .. } => table.csv(),
            _ => table.aligned(),
        }
    }
}
