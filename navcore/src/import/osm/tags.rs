//! What a map's tags mean to someone on foot.

const KEYS: [&str; 26] = [
    "amenity",
    "area",
    "barrier",
    "bridge",
    "building",
    "building:levels",
    "building:min_level",
    "covered",
    "foot",
    "height",
    "highway",
    "indoor",
    "landuse",
    "layer",
    "leisure",
    "level",
    "location",
    "locked",
    "man_made",
    "min_height",
    "name",
    "natural",
    "tunnel",
    "type",
    "waterway",
    "width",
];

/// Metres from one storey to the next.
const STOREY: f64 = 3.0;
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
}

impl Tags {
    pub(super) fn of<'a>(tags: impl Iterator<Item = (&'a str, &'a str)>) -> Self {
        let mut kept = Self::default();
        tags.for_each(|(key, value)| kept.add(key, value));
        kept
    }

    pub(super) fn add(&mut self, key: &str, value: &str) {
        let known = KEYS.into_iter().find(|known| *known == key);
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

    fn is(&self, key: &str, values: &[&str]) -> bool {
        values.contains(&self.get(key))
    }

    fn has(&self, key: &str) -> bool {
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

    fn is_underground(&self) -> bool {
        self.get("location") == "underground"
            || self.has("tunnel") && !self.is("tunnel", &["building_passage", "passage"])
    }

    fn is_raised(&self) -> bool {
        self.number("min_height").is_some_and(|m| m >= HEADROOM)
            || self.number("building:min_level").is_some_and(|l| l >= 1.0)
            || self.is("location", &["roof", "rooftop", "overhead"])
    }

    pub(super) fn cover(&self) -> Option<Cover> {
        let is_water = self.get("natural") == "water"
            || self.is("waterway", &["riverbank", "dock"])
            || self.is("landuse", &["reservoir", "basin"])
            || self.get("leisure") == "swimming_pool"
            || self.get("amenity") == "fountain";
        if self.has("building") {
            let is_open = self.is("building", &["roof", "carport", "canopy", "bridge"]);
            let is_sunk = self.is_below("layer") && self.stated_height().is_none();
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
        } else if self.is_fence() {
            self.has("area").then_some(Cover::Thicket)
        } else {
            let is_square = self.has("highway") && (self.has("area") || self.has("type"));
            (is_square || self.is("man_made", &["pier", "bridge", "quay", "breakwater"]))
                .then_some(Cover::Deck)
        }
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
        self.is("barrier", &fences)
            && !(self.is_underground() || self.is_raised() || self.has("building"))
    }

    pub(super) fn is_gate(&self) -> bool {
        let barrier = self.get("barrier");
        let opens = barrier.ends_with("gate")
            || barrier.ends_with("stile")
            || self.is("barrier", &["entrance", "bollard", "cycle_barrier"]);
        opens && !self.has("locked") && self.get("foot") != "no"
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
            _ => return None,
        };
        Some(self.width().unwrap_or(usual))
    }

    /// Metres across a street or a path at ground level.
    pub(super) fn street_width(&self) -> Option<f64> {
        let is_indoors = self.has("indoor") && !self.is_passage();
        // A short way under a house is often tagged as a tunnel, but with no layer.
        let is_below = self.is_underground() && (self.is_below("layer") || self.has("location"));
        let is_downstairs = self.is_below("level") && self.is_below("layer");
        if is_indoors || is_below || is_downstairs || self.has("area") {
            return None;
        }
        let usual = match self.get("highway").trim_end_matches("_link") {
            "" if self.get("man_made") == "pier" => 3.0,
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
        self.has("tunnel") || self.has("covered") && !self.has("bridge") && !self.has("indoor")
    }
}
