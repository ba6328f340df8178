//! What a command has to say.

use std::io::Write;

pub struct Printout {
    /// For standard output.
    pub text: String,
    /// Why the result is not what was asked for.
    pub shortfall: Option<String>,
}

/// Goes on with a message on another line.
pub const NEXT_LINE: &str = "\n  ";

/// Writes to standard error. Names from a file must not steer the terminal.
pub fn tell(kind: &str, message: &str) {
    let lines = message.split(NEXT_LINE);
    let lines: Vec<String> = lines
        .map(|line| line.replace(char::is_control, " "))
        .collect();
    let _ = writeln!(std::io::stderr(), "{kind}: {}", lines.join(NEXT_LINE));
}
