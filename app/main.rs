//! Crowdsketch's window and command line.

mod cli;
mod desk;
mod document;
mod files;
mod input;
mod panels;
mod plans;
mod player;
mod polyline;
mod stage;
mod symbols;
mod tools;
mod view;
mod window;

fn main() -> std::process::ExitCode {
    cli::main()
}
