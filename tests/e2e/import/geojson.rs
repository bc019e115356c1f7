//! GeoJSON of a building of 20 x 10 m at 60° north, where a degree east is half a degree north.

use serde_json::{Value, json};

use super::{assert_near, attempt, import};

/// Metres from the building's centre, as longitude and latitude.
fn degrees([x, y]: [f64; 2]) -> [f64; 2] {
    [25.0 + x / 55_800.0, 60.0 + y / 111_412.3]
}

fn area(properties: Value, [x0, y0, x1, y1]: [f64; 4]) -> Value {
    let ring = [[x0, y0], [x1, y0], [x1, y1], [x0, y1], [x0, y0]].map(degrees);
    json!({"type": "Feature", "properties": properties, "geometry": {"type": "Polygon", "coordinates": [ring]}})
}

fn collection(features: &[Value]) -> String {
    json!({"type": "FeatureCollection", "features": features}).to_string()
}

/// Two halves with a wall between them, and a door to the outside in the western one.
fn building() -> Vec<Value> {
    let parts = [
        ("building_outline", [-10.0, -5.0, 10.0, 5.0]),
        ("wall", [-10.0, -5.0, 10.0, -4.8]),
        ("wall", [-10.0, 4.8, 10.0, 5.0]),
        ("wall", [-10.0, -5.0, -9.8, 5.0]),
        ("window", [9.8, -5.0, 10.0, 5.0]),
        ("wall", [-0.1, -5.0, 0.1, 5.0]),
        ("door", [-6.0, 4.8, -5.0, 5.0]),
        ("stairs", [-9.0, -4.0, -5.0, 0.0]),
    ];
    parts
        .map(|(kind, bounds)| area(json!({"type": kind}), bounds))
        .into()
}

#[test]
fn walls_and_windows_block_and_other_polygons_do_not() {
    let place = import("plan.geojson", collection(&building()), &[]);
    place.measures([20.0, 10.0], 0.001);
    assert_eq!(place.scene["origin"], json!({"lat": 60, "lon": 25}));
    assert_near(place.area(), 19.4 * 9.6 + 0.2, 0.002);
    assert_eq!(place.all("exit").len(), 1);
    assert!(place.lets_out([-7.0, -2.0]) && !place.lets_out([5.0, 0.0]));
}

#[test]
fn a_door_that_is_a_point_opens_its_wall_and_the_name_may_end_in_json() {
    let mut features = building();
    let point = json!({"type": "Point", "coordinates": degrees([0.0, 2.0])});
    features.push(json!({"type": "Feature", "properties": {"door": "hinged"}, "geometry": point}));
    assert!(import("plan.json", collection(&features), &[]).lets_out([5.0, 0.0]));
}

#[test]
fn numbered_levels_become_levels() {
    let room = |level| {
        area(
            json!({"indoor": "room", "level": level}),
            [-10.0, -5.0, 10.0, 5.0],
        )
    };
    let place = import("plan.geojson", collection(&[room("1"), room("0")]), &[]);
    assert_eq!(
        place.scene["levels"][1],
        json!({"name": "1", "elevation": 3})
    );
    assert_near(place.area(), 400.0, 0.005);
}

#[test]
fn coordinates_of_a_national_grid_are_metres() {
    let ring =
        [[0, 0], [30, 0], [30, 20], [0, 20], [0, 0]].map(|[x, y]| [x + 395_000, y + 5_268_000]);
    let place = import(
        "plan.geojson",
        json!({"type": "Polygon", "coordinates": [ring]}).to_string(),
        &[],
    );
    assert_near(place.area(), 600.0, 0.001);
    place.says("taken for metres");
}

#[test]
fn a_file_that_is_cut_short_is_refused() {
    attempt("plan.geojson", &collection(&building())[..400], &[]).fails(1, "cut short");
}

#[test]
fn a_door_on_the_edge_of_a_floor_with_no_walls_is_its_exit() {
    let mut features = building();
    features.retain(|it| !["wall", "window"].contains(&it["properties"]["type"].as_str().unwrap()));
    assert!(import("plan.geojson", collection(&features), &[]).lets_out([5.0, 0.0]));
}

#[test]
fn with_nothing_else_plain_lines_are_walls() {
    let wall = [
        [1., 5.],
        [10., 5.],
        [10., -5.],
        [-10., -5.],
        [-10., 5.],
        [0., 5.],
    ]
    .map(degrees);
    let place = import(
        "plan.geojson",
        json!({"type": "LineString", "coordinates": wall}).to_string(),
        &[],
    );
    assert_near(place.area(), 200.0, 0.01);
    assert!(place.lets_out([-8.0, -3.0]));
}
