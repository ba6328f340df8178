//! The commands, and the arguments of each.

mod flags;
mod generation;
mod input;

use crate::model::generate::recipe::Shape;
use crate::model::recovery::Recovery;
use crate::study::check::optima::Bounds;
use clap::{Args, Parser, Subcommand, ValueEnum};
pub use flags::{Choices, Output, Request};
use flags::{RECOVERY, Search, Selection};
use generation::{Generation, GridFlags};
pub use input::{Input, Reading, Spread};
use std::path::PathBuf;

/// Schedules task graphs for low energy under a reliability target.
#[derive(Parser)]
#[command(name = "dagwatt", version, after_help = EXIT_CODES)]
pub struct Arguments {
    #[command(subcommand)]
    pub command: Command,
}

const EXIT_CODES: &str = "The exit status is 0 on success, and 2 for bad input or usage. It is 3 if the target, budget, deadline or period is not met, or a checked schedule is invalid.";
const CHECK_FILES: &str = "A workflow, and then any number of its schedules: result JSON, tables of slots, DOT or GXL with start times, \
                           links, or files with a link on each line. If you give no schedule, dagwatt checks the one in the workflow's file";

const BOUNDS: &str = "How hard to work for the lower bounds that gaps are measured from. none gives no gaps, quick needs no search, and search runs Frontier twice";

#[derive(Subcommand)]
pub enum Command {
    /// Schedule a workflow
    #[command(allow_negative_numbers = true)]
    Schedule {
        #[command(flatten)]
        input: Input,
        #[command(flatten)]
        choices: Choices,
        #[command(flatten)]
        output: Output,
    },
    /// Judge anyone's schedules of a workflow
    #[command(
        allow_negative_numbers = true,
        override_usage = "dagwatt check [OPTIONS] <PROJECT> [SCHEDULE]...",
        mut_arg("files", |files| files.value_name("PROJECT SCHEDULE").help(CHECK_FILES)),
        mut_group("GoalFlags", |goals| goals.multiple(true))
    )]
    Check {
        #[command(flatten)]
        input: Input,
        #[command(flatten)]
        request: Request,
        #[arg(long, value_name = "none|quick|search", default_value = "search", value_parser = Bounds::parse, help = BOUNDS)]
        bounds: Bounds,
        #[command(flatten)]
        output: Output,
    },
    /// Print a chart as SVG
    #[command(allow_negative_numbers = true)]
    Chart {
        kind: ChartKind,
        /// Draw it for the full width of a paper's page, instead of one column
        #[arg(long)]
        wide: bool,
        /// For gantt: draw this schedule, in any form that check reads. A result or a table of slots may also follow the workflow
        #[arg(long, value_name = "FILE")]
        schedule: Option<PathBuf>,
        #[command(flatten)]
        input: Input,
        #[command(flatten)]
        choices: Choices,
    },
    /// Print a link that opens the workflow in the page, with these choices
    #[command(allow_negative_numbers = true)]
    Link {
        #[command(flatten)]
        input: Input,
        /// The page's address, such as https://example.org/dagwatt/
        #[arg(long, value_name = "URL")]
        base: String,
        #[command(flatten)]
        choices: Choices,
    },
    /// Print the graph or its schedule for another tool
    #[command(allow_negative_numbers = true)]
    Export {
        format: ExportKind,
        #[command(flatten)]
        input: Input,
        #[command(flatten)]
        choices: Choices,
    },
    /// Print any supported input as a project file
    Convert {
        #[command(flatten)]
        input: Input,
    },
    /// List the chips and models that --platform takes
    Platforms {
        #[command(flatten)]
        output: Output,
    },
    /// Print a random project, drawn from a seed
    #[command(allow_negative_numbers = true)]
    Generate {
        /// fft, gauss, layered, fork-join or random
        #[arg(value_parser = Shape::parse)]
        shape: Shape,
        #[command(flatten)]
        generation: Generation,
    },
    /// Compare algorithms on one request
    Compare {
        #[command(flatten)]
        input: Input,
        #[command(flatten)]
        request: Request,
        #[command(flatten)]
        selection: Selection,
        #[arg(long, value_name = "none|quick|search", default_value = "quick", value_parser = Bounds::parse, help = BOUNDS)]
        bounds: Bounds,
        #[command(flatten)]
        output: Output,
    },
    /// Run algorithms over a grid of generated graphs, or over files, with a row for each run
    #[command(allow_negative_numbers = true)]
    Sweep(Box<Sweep>),
    /// Tabulate energy and makespan against the target
    Curve {
        #[command(flatten)]
        input: Input,
        #[command(flatten)]
        selection: Selection,
        /// How many evenly spread targets to try. Three more are added around the best reliability of single copies
        #[arg(long, default_value_t = 25, value_parser = clap::value_parser!(u16).range(2..=1000))]
        points: u16,
        #[arg(long, value_name = "replicas|standby", value_parser = Recovery::parse, help = RECOVERY)]
        recovery: Option<Recovery>,
        #[command(flatten)]
        output: Output,
    },
    /// Repeat the experiment of Tekawade and Banerjee's paper
    Experiment {
        /// The shapes of graph, separated by commas
        #[arg(long, value_parser = Shape::parse, value_delimiter = ',', default_value = "fft,gauss")]
        graph: Vec<Shape>,
        #[command(flatten)]
        generation: Generation,
        /// How many graphs to draw of each shape
        #[arg(long, default_value_t = 30)]
        instances: usize,
        /// Print the average savings instead of the mean at each η
        #[arg(long)]
        summary: bool,
        #[command(flatten)]
        output: Output,
    },
}

#[derive(Args)]
pub struct Sweep {
    /// The shapes to generate (fft, gauss, layered, fork-join or random), or else files or folders, with one workflow in each file
    #[arg(required = true, value_name = "SHAPE|FILE")]
    pub graphs: Vec<PathBuf>,
    #[command(flatten)]
    pub selection: Selection,
    #[command(flatten)]
    pub request: Request,
    #[command(flatten)]
    pub search: Search,
    #[arg(long, value_name = "none|quick|search", default_value = "quick", value_parser = Bounds::parse, help = BOUNDS)]
    pub bounds: Bounds,
    /// Print the summary instead of the rows. With --csv or --json, that is the means alone
    #[arg(long, conflicts_with = "pairs")]
    pub summary: bool,
    /// Print only how often each algorithm is better than each other
    #[arg(long)]
    pub pairs: bool,
    #[command(flatten)]
    pub output: Output,
    #[command(flatten)]
    pub reading: Reading,
    #[command(flatten)]
    pub grid: GridFlags,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum ChartKind {
    /// The schedule: a lane for each processor, and the power drawn
    Gantt,
    /// The task graph
    Graph,
    /// Energy against the reliability target
    Curve,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum ExportKind {
    /// The project file, with these choices
    Project,
    /// The graph in Graphviz DOT
    Dot,
    /// The graph as a Mermaid flowchart
    Mermaid,
    /// The schedule, for a spreadsheet
    Csv,
    /// The schedule as a result
    Json,
    /// The schedule as a Chrome trace, which Perfetto opens
    Trace,
    /// One HTML page to print: the request, the verdicts, the charts and the assumptions
    Report,
    /// A shell script that sets a board's clocks, and can restore them
    Cpufreq,
    /// A replay of the schedule for rt-app
    RtApp,
}
