//! Random buildings, each drawn in several styles and formats, give the same rooms, doors and exits.

use std::io::{Cursor, Write};

use acadrust::io::dwg::DwgWriter;
use acadrust::io::dxf::DxfReader;
use crowdsketch_navcore::check;
use crowdsketch_navcore::import::{Plan, Progress};
use glam::{DVec2, dvec2};
use proptest::prelude::*;
use serde_json::{Value, json};

use super::pdf;

const DOOR: f64 = 0.9;
/// Metres across the corridor, which runs along the south of the rooms.
const CORRIDOR: f64 = 2.5;

type Line = Vec<DVec2>;

#[derive(Clone, Debug)]
struct Building {
    /// Each one's width, and whether it has a door.
    rooms: Vec<(f64, bool)>,
    depth: f64,
    has_second_exit: bool,
    turn: f64,
}

impl Building {
    /// From the plan's upright metres to those of the drawing.
    fn place(&self, x: f64, y: f64) -> DVec2 {
        DVec2::from_angle(self.turn).rotate(dvec2(x, y)) + 20.0
    }

    /// Where the rooms begin and end.
    fn stops(&self) -> Vec<f64> {
        let ends = self
            .rooms
            .iter()
            .scan(0.0, |x, room| Some(*x + room.0).inspect(|next| *x = *next));
        [0.0].into_iter().chain(ends).collect()
    }

    /// Each from its hinge, with the exits first. They open to the left.
    fn doors(&self) -> Vec<[DVec2; 2]> {
        let (stops, mut doors) = (self.stops(), vec![[(0.0, 0.8 + DOOR), (0.0, 0.8)]]);
        let east = stops[self.rooms.len()];
        doors.extend(
            self.has_second_exit
                .then_some([(east, 0.8), (east, 0.8 + DOOR)]),
        );
        let rooms = self.rooms.iter().zip(&stops).filter(|it| it.0.1);
        doors.extend(rooms.map(|(_, x)| [(x + 1.0, CORRIDOR), (x + 1.0 + DOOR, CORRIDOR)]));
        doors
            .iter()
            .map(|door| door.map(|(x, y)| self.place(x, y)))
            .collect()
    }

    fn ring(&self, [x0, y0, x1, y1]: [f64; 4]) -> Line {
        [(x0, y0), (x1, y0), (x1, y1), (x0, y1), (x0, y0)]
            .map(|(x, y)| self.place(x, y))
            .into()
    }

    /// The corridor, and then the rooms, each set in by so many metres.
    fn spaces(&self, inset: f64) -> Vec<Line> {
        let stops = self.stops();
        let rooms = stops
            .windows(2)
            .map(|it| [it[0], CORRIDOR, it[1], CORRIDOR + self.depth]);
        let all = [[0.0, 0.0, stops[self.rooms.len()], CORRIDOR]]
            .into_iter()
            .chain(rooms);
        all.map(|[x0, y0, x1, y1]| self.ring([x0 + inset, y0 + inset, x1 - inset, y1 - inset]))
            .collect()
    }

    /// The middle lines of the walls, with gaps for the doors, and for a window in the corridor.
    fn broken_walls(&self) -> Vec<Line> {
        let mut gaps = self.doors();
        gaps.push([self.place(1.5, 0.0), self.place(2.7, 0.0)]);
        let mut walls = Vec::new();
        for side in self.spaces(0.0).iter().flat_map(|it| it.windows(2)) {
            let is_on = |at: &DVec2| {
                at.distance(side[0]) + at.distance(side[1]) < side[0].distance(side[1]) + 1e-6
            };
            let mut ends: Line = gaps
                .iter()
                .flatten()
                .copied()
                .filter(is_on)
                .chain(side.to_vec())
                .collect();
            ends.sort_by(|a, b| a.distance(side[0]).total_cmp(&b.distance(side[0])));
            walls.extend(ends.chunks(2).map(<[_]>::to_vec));
        }
        walls
    }

    /// Each door's leaf and its swing, which is drawn in so many straight pieces.
    fn swings(&self, radians: f64, pieces: u32) -> Vec<Line> {
        let symbol = |[hinge, shut]: [DVec2; 2]| {
            let at = |step| {
                hinge
                    + DVec2::from_angle(radians * f64::from(step) / f64::from(pieces))
                        .rotate(shut - hinge)
            };
            [vec![hinge, at(pieces)], (0..=pieces).map(at).collect()]
        };
        self.doors().into_iter().flat_map(symbol).collect()
    }

    /// The name of a file, its bytes, and its scale if it needs one.
    fn drawings(&self) -> Vec<(&'static str, Vec<u8>, Option<f64>)> {
        let (right, east) = (std::f64::consts::FRAC_PI_2, self.stops()[self.rooms.len()]);
        let mut faces = self.spaces(0.1);
        faces.push(self.ring([-0.1, -0.1, east + 0.1, CORRIDOR + self.depth + 0.1]));
        let hollow = dxf(
            4,
            1000.0,
            [("A-WALL", &faces), ("A-DOOR", &self.swings(right, 12))],
        );
        let document = DxfReader::from_reader(Cursor::new(hollow.clone()))
            .unwrap()
            .read()
            .unwrap();
        let walls = self.broken_walls();
        let numbers = |line: &Line, between: &str, flip: f64| {
            let point = |at: &DVec2| format!("{} {}", at.x, (flip - at.y).abs());
            Vec::from_iter(line.iter().map(point)).join(between)
        };
        let paths = |lines: &[Line], width| -> String {
            let path = |it| {
                format!(
                    "<polyline points='{}' stroke-width='{width}'/>",
                    numbers(it, " ", 56.0)
                )
            };
            lines.iter().map(path).collect()
        };
        let svg = format!(
            "<svg xmlns='http://www.w3.org/2000/svg' viewBox='0 0 56 56' fill='none' stroke='#000'>{}{}</svg>",
            paths(&walls, 0.15),
            paths(&self.swings(right, 8), 0.01)
        );
        let strokes = |lines: &[Line]| -> String {
            lines
                .iter()
                .map(|it| numbers(it, " l ", 0.0).replacen(" l ", " m ", 1) + " l S ")
                .collect()
        };
        let page = format!(
            "28 0 0 28 0 0 cm 0.15 w {} 0.01 w {}",
            strokes(&walls),
            strokes(&self.swings(1.0, 1))
        );
        vec![
            (
                "ajar.dxf",
                dxf(6, 1.0, [("0", &walls), ("0", &self.swings(0.35, 4))]),
                None,
            ),
            (
                "no units.dxf",
                dxf(
                    0,
                    1.0 / 0.0254,
                    [("Wand", &walls), ("Türen", &self.swings(right, 6))],
                ),
                None,
            ),
            ("hollow.dxf", hollow, None),
            (
                "hollow.dwg",
                DwgWriter::write_to_vec(&document).unwrap(),
                None,
            ),
            ("heavy.svg", svg.into(), Some(1.0)),
            ("strokes.pdf", pdf::file(&[&page]), Some(1.0 / 28.0)),
            ("rooms.geojson", self.features(false).into(), Some(1.0)),
            ("units.imdf", archive(&self.features(true)), Some(1.0)),
        ]
    }

    fn features(&self, is_imdf: bool) -> String {
        let points = |line: &[DVec2]| Vec::from_iter(line.iter().map(DVec2::to_array));
        let feature = |kind, properties, shape, coordinates: Value| {
            let mut feature = json!({"type": "Feature", "properties": properties, "geometry": {"type": shape, "coordinates": coordinates}});
            if is_imdf {
                feature["feature_type"] = json!(kind);
            }
            feature
        };
        let mut features = Vec::new();
        for (index, ring) in self.spaces(0.0).iter().enumerate() {
            let properties = match is_imdf {
                true => json!({"category": if index == 0 { "walkway" } else { "office" }}),
                false => json!({"indoor": if index == 0 { "corridor" } else { "room" }}),
            };
            features.push(feature(
                "unit",
                properties,
                "Polygon",
                json!([points(ring)]),
            ));
        }
        for (index, door) in self.doors().iter().enumerate() {
            let key = if index <= usize::from(self.has_second_exit) {
                "entrance"
            } else {
                "door"
            };
            features.push(match is_imdf {
                true => feature("opening", json!({}), "LineString", json!(points(door))),
                false => feature(
                    "",
                    json!({key: "yes"}),
                    "Point",
                    json!(door[0].midpoint(door[1]).to_array()),
                ),
            });
        }
        json!({"type": "FeatureCollection", "features": features}).to_string()
    }
}

fn dxf(units: u8, per_metre: f64, layers: [(&str, &[Line]); 2]) -> Vec<u8> {
    let mut text = format!(
        "0|SECTION|2|HEADER|9|$ACADVER|1|AC1027|9|$INSUNITS|70|{units}|0|ENDSEC|0|SECTION|2|ENTITIES|"
    );
    for (layer, line) in layers
        .iter()
        .flat_map(|it| it.1.iter().map(|line| (it.0, line)))
    {
        text += &format!(
            "0|LWPOLYLINE|100|AcDbEntity|8|{layer}|100|AcDbPolyline|90|{}|70|0|",
            line.len()
        );
        text.extend(
            line.iter()
                .map(|at| format!("10|{}|20|{}|", at.x * per_metre, at.y * per_metre)),
        );
    }
    (text + "0|ENDSEC|0|EOF|").replace('|', "\n").into()
}

fn archive(features: &str) -> Vec<u8> {
    let mut archive = zip::ZipWriter::new(Cursor::new(Vec::new()));
    archive
        .start_file("unit.geojson", zip::write::SimpleFileOptions::default())
        .unwrap();
    archive.write_all(features.as_bytes()).unwrap();
    archive.finish().unwrap().into_inner()
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 24, max_shrink_iters: 0, rng_seed: prop::test_runner::RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn a_building_is_the_same_however_it_is_drawn(
        rooms in prop::collection::vec((3.2..5.0f64, prop::bool::weighted(0.8)), 2..5),
        depth in 3.0..7.0f64,
        has_second_exit: bool,
        turn in prop_oneof![Just(0.0), 0.0..1.5f64],
    ) {
        let building = Building { rooms, depth, has_second_exit, turn };
        let (doors, exits) = (building.doors(), 1 + usize::from(has_second_exit));
        let whole = building.stops()[building.rooms.len()] * (CORRIDOR + depth);
        let sealed: f64 = building.rooms.iter().filter(|it| !it.1).map(|it| it.0 * depth).sum();
        for (name, bytes, scale) in building.drawings() {
            let progress = Progress::default();
            let imported = Plan::read(name, &bytes, scale, &progress).and_then(|it| it.to_scene(&progress));
            let imported = imported.unwrap_or_else(|error| panic!("{name}: {error}"));
            let open = Vec::from_iter(imported.openings.iter().filter(|it| it.is_open()));
            prop_assert_eq!(open.len(), doors.len(), "{}: {:?}", name, open);
            for (index, [a, b]) in doors.iter().enumerate() {
                let found = open.iter().find(|it| it.distance(a.midpoint(*b).into()) < 0.25);
                let is_right = found.is_some_and(|it| it.is_exit() == (index < exits) && (it.width() - DOOR).abs() < 0.15);
                prop_assert!(is_right, "{}, door {}: {:?}", name, index, found);
            }
            // The walls take up to 0.1 m of each side of a room.
            let check = check(&imported.scene);
            for (ours, right) in [(check.walkable_m2, whole), (check.cut_off_m2, sealed)] {
                prop_assert!((0.85 * right..=1.02 * right).contains(&ours), "{}: {} m² for {}", name, ours, right);
            }
        }
    }
}
