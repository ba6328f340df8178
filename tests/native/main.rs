//! Tests through the public library and the command line, in one binary so that they link once.

mod bad_input;
mod charts_and_links;
mod check;
mod chips;
mod command_line;
mod common;
mod effort;
mod exports;
mod fields;
mod formats;
mod library;
mod meaning;
mod no_panics;
mod odd_input;
mod optima;
mod readings;
mod standby;
mod stated;
mod stored;
mod sweep;
mod systems;
mod validator;
mod verdicts;
mod workbooks;
