//! Runs Rust without the GIL, and carries Python's exceptions out through it.

use crate::algorithm::interrupt::HOOK;
use crate::model::error::{Error, Result};
use pyo3::prelude::*;
use std::cell::Cell;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::rc::Rc;
use std::time::{Duration, Instant};

pyo3::import_exception!(dagwatt.errors, InputError);
pyo3::import_exception!(dagwatt.errors, UnreachableError);

/// Between two looks for Ctrl-C, each of which takes the GIL for a moment.
const INTERVAL: Duration = Duration::from_millis(50);

impl From<Error> for PyErr {
    fn from(error: Error) -> Self {
        match error {
            Error::Input(message) => InputError::new_err(message),
            Error::Unreachable(message) => UnreachableError::new_err(message),
        }
    }
}

/// From inside [`released`], which then ends with any exception that is raised here.
pub fn call_python<T>(call: impl FnOnce(Python) -> PyResult<T>) -> T {
    Python::attach(call).unwrap_or_else(|error| resume_unwind(Box::new(error)))
}

/// Adds a line to the traceback of any exception from [`call_python`].
pub fn with_note<T>(note: String, work: impl FnOnce() -> T) -> T {
    catch_unwind(AssertUnwindSafe(work)).unwrap_or_else(|payload| {
        if let Some(exception) = payload.downcast_ref::<PyErr>() {
            Python::attach(|py| drop(exception.add_note(py, note)));
        }
        resume_unwind(payload)
    })
}

/// Other threads run meanwhile, and Ctrl-C stops it.
pub fn released<T: Send>(py: Python, work: impl FnOnce() -> Result<T> + Send) -> PyResult<T> {
    released_until(py, None, work)
}

/// Only the main thread hears Ctrl-C. In another, `poll` stops the work by raising an exception.
pub fn released_until<T: Send>(
    py: Python,
    poll: Option<Py<PyAny>>,
    work: impl FnOnce() -> Result<T> + Send,
) -> PyResult<T> {
    py.detach(|| {
        let last_look = Cell::new(Instant::now());
        let look = move || {
            if last_look.get().elapsed() >= INTERVAL {
                call_python(|py| {
                    py.check_signals()?;
                    poll.iter().try_for_each(|poll| poll.call0(py).map(drop))
                });
                last_look.set(Instant::now());
            }
        };
        // A user's scheduler may itself call dagwatt.
        let outer = HOOK.replace(Some(Rc::new(look)));
        let ended = catch_unwind(AssertUnwindSafe(work));
        HOOK.set(outer);
        match ended.map_err(|payload| payload.downcast::<PyErr>()) {
            Ok(result) => Ok(result?),
            Err(Ok(exception)) => Err(*exception),
            Err(Err(panic)) => resume_unwind(panic),
        }
    })
}
