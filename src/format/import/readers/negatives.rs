//! Mends the negative figures of a trace.

use crate::format::notes::{NoteKind, Notes};
use crate::model::text::counted;

/// Traces have negative entries where clocks or generators went wrong. They count as zero.
#[derive(Default)]
pub struct Negatives {
    runtimes: usize,
    sizes: usize,
}

impl Negatives {
    pub fn runtime(&mut self, runtime: f64) -> f64 {
        self.runtimes += usize::from(runtime < 0.0);
        runtime.max(0.0)
    }

    pub fn size(&mut self, size: f64) -> f64 {
        self.sizes += usize::from(size < 0.0);
        size.max(0.0)
    }

    pub fn report(self, notes: &mut Notes) {
        for (count, what) in [
            (self.runtimes, "negative runtime"),
            (self.sizes, "negative file size"),
        ] {
            if count > 0 {
                notes.add(
                    NoteKind::Mended,
                    format!("{} set to 0", counted(count, what)),
                );
            }
        }
    }
}
