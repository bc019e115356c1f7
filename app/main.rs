//! Crowdsketch's window and command line.

mod cli;
mod files;

fn main() -> std::process::ExitCode {
    cli::main()
}
