//! What a command has to say.

use std::io::Write;

pub struct Printout {
    /// For standard output.
    pub text: String,
    /// Why the result is not what was asked for.
    pub shortfall: Option<String>,
}

/// Writes to standard error. Names from a file must not steer the terminal.
pub fn tell(kind: &str, message: &str) {
    let _ = writeln!(
        std::io::stderr(),
        "{kind}: {}",
        message.replace(char::is_control, " ")
    );
}
