//! Reading, generating and writing projects.

use crate::format::import::{self, source::Source};
use crate::format::project_file;
use crate::model::error::Error;
use crate::model::generate::{Recipe, Shape};
use crate::model::project::Project;

impl Project {
    /// Reads a file in any supported format, making the command line's default assumptions.
    ///
    /// # Errors
    ///
    /// [`Error::Input`], saying what is wrong and where, or which fields could be read in several ways.
    pub fn read(bytes: &[u8]) -> Result<Self, Error> {
        let source = Source {
            name: "input".into(),
            bytes: bytes.to_vec(),
        };
        let (_, opened) = import::open(&[source], &Default::default());
        Ok(opened?.project)
    }

    /// A seeded workflow: `shape` is `fft`, `gauss`, `layered` or `fork-join`.
    ///
    /// # Errors
    ///
    /// [`Error::Input`] for an unknown shape, or a size past the limits.
    pub fn generate(shape: &str, size: usize, processors: usize, seed: u64) -> Result<Self, Error> {
        let shape = Shape::parse(shape)?;
        Project::from_recipe(Recipe {
            shape,
            size,
            processors,
            seed,
        })
    }

    /// The project file.
    pub fn to_json(&self) -> String {
        project_file::write(self)
    }
}
