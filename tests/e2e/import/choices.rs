//! The flags that open, shut and crop.

use super::cases::open;
use super::{assert_near, attempt, import, osm};

#[test]
fn a_gap_that_is_left_shut_is_offered_and_a_flag_opens_it() {
    open("says-mm-drawn-in-cm.dxf", &[])
        .says("gap wider than a door, 6.0 m. If it is an exit, add --open 30.0,");
    let opened = open("says-mm-drawn-in-cm.dxf", &["--open", "30,0"]);
    assert_eq!((opened.all("exit").len(), opened.cut_off()), (1, 0.0));
}

#[test]
fn a_flag_shuts_a_door_or_an_exit() {
    assert_near(
        open("doors-ajar.dxf", &["--shut", "16,3.4"]).cut_off(),
        64.0,
        0.03,
    );
    assert!(
        open("doors-ajar.dxf", &["--shut", "2.4,0"])
            .all("exit")
            .is_empty()
    );
    attempt("town.osm", osm::town(), &["--open", "-5,5"])
        .fails(1, "no door or exit within a metre");
}

#[test]
fn a_cropped_map_has_exits_at_its_new_edge_and_a_cropped_drawing_loses_the_rest() {
    let town = import("town.osm", osm::town(), &["--crop", "-50,-100,50,-20"]);
    town.measures([100.0, 80.0], 0.001);
    assert_eq!((town.all("exit").len(), town.cut_off()), (2, 0.0));
    assert_eq!(town.scene["map"][0]["name"], "Töölö&Co");
    assert_near(
        open("storeys-side-by-side.dxf", &["--crop", "-2,-2,25,12"]).area(),
        200.0,
        0.01,
    );
    attempt("town.osm", osm::town(), &["--crop", "500,500,600,600"]).fails(1, "off the map");
}

#[test]
fn a_corridor_that_the_crop_cuts_is_no_exit() {
    let corridor = r#"<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 30 10">
        <path d="M1 4H29V6H1Z" fill="none" stroke="black" stroke-width="0.2"/></svg>"#;
    let half = import("a.svg", corridor, &["--scale", "1", "--crop", "0,0,15,10"]);
    assert!(half.all("exit").is_empty());
    half.says("cut made by the crop");
}
