//! One line on the terminal that says how far a long command has come.

use std::time::Duration;

use indicatif::{ProgressBar, ProgressStyle};

/// Shows one of `indicatif`'s templates until it is dropped, if standard error is a terminal.
pub fn show(template: &str, length: usize) -> ProgressBar {
    let style = ProgressStyle::with_template(template).expect("the templates are ours");
    let meter = ProgressBar::new(length as u64).with_style(style.progress_chars("#-"));
    meter.enable_steady_tick(Duration::from_millis(500));
    meter
}
