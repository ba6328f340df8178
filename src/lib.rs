//! Schedules task graphs on heterogeneous processors for low energy under a reliability target.
//!
//! ```
//! use dagwatt::{Options, Project, Target};
//!
//! //      ┌─▶ B
//! //  A ──┤
//! //      └─▶ C
//! let project = Project::read(b"task,P1,P2,predecessors\nA,2,4,\nB,3,3,A\nC,9,5,A\n")?;
//!
//! let mut options = Options::default();
//! options.algorithm = Some("heft".into());
//! assert_eq!(dagwatt::schedule(&project, &options)?.makespan, 7.0);
//!
//! options.algorithm = Some("frontier".into());
//! options.target = Some(Target::Reliability(0.999));
//! let report = dagwatt::schedule(&project, &options)?;
//! assert!(report.meets_target);
//! assert!(dagwatt::validate(&project, &report).is_empty());
//! # Ok::<(), dagwatt::Error>(())
//! ```
//!
//! | To | Use |
//! |---|---|
//! | get a project | [`Project::read`], [`Project::generate`], [`Project::builder`] |
//! | choose how a file is read, and see the report | [`Project::read_with`] |
//! | schedule it | [`schedule`], with one of [`algorithms`] |
//! | run your own scheduler | [`Scheduler`], [`schedule_with`], [`compare`] |
//! | judge anyone's schedule | [`check`], [`check_with`] |
//! | check a report against the equations | [`validate`] |
//! | draw it | [`svg`] |
//!
//! Bad input gives an [`Error`], never a panic.

// The page, the command line and Python each leave parts of the core unused; dead code is judged with all three.
#![cfg_attr(
    not(all(feature = "cli", feature = "python", feature = "web")),
    allow(dead_code, unused_imports)
)]

mod algorithm;
mod chart;
#[cfg(feature = "cli")]
mod cli;
mod format;
mod library;
mod model;
#[cfg(feature = "python")]
mod python;
#[cfg(any(feature = "web", test))]
mod state;
mod study;
#[cfg(test)]
mod tests;
#[cfg(feature = "web")]
mod ui;

/// Runs the code that the manual shows.
#[cfg(doctest)]
#[doc = include_str!("../docs/rust.md")]
struct Manual;

pub use library::builder::ProjectBuilder;
pub use library::check::{check, check_with};
pub use library::cluster::Cluster;
pub use library::comparison::{Comparison, compare};
pub use library::import::{Field, Import, ReadOptions};
pub use library::link::Link;
pub use library::plan::Plan;
pub use library::processor::Processor;
pub use library::request::Request;
pub use library::scheduler::{Scheduler, schedule_with};
pub use library::scheduling::{algorithms, schedule};
pub use library::svg;
pub use model::error::Error;
pub use model::options::{FrequencyStep, Limit, Options, Target};
pub use model::physics::cost::Cost;
pub use model::project::Project;
pub use model::recovery::Recovery;
pub use model::report::{Report, Slot};
pub use model::validate::validate;
pub use study::check::optima::Bounds;
pub use study::check::verdict::Check;
pub use study::check::violation::{Violation, ViolationKind};

/// The entry points of this package's own binaries. They are not part of the library's interface.
#[doc(hidden)]
pub mod binaries {
    #[cfg(feature = "cli")]
    pub use crate::cli::main as command_line;
    #[cfg(feature = "web")]
    pub use crate::ui::{start_importer, start_page, start_worker};
}
