//! `measured` people against the tracks of real ones, in the folder that `CROWDSKETCH_DATA` names.
//! Both are measured by the same code.

use std::collections::BTreeMap;

use crowdsketch_navcore::scene::Scene;
use glam::DVec2;

use super::findings::{Finding, Seeds, means_of_three, within};
use crate::trial::{Trial, Variant, mean};

const CORRIDORS: [&str; 7] = [
    "uo-145-180-180",
    "uo-240-240-240",
    "uo-180-180-095",
    "uo-240-240-160",
    "uo-300-300-160",
    "bo-360-160-160",
    "bot-360-250-250",
];
/// Seconds over which a speed is taken.
const INTERVAL: f64 = 0.5;

/// One person's times and places, `INTERVAL` apart.
type Track = Vec<(f64, DVec2)>;

fn read(name: &str) -> Vec<u8> {
    let data = std::env::var("CROWDSKETCH_DATA").expect("CROWDSKETCH_DATA names the data's folder");
    std::fs::read(format!("{data}/trajectories/{name}")).unwrap()
}

fn real(run: &str) -> Vec<Track> {
    let mut tracks: BTreeMap<u32, Track> = BTreeMap::new();
    for row in String::from_utf8(read(&format!("{run}.csv")))
        .unwrap()
        .lines()
        .skip(1)
    {
        let cells: Vec<f64> = row
            .split(',')
            .take(4)
            .map(|it| it.parse().unwrap())
            .collect();
        if (cells[0] / INTERVAL).fract() == 0.0 {
            let track = tracks.entry(cells[1] as u32).or_default();
            track.push((cells[0], DVec2::new(cells[2], cells[3])));
        }
    }
    tracks.into_values().collect()
}

fn ours(run: &str, seeds: &Seeds) -> Vec<Vec<Track>> {
    let scene = Scene::from_bytes(&read(&format!("{run}.json"))).unwrap();
    let tracks = |seed| {
        let trial = Trial::run(&scene, Variant(seed), 400.0);
        assert_eq!(trial.summary.remaining, 0, "{run}, seed {seed}");
        let times = || (0..800).map(|count| f64::from(count) * INTERVAL);
        let tracks = trial.tracks.iter();
        tracks
            .map(|it| {
                times()
                    .filter_map(|time| Some((time, it.at(time)?)))
                    .collect()
            })
            .collect()
    };
    seeds.clone().map(tracks).collect()
}

/// When and at what x each first crosses a line of constant y.
fn crossings(tracks: &[Track], y: f64) -> impl Iterator<Item = (f64, f64)> {
    tracks.iter().filter_map(move |track| {
        let pair = track
            .windows(2)
            .find(|it| (it[0].1.y > y) != (it[1].1.y > y))?;
        let [(time, from), (_, to)] = [pair[0], pair[1]];
        let share = (y - from.y) / (to.y - from.y);
        Some((time + share * INTERVAL, from.lerp(to, share).x))
    })
}

fn percentile(values: impl Iterator<Item = f64>, percent: usize) -> f64 {
    let mut values = Vec::from_iter(values);
    values.sort_by(f64::total_cmp);
    values[values.len() * percent / 100]
}

fn speed(tracks: &[Track], counts: impl Fn(f64, DVec2) -> bool) -> f64 {
    let pairs = tracks.iter().flat_map(|track| track.windows(2));
    let counted = pairs.filter(|pair| counts(pair[0].0, pair[0].1));
    mean(counted.map(|pair| pair[0].1.distance(pair[1].1) / INTERVAL))
}

fn passing(tracks: &[Track], percent: usize) -> f64 {
    percentile(crossings(tracks, 0.0).map(|it| it.0), percent)
}

fn flow(tracks: &[Track]) -> f64 {
    0.8 * crossings(tracks, 0.0).count() as f64 / (passing(tracks, 90) - passing(tracks, 10))
}

fn corridor_speed(tracks: &[Track]) -> f64 {
    let busy = passing(tracks, 20)..passing(tracks, 80);
    speed(tracks, |time, at| busy.contains(&time) && at.y.abs() < 2.0)
}

pub fn findings(seeds: Seeds) -> Vec<Finding> {
    let mut findings = Vec::new();
    for run in CORRIDORS {
        let (real, ours) = (real(run), ours(run, &seeds));
        // Lanes form and break by chance, so one two-way run says little.
        let is_two_way = run.starts_with('b');
        let over = if is_two_way {
            ", mean of three seeds"
        } else {
            ""
        };
        let figures = |each: Vec<f64>| {
            if is_two_way {
                means_of_three(each)
            } else {
                each
            }
        };
        findings.push(Finding::new(
            format!("`{run}`: people a second{over}"),
            within(0.15, flow(&real)),
            "Jülich, within 15%",
            figures(ours.iter().map(|it| flow(it)).collect()),
        ));
        findings.push(Finding::new(
            format!("`{run}`: metres a second{over}"),
            within(0.2, corridor_speed(&real)),
            "Jülich, within 20%",
            figures(ours.iter().map(|it| corridor_speed(it)).collect()),
        ));
    }
    let (real, ours) = (real("corner"), ours("corner", &seeds));
    let turning = |tracks: &[Track]| speed(tracks, |_, at| at.x < 0.0 && at.y < 1.0);
    let berth = |tracks: &[Track]| percentile(crossings(tracks, 1.0).map(|it| -it.1), 50);
    findings.push(Finding::new(
        "`corner`: metres a second",
        within(0.2, turning(&real)),
        "Jülich, within 20%",
        ours.iter().map(|it| turning(it)),
    ));
    findings.push(Finding::new(
        "`corner`: median metres from the inner wall, 1 m after it",
        berth(&real) - 0.3..=berth(&real) + 0.3,
        "Jülich, within 0.3 m",
        ours.iter().map(|it| berth(it)),
    ));
    findings
}
