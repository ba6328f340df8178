//! The views of the result.

pub mod clusters;
pub mod compare;
pub mod curves;
pub mod experiment;
pub mod faults;
pub mod front;
pub mod gantt;
pub mod graph;
pub mod processors;
pub mod steps;
pub mod times;
