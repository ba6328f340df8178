//! What a command has to say.

use crate::model::error::{Error, Result, refuse};
use indicatif::{ProgressBar, ProgressStyle};
use std::io::{ErrorKind, Write};

pub struct Printout {
    /// For standard output.
    pub text: String,
    /// Why the result is not what was asked for. Its kind decides the exit status.
    pub complaint: Option<Error>,
}

impl Printout {
    pub fn with_shortfall(text: String, shortfall: Option<String>) -> Self {
        Self {
            text,
            complaint: shortfall.map(Error::Unreachable),
        }
    }
}

/// Writes to standard output.
pub fn print(text: &str) -> Result<()> {
    print_now(text).map(drop)
}

/// The same, with nothing held back. It tells whether the reader is still there, since one such as `head` may leave early.
pub fn print_now(text: &str) -> Result<bool> {
    let mut out = std::io::stdout().lock();
    match out.write_all(text.as_bytes()).and_then(|()| out.flush()) {
        Err(error) if error.kind() != ErrorKind::BrokenPipe => {
            refuse!("cannot write the result: {error}")
        }
        written => Ok(written.is_ok()),
    }
}

/// It is drawn on standard error, and only if that is a terminal.
pub fn progress_bar(length: u64, template: &str) -> ProgressBar {
    let style = ProgressStyle::with_template(template);
    ProgressBar::new(length).with_style(style.unwrap_or_else(|_| ProgressStyle::default_bar()))
}

/// A line of the summary above a result.
pub fn labelled(name: &str, text: &str) -> String {
    format!("{name:<13}{text}\n")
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
