//! Results go to standard output, and messages to standard error.

use anyhow::Result;
use std::io::{ErrorKind, Write};

pub fn say(message: &str) {
    let _ = writeln!(std::io::stderr(), "{message}");
}

/// A reader that stops early, as `head` does, is no error.
pub fn print(result: &str) -> Result<()> {
    match writeln!(std::io::stdout(), "{result}") {
        Err(error) if error.kind() != ErrorKind::BrokenPipe => Err(error.into()),
        _ => Ok(()),
    }
}
