//! A link between processors, for a project built in code.

use crate::model::system::NetworkLink;

/// What carries bytes between processors, for [`ProjectBuilder::link`](crate::ProjectBuilder::link).
///
/// All its figures are in the project's units, so a bandwidth is in bytes per unit of time.
#[derive(Clone, Debug, PartialEq)]
#[must_use]
pub struct Link(pub(super) NetworkLink);

impl Link {
    /// One that joins any two processors, with no latency and at no energy.
    pub fn new(bandwidth: f64) -> Self {
        Self(NetworkLink::common(bandwidth))
    }

    /// Confines it to two processors or clusters, in either direction.
    pub fn between(mut self, one: impl Into<String>, other: impl Into<String>) -> Self {
        self.0.between = Some([one.into(), other.into()]);
        self
    }

    /// The time that every transfer takes on top of its bytes.
    pub fn latency(mut self, latency: f64) -> Self {
        self.0.latency = latency;
        self
    }

    /// The energy of each byte that it carries.
    pub fn energy_per_byte(mut self, energy: f64) -> Self {
        self.0.energy_per_byte = energy;
        self
    }
}
