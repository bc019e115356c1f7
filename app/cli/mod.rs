//! The command line: one file per subcommand, each with its `Args` and its `run`.

mod batch;
mod check;
mod endings;
mod export;
mod import;
mod meter;
mod numbers;
mod open;
mod output;
mod recognize;
mod replay;
mod report;
mod run;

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
    Import(import::Args),
    Export(export::Args),
    Check(check::Args),
    Run(run::Args),
    Batch(batch::Args),
    #[command(hide = true)]
    BatchTask(batch::TaskArgs),
    Report(report::Args),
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
        Some(Command::Import(args)) => import::run(args),
        Some(Command::Export(args)) => export::run(args),
        Some(Command::Check(args)) => check::run(args),
        Some(Command::Run(args)) => run::run(args),
        Some(Command::Batch(args)) => batch::run(args),
        Some(Command::BatchTask(args)) => batch::run_task(args),
        Some(Command::Report(args)) => report::run(args),
        Some(Command::Recognize(args)) => recognize::run(args),
        Some(Command::Replay(args)) => replay::run(args),
        None => open::run(cli.open),
    }
}
