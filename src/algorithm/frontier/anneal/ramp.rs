//! A value that changes by the same factor in each step of a run.

#[derive(Clone, Copy)]
pub struct Ramp {
    pub first: f64,
    pub last: f64,
}

impl Ramp {
    /// `done` is the share of the run that is over.
    pub fn at(self, done: f64) -> f64 {
        self.first * libm::pow(self.last / self.first, done)
    }
}
