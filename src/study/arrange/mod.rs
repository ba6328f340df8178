//! Building a schedule by hand. Every move gives a valid schedule of the tasks placed so far, in
//! which each copy starts as early as its place on its processor allows.

pub mod board;
pub mod hint;
mod order;
pub mod refit;
pub mod seat;
#[cfg(test)]
mod tests;
