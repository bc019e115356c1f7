//! Files that ask for endless work or memory. Each is refused with its name, the limit and the element.

mod large;

use std::fs::File;
use std::io::{Cursor, Write};

use crowdsketch_navcore::scene::Scene;
use serde_json::{Value, json};

use crate::ordinary::{VIEW, fixture};
use crate::sandbox::Sandbox;

/// `command` has `FILE` for the file's name. The message must hold each of `parts`.
#[track_caller]
fn assert_refused(command: &str, name: &str, file: impl AsRef<[u8]>, parts: &[&str]) {
    let sandbox = Sandbox::new();
    sandbox.write(name, file);
    sandbox.write("hall.json", hall(json!([]), json!({})));
    sandbox.write("concourse.json", fixture("examples/concourse.json"));
    let words = command
        .split(' ')
        .map(|word| if word == "FILE" { name } else { word });
    let outcome = sandbox.run(&Vec::from_iter(words)).fails(1, name);
    parts
        .iter()
        .fold(outcome, |outcome, part| outcome.fails(1, part));
}

#[track_caller]
fn assert_plan_refused(name: &str, file: impl AsRef<[u8]>, parts: &[&str]) {
    assert_refused("import FILE -o out.json", name, file, parts);
}

fn hall(elements: Value, mut scene: Value) -> String {
    let mut all = vec![
        json!({"kind": "floor", "outline": [[0, 0], [40, 0], [40, 20], [0, 20]]}),
        json!({"kind": "exit", "name": "east", "line": [[40, 0], [40, 20]]}),
    ];
    all.extend(elements.as_array().unwrap().iter().cloned());
    (scene["version"], scene["elements"]) = (1.into(), all.into());
    scene.to_string()
}

/// 4,000 points round a circle, each line of which crosses most of the others.
fn scribble() -> Vec<[f64; 2]> {
    let angles = (0..4000).map(|turn| f64::from(turn) * 3.0);
    angles
        .map(|it| [10.0 + 9.0 * it.cos(), 10.0 + 9.0 * it.sin()])
        .collect()
}

fn nested(open: &str, close: &str) -> String {
    open.repeat(100_000) + &close.repeat(100_000)
}

#[test]
fn a_file_that_is_too_large_is_not_read() {
    let sandbox = Sandbox::new();
    File::create(sandbox.path("big"))
        .unwrap()
        .set_len(513 << 20)
        .unwrap();
    for command in [
        &["check", "big"][..],
        &["recognize", "big"],
        &["import", "big", "--layers"],
    ] {
        sandbox
            .run(command)
            .fails(1, "big: the file is past the limit of 512 MB");
    }
}

#[test]
fn scenes_past_a_limit() {
    let square = json!([[0, 0], [9, 0], [9, 9], [0, 9]]);
    let crowd =
        |name| json!({"kind": "crowd", "name": name, "outline": square, "count": 6_000_000});
    let fence = |line| json!([{"kind": "barrier", "name": "fence", "line": line}]);
    let entries = vec![json!({"element": "east", "from": 1}); 20_001];
    let far = json!([{"kind": "floor", "name": "moon", "outline": [[1e6, 0], [1e6, 1], [1e6, 2]]}]);
    for (scene, parts) in [
        (
            hall(json!([crowd("a"), crowd("b")]), json!({})),
            ["crowd \"b\"", "limit of 10000000"],
        ),
        (
            hall(fence(json!([[0, 0], [1e300, 0]])), json!({})),
            ["\"fence\"", "limit of 1e8"],
        ),
        (
            hall(fence(json!(scribble())), json!({})),
            ["\"fence\"", "limit of 500000"],
        ),
        (hall(far, json!({})), ["floor \"moon\"", "30000 m"]),
        (
            hall(json!([]), json!({"timeline": entries})),
            ["`timeline`", "limit of 20000"],
        ),
        (
            format!("{{\"elements\": {}}}", nested("[", "]")),
            ["elements[0]", "limit of 64"],
        ),
    ] {
        assert_refused("check FILE", "big.json", scene, &parts);
    }
}

#[test]
fn a_scenes_lists_may_be_as_long_as_their_limits_and_no_longer() {
    let square = json!([[0, 0], [9, 0], [9, 9], [0, 9]]);
    let crowd = json!([{"kind": "crowd", "name": "it", "positions": [[1, 1]]}]);
    for (field, most, entry) in [
        ("storyboards", 20_000, json!({"from": "it", "share": 0})),
        ("groups", 20_000, json!({"lasso": square, "orders": []})),
        ("walks", 1000, json!({"until": 1, "start": [1, 1]})),
        ("levels", 1000, json!({"name": "#", "elevation": 0})),
        (
            "variants",
            100,
            json!({"name": "#", "scene": {"elements": []}}),
        ),
    ] {
        let scene = |count: usize| {
            let numbered = (0..count).map(|it| entry.to_string().replace('#', &it.to_string()));
            let list = format!("[{}]", Vec::from_iter(numbered).join(","));
            hall(crowd.clone(), json!({field: "LIST"})).replace("\"LIST\"", &list)
        };
        Scene::from_bytes(scene(most).as_bytes()).expect(field);
        assert_refused(
            "check FILE",
            "a.json",
            scene(most + 1),
            &[field, &most.to_string()],
        );
    }
}

#[test]
fn a_crowds_settings_past_a_limit() {
    let square = json!([[0, 0], [9, 0], [9, 9], [0, 9]]);
    for (field, value, limit) in [
        ("example", json!(vec![[1, 1]; 1001]), "limit is 1000"),
        ("speed", json!(10.1), "0 to 10."),
        ("delay", json!(1.1e8), "0 to 100000000."),
    ] {
        let mut crowd =
            json!({"kind": "crowd", "name": "it", "outline": square, "example": [[1, 1], [2, 1]]});
        crowd[field] = value;
        let scene = hall(json!([crowd]), json!({}));
        assert_refused("check FILE", "a.json", scene, &["\"it\"", field, limit]);
    }
}

#[test]
fn a_run_that_would_outlast_the_limit_needs_an_end_within_it() {
    let door = |count: Value, rate| json!([{"kind": "entrance", "name": "it", "line": [[0, 0], [0, 9]], "count": count, "rate": rate}]);
    let lasso = json!([[0, 0], [9, 0], [9, 9]]);
    let wait = json!({"do": "wait", "centre": [5, 5], "radius": 2, "seconds": 1e8});
    for scene in [
        hall(door(5.into(), 1e-9), json!({})),
        hall(door(1_000_000_000.into(), 2.0), json!({})),
        hall(
            door(5.into(), 1.0),
            json!({"timeline": [{"element": "it", "until": 1e8}]}),
        ),
        hall(
            json!([{"kind": "crowd", "name": "it", "positions": [[1, 1]], "delay": 1e7}]),
            json!({}),
        ),
        hall(
            json!([]),
            json!({"groups": [{"name": "it", "lasso": lasso, "orders": [wait]}]}),
        ),
    ] {
        for command in [
            "run FILE",
            "run FILE --until 1e12",
            "batch FILE --runs 2 -o runs",
        ] {
            assert_refused(
                command,
                "long.json",
                &scene,
                &["\"it\"", "limit of 1000000 s"],
            );
        }
        let sandbox = Sandbox::new();
        sandbox.write("long.json", scene);
        sandbox
            .run(&["run", "long.json", "--until", "1"])
            .succeeds();
    }
    let endless = hall(door(Value::Null, 1.0), json!({}));
    assert_refused(
        "run FILE --until 1e12",
        "a.json",
        endless,
        &["never stops", "limit"],
    );
}

#[test]
fn flags_past_a_limit() {
    let sandbox = Sandbox::new();
    sandbox.write("hall.json", hall(json!([]), json!({})));
    let run = |command: &str| sandbox.run(&Vec::from_iter(command.split(' ')));
    run("run hall.json --until 1e12").succeeds();
    run("run hall.json --trajectories a.csv --every 1e-9").fails(2, "limit is 0.001 s");
    run("batch hall.json --runs 1000000000 -o runs").fails(2, "100000");
}

#[test]
fn more_templates_than_the_limit_are_not_learnt() {
    let line = json!({"label": "tick", "strokes": [[[0, 5], [5, 10], [15, 0]]]});
    let (command, file) = (
        "recognize FILE --templates FILE",
        format!("{line}\n").repeat(10_001),
    );
    assert_refused(
        command,
        "many.jsonl",
        file,
        &["10001 examples", "limit of 10000"],
    );
}

#[test]
fn logs_past_a_limit() {
    let after_view = |line: &str| format!("{VIEW}{line}\n");
    let huge = r#"{"view": {"centre": [0, 0], "metres_per_pixel": 1, "size": [16000, 16000], "scale": 8}}"#;
    let pen = |phase, x| {
        format!("{{\"t\": 1, \"device\": \"pen\", \"phase\": \"{phase}\", \"x\": {x}, \"y\": 9}}\n")
    };
    let zigzag = pen("down", 0) + &(pen("move", 99_000) + &pen("move", -99_000)).repeat(50);
    let finger =
        |id| json!({"t": 1, "device": "finger", "id": id, "phase": "down", "x": 9, "y": 9});
    let fingers = Vec::from_iter((0..1001).map(|id| finger(id).to_string())).join("\n");
    for (log, parts) in [
        (after_view(&fingers), ["line 1002", "limit of 1000"]),
        (after_view(huge), ["line 2", "limit of 70000000"]),
        (after_view(&nested("[", "]")), ["line 2", "limit of 64"]),
        (after_view(r#"{"t": 1, "seek": 1e9}"#), ["line 2", "86400"]),
        (after_view(&zigzag), ["line 8", "limit of 1000000 pixels"]),
        (
            after_view(r#"{"t": 1e9, "command": "play"}"#),
            ["animation", "limit of 300 s"],
        ),
    ] {
        assert_refused(
            "replay hall.json FILE --animation a.png",
            "log.jsonl",
            log,
            &parts,
        );
    }
}

#[test]
fn svg_that_nests_or_multiplies() {
    let svg = |body: &str| {
        format!("<svg xmlns='http://www.w3.org/2000/svg' viewBox='0 0 20 20'>{body}</svg>")
    };
    let doubling = (1..60).map(|n| {
        format!(
            "<g id='g{n}'><use href='#g{0}'/><use href='#g{0}'/></g>",
            n - 1
        )
    });
    let doubling = format!(
        "<rect id='g0' width='1' height='1'/>{}",
        String::from_iter(doubling)
    );
    let entity = format!("<!DOCTYPE svg [<!ENTITY a '{}'>]>", "a".repeat(50_000));
    let points = String::from_iter(scribble().iter().map(|[x, y]| format!("{x},{y} ")));
    let attributes = String::from_iter((0..1001).map(|n| format!(" a{n}=''")));
    for (file, parts) in [
        (
            svg(&format!("<g{attributes}/>")),
            ["<g> on line 1", "limit of 1000 attributes"],
        ),
        (
            svg(&nested("<g>", "</g>")),
            ["<g> on line 1", "limit of 256"],
        ),
        (svg(&doubling), ["<g id=\"g", "limit of 64 MB"]),
        (
            svg("<g id='a'><use href='#a'/></g>"),
            ["copy of itself", "limit of 512"],
        ),
        (
            entity + &svg(&"&a;".repeat(50_000)),
            ["entity \"a\"", "limit of 64 MB"],
        ),
        (
            svg(&format!("<polygon points='{points}'/>")),
            ["the shape at", "limit of 500000"],
        ),
    ] {
        assert_plan_refused("plan.svg", file, &parts);
    }
}

#[test]
fn dxf_blocks_that_nest_or_multiply() {
    let dxf = |blocks: &str, entity: &str| {
        let pairs = format!(
            "0 SECTION 2 BLOCKS 0 BLOCK 2 b0 0 LINE 11 1 0 ENDBLK {blocks}0 ENDSEC 0 SECTION 2 ENTITIES {entity} 0 ENDSEC 0 EOF "
        );
        pairs.replace(' ', "\n")
    };
    let chain = |depth, copies| {
        let block = |n: u32| {
            format!(
                "0 BLOCK 2 b{n} {}0 ENDBLK ",
                format!("0 INSERT 2 b{} ", n - 1).repeat(copies)
            )
        };
        dxf(
            &String::from_iter((1..=depth).map(block)),
            &format!("0 INSERT 2 b{depth}"),
        )
    };
    for (file, parts) in [
        (chain(40, 1), ["block \"b8\"", "limit of 32"]),
        (chain(30, 10), ["block \"b", "limit of 10 million"]),
        (
            dxf("", "0 INSERT 2 b0 70 32000 71 32000"),
            ["block \"b0\"", "limit of 10 million"],
        ),
        (
            dxf("0 BLOCK 2 me 0 INSERT 2 me 0 ENDBLK ", "0 INSERT 2 me"),
            ["block \"me\"", "holds itself"],
        ),
    ] {
        assert_plan_refused("plan.dxf", file, &parts);
    }
}

#[test]
fn maps_that_sprawl_or_repeat_a_way() {
    let map = |degrees: f64, nodes: usize, members: usize| {
        format!(
            "<osm><node id='1' lat='0' lon='0'/><node id='2' lat='0.001' lon='{degrees}'/>\
             <way id='7'>{}<tag k='highway' v='path'/></way>\
             <relation id='1'>{}<tag k='type' v='multipolygon'/></relation></osm>",
            "<nd ref='1'/><nd ref='2'/>".repeat(nodes / 2),
            "<member type='way' ref='7' role='outer'/>".repeat(members)
        )
    };
    assert_plan_refused("a.osm", map(0.2, 2, 0), &["22 km across", "limit is 20 km"]);
    let parts = ["way 7", "limit of 5000000 points"];
    assert_plan_refused("a.osm", map(0.001, 1000, 5001), &parts);
}

#[test]
fn other_plans_that_nest_tangle_or_unpack() {
    let points = Vec::from_iter(scribble().iter().map(|[x, y]| format!("{x} {y}"))).join(",");
    assert_plan_refused(
        "a.wkt",
        format!("POLYGON (({points}))"),
        &["the shape at", "limit of 500000"],
    );
    assert_plan_refused(
        "a.wkt",
        nested("GEOMETRYCOLLECTION (", ")"),
        &["geometry 1", "limit of 64"],
    );
    let wall = json!({"type": "Feature", "properties": {"type": "wall"}, "geometry": {"type": "LineString", "coordinates": scribble()}});
    assert_plan_refused(
        "a.geojson",
        wall.to_string(),
        &["layer \"wall\"", "limit of 500000"],
    );
    let deep = format!("{{\"coordinates\": {}}}", nested("[", "]"));
    assert_plan_refused("a.geojson", deep, &["coordinates[0]", "limit of 64"]);

    let mut zip = zip::ZipWriter::new(Cursor::new(Vec::new()));
    zip.start_file("Home.xml", zip::write::SimpleFileOptions::default())
        .unwrap();
    zip.write_all(&vec![b' '; 65 << 20]).unwrap();
    assert_plan_refused(
        "a.sh3d",
        zip.finish().unwrap().into_inner(),
        &["Home.xml", "limit of 64 MB"],
    );
}

#[test]
#[ignore = "slow"]
fn a_million_people_are_within_the_limits() {
    let field = json!([[0, 0], [1000, 0], [1000, 1000], [0, 1000]]);
    let scene = hall(
        json!([{"kind": "floor", "outline": field}, {"kind": "crowd", "outline": field, "count": 1_000_000}]),
        json!({}),
    );
    let sandbox = Sandbox::new();
    sandbox.write("field.json", scene);
    let run = sandbox
        .run(&["run", "field.json", "--until", "0", "--json"])
        .succeeds();
    assert_eq!(run.json()["spawned"], 1_000_000);
}
