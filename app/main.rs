//! Crowdsketch's window and command line.

mod animation;
mod batch;
mod cli;
mod counts;
mod desk;
mod document;
mod files;
#[cfg(test)]
mod fuzzing;
mod headless;
mod input;
mod measure;
mod outcome;
mod outline;
mod panels;
mod photo;
mod plans;
mod player;
mod polyline;
mod report;
mod spreadsheet;
mod stage;
mod statistics;
mod symbols;
mod tools;
mod trajectories;
mod view;
mod walkable;
mod window;

fn main() -> std::process::ExitCode {
    cli::main()
}
