//! The command line: one file per subcommand, each with its `Args` and its `run`.

mod open;
mod output;
mod recognize;
mod replay;

use std::process::ExitCode;

use clap::{Parser, Subcommand};

#[derive(Parser)]
#[command(version, about, args_conflicts_with_subcommands = true)]
struct Cli {
    #[command(subcommand)]
    command: Option<Command>,
    #[command(flatten)]
    open: open::Args,
}

#[derive(Subcommand)]
enum Command {
    Recognize(recognize::Args),
    /// Play recorded input through the same code as the window, with no window
    Replay(replay::Args),
}

/// Exits with 0 when done, 1 on bad input and 2 on bad usage.
pub fn main() -> ExitCode {
    match dispatch(Cli::parse()) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) if output::is_closed_pipe(&error) => ExitCode::SUCCESS,
        Err(error) => {
            output::error(&error);
            ExitCode::FAILURE
        }
    }
}

fn dispatch(cli: Cli) -> anyhow::Result<()> {
    match cli.command {
        Some(Command::Recognize(args)) => recognize::run(args),
        Some(Command::Replay(args)) => replay::run(args),
        None => open::run(cli.open),
    }
}
