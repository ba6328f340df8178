//! The paper's own two methods. Their plain twins are in `tests/native/plain`.

pub mod eafts;
pub mod mert;
