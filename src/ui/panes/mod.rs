//! The views of the result.

mod choice;
pub mod clusters;
pub mod compare;
pub mod curves;
pub mod experiment;
pub mod faults;
pub mod front;
pub mod gantt;
pub mod graph;
pub mod lessons;
pub mod marking;
pub mod own;
mod pair;
pub mod processors;
pub mod steps;
pub mod system;
pub mod times;
pub mod timing;
