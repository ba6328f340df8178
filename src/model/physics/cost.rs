//! What a copy costs at an operating point, on any kind of processor.
//!
//! A task's *work* is its time at full speed. A *rate* is a cost per unit of work.

/// The frequency of full speed. All others are shares of it.
pub const FULL_SPEED: f64 = 1.0;

/// What one copy of a task takes, on one processor at one frequency.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Cost {
    /// How long it runs.
    pub duration: f64,
    /// The energy that it uses. Where there is a period, it is what running adds to idling.
    pub energy: f64,
    /// `−ln` of the chance that it succeeds.
    pub hazard: f64,
}

/// A frequency at which a processor can run, and its rates there.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct OperatingPoint {
    pub frequency: f64,
    pub energy_rate: f64,
    pub hazard_rate: f64,
}

impl OperatingPoint {
    #[inline(always)]
    pub fn cost(&self, work: f64) -> Cost {
        Cost {
            duration: duration(work, self.frequency),
            energy: work * self.energy_rate,
            hazard: work * self.hazard_rate,
        }
    }
}

/// A rate, and its first two derivatives in the *stretch* `1/f`, in which it is convex.
#[derive(Clone, Copy, Default)]
pub struct Bend {
    pub rate: f64,
    pub slope: f64,
    pub curvature: f64,
}

#[inline(always)]
pub fn duration(work: f64, frequency: f64) -> f64 {
    work / frequency
}
