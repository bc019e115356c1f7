//! `crowdsketch [FILE]`: the window.

use std::path::PathBuf;

use anyhow::Result;

use super::clashes;
use crate::editor::playback::Backend;
use crate::platform::shell::{self, Options};
use crate::platform::source::Source;

#[derive(clap::Args)]
pub struct Args {
    /// A scene, or a plan to import. Without one, a demo opens
    file: Option<PathBuf>,
    /// Start with the simulation paused
    #[arg(long)]
    paused: bool,
    /// Where to step the crowd. The scene's settings have a switch for it too
    #[arg(long, value_enum, default_value_t = Backend::Cpu)]
    backend: Backend,
    /// Log the input for `replay`, a line at a time
    #[arg(long, value_name = "EVENTS")]
    record: Option<PathBuf>,
}

pub fn run(args: Args) -> Result<()> {
    let source = args
        .file
        .as_deref()
        .map_or_else(|| Ok(Source::demo()), Source::read)?;
    if let (Some(file), Some(log)) = (&args.file, &args.record) {
        clashes::refuse_taken(&[(file, "the scene")], log)?;
    }
    shell::run(Options {
        source,
        paused: args.paused,
        backend: args.backend,
        log: args.record,
    })
}
