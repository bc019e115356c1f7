//! Each test, its right value with the source of that, and ours.

use std::ops::{Range, RangeInclusive};

use crowdsketch_navcore::scene::People::{Design, Measured};

use super::experiments::{self, Door};
use crate::plans::stored;
use crate::trial::{Trial, Variant, mean};

pub const DENSITIES: [f64; 4] = [0.5, 1.0, 2.0, 3.0];
pub const DOOR_WIDTHS: [f64; 7] = [0.5, 0.7, 1.0, 1.3, 1.6, 2.0, 3.0];
pub const OWN: &str = "Our own limit";

pub type Seeds = Range<u64>;

#[derive(Debug)]
pub struct Finding {
    pub test: String,
    pub right: RangeInclusive<f64>,
    pub source: &'static str,
    /// One for each seed, or for each three of them.
    pub ours: Vec<f64>,
}

impl Finding {
    pub fn new(
        test: impl Into<String>,
        right: RangeInclusive<f64>,
        source: &'static str,
        ours: impl IntoIterator<Item = f64>,
    ) -> Self {
        Self {
            test: test.into(),
            right,
            source,
            ours: ours.into_iter().collect(),
        }
    }

    pub fn holds(&self) -> bool {
        !self.ours.is_empty() && self.ours.iter().all(|value| self.right.contains(value))
    }
}

pub fn trials(name: &str, seeds: &Seeds, until: f64) -> Vec<Trial> {
    let scene = stored(name);
    seeds
        .clone()
        .map(|seed| Trial::run(&scene, Variant(seed), until))
        .collect()
}

pub fn each(seeds: &Seeds, figure: impl Fn(Variant) -> f64) -> Vec<f64> {
    seeds.clone().map(Variant).map(figure).collect()
}

pub fn means_of_three(values: impl IntoIterator<Item = f64>) -> Vec<f64> {
    values
        .into_iter()
        .collect::<Vec<_>>()
        .chunks(3)
        .map(|three| mean(three.iter().copied()))
        .collect()
}

pub fn within(share: f64, of: f64) -> RangeInclusive<f64> {
    of * (1.0 - share)..=of * (1.0 + share)
}

pub fn guidelines(seeds: Seeds) -> Vec<Finding> {
    let run = |name: &str| trials(&format!("guidelines/{name}"), &seeds, 1000.0);
    let passes = |trial: &Trial, x: f64| trial.crossings([[x, 0.0], [x, 2.0]])[0];
    let door_flow = |trial: &Trial| {
        if trial.summary.left == 100 {
            trial.flow([[8.15, 2.0], [8.15, 3.0]])
        } else {
            0.0
        }
    };
    vec![
        Finding::new(
            "Seconds to walk 40 m",
            26.0..=34.0,
            "RiMEA 3.0, test 1",
            run("walk-40-m")
                .iter()
                .map(|trial| passes(trial, 42.0) - passes(trial, 2.0)),
        ),
        Finding::new(
            "People a second through a 1 m door",
            1.05..=1.33,
            "IMO test 4; the lower limit is ours",
            run("one-door").iter().map(door_flow),
        ),
        Finding::new(
            "People a second per metre down stairs 1.5 m wide",
            0.7..=1.1,
            "IMO: 1.1 at most; the lower limit is ours",
            each(&seeds, |variant| experiments::stair_flow(true, variant)),
        ),
        Finding::new(
            "The same, upwards",
            0.7..=0.88,
            "IMO: 0.88 at most; the lower limit is ours",
            each(&seeds, |variant| experiments::stair_flow(false, variant)),
        ),
    ]
}

/// The corridor is 2, 4 or 6 m wide by turns, and filled at random or in rows by turns.
pub fn corridors(seeds: Seeds) -> Vec<Finding> {
    let at_density = |density: f64| {
        let speed = |variant: Variant| {
            experiments::corridor_speed(
                Design,
                density,
                2.0 + 2.0 * (variant.0 % 3) as f64,
                variant.0 % 2 == 1,
                variant,
            )
        };
        let right = experiments::weidmann(density);
        Finding::new(
            format!("Metres a second at {density} per m²"),
            right - 0.15..=right + 0.15,
            "Weidmann (1993), within 0.15",
            each(&seeds, speed),
        )
    };
    DENSITIES.map(at_density).into()
}

pub fn laboratory(seeds: Seeds) -> Vec<Finding> {
    let (gate, streams) = (
        trials("measured/narrow-gate", &seeds, 200.0),
        trials("measured/counterflow", &seeds, 200.0),
    );
    let flows = gate
        .iter()
        .map(|trial| trial.flow([[-0.4, -0.05], [0.4, -0.05]]));
    vec![
        Finding::new(
            "People a second through a gate 0.5 m wide, mean of three seeds",
            within(0.1, 1.148),
            "Jülich run 040_c_56_h-: 1.148, within 10%",
            means_of_three(flows),
        ),
        Finding::new(
            "Seconds until all 75 have left",
            0.0..=200.0,
            OWN,
            gate.iter().map(|trial| trial.clears(75)),
        ),
        Finding::new(
            "Metres a second in counterflow",
            within(0.15, 1.03),
            "Jülich run bi_corr_400_b_03: 1.03, within 15%",
            streams.iter().map(experiments::middle_speed),
        ),
        Finding::new(
            "Seconds until all 480 have left",
            0.0..=200.0,
            OWN,
            streams.iter().map(|trial| trial.clears(480)),
        ),
    ]
}

/// First `measured` people at each width, then `design` people.
pub fn doors(seeds: Seeds) -> Vec<Finding> {
    let per_metre = |people, width: f64| {
        means_of_three(each(&seeds, |variant| {
            Door::new(width).flow(people, variant) / width
        }))
    };
    let source = "Laboratory crowds: 2.3, within 10%";
    let measured = DOOR_WIDTHS.map(|width| {
        Finding::new(
            format!("`measured`, {width} m"),
            within(0.1, 2.3),
            source,
            per_metre(Measured, width),
        )
    });
    let mut narrower = 0.0;
    let design = DOOR_WIDTHS.map(|width| {
        let source = "IMO: under 1.33; and more in all than the door before";
        let finding = Finding::new(
            format!("`design`, {width} m"),
            narrower / width..=1.33,
            source,
            per_metre(Design, width),
        );
        narrower = mean(finding.ours.iter().copied()) * width;
        finding
    });
    measured.into_iter().chain(design).collect()
}

pub fn hard_scenes(seeds: Seeds) -> Vec<Finding> {
    type Also = fn(&Trial) -> bool;
    let nothing: Also = |_| true;
    let table: [(&str, u64, f64, Also); 13] = [
        ("jam-at-a-thin-fence", 250, 400.0, |trial| {
            trial.crossings([[12.0, 4.5], [12.0, 5.5]]).len() == 250
        }),
        ("only-door-shut-for-a-while", 40, 120.0, |trial| {
            !trial
                .crossings([[8.15, 0.0], [8.15, 6.0]])
                .iter()
                .any(|time| (5.0..40.0).contains(time))
        }),
        ("street-closed-ahead", 30, 220.0, |trial| {
            trial.summary.counters["long"] == 30
        }),
        ("two-on-one-spot", 2, 20.0, |trial| trial.closest > 0.3),
        ("standing-by-the-wall", 1, 30.0, |trial| {
            trial.tracks[0].crossings([[6.0, 0.6], [6.0, 1.4]]).count() == 1
        }),
        ("exit-behind-a-standing-row", 1, 40.0, |trial| {
            trial.summary.stuck == 0
        }),
        ("head-on-in-a-narrow-passage", 8, 60.0, nothing),
        ("two-equal-ways", 120, 130.0, |trial| {
            experiments::most_turns(trial) <= 1
        }),
        ("slit-narrower-than-a-body", 20, 90.0, |trial| {
            trial.summary.counters["nobody"] == 0
        }),
        ("self-crossing-outlines", 30, 70.0, nothing),
        ("repeated-points-and-slivers", 30, 70.0, nothing),
        ("coordinates-in-the-millions", 40, 70.0, nothing),
        ("sealed-room", 5, 300.0, |trial| {
            trial.is_finished && trial.summary.stuck == 10
        }),
    ];
    let finding = |(name, people, limit, also): (&str, u64, f64, Also)| {
        let trials = trials(&format!("hard/{name}"), &seeds, limit);
        let times = trials.iter().map(|trial| {
            if also(trial) {
                trial.clears(people)
            } else {
                f64::INFINITY
            }
        });
        Finding::new(
            format!("`{name}`: seconds to get {people} out"),
            0.0..=limit,
            OWN,
            times,
        )
    };
    table.map(finding).into()
}

pub fn routes(seeds: Seeds) -> Vec<Finding> {
    let excess: Vec<f64> = (20 * seeds.start..20 * seeds.end)
        .map(|field| 100.0 * (experiments::detour(field) - 1.0))
        .collect();
    let two_doors: Vec<Trial> = seeds
        .clone()
        .map(|seed| Trial::run(&experiments::two_doors(), Variant(seed), 600.0))
        .collect();
    let fields = excess.len();
    vec![
        Finding::new(
            format!("Per cent over the shortest way, mean of {fields} fields of blocks"),
            -2.0..=2.0,
            OWN,
            [mean(excess.iter().copied())],
        ),
        Finding::new(
            "The same, worst field",
            -2.0..=5.0,
            OWN,
            excess.iter().copied().reduce(f64::max),
        ),
        Finding::new(
            "Per cent of 300 who take a door 12 m further",
            15.0..=55.0,
            OWN,
            two_doors
                .iter()
                .map(|trial| trial.summary.counters["far"] as f64 / 3.0),
        ),
        Finding::new(
            "Most turns that one of them makes between the doors",
            0.0..=2.0,
            OWN,
            two_doors
                .iter()
                .map(|trial| experiments::most_turns(trial) as f64),
        ),
        Finding::new(
            "Metres across the corner of a 6 m street that the middle 80% of a crowd use",
            2.5..=8.5,
            OWN,
            each(&seeds, experiments::width_at_corner),
        ),
    ]
}

pub fn manners(seeds: Seeds) -> Vec<Finding> {
    let both = |figure: &dyn Fn(_, Variant) -> f64| {
        [Design, Measured]
            .into_iter()
            .flat_map(|people| each(&seeds, |variant| figure(people, variant)))
            .collect::<Vec<_>>()
    };
    let passing = |(width, each_way, limit): (f64, usize, f64)| {
        let times = both(&|people, variant| {
            experiments::counterflow_clears(people, width, each_way, variant)
        });
        Finding::new(
            format!("Seconds for {each_way} to pass {each_way} in {width} m"),
            0.0..=limit,
            OWN,
            times,
        )
    };
    let jitter = Finding::new(
        "Centimetres a second in a queue that cannot move",
        0.0..=1.0,
        OWN,
        both(&|people, variant| 100.0 * experiments::queue_jitter(people, variant)),
    );
    let waiting = Finding::new(
        "`design` people per m² in a crowd that waits at an opening",
        3.0..=5.4,
        "Weidmann (1993): nobody moves at 5.4",
        each(&seeds, experiments::waiting_density),
    );
    [jitter, waiting]
        .into_iter()
        .chain([(0.5, 5, 90.0), (1.2, 20, 120.0), (4.0, 100, 240.0)].map(passing))
        .collect()
}
