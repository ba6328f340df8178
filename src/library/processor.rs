//! A processor, for a project built in code.

use crate::model::processor;

/// A processor for [`ProjectBuilder::processor`](crate::ProjectBuilder::processor).
///
/// At a frequency `f`, given as a share of full speed, it draws `P + c·f^α` and has
/// `λ·10^(d·(1−f)/(1−f_min))` faults per unit of time. Values are checked when the project is built.
///
/// ```
/// use dagwatt::{FrequencyStep, Options, Processor, Project};
///
/// let big = Processor::new("big").static_power(0.5).capacitance(1.5).speed(2.0);
/// let project = Project::builder("One task").processor(big).task("A", 10.0).build()?;
///
/// let mut options = Options::default();
/// options.frequency = Some(FrequencyStep::Max);
/// let report = dagwatt::schedule(&project, &options)?;
/// assert_eq!(report.makespan, 10.0 / 2.0);
/// assert_eq!(report.energy, (0.5 + 1.5) * report.makespan);
/// # Ok::<(), dagwatt::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
#[must_use]
pub struct Processor(pub(super) processor::Processor);

impl Processor {
    /// A processor from the middle of the paper's ranges.
    pub fn new(id: impl Into<String>) -> Self {
        Self(processor::Processor::typical(id.into()).with_assumed_faults())
    }

    /// `P`, drawn while running, at any frequency; 0.6 by default.
    pub fn static_power(mut self, static_power: f64) -> Self {
        self.0.static_power = static_power;
        self
    }

    /// `c`, the dynamic power at full speed; 1 by default.
    pub fn capacitance(mut self, capacitance: f64) -> Self {
        self.0.capacitance = capacitance;
        self
    }

    /// `α`, how steeply dynamic power grows with frequency; 2.8 by default.
    pub fn exponent(mut self, exponent: f64) -> Self {
        self.0.exponent = exponent;
        self
    }

    /// `λ`, the faults per unit of time at full speed; 5e-6 by default, which reports mark as assumed.
    pub fn fault_rate(mut self, fault_rate: f64) -> Self {
        (self.0.fault_rate, self.0.fault_rate_assumed) = (fault_rate, false);
        self
    }

    /// `d`, the powers of ten by which faults rise at the lowest frequency; 2 by default.
    pub fn fault_sensitivity(mut self, fault_sensitivity: f64) -> Self {
        self.0.fault_sensitivity = fault_sensitivity;
        self
    }

    /// `f_min`, as a share of full speed; 0.3 by default.
    pub fn min_frequency(mut self, min_frequency: f64) -> Self {
        self.0.min_frequency = min_frequency;
        self
    }

    /// Makes it an accelerator, which runs only the tasks that
    /// [`ProjectBuilder::task_on`](crate::ProjectBuilder::task_on) gives a time on it.
    pub fn accelerator(mut self) -> Self {
        self.0.is_accelerator = true;
        self
    }

    /// Divides the time of each task added by [`ProjectBuilder::task`](crate::ProjectBuilder::task);
    /// 1 by default.
    pub fn speed(mut self, speed: f64) -> Self {
        self.0.speed = speed;
        self
    }
}
