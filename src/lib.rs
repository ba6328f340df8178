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

// The page and the command line each leave parts of the core unused; dead code is judged with both.
#![cfg_attr(
    not(all(feature = "cli", feature = "web")),
    allow(dead_code, unused_imports)
)]

mod algorithm;
mod chart;
#[cfg(feature = "cli")]
mod cli;
mod format;
mod model;
mod study;
#[cfg(feature = "web")]
mod ui;

pub use model::error::Error;
pub use model::options::{FrequencyStep, Limit, Options, Target};
pub use model::project::Project;
pub use model::schedule::{Report, Slot};
pub use model::validate::validate;

/// The entry points of this package's own binaries. They are not part of the library's interface.
#[doc(hidden)]
pub mod binaries {
    #[cfg(feature = "cli")]
    pub use crate::cli::main as command_line;
    #[cfg(feature = "web")]
    pub use crate::ui::{start_page, start_worker};
}

/// Schedules a project. Options that are set override the project's own.
///
/// An algorithm that misses the target still returns its schedule, with [`Report::shortfall`] set.
///
/// # Errors
///
/// [`Error::Input`] for a bad option or a project with no tasks, and [`Error::Unreachable`] for a target
/// that is missed even with every task on every processor.
pub fn schedule(project: &Project, options: &Options) -> Result<Report, Error> {
    let problem = model::problem::Problem::new(&project.workflow)?;
    Ok(algorithm::run::run(&problem, &options.over(&project.options))?.report(&project.workflow))
}

/// The ids that [`Options::algorithm`] accepts.
pub fn algorithms() -> impl Iterator<Item = &'static str> {
    algorithm::registry::choices().map(|about| about.id)
}

impl Project {
    /// Reads a file in any supported format, making the command line's default assumptions.
    ///
    /// # Errors
    ///
    /// [`Error::Input`], saying what is wrong and where.
    pub fn read(bytes: &[u8]) -> Result<Self, Error> {
        let source = format::import::Source {
            name: "input".into(),
            bytes: bytes.to_vec(),
        };
        Ok(format::import::open(&[source], &Default::default())?.project)
    }

    /// A seeded workflow: `shape` is `fft`, `gauss`, `layered` or `fork-join`.
    ///
    /// # Errors
    ///
    /// [`Error::Input`] for an unknown shape, or a size past the limits.
    pub fn generate(shape: &str, size: usize, processors: usize, seed: u64) -> Result<Self, Error> {
        let shape = model::generate::Shape::parse(shape)?;
        model::generate::Recipe {
            shape,
            size,
            processors,
            seed,
        }
        .generate()
    }

    /// The project file.
    pub fn to_json(&self) -> String {
        format::project_file::write(self)
    }
}
