//! The scenes in `scenes/cases`. Each stands for a way of drawing, or a kind of place, that can give a wrong answer.

use crowdsketch_navcore::scene::{Point, Scene};

use super::findings::{Finding, OWN, Seeds, each, trials, within};
use crate::plans::stored;
use crate::trial::{Track, Trial};

const NO_LIMIT: f64 = f64::INFINITY;
const RATE: &str = "The gate's rate";

fn run(name: &str, seeds: &Seeds) -> Vec<Trial> {
    trials(&format!("cases/{name}"), seeds, 3000.0)
}

fn figures(trials: &[Trial], figure: impl Fn(&Trial) -> f64) -> Vec<f64> {
    trials.iter().map(figure).collect()
}

fn clears(name: &str, people: u64, seeds: &Seeds) -> Vec<f64> {
    figures(&run(name, seeds), |trial| trial.clears(people))
}

fn ratios(these: Vec<f64>, those: &[f64]) -> Vec<f64> {
    these.iter().zip(those).map(|(a, b)| a / b).collect()
}

pub fn openings(seeds: Seeds) -> Vec<Finding> {
    let on_wall = clears("exit-on-wall", 200, &seeds);
    let steps = [[18.0, 5.0], [18.0, 6.5]];
    vec![
        Finding::new(
            "`exit-on-wall`: seconds for 200 through 1 m",
            150.0..=NO_LIMIT,
            "IMO: 1.33 a second at most",
            on_wall.clone(),
        ),
        Finding::new(
            "The same, over the time through a `door-in-wall`",
            within(0.15, 1.0),
            OWN,
            ratios(on_wall, &clears("door-in-wall", 200, &seeds)),
        ),
        Finding::new(
            "`exit-slit`: people who leave through 0.2 m",
            0.0..=0.0,
            "A body does not fit",
            figures(&run("exit-slit", &seeds), |it| it.summary.left as f64),
        ),
        Finding::new(
            "`gate-on-exit`: seconds for 100 at 0.2 a second",
            495.0..=525.0,
            "The gate's rate; the upper limit is ours",
            clears("gate-on-exit", 100, &seeds),
        ),
        Finding::new(
            "`gate-on-entrance`: seconds for 60 at 0.2 a second, and 20 m",
            within(0.05, 310.0),
            RATE,
            clears("gate-on-entrance", 60, &seeds),
        ),
        Finding::new(
            "`counter-on-exit`: people counted",
            200.0..=200.0,
            "All who leave",
            figures(&run("counter-on-exit", &seeds), |it| {
                it.summary.counters["k"] as f64
            }),
        ),
        Finding::new(
            "`barrier-on-steps`: people who pass",
            0.0..=0.0,
            "The stairs are closed",
            figures(&run("barrier-on-steps", &seeds), |it| {
                it.crossings(steps).len() as f64
            }),
        ),
        Finding::new(
            "`evacuate-through-a-gap`: people a second per metre",
            1.05..=1.33,
            "IMO: 1.33 at most; the lower limit is ours",
            figures(&run("evacuate-through-a-gap", &seeds), |trial| {
                trial.flow([[30.0, 13.5], [30.0, 16.5]]) / 3.0
            }),
        ),
    ]
}

pub fn choices(seeds: Seeds) -> Vec<Finding> {
    let lanes = run("twelve-lanes", &seeds);
    vec![
        Finding::new(
            "`evacuate-by-two-gaps`: per cent who take the far gap",
            30.0..=50.0,
            OWN,
            figures(&run("evacuate-by-two-gaps", &seeds), |trial| {
                trial.summary.counters["east"].min(trial.summary.counters["west"]) as f64 / 15.0
            }),
        ),
        Finding::new(
            "`idle-second-door`: seconds",
            0.0..=77.0,
            OWN,
            clears("idle-second-door", 200, &seeds),
        ),
        Finding::new(
            "`twelve-lanes`: seconds",
            0.0..=750.0,
            OWN,
            figures(&lanes, |trial| trial.clears(600)),
        ),
        Finding::new(
            "The same: lanes that serve",
            12.0..=12.0,
            "All",
            figures(&lanes, |it| {
                it.summary.counters.values().filter(|&&n| n > 0).count() as f64
            }),
        ),
    ]
}

/// `dog-leg-1.2` with flights and landings of another width.
fn dog_leg(width: f64) -> Scene {
    let mut scene = stored("cases/dog-leg-1.2");
    let more = width - 1.2;
    let widened = |[x, y]: Point| {
        let flights = [3.0, 4.0].map(|from| f64::from((from..10.0).contains(&x)));
        let landings = [1.0, 5.0].map(|from| f64::from(y > from));
        [
            x + more * (flights[0] + flights[1]),
            y + more * (landings[0] + landings[1]),
        ]
    };
    for point in scene
        .elements
        .iter_mut()
        .flat_map(|it| it.kind.points_mut())
    {
        *point = widened(*point);
    }
    scene
}

pub fn bends(seeds: Seeds) -> Vec<Finding> {
    let outflows = |name| figures(&run(name, &seeds), Trial::outflow);
    let straight = outflows("straight");
    let keeps = |name| {
        let test = format!("`{name}`: flow, over that of a `straight` corridor");
        Finding::new(test, 0.8..=1.1, OWN, ratios(outflows(name), &straight))
    };
    let stairs = |width: f64| {
        let scene = if width == 1.8 {
            stored("cases/dog-leg-1.8")
        } else {
            dog_leg(width)
        };
        Finding::new(
            format!("Dog-leg stairs of {width} m: people a second"),
            within(0.2, 1.01 * (width - 0.3)),
            "SFPE: 1.01 (w − 0.3), within 20%",
            each(&seeds, |variant| {
                Trial::run(&scene, variant, 600.0).outflow()
            }),
        )
    };
    let corner = Finding::new(
        "`corner-20`: seconds",
        58.0..=88.0,
        "After RiMEA test 15; the times are ours, for straights of 44 and 75.4 m",
        clears("corner-20", 500, &seeds),
    );
    let level = [keeps("bend"), keeps("u-turn"), corner].into_iter();
    level.chain([1.0, 1.2, 1.5, 1.8, 2.0].map(stairs)).collect()
}

pub fn packing(seeds: Seeds) -> Vec<Finding> {
    let densest = |test: &str, trials: &[Trial], boxes: &[[f64; 4]]| {
        let densest = |trial: &Trial| {
            let in_boxes = boxes.iter().map(|&bounds| trial.densest_in(bounds));
            let worst = in_boxes.fold(trial.densest_anywhere(), f64::max);
            if trial.summary.remaining == 0 {
                worst
            } else {
                NO_LIMIT
            }
        };
        Finding::new(
            format!("`{test}`: most people per m²"),
            0.0..=6.0,
            OWN,
            figures(trials, densest),
        )
    };
    let landings = [[2.0, 0.0, 4.6, 1.5], [2.0, 4.3, 4.6, 5.5]];
    let turns = [
        (23.8, 2.0),
        (10.0, 3.2),
        (23.8, 4.4),
        (10.0, 5.6),
        (10.0, 6.8),
    ];
    let turns = turns.map(|(x, y)| [x, y, x + 1.2, y + 2.4]);
    let crossing = run("crossing", &seeds);
    vec![
        densest("full-landing", &run("full-landing", &seeds), &landings),
        densest("queue-pen", &run("queue-pen", &seeds), &turns),
        densest("crossing", &crossing, &[]),
        Finding::new(
            "The same: seconds",
            0.0..=616.0,
            OWN,
            figures(&crossing, |it| it.clears(800)),
        ),
    ]
}

pub fn areas(seeds: Seeds) -> Vec<Finding> {
    let (small, large) = (
        run("small-area", &seeds),
        trials("cases/large-area", &seeds, 1000.0),
    );
    let seconds_inside = |track: &Track| {
        let inside = track
            .points
            .iter()
            .filter(|at| (18.0..19.0).contains(&at.x) && at.y > 19.0);
        inside.count() as f64 / 10.0
    };
    let in_rows = |trial: &Trial, from: f64, depth: f64| {
        let places = trial.tracks.iter().filter_map(|track| track.at(1000.0));
        places
            .filter(|at| (from..from + depth).contains(&at.y))
            .count() as f64
    };
    let unevenness = |trial: &Trial| {
        let strips = [25.0, 34.0, 43.0, 52.0, 61.0].map(|from| in_rows(trial, from, 9.0));
        strips.into_iter().fold(0.0, f64::max) / strips.into_iter().fold(NO_LIMIT, f64::min)
    };
    vec![
        Finding::new(
            "`small-area`: seconds for 100 to stay 60 s on 1 m²",
            1000.0..=3000.0,
            "At most 6 fit; the upper limit is ours",
            figures(&small, |trial| trial.clears(100)),
        ),
        Finding::new(
            "The same: least seconds that anyone is inside",
            57.0..=NO_LIMIT,
            "The stay, within 5%",
            figures(&small, |it| {
                it.tracks
                    .iter()
                    .map(seconds_inside)
                    .fold(NO_LIMIT, f64::min)
            }),
        ),
        Finding::new(
            "`large-area`: people inside at 1,000 s",
            2400.0..=2400.0,
            "All",
            figures(&large, |trial| in_rows(trial, 25.0, 45.0)),
        ),
        Finding::new(
            "The same: its fullest fifth over its emptiest",
            1.0..=2.0,
            OWN,
            figures(&large, unevenness),
        ),
    ]
}
