//! Well-known text.

use super::{assert_near, attempt, import};

#[test]
fn nested_polygons_that_overlap_far_from_zero_are_one_floor_less_its_holes() {
    let ring = |[x0, y0, x1, y1]: [f64; 4]| {
        let corners = [[x0, y0], [x1, y0], [x1, y1], [x0, y1], [x0, y0]];
        format!(
            "({})",
            corners
                .map(|[x, y]| format!("{} {}", x + 395_000.0, y + 5_268_000.0))
                .join(", ")
        )
    };
    let plan = format!(
        "GEOMETRYCOLLECTION (GEOMETRYCOLLECTION (POLYGON ({}, {})), MULTIPOLYGON (({})))",
        ring([0.0, 0.0, 20.0, 10.1]),
        ring([2.0, 2.0, 4.0, 4.2]),
        ring([10.0, 0.0, 30.0, 10.1])
    );
    let place = import("plan.wkt", plan, &[]);
    assert_near(place.area(), 303.0 - 4.4, 1e-4);
    assert_eq!(place.check["bounds"][1], 5_268_000.0);
}

#[test]
fn every_geometry_of_a_file_is_read() {
    let plan = "SRID=25832;POLYGON Z ((0 0 1, 9 0 1, 9 1 1, 0 1 1, 0 0 1))\nPOLYGON EMPTY\n\
                polygon((0 5,9 5,9 7,0 7,0 5))\n";
    assert_near(
        import("plan.wkt", plan, &["--scale", "2"]).area(),
        108.0,
        1e-4,
    );
    attempt("plan.wkt", &plan[..plan.len() - 9], &[]).fails(1, "cut short");
}

#[test]
fn with_no_exit_there_is_a_warning_and_people_are_refused() {
    let plan = "POLYGON ((0 0, 9 0, 9 9, 0 0))";
    import("plan.wkt", plan, &[]).says("no exit");
    attempt("plan.wkt", plan, &["--people", "5"]).fails(1, "--people needs an exit");
}

#[test]
fn a_lost_comma_is_not_taken_for_a_height() {
    super::attempt("a.wkt", "POLYGON((0 0,9 0 9 9,0 9,0 0))", &[]).fails(1, "geometry 1");
}
