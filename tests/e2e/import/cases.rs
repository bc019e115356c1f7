//! The small plans in `tests/fixtures/cases/plans`. Each stands for a kind of wrong import.

use super::{Place, assert_near};
use crate::sandbox::Sandbox;

pub(super) fn open(name: &str, flags: &[&str]) -> Place {
    let path = format!(
        "{}/tests/fixtures/cases/plans/{name}",
        env!("CARGO_MANIFEST_DIR")
    );
    Place::of(Sandbox::new(), &path, flags)
}

#[test]
fn each_has_its_area_its_exits_and_no_more_cut_off_than_is_meant() {
    // The areas follow from the shapes that are drawn. None is stated where a width is our guess.
    for (name, area, exits, cut_off) in [
        ("motorway-exit.osm", None, 2, 0.0),
        ("railway.osm", None, 2, 0.0),
        ("viaduct.osm", Some(10_000.0), 2, 1600.0),
        ("locked-gate.osm", Some(10_000.0), 2, 1600.0),
        ("fence-area.osm", Some(10_000.0), 2, 1600.0),
        ("metro-corridor.osm", Some(8400.0), 2, 0.0),
        ("layer-minus-one-building.osm", Some(8400.0), 2, 0.0),
        ("underpass.osm", Some(40_000.0), 2, 0.0),
        ("station-hall.osm", Some(34_000.0), 2, 0.0),
        ("passage-stops-short.osm", Some(34_000.0), 2, 0.0),
        ("stadium-outline.osm", Some(30_000.0), 2, 0.0),
        ("square-at-edge.osm", Some(8260.0), 1, 0.0),
        ("town-with-lawn.geojson", Some(3300.0), 0, 3300.0),
        ("pond.geojson", Some(2100.0), 0, 2100.0),
        ("kerb.geojson", Some(2500.0), 0, 2500.0),
        ("rooms-have-walls.geojson", Some(200.0), 1, 0.0),
        ("entrance-points.geojson", Some(300.0), 2, 0.0),
        ("level-range.geojson", Some(750.0), 1, 500.0),
        ("no-level-polygon.geojson", Some(400.0), 0, 400.0),
        ("one-stray-feature.geojson", Some(600.0), 0, 600.0),
        ("empty-point.geojson", Some(2500.0), 0, 2500.0),
        ("ewkt-3d.wkt", Some(100.0), 0, 100.0),
        ("facade-on-floor-layer.dxf", Some(320.0), 1, 0.0),
        ("slot-between-wings.dxf", Some(1224.0), 0, 1224.0),
        ("doors-ajar.dxf", Some(192.0), 1, 0.0),
        ("storeys-side-by-side.dxf", Some(600.0), 1, 400.0),
        ("one-partition-named-wall.dxf", Some(200.0), 1, 0.0),
        ("clipped-block.dxf", Some(200.0), 1, 0.0),
        ("void.sh3d", Some(100.0), 0, 100.0),
    ] {
        let place = open(name, &[]);
        let is_near = |ours: f64, right: f64| (ours - right).abs() <= 0.015 * right;
        assert!(
            area.is_none_or(|it| is_near(place.area(), it)),
            "{name}: {}",
            place.area()
        );
        assert!(
            is_near(place.cut_off(), cut_off),
            "{name}: {}",
            place.cut_off()
        );
        assert_eq!(place.all("exit").len(), exits, "{name}");
    }
}

#[test]
fn each_has_its_size() {
    for (name, size, share) in [
        ("no-bounds-one-kiosk.osm", [500.0, 260.0], 0.02),
        ("feet.geojson", [30.48, 30.48], 0.005),
        ("mercator.wkt", [49.8, 49.8], 0.005),
        ("says-mm-drawn-in-cm.dxf", [60.0, 40.0], 0.005),
        ("hairline-flat.svg", [8.0, 4.0], 0.02),
        // Its doors are 0.1 units wide.
        ("tiny-doors-slow.dxf", [9.0 * 1.877, 9.0 * 1.73], 0.02),
    ] {
        open(name, &[]).measures(size, share);
    }
    open("says-mm-drawn-in-cm.dxf", &[]).says("its doors 0.09 m wide");
    open("non-scaling.svg", &["--scale", "1"]).measures([18.04, 8.04], 0.001);
    open("one-stray-feature.geojson", &[]).says("longitude 28.000");
}

#[test]
fn tracks_and_motorways_are_crossed_only_by_a_bridge() {
    let railway = open("railway.osm", &[]);
    assert!((-9..9).all(|x| railway.is_ground([10.0 * f64::from(x), 2.0]) == (x == 6)));
    let motorway = open("motorway-exit.osm", &[]);
    assert!((-9..9).all(|y| !motorway.is_ground([0.0, 10.0 * f64::from(y)])));
}

#[test]
fn the_corners_of_a_slanted_extract_are_no_ground() {
    let town = open("slanted-extract.osm", &[]);
    assert!(!town.is_ground([-60.0, 60.0]) && !town.is_ground([60.0, -60.0]));
    assert!(town.lets_out([0.0, 0.0]));
}

#[test]
fn walls_stand_where_they_are_drawn_and_nowhere_else() {
    assert!(!open("rooms-have-walls.geojson", &[]).is_ground([0.0, 2.0]));
    assert!(!open("insert-on-off-layer.dxf", &[]).is_ground([10.0, 5.0]));
    assert!(open("kerb.geojson", &[]).all("obstacle").is_empty());
    assert!(
        !open("name-mplus.dxf", &["--layer", "墙体=wall"])
            .notes
            .contains("No layer")
    );
    let marked = open("you-are-here.svg", &["--scale", "0.04"]);
    assert!(marked.is_ground([10.0, 8.8]) && marked.is_ground([10.0, 4.0]));
}

#[test]
fn a_range_of_levels_is_each_of_them_in_order() {
    let levels = &open("level-range.geojson", &[]).scene["levels"];
    assert_eq!(
        [0, 1, 2].map(|index| &levels[index]["name"]),
        ["0", "1", "2"]
    );
}

#[test]
fn storeys_side_by_side_are_offered_as_levels() {
    open("storeys-side-by-side.dxf", &[]).says("--storeys");
    let stacked = open("storeys-side-by-side.dxf", &["--storeys"]);
    stacked.measures([20.4, 10.4], 0.01);
    assert_eq!(stacked.check["levels"], 3);
    assert_near(stacked.area(), 600.0, 0.01);
}
