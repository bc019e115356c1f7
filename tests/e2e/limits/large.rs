//! The limits that only a large file can pass.

use crowdsketch_navcore::scene::{Scene, Underlay};
use serde_json::json;

use super::{assert_plan_refused, assert_refused, hall};

/// So many of one item, with commas between.
fn many(item: &str, count: usize) -> String {
    format!("{item},").repeat(count - 1) + item
}

fn scene(elements: &str) -> String {
    format!(r#"{{"version": 1, "elements": [{elements}]}}"#)
}

#[test]
#[ignore = "slow"]
fn scenes() {
    let exit = r#"{"kind": "exit", "line": [[0, 0], [0, 1]]}"#;
    let parts = ["elements, line 1", "limit of 500000"];
    assert_refused("check FILE", "a.json", scene(&many(exit, 500_001)), &parts);

    let people = many("[0,0]", 5_000_001);
    let crowd = scene(&format!(r#"{{"kind": "crowd", "positions": [{people}]}}"#));
    let parts = ["positions", "limit of 5000000 points"];
    assert_refused("check FILE", "a.json", crowd, &parts);

    let mut picture = b"\x89PNG".to_vec();
    picture.resize((150 << 20) + 1, 0);
    let mut traced = Scene::default();
    (traced.pictures).push(Underlay::new(picture.into(), [0.0, 0.0, 1.0, 1.0]));
    let parts = ["`pictures`", "limit of 150 MB"];
    assert_refused("check FILE", "a.json", traced.to_json(), &parts);
}

#[test]
#[ignore = "slow"]
fn counts() {
    let counter = json!([{"kind": "counter", "name": "it", "line": [[0, 0], [0, 9]]}]);
    let count = json!({"counter": "it", "from": 0, "until": 1, "count": 1});
    let scene = hall(counter, json!({"counts": vec![count; 100_001]}));
    let parts = ["`counts`", "limit of 100000"];
    assert_refused("check FILE", "a.json", scene, &parts);

    let command = "fit concourse.json --counts FILE -o out.json";
    let table = "counter,from,until,count\n".to_owned() + &"east door,0,1,1\n".repeat(100_001);
    assert_refused(command, "a.csv", table, &["line 100002", "limit of 100000"]);
}

#[test]
#[ignore = "slow"]
fn dxf() {
    let dxf = |entities: String| format!("0\nSECTION\n2\nENTITIES\n{entities}0\nENDSEC\n0\nEOF\n");
    let lines = dxf("0\nLINE\n".repeat(1_000_001));
    assert_plan_refused("a.dxf", lines, &["limit of 1000000 entities"]);
    let long = dxf("0\nLINE\n".to_owned() + &"8\n0\n".repeat(25_000_000));
    assert_plan_refused("a.dxf", long, &["line 50000001", "50000000 lines"]);
}

#[test]
#[ignore = "slow"]
fn svg() {
    let svg = |body: String| format!("<svg xmlns='http://www.w3.org/2000/svg'>{body}</svg>");
    let parts = ["<g> on line 1", "limit of 1000000 elements"];
    assert_plan_refused("a.svg", svg("<g/>".repeat(1_000_000)), &parts);
    let steps = "h1v1".repeat(2_500_001);
    let stair = svg(format!("<path id='it' stroke='black' d='M0 0{steps}'/>"));
    assert_plan_refused("a.svg", stair, &["\"it\"", "limit of 5000000 points"]);
}

#[test]
#[ignore = "slow"]
fn other_plans() {
    let parts = ["limit of 5000000 points"];
    let line = format!("LINESTRING ({})", many("0 0", 5_000_002));
    assert_plan_refused("a.wkt", line, &parts);
    let points = many("[0,0]", 5_000_001);
    let line = format!(r#"{{"type": "LineString", "coordinates": [{points}]}}"#);
    assert_plan_refused("a.geojson", line, &parts);

    let mut map = include_bytes!("../../fixtures/plans/town.osm.pbf").to_vec();
    map.resize((200 << 20) + 1, 0);
    assert_plan_refused("a.osm.pbf", map, &["limit of 200 MB"]);
}
