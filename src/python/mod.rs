//! The module `dagwatt._native`, on which the package in `python/dagwatt` is built.
//!
//! Options, projects and schedules come in as JSON text, to meet the same limits and errors as a file.

mod flags;
mod graphs;
mod plan;
mod project;
mod request;
mod running;
mod scheduler;
mod scheduling;
mod sweep;
mod values;

use pyo3::prelude::*;

#[pymodule]
mod _native {
    use crate::format::project_file;
    use crate::model::generate::recipe::Shape;
    use crate::model::limits;
    use pyo3::prelude::*;

    #[pymodule_export]
    use crate::python::graphs::{FileGrid, Recipes};
    #[pymodule_export]
    use crate::python::plan::PyPlan;
    #[pymodule_export]
    use crate::python::project::{NativeProject, generate, read, typical_processor};
    #[pymodule_export]
    use crate::python::request::{PyCost, PyRequest};
    #[pymodule_export]
    use crate::python::scheduling::{algorithms, check, compare, schedule};
    #[pymodule_export]
    use crate::python::sweep::{Summary, check_sweep, run_graph};

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");
    #[pymodule_export]
    const NEWEST_VERSION: usize = project_file::NEWEST_VERSION;
    #[pymodule_export]
    const MOST_BYTES: usize = limits::BYTES.most;
    #[pymodule_export]
    const MOST_PROCESSORS: usize = limits::PROCESSORS.most;

    #[pymodule_init]
    fn init(module: &Bound<PyModule>) -> PyResult<()> {
        module.add("SHAPES", Shape::ALL.map(Shape::id))
    }
}
