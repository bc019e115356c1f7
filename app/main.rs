//! Crowdsketch's window, page and command line.
// A page has no log of input, replay or dialog to miss. The native build finds what is dead in both.
#![cfg_attr(target_family = "wasm", allow(dead_code))]
// Windows would open a console beside the window. `cli::console` finds one for the commands.
#![cfg_attr(not(test), windows_subsystem = "windows")]

#[cfg(not(target_family = "wasm"))]
mod cli;
mod editor;
mod elements;
#[cfg(test)]
mod fuzzing;
mod graphics;
mod platform;
mod render;
mod widgets;

#[cfg(not(target_family = "wasm"))]
fn main() -> std::process::ExitCode {
    cli::main()
}

#[cfg(target_family = "wasm")]
fn main() {
    platform::shell::start();
}
