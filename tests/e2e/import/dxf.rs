//! DXF drawings, written here as `code value` pairs with `|` between them.

use super::{Place, assert_near, attempt, import};
use crate::sandbox::Sandbox;

const MILLIMETRES: i32 = 4;
const METRES: i32 = 6;

fn pairs(units: i32, tables: &str, blocks: &str, entities: &[String]) -> String {
    format!(
        "0 SECTION|2 HEADER|9 $DWGCODEPAGE|3 ANSI_1251|9 $INSUNITS|70 {units}|0 ENDSEC|\
         0 SECTION|2 TABLES|0 TABLE|2 LAYER|{tables}|0 ENDTAB|0 ENDSEC|\
         0 SECTION|2 BLOCKS|{blocks}|0 ENDSEC|0 SECTION|2 ENTITIES|{}|0 ENDSEC|0 EOF",
        entities.join("|")
    )
}

fn split(pairs: &str) -> impl Iterator<Item = (&str, &str)> {
    pairs.split('|').filter_map(|pair| pair.split_once(' '))
}

fn text(pairs: &str) -> String {
    split(pairs)
        .map(|(code, value)| format!("{code:>3}\r\n{value}\r\n"))
        .collect()
}

fn open(blocks: &str, entities: &[String]) -> Place {
    import("plan.dxf", text(&pairs(METRES, "", blocks, entities)), &[])
}

fn line(layer: &str, [x0, y0, x1, y1]: [f64; 4]) -> String {
    format!("0 LINE|8 {layer}|10 {x0}|20 {y0}|11 {x1}|21 {y1}")
}

fn rectangle(layer: &str, [x0, y0, x1, y1]: [f64; 4]) -> String {
    format!(
        "0 LWPOLYLINE|8 {layer}|90 4|70 1|10 {x0}|20 {y0}|10 {x1}|20 {y0}|10 {x1}|20 {y1}|10 {x0}|20 {y1}"
    )
}

/// Two unbroken rectangles, 0.3 m apart, round a room of 10 x 6 m, at so many units a metre.
fn room(layer: &str, units: f64) -> Vec<String> {
    let faces = [[0.0, 0.0, 10.0, 6.0], [-0.3, -0.3, 10.3, 6.3]];
    faces
        .map(|face| rectangle(layer, face.map(|metres| metres * units)))
        .into()
}

/// A door hinged at its base point (5, 5), that shuts towards +x and opens towards +y.
const DOOR: &str = "0 BLOCK|2 D1|10 5|20 5|0 LINE|8 0|10 5|20 5|11 5|21 5.9|\
                    0 ARC|8 0|10 5|20 5|40 0.9|50 0|51 90|0 ENDBLK";

fn exit_middle(place: &Place) -> [f64; 2] {
    let exits = place.all("exit");
    assert_eq!(exits.len(), 1, "{exits:?}");
    let line = exits[0]["line"].as_array().unwrap();
    let ends = [&line[0], &line[line.len() - 1]];
    [0, 1].map(|axis| {
        ends.map(|end| end[axis].as_f64().unwrap())
            .iter()
            .sum::<f64>()
            / 2.0
    })
}

#[test]
fn a_door_opens_the_unbroken_wall_that_it_stands_on_however_it_is_mirrored() {
    for (placing, middle) in [
        ("10 4|20 0", 4.45),
        ("10 4|20 0|41 -1", 3.55),
        ("10 -4|20 0|210 0|220 0|230 -1", 3.55),
        ("10 4|20 0|42 -1|50 180", 3.55),
    ] {
        let mut entities = room("A-WALL", 1.0);
        entities.push(format!("0 INSERT|8 A-DOOR|2 d1|{placing}"));
        let place = open(DOOR, &entities);
        assert_near(exit_middle(&place)[0], middle, 0.01);
        assert_near(place.area(), 60.0, 0.01);
        assert!(place.lets_out([8.0, 5.0]), "{placing}");
    }
}

#[test]
fn glass_blocks_and_windows_on_the_doors_layer_are_no_way_out() {
    let window = "0 BLOCK|2 X7|10 0|20 0|0 LINE|8 0|10 0|20 0|11 0|21 2|\
                  0 LINE|8 0|10 0.05|20 0|11 0.05|21 2|0 ENDBLK";
    let entities = [
        "0 LWPOLYLINE|8 wall|70 0|43 0.2|10 10|20 2|10 10|20 0|10 0|20 0|10 0|20 6|10 10|20 6|10 10|20 4".into(),
        "0 INSERT|8 doors|2 X7|10 10|20 2".into(),
        "0 INSERT|8 doors|2 D1|10 2|20 0".into(),
        line("windows line", [6.0, 0.0, 6.0, 6.0]),
    ];
    let place = open(&format!("{DOOR}|{window}"), &entities);
    assert_near(exit_middle(&place)[0], 2.45, 0.02);
    assert!(place.lets_out([3.0, 3.0]) && !place.lets_out([8.0, 3.0]));
}

#[test]
fn a_gap_in_single_line_walls_is_an_exit_and_notes_are_not_walls() {
    let walls = [
        [0.0, 0.0, 4.0, 0.0],
        [6.0, 0.0, 10.0, 0.0],
        [10.0, 0.0, 10.0, 6.0],
        [10.0, 6.0, 0.0, 6.0],
        [0.0, 6.0, 0.0, 0.0],
    ];
    let mut entities: Vec<String> = walls.map(|wall| line("0", wall)).into();
    for layer in ["Dimensions", "Foundation walls", "A-ANNO-NOTE"] {
        entities.push(rectangle(layer, [-3.0, -3.0, 13.0, 3.0]));
    }
    entities.push(line("0", [0.0, 3.0, 10.0, 3.0]) + "|67 1");
    let place = open("", &entities);
    place.says("No layer is named for walls");
    assert_near(place.area(), 60.0, 0.01);
    assert_near(exit_middle(&place)[0], 5.0, 0.01);
    assert!(place.lets_out([1.0, 5.0]));
}

#[test]
fn a_door_on_the_walls_own_layer_is_not_a_wall() {
    let mut entities = room("0", 1.0);
    entities.push("0 INSERT|8 0|2 D1|10 4|20 0".into());
    assert!(open(DOOR, &entities).lets_out([8.0, 5.0]));
}

#[test]
fn units_come_from_the_header_unless_they_are_absurd_or_a_scale_is_given() {
    let plan = |units| text(&pairs(units, "", "", &room("walls", 1000.0)));
    let stated = import("plan.dxf", plan(MILLIMETRES), &[]);
    stated.measures([10.6, 6.6], 0.01);
    assert!(!stated.notes.contains("units"), "{}", stated.notes);
    let absurd = import("plan.dxf", plan(METRES), &[]);
    absurd.measures([10.6, 6.6], 0.01);
    absurd.says("10600 m across");
    import("plan.dxf", plan(0), &[]).says("does not say what its units are");
    import("plan.dxf", plan(MILLIMETRES), &["--scale", "0.002"]).measures([21.2, 13.2], 0.01);
}

#[test]
fn curves_have_their_true_areas_and_sides() {
    let pi = std::f64::consts::PI;
    let floor = rectangle("walkablearea", [-20.0, -20.0, 20.0, 20.0]);
    for (obstacle, area, inside) in [
        (
            "0 LWPOLYLINE|70 1|10 2|20 0|42 1|10 12|20 0",
            12.5 * pi,
            [7.0, -3.0],
        ),
        (
            "0 POLYLINE|70 1|66 1|0 VERTEX|10 2|20 0|42 -1|0 VERTEX|10 12|20 0|0 SEQEND",
            12.5 * pi,
            [7.0, 3.0],
        ),
        (
            "0 CIRCLE|10 9|20 0|40 5|210 0|220 0|230 -1",
            25.0 * pi,
            [-9.0, 0.0],
        ),
        (
            "0 ELLIPSE|10 9|20 0|11 0|21 8|40 0.5|41 0|42 6.283185307179586|210 0|220 0|230 -1",
            32.0 * pi,
            [9.0, 7.0],
        ),
        (
            "0 SOLID|10 0|20 0|11 9|21 0|12 0|22 9|13 9|23 9",
            81.0,
            [1.0, 4.5],
        ),
        (
            "0 SPLINE|71 2|40 0|40 0|40 0|40 1|40 1|40 1|10 0|20 0|10 6|20 18|10 12|20 0|0 LINE|8 obstacles|10 0|20 0|11 12|21 0",
            72.0,
            [6.0, 8.0],
        ),
        (
            "0 HATCH|10 0|20 0|91 1|92 1|93 2|72 1|10 2|20 0|11 12|21 0|72 2|10 7|20 0|40 5|50 0|51 180|73 0|97 0|75 0",
            12.5 * pi,
            [7.0, -3.0],
        ),
    ] {
        let place = open(
            "",
            &[floor.clone(), obstacle.replacen('|', "|8 obstacles|", 1)],
        );
        assert_near(1600.0 - place.area(), area, 0.01);
        assert!(!place.is_ground(inside), "{obstacle}");
    }
}

#[test]
fn a_hatch_whose_edges_are_out_of_order_draws_no_false_wall() {
    let square = |x: f64| {
        [
            [x, 2.0, x + 1.0, 2.0],
            [x, 3.0, x + 1.0, 3.0],
            [x + 1.0, 2.0, x + 1.0, 3.0],
            [x, 3.0, x, 2.0],
        ]
    };
    let edges = square(1.0)
        .into_iter()
        .zip(square(8.0))
        .flat_map(|(a, b)| [a, b]);
    let edges: String = edges
        .map(|[x0, y0, x1, y1]| format!("|72 1|10 {x0}|20 {y0}|11 {x1}|21 {y1}"))
        .collect();
    let mut entities = room("wall", 1.0);
    entities.push(format!(
        "0 HATCH|8 wall|10 0|20 0|91 1|92 1|93 8{edges}|97 0|75 0"
    ));
    let place = open("", &entities);
    assert_near(place.area(), 58.0, 0.01);
    assert!(place.is_ground([5.0, 2.5]) && !place.is_ground([8.5, 2.5]));
}

#[test]
fn jupedsims_layers_mean_what_they_say() {
    let tables = "0 LAYER|2 Background|70 1|62 7|0 LAYER|2 gate obstacles|70 0|62 -7";
    let drain = "0 BLOCK|2 Drain|10 0|20 0|0 CIRCLE|8 0|10 0|20 0|40 2|0 ENDBLK";
    let entities = [
        rectangle("jps-walkablearea", [0.0, 0.0, 20.0, 10.0]),
        "0 INSERT|8 jps-walkablearea|2 Drain|10 21|20 5".into(),
        rectangle("jps-obstacles", [5.0, 0.0, 6.0, 8.0]),
        rectangle("gate obstacles", [5.0, 8.0, 6.0, 10.0]),
        rectangle("exits", [19.0, 4.0, 19.5, 6.0]),
        rectangle("jps-distributions", [1.0, 1.0, 4.0, 9.0]),
        "0 MTEXT|8 jps-parameters|10 2|20 2|1 number=7\\Pradius=0.2".into(),
        line("jps-journeys", [10.0, 0.0, 10.0, 10.0]),
        "0 IMAGE|8 Background|10 1000|20 1000".into(),
    ];
    let place = import(
        "plan.dxf",
        text(&pairs(METRES, tables, drain, &entities)),
        &[],
    );
    place.measures([20.0, 10.0], 0.0);
    assert_near(place.area(), 192.0, 0.001);
    place.says("1 IMAGE");
    assert_eq!(place.run()["left"], 7);
}

#[test]
fn a_flag_corrects_a_layers_role() {
    let mut entities = room("A-WALL", 1.0);
    entities.push(rectangle("A-FURN", [2.0, 2.0, 6.0, 4.0]));
    let plan = text(&pairs(METRES, "", "", &entities));
    assert_near(
        import("plan.dxf", &plan, &["--layer", "a-furn=obstacle"]).area(),
        52.0,
        0.01,
    );
    attempt("plan.dxf", &plan, &["--layer", "Chairs=wall"]).fails(1, "\"A-FURN\"");
    attempt("plan.dxf", &plan, &["--layer", "A-FURN=sofa"]).fails(2, "obstacle");
    attempt("plan.dxf", &plan, &["--layer", "A-WALL=ignore"]).fails(1, "no walls or floor");
    let sandbox = Sandbox::new();
    sandbox.write("plan.dxf", plan);
    let listed = sandbox
        .run(&["import", "plan.dxf", "--layers"])
        .succeeds()
        .stdout;
    assert!(listed.contains("wall            2  A-WALL"), "{listed}");
}

#[test]
fn layer_names_are_read_in_the_files_code_page_and_from_escapes() {
    let plan = |layer: &str| {
        let entities = [
            room(layer, 1.0),
            vec![rectangle("other", [-9.0, -9.0, 30.0, 30.0])],
        ];
        text(&pairs(METRES, "", "", &entities.concat()))
    };
    // "Стены", walls, in Windows-1251.
    let legacy: Vec<u8> = plan("\u{D1}\u{F2}\u{E5}\u{ED}\u{FB}")
        .chars()
        .map(|it| it as u8)
        .collect();
    for bytes in [legacy, plan("W\\U+00E4nde").into(), plan("墙").into()] {
        import("plan.dxf", bytes, &[]).measures([10.6, 6.6], 0.01);
    }
}

#[test]
fn a_binary_file_reads_as_its_text_does() {
    let pairs = pairs(METRES, "", "", &room("walls", 1.0));
    let mut binary = b"AutoCAD Binary DXF\r\n\x1A\0".to_vec();
    for (code, value) in split(&pairs) {
        let code: i16 = code.parse().unwrap();
        binary.extend(code.to_le_bytes());
        match code {
            0..10 => binary.extend(value.bytes().chain([0])),
            10..60 => binary.extend(value.parse::<f64>().unwrap().to_le_bytes()),
            60..80 => binary.extend(value.parse::<i16>().unwrap().to_le_bytes()),
            _ => binary.extend(value.parse::<i32>().unwrap().to_le_bytes()),
        }
    }
    assert_eq!(
        import("a.dxf", &binary, &[]).scene,
        import("a.dxf", text(&pairs), &[]).scene
    );
    attempt("a.dxf", &binary[..binary.len() - 30], &[]).fails(1, "cut short");
}

#[test]
fn a_damaged_drawing_is_refused_with_its_cause() {
    let whole = text(&pairs(METRES, "", "", &room("walls", 1.0)));
    attempt(
        "a.dxf",
        &whole[..whole.rfind("  0\r\nLWPOLY").unwrap()],
        &[],
    )
    .fails(1, "cut short");
    attempt("a.dxf", whole.replace("10.3", "1O.3"), &[]).fails(1, "\"1O.3\" is no number");
    let endless = "0 BLOCK|2 Loop|10 0|20 0|0 INSERT|2 Loop|10 1|20 0|0 ENDBLK";
    let plan = pairs(METRES, "", endless, &["0 INSERT|2 Loop|10 0|20 0".into()]);
    attempt("a.dxf", text(&plan), &[]).fails(1, "\"Loop\" holds itself");
}

#[test]
fn a_stray_line_far_away_changes_neither_the_units_nor_the_floor() {
    let mut entities = room("walls", 1.0);
    entities.push(rectangle("walls", [2.0, 2.0, 2.5, 2.5]));
    entities.push(line("walls", [9000.0, 9000.0, 9004.0, 9000.0]));
    let place = open("", &entities);
    place.measures([10.6, 6.6], 0.01);
    place.says("far from the plan");
}
