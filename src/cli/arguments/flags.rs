//! The groups of flags that several commands share, and what they come to.

use crate::library::import::ReadOptions;
use crate::model::data_size::parse_megabytes_per_second;
use crate::model::error::Result;
use crate::model::generate::Shape;
use crate::model::options::{FrequencyStep, Limit, Options, Target};
use crate::model::project::Project;
use crate::model::quantity::Quantity;
use crate::model::recovery::Recovery;
use crate::model::safety::parse_failures_per_hour;
use crate::model::supply::parse_capacity;
use crate::model::typed::{parse_failure_probability, parse_reliability};
use crate::model::units::Dimension;
use clap::Args;
use clap::builder::PossibleValue;
use std::path::PathBuf;

#[derive(Args)]
pub struct Generation {
    /// ρ for fft (5) and gauss (20); tasks for layered (50) and fork-join (30)
    #[arg(long, value_name = "N")]
    size: Option<usize>,
    #[arg(long, value_name = "M", default_value_t = 32)]
    processors: usize,
    #[arg(long, value_name = "S", default_value_t = 1)]
    seed: u64,
}

impl Generation {
    pub fn recipe(&self, shape: Shape) -> crate::model::generate::Recipe {
        let size = self.size.unwrap_or(shape.default_size());
        crate::model::generate::Recipe {
            shape,
            size,
            processors: self.processors,
            seed: self.seed,
        }
    }
}

const READING: &str = "Reading, where dagwatt cannot tell or tells wrongly";
const CHIP: &str = "A real chip";
const IMPORT: &str = "Assumptions, for files that say less than a project";

#[derive(Args)]
pub struct Input {
    /// A workflow in any supported format, the tables of one, a share link, or - for standard input
    #[arg(required = true, value_name = "FILE")]
    pub files: Vec<PathBuf>,
    /// Run on an id from dagwatt platforms, a board's energy-model listing, a project's processors, or previous, to go back
    #[arg(long, value_name = "ID|FILE", help_heading = CHIP)]
    pub platform: Option<PathBuf>,
    /// Whose times the platform's processors take, where their names do not tell: cpu, or Cortex-A55=little
    #[arg(long, value_name = "[KIND=]KIND", requires = "platform", help_heading = CHIP)]
    times_from: Vec<String>,
    /// Run the workflow once in this time, which is also a deadline: 33, 33ms or 30Hz
    #[arg(long, value_name = "T", value_parser = Quantity::parse_period, allow_negative_numbers = true, help_heading = CHIP)]
    pub period: Option<Quantity>,
    /// The unit of times that have none: s, ms, us, ns, min, h or days [default: ms, where one is needed]
    #[arg(long, value_name = "UNIT", help_heading = CHIP)]
    time_unit: Option<String>,
    /// Every cluster's faults per core in FIT, which is one in 10⁹ hours [presets assume 1000]
    #[arg(long, value_name = "FIT", allow_negative_numbers = true, help_heading = CHIP)]
    pub fit: Option<f64>,
    /// Give the life of this battery, such as 11.1Wh or "3000 mAh at 3.7 V"
    #[arg(long, value_name = "CAPACITY", value_parser = parse_capacity, help_heading = CHIP)]
    pub battery: Option<f64>,
    /// What the rest of the board draws from that battery, such as 1.5W
    #[arg(long, value_name = "POWER", value_parser = |text: &str| Quantity::parse(text, Dimension::Power), help_heading = CHIP)]
    pub board_power: Option<Quantity>,
    /// Say what a column or an attribute holds, as in Days=time; TABLE:NAME picks one of several
    ///
    /// For tasks, the roles are id, label, time, processor, flops, predecessors, successors, inputs, outputs,
    /// outline, period, rate, release, deadline, core, critical and bytes. For edges they are from, to, transfer,
    /// bytes and bits. A matrix may be bandwidth, and anything may be ignore
    #[arg(long, value_name = "NAME=ROLE", allow_hyphen_values = true, help_heading = READING)]
    field: Vec<String>,
    /// Read this sheet of a workbook, or this one of a file's graphs, by name or by number
    #[arg(long, value_name = "NAME", help_heading = READING)]
    sheet: Vec<String>,
    /// Read the files as csv, xlsx, markdown, json, yaml, xml, dot, gml, mermaid, stg, tgff or psplib [default: by extension, or else by content]
    #[arg(long = "format", value_name = "FORMAT", help_heading = READING)]
    read_as: Option<String>,
    /// Take these processors, and this link, from a TGFF file's catalogue, as in PROC3,PROC7,LINK2 [default: all, and the first link]
    #[arg(long, value_name = "PART", value_delimiter = ',', help_heading = READING)]
    take: Vec<String>,
    /// Schedule without stated limits that the model has no place for: lags, link-types, resources or dates
    #[arg(long, value_name = "KIND", value_delimiter = ',', help_heading = READING)]
    leave_out: Vec<String>,
    /// How many processors of the default set, or of --platform paper or identical [default: 8]
    #[arg(long, value_name = "M", help_heading = IMPORT)]
    pub processors: Option<usize>,
    /// Each processor's speed, separated by commas
    #[arg(long, value_delimiter = ',', help_heading = IMPORT)]
    pub speeds: Vec<f64>,
    /// In MB/s, or with a unit such as 1Gbit/s [default: 125]
    #[arg(long, value_parser = parse_megabytes_per_second, help_heading = IMPORT)]
    bandwidth: Option<f64>,
    /// In GFLOP/s [default: 1]
    #[arg(long, help_heading = IMPORT)]
    work_rate: Option<f64>,
    /// The time of a task that has none, such as 5 or 1min [default: 1]
    #[arg(long, value_name = "TIME", value_parser = |text: &str| quantity(text, Dimension::Time), help_heading = IMPORT)]
    pub missing_weight: Option<Quantity>,
    /// Spread single times across processors by a factor of 1 ± β/2, with β from 0 to 2
    #[arg(long, value_name = "β", help_heading = IMPORT)]
    heterogeneity: Option<f64>,
    /// The seed of that spread [default: 1]
    #[arg(long, value_name = "S", help_heading = IMPORT)]
    seed: Option<u64>,
    /// Do not scale the default fault rates to the workflow
    #[arg(long, help_heading = IMPORT)]
    keep_fault_rates: bool,
}

impl Input {
    pub fn read_options(&self) -> ReadOptions {
        ReadOptions {
            fields: self.field.clone(),
            sheets: self.sheet.clone(),
            format: self.read_as.clone(),
            take: self.take.clone(),
            leave_out: self.leave_out.clone(),
            time_unit: self.time_unit.clone(),
            platform: None,
            times_from: self.times_from.clone(),
            processors: self.processors,
            speeds: self.speeds.clone(),
            bandwidth: self.bandwidth,
            work_rate: self.work_rate,
            missing_weight: None,
            heterogeneity: self.heterogeneity,
            seed: self.seed,
            keep_fault_rates: self.keep_fault_rates,
        }
    }
}

#[derive(Args)]
#[group(multiple = false)]
struct TargetFlags {
    /// The target, such as 0.999, 99.9% or 1-1e-3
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
    /// The most energy, as 12mJ or in the project's power times its time; frontier finds the shortest schedule within it
    #[arg(long, value_name = "E", value_parser = |text: &str| quantity(text, Dimension::Energy))]
    energy_budget: Option<Quantity>,
    /// The longest makespan, as 20ms or in the project's unit; frontier finds the least energy within it
    #[arg(long, value_name = "T", value_parser = |text: &str| quantity(text, Dimension::Time))]
    deadline: Option<Quantity>,
    /// The shortest schedule that meets the target (frontier, auto)
    #[arg(long)]
    fastest: bool,
}

/// `inf` is a number here, for the options' own check to judge.
fn quantity(text: &str, dimension: Dimension) -> Result<Quantity> {
    match text.parse() {
        Ok(amount) => Ok(Quantity::bare(amount, dimension)),
        Err(_) => Quantity::parse(text, dimension),
    }
}

/// What is asked of any algorithm.
#[derive(Args)]
pub struct Request {
    #[command(flatten)]
    target: TargetFlags,
    #[command(flatten)]
    goal: GoalFlags,
    /// replicas always run; under standby, backups run only after a fault [default: the file's, or replicas]
    #[arg(long, value_name = "replicas|standby", value_parser = Recovery::parse)]
    recovery: Option<Recovery>,
}

impl Request {
    pub fn options(&self, project: &Project) -> Result<Options> {
        let Self {
            target,
            goal,
            recovery,
        } = self;
        let own = |typed: Option<Quantity>| {
            typed
                .map(|typed| typed.in_units(project.workflow.units))
                .transpose()
        };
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

fn algorithm_ids() -> Vec<PossibleValue> {
    crate::algorithm::registry::choices()
        .map(|about| PossibleValue::new(about.id).help(about.spelled_out))
        .collect()
}

#[derive(Args)]
pub struct Choices {
    /// [default: the file's, or auto]
    #[arg(long, value_name = "ID", value_parser = algorithm_ids())]
    algorithm: Option<String>,
    #[command(flatten)]
    request: Request,
    /// Replace the algorithm's frequency step: max, soea or fa
    #[arg(long, value_name = "STEP", value_parser = FrequencyStep::parse)]
    frequency: Option<FrequencyStep>,
    /// How many tasks mert and ods place for time [default: swept]
    #[arg(long, value_name = "N")]
    ell: Option<usize>,
    /// mert's weight on finish time, from 0 to 1 [default: swept]
    #[arg(long, value_name = "A")]
    alpha: Option<f64>,
    /// ods's weight on risk [default: swept]
    #[arg(long, value_name = "T")]
    theta: Option<f64>,
    /// One copy of each task (frontier, auto)
    #[arg(long)]
    no_replicas: bool,
    /// Scale the steps of frontier's search; 4 searches four times as long [default: 1]
    #[arg(long, value_name = "X", allow_negative_numbers = true)]
    effort: Option<f64>,
}

impl Choices {
    pub fn options(&self, project: &Project) -> Result<Options> {
        Ok(Options {
            algorithm: self.algorithm.clone(),
            frequency: self.frequency,
            ell: self.ell,
            alpha: self.alpha,
            theta: self.theta,
            no_replicas: self.no_replicas,
            effort: self.effort,
            ..self.request.options(project)?
        })
    }
}

#[derive(Args)]
pub struct Selection {
    /// Algorithms, separated by commas [default: all]
    #[arg(long, alias = "algorithms", value_name = "ID", value_delimiter = ',', value_parser = algorithm_ids())]
    algorithm: Vec<String>,
}

impl Selection {
    pub fn ids(&self) -> Vec<&str> {
        match self.algorithm[..] {
            [] => crate::algorithm::registry::ALGORITHMS
                .iter()
                .map(|about| about.id)
                .collect(),
            _ => self.algorithm.iter().map(String::as_str).collect(),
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
