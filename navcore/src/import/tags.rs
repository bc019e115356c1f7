//! What OpenStreetMap's tags mean to someone on foot, in `.osm` and in GeoJSON.

use super::reading::STOREY;
use crate::scene::FeatureKind;

const KEYS: &str = "access amenity area barrier bridge building building:levels building:min_level \
    covered door embedded entrance exit fenced foot height highway historic indoor landuse lanes layer leisure \
    level location locked man_made min_height motorroad name natural parking place public_transport \
    railway repeat_on sidewalk tourism tunnel type waterway width";

/// Metres under which people can walk.
const HEADROOM: f64 = 2.0;

/// The tags that matter here.
#[derive(Clone, Default)]
pub(super) struct Tags(Vec<(&'static str, Box<str>)>);

/// What an area is.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Cover {
    Building,
    /// A building that people walk under, or over.
    Roof,
    Water,
    /// A pier, a bridge or a square that may lie over water.
    Deck,
    /// A wall or a hedge that is drawn as an area.
    Thicket,
    Stadium,
    /// The land of a railway.
    Tracks,
    Platform,
    /// A place to walk in a building, on the ground floor.
    Hall,
}

/// Who may walk on a way or through a gate.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Access {
    Public,
    /// Only those who live or work behind it may pass.
    Private,
    Nobody,
}

/// Whether a way lies on the ground.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Grade {
    Ground,
    Above,
    Below,
}

/// The levels in a text such as `0;1`, `0-2` or `-2--1`.
pub(super) fn split_levels(text: &str) -> Vec<String> {
    let range = |part: &str| {
        let (at, _) = part.match_indices('-').find(|it| it.0 > 0)?;
        let [first, last] = [&part[..at], &part[at + 1..]].map(|it| it.trim().parse::<i8>());
        let (first, last) = (first.ok()?, last.ok()?);
        Some(Vec::from_iter(
            (first.min(last)..=first.max(last)).map(|it| it.to_string()),
        ))
    };
    let number = |part: &str| Some(vec![(part.parse::<f64>().ok()? + 0.0).to_string()]);
    let parts = text.split(';').map(str::trim).filter(|it| !it.is_empty());
    let levels = |part| {
        number(part)
            .or_else(|| range(part))
            .unwrap_or_else(|| vec![part.into()])
    };
    parts.flat_map(levels).collect()
}

impl Tags {
    pub(super) fn of<'a>(tags: impl Iterator<Item = (&'a str, &'a str)>) -> Self {
        let mut kept = Self::default();
        tags.for_each(|(key, value)| kept.add(key, value));
        kept
    }

    pub(super) fn add(&mut self, key: &str, value: &str) {
        let known = KEYS.split(' ').find(|known| *known == key);
        self.0.extend(known.map(|key| (key, value.into())));
    }

    pub(super) fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub(super) fn has_only_a_type(&self) -> bool {
        self.0.iter().all(|(key, _)| *key == "type")
    }

    /// Empty if the tag is absent.
    pub(super) fn get(&self, key: &str) -> &str {
        let tag = self.0.iter().find(|(other, _)| *other == key);
        tag.map_or("", |(_, value)| value)
    }

    pub(super) fn is(&self, key: &str, values: &[&str]) -> bool {
        values.contains(&self.get(key))
    }

    pub(super) fn has(&self, key: &str) -> bool {
        !self.is(key, &["", "no"])
    }

    /// A plain number, or a length in metres or feet.
    fn number(&self, key: &str) -> Option<f64> {
        let text = self.get(key).trim().replace(',', ".");
        let digits = text.find(|c: char| !c.is_ascii_digit() && c != '.' && c != '-');
        let (number, unit) = text.split_at(digits.unwrap_or(text.len()));
        let in_feet = unit.trim_start().starts_with(['\'', 'f']);
        Some(number.parse::<f64>().ok()? * if in_feet { 0.3048 } else { 1.0 })
    }

    fn is_below(&self, key: &str) -> bool {
        self.number(key).is_some_and(|number| number < 0.0)
    }

    fn levels(&self) -> Vec<f64> {
        let levels = split_levels(&format!("{};{}", self.get("level"), self.get("repeat_on")));
        levels.iter().filter_map(|it| it.parse().ok()).collect()
    }

    /// Whether it has levels, and all of them pass the test.
    fn is_only_on(&self, test: impl Fn(f64) -> bool) -> bool {
        let levels = self.levels();
        !levels.is_empty() && levels.into_iter().all(test)
    }

    pub(super) fn is_on_ground_floor(&self) -> bool {
        !self.is_only_on(|level| level.abs() >= 1.0)
    }

    fn is_underground(&self) -> bool {
        self.get("location") == "underground"
            || self.get("parking") == "underground" && self.is_below("layer")
            || self.has("tunnel") && !self.is("tunnel", &["building_passage", "passage"])
    }

    pub(super) fn access(&self) -> Access {
        let is_for_cars = self.get("highway").starts_with("motorway") || self.has("motorroad");
        match (self.get("foot"), self.get("access")) {
            _ if self.has("locked") => Access::Nobody,
            ("no", _) | ("", "no" | "military") => Access::Nobody,
            ("private" | "permit", _) | ("", "private" | "permit") => Access::Private,
            ("", _) if is_for_cars => Access::Nobody,
            _ => Access::Public,
        }
    }

    fn is_raised(&self) -> bool {
        self.number("min_height").is_some_and(|m| m >= HEADROOM)
            || self.number("building:min_level").is_some_and(|l| l >= 1.0)
            || self.is("location", &["roof", "rooftop", "overhead"])
    }

    pub(super) fn cover(&self) -> Option<Cover> {
        let is_water = self.is("natural", &["water", "wetland", "bay"])
            || self.is("waterway", &["riverbank", "dock"])
            || self.is("landuse", &["reservoir", "basin"])
            || self.get("leisure") == "swimming_pool"
            || self.get("amenity") == "fountain";
        if self.has("building") {
            let is_open = self.is("building", &["roof", "carport", "canopy", "bridge"]);
            let is_sunk = self.is_below("layer")
                && (self.get("building:levels") == "0" || self.is_only_on(|level| level < 0.0));
            let is_passed = is_open || is_sunk || self.is_raised() || self.is_underground();
            Some(if is_passed {
                Cover::Roof
            } else {
                Cover::Building
            })
        } else if self.is_underground() || self.is_raised() {
            None
        } else if is_water {
            (!self.has("covered") && !self.has("indoor")).then_some(Cover::Water)
        } else if self.is_thicket() {
            Some(Cover::Thicket)
        } else if self.get("leisure") == "stadium" {
            Some(Cover::Stadium)
        } else if self.get("landuse") == "railway" {
            Some(Cover::Tracks)
        } else if self.is_platform() {
            (!self.has("indoor") || self.is_on_ground_floor()).then_some(Cover::Platform)
        } else if self.is("indoor", &["area", "corridor"])
            || self.is_square() && (self.has("indoor") || self.has("covered") || self.has("tunnel"))
        {
            (self.is_on_ground_floor() && self.access() == Access::Public).then_some(Cover::Hall)
        } else {
            let is_built = self.is("man_made", &["pier", "bridge", "quay", "breakwater"]);
            (self.is_square() || is_built).then_some(Cover::Deck)
        }
    }

    pub(super) fn is_square(&self) -> bool {
        self.has("highway") && (self.has("area") || self.has("type"))
            || self.get("place") == "square"
    }

    pub(super) fn is_platform(&self) -> bool {
        self.get("railway") == "platform"
    }

    /// With a playground or a lawn on the same way, it is only the rim of that.
    fn is_thicket(&self) -> bool {
        let has_inside = ["leisure", "landuse", "amenity", "natural"].map(|key| self.has(key));
        self.is("barrier", &["hedge", "wall", "city_wall"])
            && (self.has("area") || self.has("type"))
            && !has_inside.contains(&true)
    }

    fn stated_height(&self) -> Option<f64> {
        let by_levels = || self.number("building:levels").map(|count| count * STOREY);
        let height = self.number("height").or_else(by_levels);
        height.filter(|metres| (0.1..1000.0).contains(metres))
    }

    pub(super) fn building_height(&self) -> f64 {
        let low = [
            "garage", "garages", "hut", "kiosk", "service", "shed", "toilets",
        ];
        let storeys = if self.is("building", &low) { 1.0 } else { 3.0 };
        self.stated_height().unwrap_or(storeys * STOREY)
    }

    pub(super) fn is_fence(&self) -> bool {
        let fences = [
            "fence",
            "wall",
            "hedge",
            "city_wall",
            "retaining_wall",
            "guard_rail",
            "railing",
            "handrail",
            "jersey_barrier",
        ];
        let is_barrier = self.is("barrier", &fences)
            || self.is("barrier", &["yes", "wire_fence", "cable_barrier", "ditch"])
            || self.has("fenced")
            || self.get("natural") == "cliff";
        let is_elsewhere = self.is_underground()
            || self.is_raised()
            || self.has("indoor") && !self.is_on_ground_floor();
        is_barrier && !(is_elsewhere || self.has("building") || self.is_thicket())
    }

    /// Whether a node is a way through a fence, open or shut.
    pub(super) fn is_gate(&self) -> bool {
        let barrier = self.get("barrier");
        barrier.ends_with("gate")
            || barrier.ends_with("stile")
            || self.is("barrier", &["entrance", "bollard", "cycle_barrier", "door"])
    }

    /// Metres across the ground that trains or fast traffic take up. Trams share theirs.
    pub(super) fn track_width(&self) -> Option<f64> {
        let lanes = self.number("lanes").filter(|it| (1.0..20.0).contains(it));
        let is_fast = ["motorway", "trunk"].map(|it| self.get("highway").starts_with(it));
        if self.is_underground() || self.has("bridge") || self.has("embedded") || self.has("area") {
            None
        } else if self.is_rail() {
            Some(5.0)
        } else if is_fast.contains(&true) && self.access() == Access::Nobody {
            Some(self.width().unwrap_or(3.5 * lanes.unwrap_or(2.0) + 3.0))
        } else {
            None
        }
    }

    pub(super) fn is_rail(&self) -> bool {
        let rails = [
            "rail",
            "light_rail",
            "subway",
            "narrow_gauge",
            "funicular",
            "preserved",
            "disused",
        ];
        self.is("railway", &rails)
    }

    pub(super) fn is_coastline(&self) -> bool {
        self.get("natural") == "coastline"
    }

    /// Metres across a river or a canal that is drawn as a line.
    pub(super) fn river_width(&self) -> Option<f64> {
        let usual = match self.get("waterway") {
            _ if self.is_underground() || self.has("covered") => return None,
            "river" => 8.0,
            "canal" => 5.0,
            "stream" => 2.0,
            "ditch" | "drain" => 1.0,
            _ => return None,
        };
        Some(self.width().unwrap_or(usual))
    }

    /// None for a way that nobody walks along to get from the ground to the ground.
    pub(super) fn grade(&self) -> Option<Grade> {
        let is_inside = self.has("indoor") || self.get("highway") == "corridor";
        let is_downstairs = self.is_only_on(|level| level <= -1.0);
        // A short way under a house is often tagged as a tunnel, but with no layer.
        let is_sunk = self.is_below("layer") || self.is_below("level") || self.has("location");
        if is_inside && self.is_only_on(|level| !(-1.0..1.0).contains(&level)) {
            None
        } else if self.is_underground() && is_sunk || is_inside && is_downstairs {
            Some(Grade::Below)
        } else if self.has("bridge") || self.is_only_on(|level| level >= 1.0) {
            Some(Grade::Above)
        } else {
            Some(Grade::Ground)
        }
    }

    /// Whether a way is made for walking, and is not just a road that allows it.
    pub(super) fn is_for_walking(&self) -> bool {
        let paths = [
            "footway",
            "path",
            "pedestrian",
            "steps",
            "corridor",
            "cycleway",
        ];
        self.is("highway", &paths)
            || self.is("foot", &["yes", "designated"])
            || self.is("sidewalk", &["both", "left", "right", "yes"])
    }

    /// Metres across a street or a path.
    pub(super) fn street_width(&self) -> Option<f64> {
        if self.has("area") {
            return None;
        }
        let usual = match self.get("highway").trim_end_matches("_link") {
            "" if self.get("man_made") == "pier" || self.is_platform() => 3.0,
            "" | "no" | "proposed" | "construction" | "abandoned" | "razed" | "elevator" => {
                return None;
            }
            "motorway" | "trunk" | "primary" | "secondary" => 12.0,
            "tertiary" | "residential" | "unclassified" | "living_street" | "pedestrian" => 8.0,
            "service" | "track" => 3.5,
            _ => 2.5,
        };
        Some(self.width().unwrap_or(usual).max(1.5))
    }

    fn width(&self) -> Option<f64> {
        self.number("width").filter(|m| (0.1..500.0).contains(m))
    }

    /// Whether a street goes through the buildings in its way.
    pub(super) fn is_passage(&self) -> bool {
        let is_covered = self.has("covered") && !self.has("bridge");
        let is_mapped_indoors =
            self.has("indoor") || self.has("level") || self.get("highway") == "corridor";
        (self.has("tunnel") || is_covered || is_mapped_indoors) && self.is_on_ground_floor()
    }

    pub(super) fn is_on_a_higher_layer(&self) -> bool {
        self.number("layer").is_some_and(|layer| layer > 0.0)
    }

    /// How an area or a node is shown under the crowd, if at all.
    pub(super) fn feature_kind(&self) -> Option<FeatureKind> {
        let is_green = self.is(
            "leisure",
            &["park", "garden", "pitch", "playground", "common"],
        ) || self.is(
            "landuse",
            &[
                "grass",
                "forest",
                "meadow",
                "cemetery",
                "village_green",
                "recreation_ground",
            ],
        ) || self.is("natural", &["wood", "scrub", "grassland"]);
        let halls = [
            "place_of_worship",
            "theatre",
            "townhall",
            "library",
            "university",
            "hospital",
            "marketplace",
        ];
        let is_known = self.has("building")
            || self.is("amenity", &halls)
            || self.is("tourism", &["attraction", "museum"])
            || self.is("historic", &["monument", "castle"])
            || self.is("railway", &["station", "halt"])
            || self.get("leisure") == "stadium"
            || self.get("natural") == "water";
        match () {
            _ if self.is_underground() || self.has("indoor") => None,
            _ if is_green => Some(FeatureKind::Park),
            _ if self.is_square() || self.is_platform() => Some(FeatureKind::Square),
            _ => (is_known && self.has("name")).then_some(FeatureKind::Landmark),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::split_levels;

    #[test]
    fn levels_are_listed_or_given_as_a_range() {
        for (text, levels) in [
            ("0-2", "0 1 2"),
            ("-2--1;1.0", "-2 -1 1"),
            ("-1-1", "-1 0 1"),
            ("-0.5; G;a-b", "-0.5 G a-b"),
        ] {
            assert_eq!(split_levels(text).join(" "), levels);
        }
    }
}
