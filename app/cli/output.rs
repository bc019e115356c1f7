//! Results go to standard output, and everything else to standard error.
//!
//! Unlike `println!`, nothing here panics when the reader has gone, as it has after `| head`.

use std::fmt::Display;
use std::io::{self, ErrorKind, Write};

use anyhow::Context;

/// Writes a line of results. Pass its error on: a closed pipe ends the command quietly.
pub fn result(line: impl Display) -> anyhow::Result<()> {
    let mut out = io::stdout().lock();
    writeln!(out, "{line}")
        .and_then(|()| out.flush())
        .context("cannot write to standard output")
}

pub fn warning(message: impl Display) {
    aside(format_args!("warning: {message}"));
}

/// Writes an error and its causes as one message.
pub fn error(error: &anyhow::Error) {
    /// Letters kept at each end of a message that quotes something very long.
    const KEPT: usize = 1000;
    let mut message = format!("{error:#}");
    let cuts = (
        message.char_indices().nth(KEPT),
        message.char_indices().nth_back(KEPT),
    );
    if let (Some((from, _)), Some((to, _))) = cuts
        && from < to
    {
        message.replace_range(from..to, " … ");
    }
    aside(format_args!("error: {message}"));
}

/// Writes a line to standard error.
pub fn aside(line: impl Display) {
    // With standard error gone, there is nowhere left to report that.
    let _ = writeln!(io::stderr(), "{line}");
}

/// A user's name for something, with no characters that would steer a terminal or break a line.
pub fn plain(name: &str) -> String {
    name.replace(char::is_control, " ")
}

pub fn is_closed_pipe(error: &anyhow::Error) -> bool {
    error
        .downcast_ref::<io::Error>()
        .is_some_and(|error| error.kind() == ErrorKind::BrokenPipe)
}
