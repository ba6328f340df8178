//! Judges anyone's schedule. Each part uses only those after it, in this order:
//!
//! | Part | Answers |
//! |---|---|
//! | [`marking`] | how each of many schedules does |
//! | [`verdict`] | all of the rest, for a file |
//! | [`optima`] | how far it is from the best |
//! | [`inspection`] | whether it is valid, exactly or as rounded |
//! | `settle` | which exact schedule rounded numbers stand for |
//! | [`standing`] | whether it meets the request |
//! | `timing`, `copies` | which rules it breaks |
//! | `leeway` | how far its numbers may be off |

mod copies;
pub mod inspection;
mod leeway;
pub mod marking;
pub mod optima;
pub mod runs;
pub mod score;
mod settle;
pub mod standing;
mod timing;
pub mod verdict;
pub mod violation;
