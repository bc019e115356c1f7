//! `retarget`, on the bundled story and places.

use std::collections::BTreeMap;

use serde_json::{Value, json};

use crate::sandbox::Sandbox;

fn bundled() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("fair.json", include_str!("../../examples/fair.json"));
    sandbox.write("arcade.json", include_str!("../../examples/arcade.json"));
    sandbox.write("pier.json", include_str!("../../examples/pier.json"));
    sandbox
}

/// The tag and the box of each of a scene's areas, which are upright rectangles.
fn stops(scene: &Value) -> impl Iterator<Item = (&str, [[f64; 2]; 2])> {
    let elements = scene["elements"].as_array().unwrap().iter();
    elements.filter(|it| it["kind"] == "area").map(|area| {
        let corner = |index: usize| serde_json::from_value(area["outline"][index].clone()).unwrap();
        (area["tags"][0].as_str().unwrap(), [corner(0), corner(2)])
    })
}

#[test]
fn the_bundled_story_runs_in_every_bundled_place_with_every_stop_visited() {
    let sandbox = bundled();
    for place in ["fair.json", "arcade.json", "pier.json"] {
        let mut name = place;
        if place != "fair.json" {
            name = "moved.json";
            let outcome = sandbox.run(&["retarget", "fair.json", "--onto", place, "-o", name]);
            assert_eq!(outcome.succeeds().stderr, "");
        }
        let run = [
            "run",
            name,
            "--json",
            "--trajectories",
            "walks.csv",
            "--every",
            "1",
        ];
        let summary = sandbox.run(&run).succeeds().json();
        assert_eq!(summary["remaining"], 0, "{place}: {summary}");
        // Seconds for which each person stood still, by the place where they did.
        let (mut last, mut stood) = (BTreeMap::new(), Vec::new());
        for row in sandbox.read("walks.csv").lines().skip(1) {
            let row = Vec::from_iter(row.split(',').take(4).map(|it| it.parse::<f64>().unwrap()));
            let (id, at) = (row[1] as u32, [row[2], row[3]]);
            let before: [f64; 2] = last.insert(id, at).unwrap_or([f64::MAX; 2]);
            if (at[0] - before[0]).hypot(at[1] - before[1]) < 0.8 {
                stood.push((id, at));
            }
        }
        let scene = sandbox.read_json(name);
        let visited = stops(&scene).map(|(tag, [low, high])| {
            let mut seconds: BTreeMap<u32, u32> = BTreeMap::new();
            for (id, at) in &stood {
                // Those who come to a thronged stop stay at its edge.
                let is_inside =
                    (0..2).all(|axis| (low[axis] - 0.7..=high[axis] + 0.7).contains(&at[axis]));
                *seconds.entry(*id).or_default() += u32::from(is_inside);
            }
            (tag, seconds.values().filter(|&&it| it >= 3).count())
        });
        let visited: BTreeMap<&str, usize> = visited.collect();
        println!("{place}: {visited:?}, {summary}");
        // 35% of 150 eat and drink. Half of 44 drink and then go to the toilets, as do 20% of the rest.
        for (tag, people) in [("food", 52), ("drink", 74), ("toilets", 45)] {
            assert!(visited[tag] >= people, "{place}: {visited:?}");
        }
    }
}

#[test]
fn a_lacking_tag_is_named_and_nothing_is_written() {
    let sandbox = bundled();
    let mut arcade = sandbox.read_json("arcade.json");
    arcade["elements"][8]["tags"] = json!([]);
    sandbox.write("arcade.json", arcade.to_string());
    sandbox.write("moved.json", "as it was");
    sandbox
        .run(&[
            "retarget",
            "fair.json",
            "--onto",
            "arcade.json",
            "-o",
            "moved.json",
        ])
        .fails(
            1,
            r#"fair.json onto arcade.json: the place has no area tagged "food""#,
        );
    assert_eq!(sandbox.read("moved.json"), "as it was");
}
