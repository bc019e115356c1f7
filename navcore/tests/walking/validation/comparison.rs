//! The table that sets the other methods beside our own.

use std::ops::Range;

use crowdsketch_navcore::scene::{Motion, Navigator};

use crate::methods::{ALL, Method, by};
use crate::plans::stored;
use crate::trial::{Trial, Variant};

pub fn table(seeds: Range<u64>) -> String {
    let row = |method: Method| {
        let scene = by(method, &stored("guidelines/one-door"));
        let run = |seed| Trial::run(&scene, Variant(seed), 600.0);
        let trials: Vec<Trial> = seeds.clone().map(run).collect();
        assert!(trials.iter().all(|trial| trial.summary.left == 100));
        let span = |decimals: usize, figure: fn(&Trial) -> f64| {
            let low = trials.iter().map(figure).fold(f64::MAX, f64::min);
            let high = trials.iter().map(figure).fold(f64::MIN, f64::max);
            format!("{low:.decimals$} to {high:.decimals$}")
        };
        let navigator = match method.0 {
            Navigator::Grid => "grid",
            _ => "navmesh",
        };
        let motion = match method.1 {
            Some(Motion::SocialForce) => "social force",
            Some(_) => "ORCA",
            None => "our own",
        };
        format!(
            "| {navigator} | {motion} | {} | {} | {} |\n",
            span(2, |trial| trial.flow([[8.15, 2.0], [8.15, 3.0]])),
            span(0, |trial| trial.clears(100)),
            span(2, |trial| trial.closest),
        )
    };
    "| Navigator | Motion | People a second | Seconds to empty | Nearest two centres, m |\n|---|---|---|---|---|\n"
        .to_owned()
        + &ALL.map(row).concat()
}
