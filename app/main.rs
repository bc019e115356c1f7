//! Crowdsketch's window and command line.

mod cli;
mod editor;
mod elements;
#[cfg(test)]
mod fuzzing;
mod graphics;
mod platform;
mod render;
mod widgets;

fn main() -> std::process::ExitCode {
    cli::main()
}
