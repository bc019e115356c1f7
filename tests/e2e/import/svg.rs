//! SVG drawings of a house of 10 x 6 m, at ten units a metre, on a page 20 x 10 m.

use super::{Place, assert_near, attempt, import};

/// The outer wall, with a door 1 m wide at the top of the page.
const OUTER: &str =
    r#"<path d="M30 10H10V70H110V10H40" fill="none" stroke="black" stroke-width="2"/>"#;

fn page(body: &str) -> String {
    format!(
        r#"<svg xmlns="http://www.w3.org/2000/svg" xmlns:inkscape="http://www.inkscape.org/namespaces/inkscape"
           width="297mm" height="148.5mm" viewBox="0 0 200 100">{body}</svg>"#
    )
}

fn open(body: &str) -> Place {
    import("plan.svg", page(body), &["--scale", "0.1"])
}

#[test]
fn the_scale_is_per_view_box_unit_and_the_top_of_the_page_is_north() {
    let place = open(OUTER);
    place.measures([10.2, 6.2], 0.005);
    assert_near(place.area(), 9.8 * 5.8 + 0.2, 0.005);
    assert_near(
        place.all("exit")[0]["line"][0][1].as_f64().unwrap(),
        9.1,
        0.01,
    );
    import("plan.svg", page(OUTER), &[]).says("Set the scale");
}

#[test]
fn a_thin_door_swing_leaves_its_room_open() {
    let place = open(&format!(
        r##"{OUTER}<path d="M69 10h2v30h-2z M69 49h2v21h-2z" fill="#222"/>
           <path d="M70 40h9a9 9 0 0 1 -9 9z M30 10v10a10 10 0 0 0 10 -10" fill="none" stroke="black" stroke-width="0.3"/>"##
    ));
    assert!(!place.is_ground([7.0, 7.5]) && place.lets_out([10.0, 4.0]));
}

#[test]
fn what_is_pale_see_through_hidden_or_text_is_no_wall() {
    let place = open(&format!(
        r##"<rect x="10" y="10" width="100" height="60" fill="#ddd"/>{OUTER}
           <rect x="20" y="20" width="20" height="20" fill="black" opacity="0.2"/>
           <g style="display:none"><rect x="50" y="20" width="20" height="20"/></g>
           <rect x="80" y="20" width="20" height="20" visibility="hidden"/>
           <g inkscape:label="Dimensions"><path d="M10 50H110" stroke="black" stroke-width="2"/></g>
           <text x="20" y="60" font-size="12">Hall</text>"##
    ));
    assert_near(place.area(), open(OUTER).area(), 0.001);
}

#[test]
fn buttons_icons_and_a_frame_beside_the_house_are_not_part_of_it() {
    let place = open(&format!(
        r##"<rect x="1" y="1" width="198" height="98" fill="none" stroke="black" stroke-width="1"/>{OUTER}
           <rect x="130" y="10" width="60" height="30" fill="#ccc"/><circle cx="130" cy="60" r="8"/>"##
    ));
    place.measures([10.2, 6.2], 0.005);
    place.says("1 small shape beside the building");
}

#[test]
fn white_rooms_and_doors_painted_over_a_dark_slab_are_open() {
    let place = open(
        r#"<g transform="translate(10 10) scale(2)"><rect width="50" height="30"/>
           <rect x="1" y="1" width="48" height="28" fill="white"/>
           <rect x="10" y="0" width="5" height="1" fill="white"/></g>"#,
    );
    assert_near(place.area(), 9.6 * 5.6 + 0.2, 0.005);
    assert!(place.lets_out([10.0, 4.0]));
}

#[test]
fn a_gap_with_a_windows_lines_in_it_is_no_exit() {
    let place = open(
        r#"<path d="M30 10H10V70H50M70 70H110V10H40" fill="none" stroke="black" stroke-width="2"/>
           <path d="M50 69h20m-20 1h20m-20 1h20" stroke="black" stroke-width="0.2"/>"#,
    );
    assert_eq!(place.all("exit").len(), 1);
    place.says("Taken for windows: 1 gap");
}

#[test]
fn light_walls_on_a_dark_page_are_walls() {
    let body = format!(
        r##"<rect width="200" height="100" fill="#123"/>{}"##,
        OUTER.replace("black", "white")
    );
    assert_near(open(&body).area(), open(OUTER).area(), 0.001);
}

#[test]
fn a_drawing_that_is_cut_short_is_refused() {
    let whole = page(OUTER);
    attempt("plan.svg", &whole[..whole.len() - 6], &[]).fails(1, "cut short");
}
