//! Work on every core, where there are threads. Results come in order, so they never depend on that.

#[cfg(feature = "cli")]
use rayon::prelude::*;

/// `work` for each index below `count`.
pub fn map<T: Send>(count: usize, work: impl Fn(usize) -> T + Sync + Send) -> Vec<T> {
    #[cfg(feature = "cli")]
    let indices = (0..count).into_par_iter();
    #[cfg(not(feature = "cli"))]
    let indices = 0..count;
    indices.map(work).collect()
}
