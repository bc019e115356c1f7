//! Crowds that are placed by example, measured against generated examples.

use std::f64::consts::TAU;

use crowdsketch_navcore::scene::{Point, Scene};
use crowdsketch_navcore::{Pattern, Playback, Simulation, check};
use glam::DVec2;
use serde_json::{Value, json};
use spade::{DelaunayTriangulation, Point2, Triangulation};

use crate::plans::{Chance, across, block, crowd, floor, rectangle, scene, scene_with, with};
use crate::trial::mean;

/// How many examples of each kind are tried.
const EXAMPLES: u64 = 200;

/// Where the people of a scene stand at its start.
fn standing(scene: &Scene) -> Vec<DVec2> {
    let people = Simulation::new(scene).unwrap().snapshot().people;
    people.iter().map(|person| person.position.into()).collect()
}

fn by_example(bounds: [f64; 4], example: Value) -> Value {
    json!({"kind": "crowd", "outline": rectangle(bounds), "example": example})
}

/// An example round zero, which is turned and moved, and fills a square round itself.
struct Filled {
    people: Vec<DVec2>,
    pattern: Pattern,
    side: f64,
}

impl Filled {
    fn new(example: &[DVec2], side: f64, chance: &mut Chance) -> Self {
        let turn = DVec2::from_angle(chance.between(0.0, TAU));
        let shift = DVec2::from(chance.point([-1e6, -1e6, 1e6, 1e6]));
        let moved: Vec<Point> = (example.iter())
            .map(|at| (turn.rotate(*at) + shift).into())
            .collect();
        let square = |half: f64| [-half, -half, half, half];
        let [ground, outline] = [side, side / 2.0].map(|half| {
            let [x0, y0, x1, y1] = square(half);
            [x0 + shift.x, y0 + shift.y, x1 + shift.x, y1 + shift.y]
        });
        let elements = [
            json!({"kind": "floor", "outline": rectangle(ground)}),
            by_example(outline, json!(moved)),
        ];
        let back = |at: DVec2| (turn * DVec2::new(1.0, -1.0)).rotate(at - shift);
        let people = standing(&scene_with(elements, json!({"seed": chance.below(100)})));
        let people: Vec<DVec2> = people.into_iter().map(back).collect();
        for at in example {
            assert!(people.iter().any(|person| person.distance(*at) < 0.25));
        }
        Self {
            people,
            pattern: Pattern::of(&moved).unwrap(),
            side,
        }
    }

    fn density(&self) -> f64 {
        self.people.len() as f64 / (self.side * self.side)
    }
}

/// The mean distance to the nearest neighbour.
fn spacing(points: &[DVec2]) -> f64 {
    mean(points.iter().map(|point| {
        let others = points.iter().filter(|other| *other != point);
        others.fold(f64::MAX, |least, other| least.min(other.distance(*point)))
    }))
}

fn hull_area(points: &[DVec2]) -> f64 {
    let corners = points.iter().map(|at| Point2::new(at.x, at.y)).collect();
    let triangles = DelaunayTriangulation::<Point2<f64>>::bulk_load(corners).unwrap();
    triangles.inner_faces().map(|face| face.area()).sum()
}

/// The middle and the size of each knot, whose people are linked by less than `link`.
fn knots(points: &[DVec2], link: f64) -> (Vec<DVec2>, Vec<f64>) {
    let (mut loose, mut knots) = (points.to_vec(), Vec::new());
    while let Some(first) = loose.pop() {
        let (mut knot, mut done) = (vec![first], 0);
        while let Some(&at) = knot.get(done) {
            knot.extend(loose.extract_if(.., |other| other.distance(at) < link));
            done += 1;
        }
        let size = knot.len() as f64;
        knots.push((knot.iter().sum::<DVec2>() / size, size));
    }
    knots.into_iter().unzip()
}

/// A miss of a hand, with this standard deviation each way.
fn shake(chance: &mut Chance, deviation: f64) -> DVec2 {
    let mut one = || (0..3).map(|_| chance.between(-1.0, 1.0)).sum::<f64>();
    DVec2::new(one(), one()) * deviation
}

/// Random points in a square round zero, no two closer than `apart`.
fn thrown(chance: &mut Chance, count: usize, side: f64, apart: f64) -> Vec<DVec2> {
    let mut points: Vec<DVec2> = Vec::new();
    for _ in 0..10_000 {
        let at = DVec2::from(chance.point([-0.5, -0.5, 0.5, 0.5])) * side;
        if points.len() < count && points.iter().all(|other| other.distance(at) >= apart) {
            points.push(at);
        }
    }
    points
}

/// Each figure of each example must be within 15%, and so many of them must be read as their kind.
#[derive(Default)]
struct Tally {
    worst: [f64; 3],
    misses: Vec<String>,
    read_rightly: u64,
}

impl Tally {
    fn note(&mut self, seed: u64, filled: &Filled, is_its_kind: bool, figures: &[[f64; 2]]) {
        self.read_rightly += u64::from(is_its_kind);
        for (index, [found, wanted]) in figures.iter().enumerate() {
            let error = (found / wanted - 1.0).abs();
            self.worst[index] = self.worst[index].max(error);
            if error > 0.15 {
                let pattern = filled.pattern;
                (self.misses).push(format!(
                    "{seed}, {index}: {found} for {wanted}, {pattern:?}"
                ));
            }
        }
    }

    fn passes(&self, names: &str, fewest_read: u64) {
        let Self {
            worst,
            read_rightly,
            ..
        } = self;
        println!("worst {names}: {worst:.3?}; {read_rightly} of {EXAMPLES} read as their kind");
        assert!(self.misses.is_empty(), "{:#?}", self.misses);
        assert!(*read_rightly >= fewest_read);
    }
}

#[test]
fn rows_go_on_at_their_spacing_and_angle() {
    let mut tally = Tally::default();
    for seed in 0..EXAMPLES {
        let chance = &mut Chance(seed);
        let (rows, columns) = (1 + chance.below(3), 4 + chance.below(3));
        let along = chance.between(0.6, 2.0);
        let gap = along * [1.0, chance.between(0.9, 2.5)][usize::from(rows > 1)];
        let stagger = [0.0, 0.5][chance.below(2)];
        let deviation = along * chance.between(0.0, 0.07);
        let seat = |index: usize| {
            let (row, column) = (index / columns, (index % columns) as f64);
            let seat = DVec2::new(column + stagger * (row % 2) as f64 - 2.0, row as f64 - 1.0);
            seat * DVec2::new(along, gap)
        };
        let ideal: Vec<DVec2> = (0..rows * columns).map(seat).collect();
        let example: Vec<DVec2> = (ideal.iter())
            .map(|at| *at + shake(chance, deviation))
            .collect();
        let filled = Filled::new(&example, 24.0 * (along * gap).sqrt(), chance);
        let figures = [
            [spacing(&filled.people), spacing(&ideal)],
            [filled.density(), 1.0 / (along * gap)],
        ];
        let is_rows = matches!(filled.pattern, Pattern::Rows { .. });
        tally.note(seed, &filled, is_rows, &figures);
        // Far from the example, someone still has a neighbour along the row: within 6 degrees.
        let far = DVec2::new(7.0, 5.0) * (along * gap).sqrt();
        let nearest = |to: DVec2| {
            let people = filled.people.iter().copied();
            (people.min_by(|a, b| a.distance(to).total_cmp(&b.distance(to)))).unwrap()
        };
        let stride = nearest(nearest(far) + DVec2::X * along) - nearest(far);
        assert!(stride.to_angle().abs() < 0.105, "{seed}: {stride}");
    }
    tally.passes("spacing, density", EXAMPLES);
}

#[test]
fn a_scatter_goes_on_at_its_density_and_spacing() {
    let mut tally = Tally::default();
    for seed in 0..EXAMPLES {
        let chance = &mut Chance(seed);
        let (count, pitch) = (10 + chance.below(20), chance.between(0.9, 3.0));
        let (patch, apart) = (pitch * (count as f64).sqrt(), chance.between(0.45, 0.7));
        let example = thrown(chance, count, patch, apart * pitch);
        let filled = Filled::new(&example, 22.0 * pitch, chance);
        // A few points have no density without an edge, so square patches of as many are measured alike.
        let patch = |_| {
            let middle = DVec2::from(chance.point([-5.0, -5.0, 5.0, 5.0])) * pitch;
            let mut people = filled.people.clone();
            let remoteness = |at: &DVec2| (*at - middle).abs().max_element();
            people.sort_by(|a, b| remoteness(a).total_cmp(&remoteness(b)));
            hull_area(&people[..count])
        };
        let figures = [
            [spacing(&filled.people), spacing(&example)],
            [
                mean((0..40).map(patch)).recip(),
                hull_area(&example).recip(),
            ],
        ];
        let is_scatter = matches!(filled.pattern, Pattern::Scatter { .. });
        tally.note(seed, &filled, is_scatter, &figures);
    }
    tally.passes("spacing, density", EXAMPLES * 9 / 10);
}

#[test]
fn clusters_go_on_at_their_size_and_distance() {
    let mut tally = Tally::default();
    for seed in 0..EXAMPLES {
        let chance = &mut Chance(seed);
        let (count, size) = (2 + chance.below(5), 2 + chance.below(4));
        let (link, apart) = (chance.between(0.5, 0.8), chance.between(3.5, 6.0));
        let mut example = Vec::new();
        for middle in thrown(chance, count, 1.2 * apart * (count as f64).sqrt(), apart) {
            let (size, turn) = (size + chance.below(2), chance.between(0.0, TAU));
            let radius = link / 2.0 / (TAU / 2.0 / size as f64).sin();
            for person in 0..size {
                let angle = turn + TAU * person as f64 / size as f64;
                example.push(middle + DVec2::from_angle(angle) * radius + shake(chance, 0.05));
            }
        }
        let filled = Filled::new(&example, 12.0 * apart, chance);
        let [(middles, sizes), (given, given_sizes)] =
            [&filled.people, &example].map(|points| knots(points, link + 0.35));
        let figures = [
            [spacing(&filled.people), spacing(&example)],
            [spacing(&middles), spacing(&given)],
            [mean(sizes), mean(given_sizes)],
        ];
        let is_clusters = matches!(filled.pattern, Pattern::Clusters { .. });
        tally.note(seed, &filled, is_clusters, &figures);
    }
    tally.passes("spacing, distance, size", EXAMPLES);
}

#[test]
fn the_fewest_taps_say_what_they_can() {
    let read = |example: Value| {
        let example: Vec<Point> = serde_json::from_value(example).unwrap();
        let people = standing(&scene([
            floor(30.0, 30.0),
            by_example([4.5, 4.5, 24.5, 24.5], json!(example)),
        ]));
        (
            format!("{:?}", Pattern::of(&example).unwrap()),
            people.len(),
        )
    };
    for (example, kind, count) in [
        (json!([[9, 9]]), "Scatter", 200),
        (json!([[9, 9], [9.01, 9]]), "Scatter", 200),
        (json!([[9, 9], [10, 9]]), "Rows", 400),
        (json!([[9, 9], [10, 9], [9, 11]]), "Rows", 200),
        (json!([[9, 9], [10, 9], [11, 9], [9, 13]]), "Rows", 100),
        (json!([[9, 9], [10, 9], [11, 9], [13, 9]]), "Rows", 400),
        (
            json!([[9, 9], [9.6, 9], [13, 9], [13, 9.6]]),
            "Clusters",
            60,
        ),
    ] {
        let (pattern, people) = read(example.clone());
        assert!(pattern.starts_with(kind), "{example}: {pattern}");
        assert!(people.abs_diff(count) <= count / 6, "{example}: {people}");
    }
}

#[test]
fn nobody_stands_in_a_wall_or_a_hole_and_the_others_stay_where_they_were() {
    let rows = by_example([-5.0, 0.0, 20.0, 10.0], json!([[1, 1], [2, 1], [3, 1]]));
    let open = standing(&scene([floor(20.0, 10.0), rows.clone()]));
    let holed = with(rows, json!({"holes": [rectangle([14.5, 0.0, 16.5, 10.0])]}));
    let walled = standing(&scene([
        floor(20.0, 10.0),
        block([4.5, 2.5, 8.5, 6.5]),
        across("barrier", "fence", 12.0, [0.0, 10.0]),
        holed,
    ]));
    assert_eq!((open.len(), walled.len()), (19 * 9, 16 * 9 - 16));
    assert!(walled.iter().all(|at| open.contains(at)));
}

#[test]
fn no_cluster_is_cut_by_a_wall_or_by_its_outline() {
    let example = json!([[2, 2], [2.6, 2], [2.3, 2.5], [6, 3], [6.6, 3], [6.3, 3.5]]);
    let people = standing(&scene([
        floor(40.0, 40.0),
        across("barrier", "fence", 20.0, [0.0, 40.0]),
        by_example([0.0, 0.0, 40.0, 30.0], example),
    ]));
    let (west, east): (Vec<DVec2>, Vec<DVec2>) = people.iter().partition(|at| at.x < 20.0);
    for side in [west, east] {
        let (_, sizes) = knots(&side, 0.9);
        assert!(sizes.len() > 25 && sizes.iter().all(|&size| size == 3.0));
    }
}

#[test]
fn a_field_fills_with_a_hundred_thousand() {
    for (example, side) in [
        (json!([[9, 9], [9.8, 9.6]]), 320.0),
        (json!([[9, 9]]), 450.0),
    ] {
        let field = by_example([0.0, 0.0, side, side], example);
        let people = standing(&scene([floor(side, side), field])).len();
        assert!((100_000..104_000).contains(&people), "{people}");
    }
}

#[test]
fn an_example_that_would_bring_too_many_is_refused() {
    let field = by_example([0.0, 0.0, 2000.0, 2000.0], json!([[9, 9], [9.3, 9]]));
    let error = Simulation::new(&scene([floor(2000.0, 2000.0), field])).unwrap_err();
    assert!(error.to_string().contains("limit of 10000000 people"));
}

#[test]
fn more_people_than_fit_is_an_error_whose_number_holds_for_every_seed() {
    let room = |count: usize, rest: Value| {
        let fans = with(crowd([2.0, 2.0, 6.0, 5.0], count), json!({"name": "fans"}));
        let exit = across("exit", "east", 20.0, [0.0, 2.0]);
        scene_with([floor(20.0, 10.0), exit, fans], rest)
    };
    let overfull = room(500, json!({}));
    let message = Simulation::new(&overfull).unwrap_err().to_string();
    let fit = message.strip_prefix(r#"crowd "fans" at (4.0, 3.5) has 500 people, and only "#);
    let fit: usize = fit.unwrap().split(' ').next().unwrap().parse().unwrap();
    assert_eq!(check(&overfull).problems[0].message, message);
    for seed in 0..20 {
        assert_eq!(standing(&room(fit, json!({"seed": seed}))).len(), fit);
    }
    let later = room(500, json!({"timeline": [{"element": "fans", "from": 30}]}));
    assert_eq!(Simulation::new(&later).unwrap_err().to_string(), message);

    let sketch = Playback::new(overfull.into()).unwrap();
    assert_eq!(sketch.simulation().summary().spawned, fit as u64);
}
