//! Maps. Each is 200 m square, centred where the equator meets the prime meridian.

use super::{Place, assert_near, attempt, import};

/// Metres in a degree east and north there.
const DEGREE: [f64; 2] = [111_319.49, 110_574.28];
/// Stands for a node that the file lacks.
const MISSING: [i32; 2] = [i32::MAX; 2];

#[derive(Default)]
struct Map {
    nodes: Vec<[i32; 2]>,
    body: String,
    ways: usize,
}

fn tags(tags: &str) -> String {
    let pairs = tags.split(' ').filter_map(|tag| tag.split_once('='));
    pairs
        .map(|(k, v)| format!("<tag k='{k}' v='{v}'/>"))
        .collect()
}

fn block([x0, y0, x1, y1]: [i32; 4]) -> [[i32; 2]; 5] {
    [[x0, y0], [x1, y0], [x1, y1], [x0, y1], [x0, y0]]
}

impl Map {
    /// With one street, from west to east along y = -90.
    fn with_street() -> Self {
        let mut map = Self::default();
        map.way(
            &[[-150, -90], [0, -90], [150, -90]],
            "highway=residential name=Töölö&amp;Co",
        );
        map
    }

    fn node(&mut self, at: [i32; 2], own: &str) -> usize {
        if let Some(index) = self.nodes.iter().position(|node| *node == at) {
            return index + 1;
        }
        self.nodes.push(at);
        let (id, lon, lat) = (
            self.nodes.len(),
            f64::from(at[0]) / DEGREE[0],
            f64::from(at[1]) / DEGREE[1],
        );
        if at != MISSING {
            self.body += &format!(
                "<node id='{id}' lon='{lon:.8}' lat='{lat:.8}'>{}</node>\n",
                tags(own)
            );
        }
        id
    }

    fn way(&mut self, points: &[[i32; 2]], own: &str) -> usize {
        let nodes = points
            .iter()
            .map(|&at| format!("<nd ref='{}'/>", self.node(at, "")));
        let nodes: String = nodes.collect();
        self.ways += 1;
        self.body += &format!("<way id='{}'>{nodes}{}</way>\n", self.ways, tags(own));
        self.ways
    }

    fn multipolygon(&mut self, members: &[(usize, &str)], own: &str) {
        let member =
            |(id, role): &(usize, &str)| format!("<member type='way' ref='{id}' role='{role}'/>");
        let members: String = members.iter().map(member).collect();
        let own = tags(&format!("type=multipolygon {own}"));
        self.body += &format!("<relation id='{}'>{members}{own}</relation>\n", self.ways);
    }

    fn text(&self) -> String {
        let [lon, lat] = DEGREE.map(|metres| 100.0 / metres);
        let bounds =
            format!("<bounds minlat='-{lat}' minlon='-{lon}' maxlat='{lat}' maxlon='{lon}'/>");
        format!(
            "<?xml version='1.0'?>\n<osm version='0.6'>\n{bounds}\n{}</osm>\n",
            self.body
        )
    }

    fn import(&self) -> Place {
        import("town.osm", self.text(), &[])
    }

    /// A house from (0, 0) to (60, 60), with a yard in it.
    fn add_house_with_yard(&mut self) {
        let south = self.way(&[[0, 0], [60, 0], [60, 60]], "");
        let north = self.way(&[[0, 0], [0, 60], [60, 60]], "");
        let yard = self.way(&block([20, 20, 40, 40]), "");
        self.multipolygon(
            &[(south, "outer"), (yard, "inner"), (north, "outer")],
            "building=yes",
        );
    }
}

pub(super) fn town() -> String {
    let mut map = Map::with_street();
    map.add_house_with_yard();
    map.way(&[[-50, 0], [-20, 0]], "barrier=fence");
    map.text()
}

#[test]
fn a_map_is_its_bounds_less_its_buildings_with_north_up() {
    let mut map = Map::with_street();
    map.way(&block([10, 50, 50, 150]), "building=yes building:levels=5");
    let place = map.import();
    place.measures([200.0, 200.0], 0.001);
    assert_near(place.area(), 38_000.0, 0.001);
    assert!(!place.is_ground([30.0, 70.0]) && place.lets_out([30.0, -70.0]));
    assert_eq!(place.all("obstacle")[0]["height"], 15);
    assert_eq!(place.all("obstacle")[0]["tags"][0], "building");
    assert_eq!(place.scene["origin"]["lat"], 0);
    assert!(
        place.scene["attribution"]
            .as_str()
            .unwrap()
            .contains("OpenStreetMap")
    );
    let names: Vec<_> = place.all("exit").iter().map(|exit| &exit["name"]).collect();
    assert_eq!(names, ["Töölö&Co east", "Töölö&Co west"]);
}

#[test]
fn a_yard_is_sealed_until_a_passage_leads_into_it() {
    let mut map = Map::with_street();
    map.add_house_with_yard();
    map.way(&[[30, 30], [30, 70]], "highway=service tunnel=yes layer=-1");
    let sealed = map.import();
    assert_near(sealed.area(), 36_800.0, 0.001);
    assert!(!sealed.lets_out([30.0, 30.0]));
    map.way(
        &[[30, 0], [30, 20]],
        "highway=service tunnel=building_passage access=private",
    );
    assert!(map.import().lets_out([30.0, 30.0]));
}

#[test]
fn scattered_people_stand_only_where_they_can_get_out() {
    let mut map = Map::with_street();
    map.way(&block([-99, -20, 99, 99]), "barrier=fence");
    let run = import("town.osm", map.text(), &["--people", "60"]).run();
    assert_eq!((&run["spawned"], &run["left"]), (&60.into(), &60.into()));
}

#[test]
fn people_walk_under_roofs_and_raised_buildings_and_over_cellars() {
    let mut map = Map::with_street();
    map.way(&block([0, 0, 20, 20]), "building=roof");
    map.way(&block([30, 0, 50, 20]), "building=yes building:min_level=2");
    map.way(
        &block([60, 0, 80, 20]),
        "building=parking location=underground",
    );
    assert_near(map.import().area(), 40_000.0, 0.001);
}

#[test]
fn a_fence_opens_at_a_gate_and_where_a_path_crosses_it() {
    let mut map = Map::with_street();
    map.node([10, 0], "barrier=gate");
    map.way(
        &[[0, 0], [10, 0], [20, 0], [20, 20], [0, 20], [0, 0]],
        "barrier=fence",
    );
    map.way(&block([30, 0, 50, 20]), "barrier=wall");
    map.way(&[[40, -10], [40, 10]], "highway=footway");
    map.way(&block([60, 0, 80, 20]), "barrier=hedge");
    map.way(&[[55, -1], [85, -1]], "highway=residential");
    let place = map.import();
    let open = [10.0, 40.0, 70.0].map(|x| place.lets_out([x, 15.0]));
    assert_eq!(open, [true, true, false]);
}

#[test]
fn private_ways_are_no_short_cut_and_no_exit() {
    let mut map = Map::with_street();
    map.way(&block([-110, 0, 110, 20]), "building=yes");
    map.way(
        &[[0, 0], [0, 20]],
        "highway=service tunnel=building_passage access=private",
    );
    map.way(&[[0, 20], [0, 150]], "highway=service access=private");
    map.node([50, -40], "barrier=gate access=private");
    map.way(
        &[
            [40, -40],
            [50, -40],
            [60, -40],
            [60, -20],
            [40, -20],
            [40, -40],
        ],
        "barrier=fence",
    );
    let place = map.import();
    assert_eq!(place.all("exit").len(), 2);
    assert_near(place.cut_off(), 16_000.0 + 400.0, 0.005);
}

#[test]
fn a_cliff_and_a_fence_on_a_relation_are_barriers() {
    let mut map = Map::with_street();
    map.way(&[[-150, 80], [150, 80]], "natural=cliff");
    let halves = [[20, 0], [0, 20]].map(|by| (map.way(&[[0, 0], by, [20, 20]], ""), "outer"));
    map.multipolygon(&halves, "leisure=pitch barrier=fence");
    assert_near(map.import().cut_off(), 4000.0 + 400.0, 0.01);
}

#[test]
fn a_bridge_or_a_tunnel_joins_its_ends_and_leaves_the_yard_between_them_shut() {
    for tags in ["bridge=yes layer=1", "tunnel=yes layer=-1"] {
        let mut map = Map::with_street();
        map.way(&[[-150, 0], [150, 0]], "barrier=wall");
        map.way(&[[-150, 20], [150, 20]], "railway=rail");
        map.way(&[[0, -90], [0, -10]], "highway=footway");
        map.way(&[[0, -10], [0, 30]], &format!("highway=footway {tags}"));
        map.way(&[[0, 30], [0, 60]], "highway=footway");
        let place = map.import();
        assert!(
            place.lets_out([10.0, 50.0]) && !place.lets_out([10.0, 10.0]),
            "{tags}"
        );
        assert_eq!(place.check["problems"], serde_json::json!([]));
    }
}

#[test]
fn streets_that_stop_short_of_the_edge_still_lead_out() {
    let mut map = Map::default();
    map.way(&[[0, 0], [0, 60], MISSING], "highway=primary name=Broken");
    map.way(&[[0, 0], [95, 0]], "highway=footway name=Short");
    map.way(&[[0, 0], [-50, 0]], "highway=service name=Blind");
    map.way(
        &[[0, 0], [0, -150]],
        "highway=primary tunnel=yes layer=-1 name=Tunnel",
    );
    map.way(
        &[[60, 60], [90, 60], MISSING, [60, 90], [60, 60]],
        "building=yes",
    );
    let place = map.import();
    let names: Vec<_> = place.all("exit").iter().map(|exit| &exit["name"]).collect();
    assert_eq!(names, ["Short east", "Broken north"]);
    assert!(!place.is_ground([65.0, 65.0]));
    place.says("lacks corners of 1 building");
}

#[test]
fn the_sea_lies_to_the_right_of_a_coastline_and_a_pier_stays_dry() {
    let mut map = Map::with_street();
    map.way(&[[0, 50], [-90, 50], MISSING], "natural=coastline");
    map.way(&[[120, 50], [0, 50]], "natural=coastline");
    map.way(&[[20, 45], [20, 80]], "man_made=pier");
    let place = map.import();
    assert_near(place.area(), 30_095.0, 0.002);
    assert!(!place.is_ground([-95.0, 80.0]) && place.lets_out([20.0, 75.0]));
    assert_eq!(place.all("obstacle")[0]["tags"][0], "water");
}

#[test]
fn a_lake_with_one_of_its_members_is_the_side_without_the_town() {
    for shore in [[[-150, -50], [150, -50]], [[150, -50], [-150, -50]]] {
        let mut map = Map::with_street();
        let shore = map.way(&shore, "");
        map.multipolygon(
            &[(900, "outer"), (shore, "outer"), (901, "inner")],
            "natural=water",
        );
        let place = map.import();
        assert_near(place.area(), 10_000.0, 0.002);
        place.says("only part of the shore");
        let dry = import("town.osm", map.text(), &["--layer", "guessed-water=ignore"]);
        assert_near(dry.area(), 40_000.0, 0.001);
    }
}

#[test]
fn with_no_bounds_a_long_street_does_not_stretch_the_floor() {
    let mut map = Map::default();
    map.way(&[[-900, 50], [900, 50]], "highway=secondary");
    map.way(&block([0, 0, 100, 40]), "building=yes");
    map.way(&block([0, 60, 100, 100]), "building=yes");
    let place = import("town.osm", format!("<osm>{}</osm>", map.body), &[]);
    place.measures([104.0, 104.0], 0.001);
    place.says("no usable bounds");
    assert_eq!(place.all("exit").len(), 2);
}

#[test]
fn what_an_editor_has_deleted_is_not_there() {
    let text = town().replace("<relation ", "<relation action='delete' ");
    assert!(import("town.osm", text, &[]).is_ground([10.0, 10.0]));
}

#[test]
fn a_map_reads_the_same_in_utf_16_and_under_a_name_in_capitals() {
    let marked = format!("\u{FEFF}{}", town().replace('\n', "\r\n"));
    let bytes: Vec<u8> = marked.encode_utf16().flat_map(u16::to_le_bytes).collect();
    assert_eq!(
        import("TOWN.OSM", bytes, &[]).scene,
        import("town.osm", town(), &[]).scene
    );
}

#[test]
fn a_map_that_is_cut_short_is_refused() {
    let text = town();
    attempt("town.osm", &text[..text.find("<relation").unwrap()], &[]).fails(1, "cut short");
    let stopped = text.replace("</osm>", "<remark>runtime error: timed out</remark></osm>");
    attempt("town.osm", stopped, &[]).fails(1, "timed out");
}

/// A number as a protocol buffer writes it.
fn varint(mut rest: u64) -> Vec<u8> {
    let mut bytes = Vec::new();
    while rest > 127 {
        bytes.push(rest as u8 | 128);
        rest >>= 7;
    }
    bytes.push(rest as u8);
    bytes
}

fn field(number: u8, bytes: &[u8]) -> Vec<u8> {
    [&[number << 3 | 2], &varint(bytes.len() as u64)[..], bytes].concat()
}

fn packed(signed: &[i64]) -> Vec<u8> {
    let zigzag = |number: &i64| varint(((number << 1) ^ (number >> 63)) as u64);
    signed.iter().flat_map(zigzag).collect()
}

fn blob(kind: &[u8], body: Vec<u8>) -> Vec<u8> {
    let body = field(1, &body);
    let header = [field(1, kind), vec![3 << 3], varint(body.len() as u64)].concat();
    [(header.len() as u32).to_be_bytes().to_vec(), header, body].concat()
}

/// A map 0.001° square, crossed by a street that runs far beyond it.
fn small_pbf() -> Vec<u8> {
    let edges = [(1, 0), (2, 1_000_000), (3, 1_000_000), (4, 0)];
    let edges = edges.map(|(number, nano)| [vec![number << 3], packed(&[nano])].concat());
    let words = [b"" as &[u8], b"highway", b"primary"].map(|word| field(1, word));
    let nodes = [(1, [1, 1]), (8, [5000, 0]), (9, [-90_000, 200_000])];
    let nodes = nodes.map(|(number, steps)| field(number, &packed(&steps)));
    let way = [
        vec![1 << 3, 1],
        field(2, &[1]),
        field(3, &[2]),
        field(8, &packed(&[1, 1])),
    ];
    let groups = [field(2, &nodes.concat()), field(3, &way.concat())].map(|it| field(2, &it));
    let data = [field(1, &words.concat()), groups.concat()].concat();
    [
        blob(b"OSMHeader", field(1, &edges.concat())),
        blob(b"OSMData", data),
    ]
    .concat()
}

#[test]
fn a_pbf_is_clipped_to_the_box_in_its_header() {
    let place = import("town.osm.pbf", small_pbf(), &[]);
    place.measures([111.3, 110.6], 0.001);
    assert_eq!(place.all("exit").len(), 2);
}

#[test]
fn a_pbf_cut_short_anywhere_is_refused() {
    let bytes = small_pbf();
    for length in (20..bytes.len()).step_by(3) {
        attempt("town.osm.pbf", &bytes[..length], &[]).fails(1, "town.osm.pbf: ");
    }
}

#[test]
#[ignore = "slow"]
fn a_pbf_that_unpacks_past_the_limit_is_refused() {
    let way = [vec![1 << 3, 2], field(8, &vec![2; 20_000_000])].concat();
    let data = [field(1, &[]), field(2, &field(3, &way))].concat();
    let map = [small_pbf(), blob(b"OSMData", data)].concat();
    attempt("town.osm.pbf", map, &[]).fails(1, "limit of 20 million");
}
