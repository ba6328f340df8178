//! Schedules, graphs and tables as files for other tools.

pub mod board;
pub mod cell;
pub mod chrome_trace;
pub mod cpufreq;
pub mod dot;
pub mod mermaid;
pub mod remarks;
pub mod rt_app;
pub mod table;
