//! One line on the terminal that says how far a long command has come.

use std::io::{IsTerminal, Write, stderr};
use std::sync::mpsc::{RecvTimeoutError, channel};
use std::thread;
use std::time::Duration;

/// Does the `work`. If that takes long and someone is watching, shows its `status` meanwhile.
pub fn showing<T>(status: impl Fn() -> String + Send, work: impl FnOnce() -> T) -> T {
    if !stderr().is_terminal() {
        return work();
    }
    thread::scope(|scope| {
        let (_working, done) = channel::<()>();
        scope.spawn(move || {
            let mut width = 0;
            while done.recv_timeout(Duration::from_millis(500)) == Err(RecvTimeoutError::Timeout) {
                let line = status();
                width = width.max(line.len());
                let _ = write!(stderr(), "\r{line:width$}");
            }
            let _ = write!(stderr(), "\r{:width$}\r", "");
        });
        work()
    })
}
