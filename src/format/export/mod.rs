//! Schedules, graphs and tables as files for other tools.

pub mod chrome_trace;
pub mod dot;
pub mod mermaid;
pub mod table;
