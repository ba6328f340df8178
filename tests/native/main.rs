//! Tests through the public library and the command line, in one binary so that they link once.

mod bad_input;
mod brute_force;
mod command_line;
mod formats;
mod instances;
mod odd_input;
mod properties;
mod stored;
