//! Stories that are moved to other places.

use crowdsketch_navcore::scene::{Action, Kind, Point, Scene};
use crowdsketch_navcore::{Simulation, check, retarget};
use glam::DVec2;
use serde_json::{Value, json};

use crate::plans::{Chance, across, block, crowd, floor, rectangle, scene, scene_with, with};
use crate::trial::{Trial, Variant};

fn tagged(tag: &str, element: Value) -> Value {
    with(element, json!({"tags": [tag]}))
}

fn area(name: &str, bounds: [f64; 4]) -> Value {
    json!({"kind": "area", "name": name, "outline": rectangle(bounds)})
}

fn door(kind: &str, name: &str, line: [Point; 2]) -> Value {
    let people = json!({"count": 0, "tags": ["way in"]});
    let rest = if kind == "exit" {
        json!({"tags": ["way out"]})
    } else {
        people
    };
    with(json!({"kind": kind, "name": name, "line": line}), rest)
}

/// A hall with a kiosk, a statue, and one of everything that a story has.
fn story() -> Scene {
    let people = json!({"count": 31, "rate": 2, "exits": {"east": 1}, "speed": 1.2});
    let wait = json!({"do": "wait", "centre": [30, 8.5], "radius": 1.5, "seconds": 5});
    let path = json!({"do": "follow", "line": [[4, 3], [12, 9], [20, 14], [28, 9]]});
    scene_with(
        [
            floor(40.0, 20.0),
            with(door("entrance", "west", [[0.0, 8.0], [0.0, 12.0]]), people),
            door("exit", "east", [[40.0, 8.0], [40.0, 12.0]]),
            with(
                area("kiosk", [17.0, 16.0, 23.0, 20.0]),
                json!({"tags": ["food"], "stay": 7}),
            ),
            tagged("statue", block([29.0, 4.0, 31.0, 6.0])),
            with(
                crowd([2.0, 1.0, 6.0, 5.0], 12),
                json!({"name": "fans", "delay": 1000}),
            ),
            json!({"kind": "trigger", "name": "sign", "outline": rectangle([34.0, 0.0, 35.0, 20.0]),
                "orders": [{"do": "evacuate", "exit": "east"}]}),
        ],
        json!({
            "seed": 4,
            "storyboards": [{"name": "lunch", "from": "west", "share": 50, "stops": ["kiosk"], "to": "east"}],
            "timeline": [{"element": "west", "from": 5, "set": {"rate": 4}}, {"element": "sign", "from": 10}],
            "groups": [{"lasso": rectangle([1.5, 0.5, 6.5, 5.5]), "orders": [path, wait, {"do": "evacuate"}]}],
        }),
    )
}

/// An L with walls across both of its arms.
fn bent(more: &[Value]) -> Vec<Value> {
    let outline = json!([[0, 0], [14, 0], [14, 40], [60, 40], [60, 54], [0, 54]]);
    let elements = [
        json!({"kind": "floor", "outline": outline}),
        door("entrance", "south", [[5.0, 0.0], [9.0, 0.0]]),
        door("exit", "street", [[60.0, 45.0], [60.0, 49.0]]),
        tagged(" Food", area("café", [0.0, 44.0, 4.0, 52.0])),
        tagged("statue", block([36.0, 43.0, 38.0, 45.0])),
        json!({"kind": "barrier", "line": [[0, 22], [10, 22]]}),
        across("barrier", "screen", 22.0, [43.0, 54.0]),
    ];
    [&elements, more].concat()
}

fn moved(story: &Scene, place: &Scene) -> Scene {
    let scene = retarget(story, place).unwrap().scene;
    assert_eq!(check(&scene).problems, []);
    scene
}

fn fields(scene: &Scene, name: &str) -> Value {
    json!(scene.element(name).unwrap())
}

fn path(scene: &Scene) -> Vec<DVec2> {
    match &scene.groups[0].orders[0].action {
        Action::Follow { line } => line.iter().map(|&at| at.into()).collect(),
        other => panic!("{other:?}"),
    }
}

fn circle(scene: &Scene) -> DVec2 {
    match scene.groups[0].orders[1].action {
        Action::Wait { centre, .. } => centre.into(),
        ref other => panic!("{other:?}"),
    }
}

/// Its points, 5 cm apart at most.
fn along(line: &[DVec2]) -> impl Iterator<Item = DVec2> {
    line.windows(2).flat_map(|pair| {
        let count = (20.0 * pair[0].distance(pair[1])).ceil() as u32;
        (0..count).map(move |step| pair[0].lerp(pair[1], f64::from(step) / f64::from(count)))
    })
}

fn gap(points: impl IntoIterator<Item = DVec2>, [x0, y0, x1, y1]: [f64; 4]) -> f64 {
    let gap = |at: DVec2| {
        at.clamp(DVec2::new(x0, y0), DVec2::new(x1, y1))
            .distance(at)
    };
    points.into_iter().map(gap).fold(f64::MAX, f64::min)
}

#[track_caller]
fn keeps_to_the_ground(scene: &Scene) {
    let ground = Simulation::new(scene).unwrap().snapshot().ground;
    let line = path(scene);
    let astray = along(&line).find(|at| !ground.contains((*at).into(), 0));
    assert_eq!(astray, None, "{line:?}");
}

fn members(scene: &Scene) -> usize {
    Simulation::new(scene).unwrap().snapshot().groups[0]
        .members
        .len()
}

#[test]
fn people_stays_storyboards_and_timeline_go_to_the_elements_with_the_same_tags() {
    let scene = moved(&story(), &scene(bent(&[])));
    let south = fields(&scene, "south");
    assert_eq!(south["line"], json!([[5.0, 0.0], [9.0, 0.0]]));
    assert_eq!(
        json!([
            south["count"],
            south["rate"],
            south["speed"],
            south["exits"]
        ]),
        json!([31, 2.0, 1.2, {"street": 1.0}])
    );
    assert_eq!(fields(&scene, "café")["stay"], 7.0);
    assert_eq!(fields(&scene, "sign")["orders"][0]["exit"], "street");
    assert_eq!(
        json!([scene.seed, scene.storyboards, scene.timeline]),
        json!([
            4,
            [{"name": "lunch", "from": "south", "share": 50.0, "stops": ["café"], "to": "street"}],
            [{"element": "south", "from": 5.0, "set": {"rate": 4.0}}, {"element": "sign", "from": 10.0}],
        ])
    );
    assert_eq!(Trial::run(&scene, Variant(0), 400.0).summary.left, 31 + 12);
}

#[test]
fn drawings_keep_to_their_landmarks_and_go_round_the_new_walls() {
    let scene = moved(&story(), &scene(bent(&[])));
    keeps_to_the_ground(&scene);
    // In the story the path passes 2 m from the kiosk, and the circle lies 2.5 m from the statue.
    let passes = gap(along(&path(&scene)), [0.0, 44.0, 4.0, 52.0]);
    let lies = gap([circle(&scene)], [36.0, 43.0, 38.0, 45.0]);
    assert!(
        (passes - 2.0).abs() < 0.5 && (lies - 2.5).abs() < 0.5,
        "{passes} {lies}"
    );
    assert_eq!(members(&scene), 12);
    // The trigger still reaches from wall to wall.
    let sign = scene.element("sign").unwrap().kind.outline();
    assert!(
        sign.iter().any(|at| at[1] <= 40.2) && sign.iter().any(|at| at[1] >= 53.8),
        "{sign:?}"
    );
}

#[test]
fn in_a_turned_or_mirrored_copy_of_its_place_a_story_is_as_it_was() {
    for (turn, mirror) in [(0.0, 1.0), (0.7, 1.0), (2.0, -1.0), (0.0, -1.0)] {
        let carry = |at: DVec2| DVec2::from_angle(turn).rotate(at * DVec2::new(1.0, mirror)) + 3e6;
        let (story, mut place) = (story(), story());
        for point in place
            .elements
            .iter_mut()
            .flat_map(|it| it.kind.points_mut())
        {
            *point = carry((*point).into()).into();
        }
        let scene = moved(&story, &place);
        let drawn = |scene: &Scene| -> Vec<DVec2> {
            let shapes = scene.elements.iter().flat_map(|it| it.kind.points());
            let points = shapes.chain(scene.groups[0].lasso.iter().copied());
            points.map(DVec2::from).chain([circle(scene)]).collect()
        };
        assert_eq!(drawn(&story).len(), drawn(&scene).len());
        for (old, new) in drawn(&story).into_iter().zip(drawn(&scene)) {
            assert!(carry(old).distance(new) < 0.02, "{turn} {mirror}: {old}");
        }
        for old in along(&path(&story)) {
            assert!(
                along(&path(&scene)).any(|new| carry(old).distance(new) < 0.3),
                "{old}"
            );
        }
    }
}

#[test]
fn every_tag_that_is_needed_and_lacking_is_named() {
    let without = |indices: &[usize]| {
        let mut elements = bent(&[]);
        indices
            .iter()
            .for_each(|&index| elements[index]["tags"] = json!(["other"]));
        retarget(&story(), &scene(elements))
            .unwrap_err()
            .to_string()
    };
    assert_eq!(
        without(&[3]),
        r#"the place has no area tagged "food", which the story needs for its area "kiosk". Tag one."#
    );
    let all = without(&[1, 2, 3, 4]);
    for tag in ["way in", "way out", "food", "statue"] {
        assert!(all.contains(&format!("tagged {tag:?}")), "{all}");
    }
    let mut untagged = story();
    untagged.elements[1].tags.clear();
    let error = retarget(&untagged, &scene(bent(&[]))).unwrap_err();
    assert!(
        error
            .to_string()
            .contains(r#"entrance "west", which has no tags"#)
    );
}

#[test]
fn a_shared_tag_does_not_make_toilets_a_food_stall() {
    let stall = |name: &str, x: f64| {
        with(
            area(name, [x, 2.0, x + 3.0, 5.0]),
            json!({"tags": ["stall", name]}),
        )
    };
    let food = with(stall("food", 2.0), json!({"visit": 10}));
    let story = scene([floor(20.0, 10.0), food, stall("toilets", 9.0)]);
    let place = scene([floor(30.0, 10.0), stall("toilets", 2.0)]);
    assert!(
        retarget(&story, &place)
            .unwrap_err()
            .to_string()
            .contains(r#""food""#)
    );
    let place = scene([
        floor(30.0, 10.0),
        tagged("food", area("bar", [1.0, 1.0, 4.0, 4.0])),
    ]);
    let notes = retarget(&story, &place).unwrap().notes;
    assert!(notes[0].ends_with(r#"lacks its tag "stall"."#), "{notes:?}");
}

#[test]
fn people_are_shared_among_several_counterparts_and_brought_together_at_one() {
    let place = scene(bent(&[
        door("entrance", "side", [[0.0, 30.0], [0.0, 34.0]]),
        door("exit", "yard", [[48.0, 54.0], [52.0, 54.0]]),
        tagged("food", area("deli", [24.0, 50.0, 30.0, 54.0])),
    ]));
    let shared = moved(&story(), &place);
    let shares = Vec::from_iter(shared.storyboards.iter().map(|it| it.share));
    assert_eq!(shares, [25.0; 4]);
    let summary = Trial::run(&shared, Variant(0), 400.0).summary;
    assert_eq!(summary.left, 31 + 12);

    let back = moved(&shared, &story());
    let rates = back.elements.iter().filter_map(|it| match &it.kind {
        Kind::Entrance(entrance) => entrance.rate,
        _ => None,
    });
    assert_eq!(rates.sum::<f64>(), 2.0);
    assert_eq!(
        Trial::run(&back, Variant(0), 400.0).summary.exits["east"],
        31 + 12
    );
}

#[test]
fn a_tagged_door_opens_and_shuts_and_an_untagged_one_stays_behind() {
    let mut story = story();
    let more = scene_with(
        [
            with(
                across("gate", "check", 10.0, [0.0, 3.0]),
                json!({"tags": ["door"], "rate": 0}),
            ),
            across("barrier", "tape", 12.0, [0.0, 3.0]),
        ],
        json!({"timeline": [
            {"element": "check", "from": 20, "set": {"rate": 2, "line": [[11, 0], [11, 3]]}},
            {"element": "tape", "until": 9},
        ]}),
    );
    story.elements.extend(more.elements);
    story.timeline.extend(more.timeline);
    let gate = with(
        across("gate", "turnstile", 22.0, [40.0, 43.0]),
        json!({"tags": ["door"], "rate": 9}),
    );
    let retargeted = retarget(&story, &scene(bent(&[gate]))).unwrap();
    assert_eq!(fields(&retargeted.scene, "turnstile")["rate"], 0.0);
    assert_eq!(
        json!(retargeted.scene.timeline[1]),
        json!({"element": "turnstile", "from": 20.0, "set": {"rate": 2.0}})
    );
    assert!(retargeted.notes[0].contains(r#"shape of gate "check""#));
    assert!(retargeted.notes[1].contains(r#"barrier "tape""#));
}

#[test]
fn a_story_finds_its_landmarks_on_other_levels() {
    let upstairs = |element: Value| with(element, json!({"level": "gallery"}));
    let stairs = json!({"kind": "stairs", "line": [[10, 0], [10, 3]], "top": {"level": "gallery", "line": [[15, 0], [15, 3]]}});
    let place = scene_with(
        [
            floor(30.0, 20.0),
            upstairs(floor(30.0, 20.0)),
            stairs,
            door("entrance", "in", [[0.0, 10.0], [0.0, 14.0]]),
            door("exit", "out", [[30.0, 10.0], [30.0, 14.0]]),
            tagged("food", area("bar", [10.0, 16.0, 16.0, 20.0])),
            upstairs(tagged("statue", block([20.0, 9.0, 22.0, 11.0]))),
        ],
        json!({"levels": [{"name": "ground"}, {"name": "gallery", "elevation": 3}]}),
    );
    let scene = moved(&story(), &place);
    assert_eq!(scene.groups[0].orders[1].level.as_deref(), Some("gallery"));
    assert_eq!(Trial::run(&scene, Variant(0), 400.0).summary.left, 31 + 12);
}

#[test]
fn in_any_place_paths_keep_to_the_ground_and_lassos_hold_their_people() {
    for seed in 0..40 {
        let chance = &mut Chance(seed);
        let [width, height] = chance.point([20.0, 14.0, 120.0, 60.0]);
        let mut spot = |size: f64| {
            let [x, y] = chance.point([4.0, 2.0, width - 4.0 - size, height - 2.0 - size]);
            [x, y, x + size, y + size]
        };
        let mut elements = vec![
            floor(width, height),
            door("entrance", "in", [[0.0, 2.0], [0.0, 5.0]]),
            door("exit", "out", [[width, 7.0], [width, 10.0]]),
            tagged("food", area("bar", spot(5.0))),
            tagged("statue", block(spot(1.0))),
        ];
        elements.extend((0..(width * height / 120.0) as usize).map(|_| block(spot(3.0))));
        let mut story = story();
        if let (Kind::Crowd(fans), 1) = (&mut story.elements[5].kind, seed % 2) {
            let seat = |seat: u8| [2.0 + f64::from(seat % 4), 2.0 + f64::from(seat / 4)];
            (fans.outline, fans.count, fans.positions) =
                (vec![], None, (0..12).map(seat).collect());
        }
        let scene = retarget(&story, &scene(elements)).unwrap().scene;
        keeps_to_the_ground(&scene);
        assert_eq!(members(&scene), 12, "{seed}");
    }
}
