//! The flags of every command that reads a workflow.

use crate::format::platforms::changes::Changes;
use crate::library::import::ReadOptions;
use crate::model::data_size::parse_megabytes_per_second;
use crate::model::quantity::Quantity;
use crate::model::supply::parse_capacity;
use crate::model::units::Dimension;
use clap::Args;
use std::path::PathBuf;

const READING: &str = "Correcting how a file is read";
const CHIP: &str = "Running on a chip";
const IMPORT: &str = "Filling in what a file does not say";

#[derive(Args)]
pub struct Input {
    /// A workflow in any supported format, a share link, or - for standard input. Several files may together make one workflow
    #[arg(required = true, value_name = "FILE")]
    pub files: Vec<PathBuf>,
    #[command(flatten)]
    pub reading: Reading,
    #[command(flatten)]
    pub spread: Spread,
}

/// The assumptions for which `sweep` takes lists.
#[derive(Args, Clone, Copy, Default)]
pub struct Spread {
    /// How many processors to assume, or to take of --platform paper or identical [default: 8]
    #[arg(long, value_name = "M", help_heading = IMPORT)]
    pub processors: Option<usize>,
    /// If a task has one time, multiply it on each processor by a draw from 1 ± β/2, with β from 0 to 2
    #[arg(long, value_name = "β", help_heading = IMPORT)]
    pub heterogeneity: Option<f64>,
    /// The seed of those draws [default: 1]
    #[arg(long, value_name = "S", help_heading = IMPORT)]
    pub seed: Option<u64>,
}

#[derive(Args, Default, PartialEq)]
pub struct Reading {
    /// The processors to run on: an id that dagwatt platforms lists, a board's listing, or a project file. previous goes back to the last platform
    #[arg(long, value_name = "ID|FILE", help_heading = CHIP)]
    pub platform: Option<PathBuf>,
    /// Say whose times the platform's processors take, if their names do not match. Examples are cpu and Cortex-A55=little
    #[arg(long, value_name = "[KIND=]KIND", requires = "platform", help_heading = CHIP)]
    times_from: Vec<String>,
    /// How often the workflow runs, such as 33, 33ms or 30Hz. The period is also a deadline
    #[arg(long, value_name = "T", value_parser = Quantity::parse_period, allow_negative_numbers = true, help_heading = CHIP)]
    period: Option<Quantity>,
    /// The unit of times that have none: s, ms, us, ns, min, h or days [default: ms, where one is needed]
    #[arg(long, value_name = "UNIT", help_heading = CHIP)]
    time_unit: Option<String>,
    /// The fault rate of each core in FIT, which is faults in 10⁹ hours [presets assume 1000]
    #[arg(long, value_name = "FIT", allow_negative_numbers = true, help_heading = CHIP)]
    fit: Option<f64>,
    /// Work out how long this battery lasts, such as 11.1Wh or "3000 mAh at 3.7 V"
    #[arg(long, value_name = "CAPACITY", value_parser = parse_capacity, help_heading = CHIP)]
    battery: Option<f64>,
    /// What the rest of the board draws from that battery, such as 1.5W
    #[arg(long, value_name = "POWER", value_parser = |text: &str| Quantity::parse(text, Dimension::Power), help_heading = CHIP)]
    board_power: Option<Quantity>,
    /// Say what a column or an attribute holds, as in Days=time. If several tables have that name, write TABLE:NAME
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
    /// Leave out limits that the file states and dagwatt cannot respect: lags, link-types, resources or dates
    #[arg(long, value_name = "KIND", value_delimiter = ',', help_heading = READING)]
    leave_out: Vec<String>,
    /// Each processor's speed, separated by commas
    #[arg(long, value_delimiter = ',', help_heading = IMPORT)]
    pub speeds: Vec<f64>,
    /// The bandwidth between processors, in MB/s or with a unit such as 1Gbit/s [default: 125]
    #[arg(long, value_parser = parse_megabytes_per_second, help_heading = IMPORT)]
    bandwidth: Option<f64>,
    /// How fast a processor does work that is given in flops, in GFLOP/s [default: 1]
    #[arg(long, help_heading = IMPORT)]
    work_rate: Option<f64>,
    /// The time of a task that has none, such as 5 or 1min [default: 1]
    #[arg(long, value_name = "TIME", value_parser = |text: &str| Quantity::parse_flag(text, Dimension::Time), help_heading = IMPORT)]
    pub missing_weight: Option<Quantity>,
    /// Do not scale the default fault rates to the workflow
    #[arg(long, help_heading = IMPORT)]
    keep_fault_rates: bool,
}

impl Reading {
    pub fn changes(&self) -> Changes {
        Changes {
            period: self.period,
            battery: self.battery,
            board_power: self.board_power,
            fit: self.fit,
        }
    }

    pub fn options(&self, spread: Spread) -> ReadOptions {
        ReadOptions {
            fields: self.field.clone(),
            sheets: self.sheet.clone(),
            format: self.read_as.clone(),
            take: self.take.clone(),
            leave_out: self.leave_out.clone(),
            time_unit: self.time_unit.clone(),
            platform: None,
            times_from: self.times_from.clone(),
            processors: spread.processors,
            speeds: self.speeds.clone(),
            bandwidth: self.bandwidth,
            work_rate: self.work_rate,
            missing_weight: None,
            heterogeneity: spread.heterogeneity,
            seed: spread.seed,
            keep_fault_rates: self.keep_fault_rates,
        }
    }
}
