//! Reading, generating and writing projects.

use super::import::ReadOptions;
use crate::format::project_file;
use crate::model::edit_chip::ChipEdit;
use crate::model::error::Error;
use crate::model::generate::recipe::{Factor, Recipe, Shape};
use crate::model::project::Project;

impl Project {
    /// Reads a file in any supported format, making the command line's default assumptions.
    /// [`Project::read_with`] also gives the report of what was assumed, mended and ignored.
    ///
    /// # Errors
    ///
    /// [`Error::Input`], saying what is wrong and where, or which fields could be read in several ways.
    pub fn read(bytes: &[u8]) -> Result<Self, Error> {
        Ok(Self::read_with(&[("input", bytes)], &ReadOptions::default())?.project)
    }

    /// A seeded workflow: `shape` is `fft`, `gauss`, `layered`, `fork-join` or `random`.
    ///
    /// # Errors
    ///
    /// [`Error::Input`] for an unknown shape, or a size past the limits.
    pub fn generate(shape: &str, size: usize, processors: usize, seed: u64) -> Result<Self, Error> {
        let shape = Shape::parse(shape)?;
        Project::from_recipe(Recipe::new(shape, size, processors, seed))
    }

    /// The same, with any of the factors that `dagwatt generate` takes: `size`, `processors`, `ccr`,
    /// `heterogeneity`, `width` and `out_degree`. The rest keep their defaults.
    ///
    /// ```
    /// let project = dagwatt::Project::generate_with("random", &[("size", 100.0), ("ccr", 5.0)], 1)?;
    /// assert!(project.to_json().contains("Random, 100 tasks"));
    /// # Ok::<(), dagwatt::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// [`Error::Input`] for an unknown shape or factor, or a value that is out of range.
    pub fn generate_with(shape: &str, factors: &[(&str, f64)], seed: u64) -> Result<Self, Error> {
        let set = |recipe: Recipe, &(id, value): &(&str, f64)| {
            recipe.with(Factor::parse(id)?, Some(value))
        };
        let standard = Recipe::standard(Shape::parse(shape)?, seed);
        Project::from_recipe(factors.iter().try_fold(standard, set)?)
    }

    /// The same tasks on one of the chips that `dagwatt platforms` lists, or on the board of an
    /// energy-model listing. A task's single time becomes its time on the fastest core, in
    /// milliseconds unless the project has a unit; of its times on numbered processors, the shortest
    /// does. [`Project::on_platform_with`] also gives the report.
    ///
    /// ```
    /// use dagwatt::{Options, Project, Target};
    ///
    /// let project = Project::read(b"task,time,predecessors\ngrab,2,\ndetect,6,grab\n")?;
    /// let project = project.on_platform("rk3399")?.with_period(33.0)?;
    /// let mut options = Options::default();
    /// options.target = Some(Target::FailuresPerHour(1e-8));
    /// let report = dagwatt::schedule(&project, &options)?;
    /// assert!(report.shortfall.is_none() && report.slots.len() == 4);
    /// # Ok::<(), dagwatt::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// [`Error::Input`] if it is neither a platform's id nor a whole listing, or if the tasks' times are
    /// for kinds of processor that the platform lacks.
    pub fn on_platform(&self, id_or_listing: &str) -> Result<Self, Error> {
        Ok(self.on_platform_with(id_or_listing, &[])?.project)
    }

    /// The same project, run once in every `period`.
    ///
    /// # Errors
    ///
    /// [`Error::Input`] unless the period is finite and above 0.
    pub fn with_period(&self, period: f64) -> Result<Self, Error> {
        self.changed(ChipEdit::period(period))
    }

    /// The project file.
    pub fn to_json(&self) -> String {
        project_file::write(self)
    }
}
