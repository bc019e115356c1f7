//! Crowdsketch's window and command line.

// Windows would open a console beside the window. `cli::console` finds one for the commands.
#![cfg_attr(not(test), windows_subsystem = "windows")]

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
