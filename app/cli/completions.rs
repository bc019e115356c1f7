//! `crowdsketch completions`: a shell's script for completing commands and flags.

use anyhow::Result;
use clap_complete::Shell;

use super::output;

/// Print the script that lets a shell complete commands and flags
#[derive(clap::Args)]
pub struct Args {
    /// The shell that is to read it
    shell: Shell,
}

pub fn run(args: Args, all: clap::Command) -> Result<()> {
    // The scripts would offer hidden commands too.
    let mut shown = clap::Command::new(env!("CARGO_BIN_NAME"))
        .version(env!("CARGO_PKG_VERSION"))
        .args(all.get_arguments())
        .subcommands(all.get_subcommands().filter(|it| !it.is_hide_set()));
    let mut script = Vec::new();
    clap_complete::generate(args.shell, &mut shown, env!("CARGO_BIN_NAME"), &mut script);
    output::result(String::from_utf8_lossy(&script).trim_end())
}
