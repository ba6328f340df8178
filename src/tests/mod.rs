//! Tests of whole algorithms, and the random instances and exhaustive searches that all unit tests share.

mod brute_force;
mod check;
mod chips;
pub mod exhaustive;
pub mod instances;
mod looser_limits;
mod outside;
mod plain;
mod properties;
pub mod standby;
pub mod systems;
pub mod tables;
mod twins;
pub mod worked;
