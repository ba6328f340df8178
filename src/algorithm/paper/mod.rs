//! The paper's own two methods. Their plain twins are in `src/tests/plain`.

pub mod eafts;
pub mod mert;
