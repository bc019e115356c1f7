//! Counts are taken from a run with hidden arrivals and weights. A fit must give them back on seeds of its own.

use crowdsketch_navcore::scene::{Count, Entrance, Kind, Scene};
use crowdsketch_navcore::{Doubt, Fit, Simulation, fit};
use rayon::prelude::*;
use serde_json::{Value, json};

use crate::plans::{across, block, crowd, floor, rectangle, scene_with, with};

const AT_ENTRANCES: [&str; 2] = ["in west", "in south"];
const AT_EXITS: [&str; 3] = ["out a", "out b", "out c"];
const AT_DOORS: [&str; 5] = ["in west", "in south", "out a", "out b", "out c"];
const BUSY: [[u64; 6]; 2] = [[20, 45, 70, 30, 10, 25], [40, 15, 20, 55, 60, 5]];
const SPARSE: [[u64; 6]; 2] = [[3, 8, 2, 10, 5, 1], [6, 1, 7, 4, 9, 3]];

/// Two entrances that let nobody in and three exits, each with a counter, in a hall so many metres long.
fn hall(length: f64, more: &[Value], rest: Value) -> Scene {
    let along = |kind: &str, name: &str, x: f64, y: f64| json!({"kind": kind, "name": name, "line": [[x, y], [x + 4.0, y]]});
    let porch =
        |name: &str, bounds| json!({"kind": "counter", "name": name, "outline": rectangle(bounds)});
    let elements = [
        floor(length, 20.0),
        block([0.4 * length, 7.0, 0.5 * length, 13.0]),
        with(
            across("entrance", "west", 0.0, [8.0, 12.0]),
            json!({"count": 0}),
        ),
        with(along("entrance", "south", 6.0, 0.0), json!({"count": 0})),
        across("exit", "a", length, [2.0, 6.0]),
        across("exit", "b", length, [14.0, 18.0]),
        along("exit", "c", 0.6 * length, 20.0),
        json!({"kind": "counter", "name": "in west", "line": [[0, 6], [2, 6], [2, 14], [0, 14]]}),
        along("counter", "in south", 6.0, 0.0),
        porch("out a", [length - 2.0, 1.0, length, 7.0]),
        across("counter", "out b", length, [14.0, 18.0]),
        along("counter", "out c", 0.6 * length, 20.0),
        porch("zone", [0.7 * length, 0.0, 0.8 * length, 10.0]),
        across("counter", "middle", 0.45 * length, [13.0, 20.0]),
    ];
    scene_with([&elements, more].concat(), rest)
}

fn entrance<'a>(scene: &'a mut Scene, name: &str) -> &'a mut Entrance {
    let element = (scene.elements.iter_mut()).find(|it| it.name.as_deref() == Some(name));
    match &mut element.unwrap().kind {
        Kind::Entrance(entrance) => entrance,
        _ => unreachable!(),
    }
}

/// What a run counts in the scene's intervals, read from its summaries.
fn counted(scene: &Scene, seed: u64) -> Vec<u64> {
    let mut scene = scene.clone();
    scene.seed = seed;
    let mut simulation = Simulation::new(&scene).unwrap();
    let end = scene.counts.iter().map(|it| it.until).fold(0.0, f64::max);
    let mut totals = vec![simulation.summary().counters];
    for _ in 0..end as usize {
        (0..10).for_each(|_| simulation.step());
        totals.push(simulation.summary().counters);
    }
    let total = |count: &Count, time: f64| totals[time as usize][&count.counter];
    let counts = scene.counts.iter();
    counts
        .map(|it| total(it, it.until).saturating_sub(total(it, it.from)))
        .collect()
}

/// The scene with the counts of a run whose arrivals come in bursts that ignore the six intervals.
fn measured(blank: &Scene, people: [[u64; 6]; 2], counters: &[&str], interval: f64) -> Scene {
    let mut scene = blank.clone();
    for counter in counters {
        let count = |at: f64| Count::new(counter, [at * interval, (at + 1.0) * interval], 0);
        (scene.counts).extend([0., 1., 2., 3., 4., 5.].map(|at| count(at).unwrap()));
    }
    let mut hidden = scene.clone();
    let weights = [
        json!({"a": 5, "b": 2, "c": 3}),
        json!({"a": 1, "b": 6, "c": 2}),
    ];
    for ((name, people), weights) in ["west", "south"].into_iter().zip(people).zip(weights) {
        let arrivals = (0u32..).zip(people).map(|(index, count)| {
            let (at, over) = [(0.0, 1.0), (0.3, 0.7), (0.1, 0.6)][index as usize % 3];
            json!({"at": (f64::from(index) + at) * interval, "count": count, "over": over * interval})
        });
        let entrance = entrance(&mut hidden, name);
        entrance.arrivals = serde_json::from_value(arrivals.collect()).unwrap();
        (entrance.count, entrance.exits) = (None, serde_json::from_value(weights).unwrap());
    }
    for (count, people) in scene.counts.iter_mut().zip(counted(&hidden, 99)) {
        count.count = people;
    }
    scene
}

fn fitted(scene: &Scene) -> Fit {
    fit(scene, &|_| true).unwrap()
}

fn missed(scene: &Scene, simulated: &[u64]) -> f64 {
    let pairs = || scene.counts.iter().map(|it| it.count).zip(simulated);
    let miss: u64 = pairs().map(|(a, b)| a.abs_diff(*b)).sum();
    miss as f64 / pairs().map(|pair| pair.0).sum::<u64>() as f64
}

/// The mean miss and the worst, over so many fresh seeds.
fn misses(fit: &Fit, seeds: u64) -> [f64; 2] {
    let miss = |seed| missed(&fit.scene, &counted(&fit.scene, seed));
    let misses: Vec<f64> = (1..=seeds).into_par_iter().map(miss).collect();
    [
        misses.iter().sum::<f64>() / seeds as f64,
        misses.into_iter().fold(0.0, f64::max),
    ]
}

#[track_caller]
fn assert_fits(scene: &Scene, seeds: u64) -> Fit {
    let fit = fitted(scene);
    let [_, worst] = misses(&fit, seeds);
    assert!(worst <= 0.15 && fit.scene.counts == scene.counts, "{worst}");
    fit
}

fn doubts(fit: &Fit) -> Vec<(&str, f64, Doubt)> {
    let counts = fit.scene.counts.iter().zip(&fit.doubts);
    counts
        .filter_map(|(count, doubt)| Some((&*count.counter, count.from, (*doubt)?)))
        .collect()
}

#[test]
fn hidden_arrivals_and_weights_are_fitted_within_15_percent_on_fresh_seeds() {
    let scene = measured(&hall(40.0, &[], json!({})), BUSY, &AT_DOORS, 60.0);
    let fit = assert_fits(&scene, 2);
    assert_eq!(fit.simulated, counted(&fit.scene, scene.seed));
    assert_eq!(doubts(&fit), []);
}

#[test]
fn so_are_counts_of_1_to_10_people() {
    let scene = measured(&hall(40.0, &[], json!({})), SPARSE, &AT_DOORS, 60.0);
    assert_eq!(doubts(&assert_fits(&scene, 6)), []);
}

/// With `--nocapture`, it prints the table of `docs/fitting.md`.
#[test]
#[ignore = "slow"]
fn fits_hold_wherever_the_counters_are_and_whatever_is_on_the_way() {
    let plain = |length| hall(length, &[], json!({}));
    let gate = with(
        across("gate", "gate", 12.0, [0.0, 20.0]),
        json!({"rate": 1.1}),
    );
    let kiosk = json!({"kind": "area", "name": "kiosk", "outline": rectangle([10.0, 14.0, 14.0, 19.0]), "stay": {"uniform": [10, 40]}});
    let story =
        json!({"storyboards": [{"from": "west", "share": 30, "stops": ["kiosk"], "to": "b"}]});
    let shut = json!({"timeline": [{"element": "fence", "from": 150}]});
    let fence = across("barrier", "fence", 18.0, [13.0, 20.0]);
    let inside = ["zone", "middle", "out c"];
    let cases = [
        ("Counters at all doors", plain(40.0), &AT_DOORS[..], 60.0),
        ("At the exits only", plain(40.0), &AT_EXITS, 60.0),
        (
            "Two in the hall, one at an exit",
            plain(40.0),
            &inside,
            60.0,
        ),
        ("A hall of 120 m", plain(120.0), &AT_DOORS, 60.0),
        ("The same, at the exits only", plain(120.0), &AT_EXITS, 60.0),
        ("Intervals of 30 s", plain(40.0), &AT_DOORS, 30.0),
        ("Intervals of 5 min", plain(40.0), &AT_DOORS, 300.0),
        (
            "A gate with a queue",
            hall(40.0, &[gate], json!({})),
            &AT_DOORS,
            60.0,
        ),
        (
            "A storyboard with a stop",
            hall(40.0, &[kiosk], story),
            &AT_DOORS,
            60.0,
        ),
        (
            "A way that closes",
            hall(40.0, &[fence], shut),
            &AT_DOORS,
            60.0,
        ),
    ];
    let mut worst_of_all: f64 = 0.0;
    for (name, blank, counters, interval) in cases {
        let [busy, sparse] = [BUSY, SPARSE].map(|people| {
            let fit = fitted(&measured(&blank, people, counters, interval));
            let [mean, worst] = misses(&fit, 10).map(|miss| 100.0 * miss);
            worst_of_all = worst_of_all.max(worst);
            format!("{mean:.1}% ({worst:.1}%)")
        });
        println!("| {name} | {busy} | {sparse} |");
    }
    assert!(worst_of_all <= 15.0);
}

#[test]
fn what_the_counts_cannot_tell_stays_as_it_was() {
    let mut scene = measured(
        &hall(40.0, &[], json!({})),
        SPARSE,
        &AT_ENTRANCES[..1],
        20.0,
    );
    let weights = [("a".to_owned(), 3.0), ("c".to_owned(), 1.0)];
    entrance(&mut scene, "west").exits = weights.clone().into();
    entrance(&mut scene, "south").count = Some(4);
    let mut fit = assert_fits(&scene, 2);
    assert_eq!(fit.unseen, ["south"]);
    assert_eq!(fit.scene.element("south"), scene.element("south"));
    assert_eq!(entrance(&mut fit.scene, "west").exits, weights.into());
    assert!(fit.scene.timeline.is_empty());
}

/// A corridor of 30 m with counters at 1 m, 10 m and 29 m, and counts for intervals of 15 s.
fn corridor(more: &[Value], rest: Value, counts: &[(&str, &[u64])]) -> Scene {
    let counter = |name, x| across("counter", name, x, [0.0, 4.0]);
    let elements = [
        floor(30.0, 4.0),
        with(
            across("entrance", "in", 0.0, [0.0, 4.0]),
            json!({"rate": 1}),
        ),
        across("exit", "out", 30.0, [0.0, 4.0]),
        counter("near", 1.0),
        counter("middle", 10.0),
        counter("far", 29.0),
    ];
    let mut scene = scene_with([&elements, more].concat(), rest);
    for (name, counts) in counts {
        for (from, &count) in (0..).step_by(15).map(f64::from).zip(*counts) {
            (scene.counts).push(Count::new(name, [from, from + 15.0], count).unwrap());
        }
    }
    scene
}

#[test]
fn counts_that_cannot_be_explained_are_named_with_the_reason_and_spoil_no_others() {
    let outside = across("counter", "outside", 40.0, [0.0, 4.0]);
    let counts: [(&str, &[u64]); 4] = [
        ("near", &[8, 8, 8, 8]),
        ("middle", &[4, 8, 40, 8]),
        ("far", &[5, 4, 8, 8]),
        ("outside", &[0, 1]),
    ];
    let fit = fitted(&corridor(&[outside], json!({}), &counts));
    let expected = [
        ("middle", 30.0, Doubt::Contradicted),
        ("far", 0.0, Doubt::OutOfReach),
        ("outside", 15.0, Doubt::OffTheWay),
    ];
    assert_eq!(doubts(&fit), expected);
}

#[test]
fn more_than_a_gate_can_pass_is_put_down_to_its_queue() {
    let gate = with(
        across("gate", "gate", 8.0, [0.0, 4.0]),
        json!({"rate": 0.6}),
    );
    let fit = fitted(&corridor(
        &[gate],
        json!({}),
        &[("middle", &[2, 4, 40, 4, 4])],
    ));
    assert_eq!(doubts(&fit), [("middle", 30.0, Doubt::Queue)]);
}

#[test]
fn a_count_that_no_crowd_could_give_does_not_flood_the_scene() {
    let fit = fitted(&corridor(
        &[],
        json!({}),
        &[("middle", &[2, 4, 100_000, 4])],
    ));
    assert_eq!(doubts(&fit), [("middle", 30.0, Doubt::Queue)]);
    assert!(fit.simulated[2] < 10, "{:?}", fit.simulated);
}

#[test]
fn a_crowd_that_is_there_already_is_allowed_for() {
    let present = [crowd([4.0, 0.0, 9.0, 4.0], 12)];
    let people = |counts: &[u64]| {
        let mut fit = fitted(&corridor(&present, json!({}), &[("middle", counts)]));
        let arrivals = &entrance(&mut fit.scene, "in").arrivals;
        (arrivals.iter().map(|it| it.count).sum::<u64>(), fit.doubts)
    };
    assert_eq!(people(&[12, 0]), (0, vec![None, None]));
    assert_eq!(people(&[2, 0]), (0, vec![Some(Doubt::Crowded), None]));
}

#[test]
fn an_entrance_keeps_its_hours_and_loses_its_old_rates() {
    let timeline = json!({"timeline": [
        {"element": "in", "from": 20},
        {"element": "in", "from": 25, "set": {"rate": 3, "speed": 1.5}},
    ]});
    let fit = fitted(&corridor(&[], timeline, &[("near", &[0, 6, 3])]));
    assert_eq!(fit.simulated, [0, 6, 3]);
    assert_eq!(json!(fit.scene.timeline[1].set), json!({"speed": 1.5}));
    assert_eq!(fitted(&fit.scene).scene, fit.scene);
}

#[test]
fn measured_counts_follow_their_counter_and_a_fit_can_be_cancelled() {
    let mut scene = corridor(&[], json!({}), &[("near", &[1]), ("far", &[2])]);
    assert!(fit(&scene, &|_| false).is_err());
    scene.rename("far", "end").unwrap();
    scene.erase(3, 0.0);
    assert_eq!(scene.counts, [Count::new("end", [0.0, 15.0], 2).unwrap()]);
    assert_eq!(
        Scene::from_bytes(scene.to_json().as_bytes()).unwrap(),
        scene
    );
    scene.counts[0].counter = "ende".into();
    let error = scene.validate().unwrap_err().to_string();
    assert!(
        error.starts_with("count 1") && error.contains("Did you mean \"end\"?"),
        "{error}"
    );
}
