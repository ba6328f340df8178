//! Tests through the public library and the command line, in one binary so that they link once.

mod bad_input;
mod brute_force;
mod charts_and_links;
mod check;
mod chips;
mod command_line;
mod exhaustive;
mod exports;
mod fields;
mod formats;
mod instances;
mod library;
mod looser_limits;
mod meaning;
mod no_panics;
mod odd_input;
mod optima;
mod plain;
mod properties;
mod readings;
mod stored;
#[allow(dead_code, reason = "the unit tests use the rest")]
mod tables;
mod twins;
mod validator;
mod verdicts;
mod workbooks;
mod worked;
