//! The commands, and the arguments of each.

mod flags;

use crate::model::generate::Shape;
use crate::model::recovery::Recovery;
use clap::{Parser, Subcommand, ValueEnum};
use flags::{Choices, Generation, Selection};
pub use flags::{Input, Output, Request};

/// Schedules task graphs for low energy under a reliability target.
#[derive(Parser)]
#[command(name = "dagwatt", version, after_help = EXIT_CODES)]
pub struct Arguments {
    #[command(subcommand)]
    pub command: Command,
}

const EXIT_CODES: &str = "Exit status: 0 success, 2 bad input or usage, 3 the target, budget, deadline or period is not met, or a checked schedule is invalid.";
const CHECK_FILES: &str = "A workflow, and then any number of its schedules: result JSON, tables of slots, DOT or GXL with start times, \
                           links, or files with a link on each line. With no schedule, the one that the workflow's file holds";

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
    /// Print a seeded random project with the paper's parameter ranges
    Generate {
        /// fft, gauss, layered or fork-join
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
        #[command(flatten)]
        output: Output,
    },
    /// Tabulate energy and makespan against the target
    Curve {
        #[command(flatten)]
        input: Input,
        #[command(flatten)]
        selection: Selection,
        /// Evenly spread targets; three more lie around R_single
        #[arg(long, default_value_t = 25, value_parser = clap::value_parser!(u16).range(2..=1000))]
        points: u16,
        /// replicas always run; under standby, backups run only after a fault [default: the file's, or replicas]
        #[arg(long, value_name = "replicas|standby", value_parser = Recovery::parse)]
        recovery: Option<Recovery>,
        #[command(flatten)]
        output: Output,
    },
    /// Run the experiment of the paper's Section 5
    Experiment {
        /// Graphs, separated by commas
        #[arg(long, value_parser = Shape::parse, value_delimiter = ',', default_value = "fft,gauss")]
        graph: Vec<Shape>,
        #[command(flatten)]
        generation: Generation,
        /// Instances of each graph
        #[arg(long, default_value_t = 30)]
        instances: usize,
        /// Print the average savings instead of the mean at each η
        #[arg(long)]
        summary: bool,
        #[command(flatten)]
        output: Output,
    },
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
