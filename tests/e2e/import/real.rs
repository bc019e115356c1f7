//! Plans that real people made, against figures measured with other tools.

use super::{Place, assert_near};
use crate::sandbox::{Sandbox, real_data};

fn open(name: &str, flags: &[&str]) -> Place {
    Place::of(Sandbox::new(), &real_data(&format!("plans/{name}")), flags)
}

/// Helsinki's figure was measured before the sea was taken out.
const DRY: [&str; 2] = ["--layer", "water=ignore"];

#[test]
#[ignore = "reads the real plans"]
fn helsinki_has_its_buildings_and_its_sea() {
    let (dry, wet) = (
        open("helsinki.osm.pbf", &DRY),
        open("helsinki.osm.pbf", &[]),
    );
    wet.measures([1013.0, 1667.0], 0.002);
    assert_near(dry.area(), 1_190_000.0, 0.02);
    assert!(!wet.is_ground([100.0, 560.0]) && dry.is_ground([100.0, 560.0]));
    assert!(wet.area() > 0.85 * dry.area());
}

#[test]
#[ignore = "reads the real plans"]
fn locarno_is_clipped_to_its_header_and_has_its_corner_of_the_lake_on_request() {
    let town = open("locarno.osm.pbf", &[]);
    town.measures([319.0, 234.0], 0.002);
    assert_near(town.area(), 56_600.0, 0.02);
    town.says("Lago Maggiore");
    let wet = open("locarno.osm.pbf", &["--layer", "guessed-water=obstacle"]);
    assert!(!wet.is_ground([100.0, -105.0]) && wet.lets_out([0.0, -50.0]));
}

#[test]
#[ignore = "reads the real plans"]
fn neukoelln_is_the_ground_round_its_buildings() {
    let without = |layers: &[&str]| {
        let flags = layers.iter().map(|layer| format!("--layer={layer}=ignore"));
        let flags: Vec<String> = flags.collect();
        open(
            "neukoelln.osm",
            &flags.iter().map(String::as_str).collect::<Vec<_>>(),
        )
    };
    let (bare, built) = (
        without(&["water", "fences", "buildings"]),
        without(&["water", "fences"]),
    );
    built.measures([284.0, 379.0], 0.02);
    assert_near(bare.area() - built.area(), 26_200.0, 0.03);
}

#[test]
#[ignore = "reads the real plans"]
fn on_each_map_nearly_all_of_two_thousand_people_get_out() {
    for name in ["helsinki.osm.pbf", "locarno.osm.pbf", "neukoelln.osm"] {
        let run = open(name, &["--people", "2000"]).run();
        assert_eq!(run["spawned"], 2000);
        assert!(run["left"].as_u64().unwrap() >= 1990, "{name}: {run}");
    }
}

#[test]
#[ignore = "reads the real plans"]
fn the_office_has_its_doors_open_and_its_atrium_empty() {
    let office = open("office-floor.dxf", &[]);
    office.measures([57.9, 27.9], 0.005);
    assert!(
        (920.0..1110.0).contains(&office.area()),
        "{}",
        office.area()
    );
    assert!(!office.is_ground([37.5, 20.0]));
    for room in [
        [14.0, 24.0],
        [14.0, 13.5],
        [22.0, 20.0],
        [55.0, 14.0],
        [67.0, 21.0],
    ] {
        assert!(office.lets_out(room), "{room:?}");
    }
}

#[test]
#[ignore = "reads the real plans"]
fn jupedsims_plans_have_their_sizes() {
    for (name, size, area, share) in [
        ("twelve-rooms.dxf", [20.0, 11.0], 204.9, 0.01),
        ("roundabout.dxf", [676.4, 672.1], 62_975.0, 0.001),
        ("roundabout.wkt", [676.4, 672.1], 62_975.0, 0.001),
        ("street-blocks.wkt", [320.4, 335.1], 38_747.0, 0.01),
    ] {
        let place = open(name, &[]);
        place.measures(size, 0.005);
        assert_near(place.area(), area, share);
    }
    let rooms = open("twelve-rooms.dxf", &[]);
    assert_eq!((rooms.all("exit").len(), rooms.all("crowd").len()), (2, 12));
    assert_eq!(rooms.run()["left"], 13);
}

#[test]
#[ignore = "reads the real plans"]
fn people_on_each_storey_of_the_house_leave_by_the_ground_floor() {
    let bare = [
        "--layer",
        "furniture=ignore",
        "--layer",
        "staircases=ignore",
    ];
    let area = open("three-storeys.sh3d", &bare).area();
    assert!((4.0 * 43.0..4.0 * 47.0).contains(&area), "{area}");
    let house = open("three-storeys.sh3d", &[]);
    house.measures([10.3, 5.3], 0.01);
    assert_eq!(house.all("stairs").len(), 2);
    assert!(
        house
            .all("exit")
            .iter()
            .all(|exit| exit["level"] == "Ground floor")
    );
    for level in ["Basement", "Ground floor", "1st floor", "Attic"] {
        assert_eq!(
            house.lets_out_from([1.5, -3.5], Some(level)),
            level != "Attic",
            "{level}"
        );
    }
    assert_eq!(
        open("three-storeys.sh3d", &["--people", "30"]).run()["left"],
        30
    );
}

#[test]
#[ignore = "reads the real plans"]
fn the_bungalow_has_its_rooms_open_and_no_icons() {
    let house = open("bungalow.svg", &["--scale", "0.07"]);
    house.measures([11.4, 17.0], 0.01);
    assert!((120.0..150.0).contains(&house.area()), "{}", house.area());
    for room in [
        [6.0, 15.0],
        [2.5, 15.0],
        [2.5, 10.5],
        [3.0, 6.0],
        [9.0, 2.5],
    ] {
        assert!(house.lets_out(room), "{room:?}");
    }
}

#[test]
#[ignore = "reads the real plans"]
fn westport_house_has_a_way_out_of_each_part() {
    let house = open("westport-house.geojson", &[]);
    house.measures([58.3, 62.9], 0.015);
    assert_near(house.area(), 2280.0, 0.05);
    for part in [[0.0, 8.0], [3.0, -15.0], [-8.0, -20.0], [0.0, 22.0]] {
        assert!(house.lets_out(part), "{part:?}");
    }
}

#[test]
#[ignore = "reads the real plans"]
fn the_old_home_and_the_picture_say_what_to_do() {
    for (name, advice) in [
        ("old-format.sh3d", "5.3 or later"),
        ("office-floor.png", "trace"),
    ] {
        let plan = real_data(&format!("plans/{name}"));
        Sandbox::new()
            .run(&["import", &plan, "-o", "scene.json"])
            .fails(1, advice);
    }
}
