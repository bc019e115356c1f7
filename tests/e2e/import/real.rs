//! Plans that real people made, against figures measured with other tools.

use super::{Place, assert_near};
use crate::sandbox::{Sandbox, real_data};

fn open(name: &str, flags: &[&str]) -> Place {
    Place::of(Sandbox::new(), &real_data(&format!("plans/{name}")), flags)
}

/// Helsinki's figure was measured before its water and its railway were taken out.
const DRY: [&str; 3] = [
    "--layer=water=ignore",
    "--layer=guessed-water=ignore",
    "--layer=railways=ignore",
];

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
    assert!(wet.area() > 0.8 * dry.area());
}

#[test]
#[ignore = "reads the real plans"]
fn locarno_is_clipped_to_its_header_and_nobody_stands_on_its_lake() {
    let town = open("locarno.osm.pbf", &[]);
    town.measures([319.0, 234.0], 0.002);
    town.says("Lago Maggiore");
    assert!(!town.is_ground([100.0, -105.0]) && town.lets_out([0.0, -50.0]));
    assert_near(open("locarno.osm.pbf", &DRY[1..]).area(), 56_600.0, 0.02);
}

#[test]
#[ignore = "reads the real plans"]
fn darmstadts_platforms_lead_out_through_the_concourse_and_not_over_the_tracks() {
    let station = open("darmstadt-station.osm", &[]);
    station.measures([180.0, 240.0], 0.005);
    for x in [-33.0, -13.0, 5.0, 24.0, 43.0] {
        assert!(
            station.lets_out([x, -30.0]) && !station.is_ground([x - 9.5, -30.0]),
            "{x}"
        );
    }
    let ends = station.all("exit").into_iter().map(|it| &it["line"][0]);
    assert!(
        ends.into_iter()
            .all(|at| at[0].as_f64().unwrap().abs() > 65.0)
    );
}

#[test]
#[ignore = "reads the real plans"]
fn the_gare_de_l_est_has_its_levels_its_entrances_and_walls_round_its_rooms() {
    let station = open("gare-de-l-est.geojson", &[]);
    assert_eq!(
        (&station.check["levels"], station.all("exit").len()),
        (&2.into(), 16)
    );
    let unwalled = open(
        "gare-de-l-est.geojson",
        &["--layer", "walls of rooms=ignore"],
    );
    assert!(station.cut_off() > unwalled.cut_off() + 1000.0);
}

#[test]
#[ignore = "reads the real plans"]
fn the_workshop_has_its_three_outer_doors_and_the_garage_its_seven() {
    let workshop = open("workshop.pdf", &["--scale", "1:48"]);
    workshop.measures([35.0, 32.0], 0.02);
    assert_eq!(workshop.all("exit").len(), 3);
    assert!(workshop.cut_off() < 0.05 * workshop.area());
    let garage = open("garage.dwg", &[]);
    assert_near(garage.area(), 1398.0, 0.05);
    assert_eq!((garage.all("exit").len(), garage.cut_off()), (7, 0.0));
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
fn the_office_has_no_false_exit_its_doors_open_and_its_atrium_empty() {
    let mut office = open("office-floor.dxf", &[]);
    office.measures([57.9, 27.9], 0.005);
    assert!(
        (920.0..1110.0).contains(&office.area()),
        "{}",
        office.area()
    );
    assert!(!office.is_ground([37.5, 20.0]) && office.all("exit").is_empty());
    // It is an upper floor, which is left by its stairs.
    let stairs = serde_json::json!({"kind": "exit", "line": [[39.5, 31.5], [41, 31.5]]});
    office.scene["elements"]
        .as_array_mut()
        .unwrap()
        .push(stairs);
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
