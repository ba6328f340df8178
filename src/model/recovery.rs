//! Whether a job's further copies always run, or only after a fault.

use super::error::{Result, refuse};
use super::text::quoted;
use serde::{Deserialize, Serialize};

/// Under standby, a job may have this many copies even on a platform with fewer processors.
const COPIES_ON_ANY_PLATFORM: usize = 8;

/// What a job's further copies do.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Recovery {
    /// Every copy runs, each on a processor of its own, as in the paper.
    #[default]
    Replicas,
    /// A copy is skipped if another has succeeded by the time it would start. Such a *backup* keeps
    /// its reserved time, and may share a processor with the copies before it.
    Standby,
}

impl Recovery {
    pub(crate) const ALL: [Self; 2] = [Self::Replicas, Self::Standby];

    pub(crate) fn id(self) -> &'static str {
        match self {
            Self::Replicas => "replicas",
            Self::Standby => "standby",
        }
    }

    pub(crate) fn parse(id: &str) -> Result<Self> {
        match Self::ALL
            .into_iter()
            .find(|recovery| recovery.id().eq_ignore_ascii_case(id.trim()))
        {
            Some(recovery) => Ok(recovery),
            None => refuse!(
                "there is no recovery {}; choose replicas or standby",
                quoted(id)
            ),
        }
    }

    /// Of one job. Standby allows every schedule that replicas do.
    pub(crate) fn most_copies(self, processors: usize) -> usize {
        match self {
            Self::Replicas => processors,
            Self::Standby => processors.max(COPIES_ON_ANY_PLATFORM),
        }
    }
}
