//! What could be the weight of a task or an edge.

use super::names::Claim;
use crate::format::import::reading::Role;

/// One field that could be the weight, or several that could be a time on each processor.
pub struct Candidate {
    pub fields: Vec<usize>,
    pub role: Role,
    pub claim: Claim,
}
