//! What a feature is: by IMDF's categories, by OpenStreetMap's tags, or by a property that names its kind.

use super::pieces::Piece;
use crate::import::role::Role;
use crate::import::tags::{Access, Cover};

/// Properties whose value says what a feature is, the most telling first.
const KINDS: &str =
    "kind type class category feature_type featuretype subtype indoor layer role use";
/// Properties of OpenStreetMap's that say what ground is, and nothing of a floor plan.
const LAND: [&str; 6] = [
    "landuse", "leisure", "natural", "boundary", "place", "highway",
];
/// IMDF's units that have no walls, and those that cannot be entered.
const OPEN_UNITS: &str = "walkway walkway.island lobby platform ramp steps stairs escalator movingwalkway \
    terrace footbridge unenclosedarea parking";
const SOLID_UNITS: &str = "opentobelow column structure shaft brick concrete drywall glass wood vegetation \
    elevator road";

pub(super) const UNNAMED_LINES: &str = "lines and points";
pub(super) const BUILDING: &str = "building";

pub(super) struct Meaning {
    pub(super) layer: String,
    pub(super) role: Role,
    /// Whether its outline is a wall.
    pub(super) is_walled: bool,
}

fn kinds(piece: &Piece) -> impl Iterator<Item = &str> + Clone {
    KINDS.split(' ').filter_map(|key| piece.get(key))
}

/// Whether it follows a convention for indoor maps, which draw all their floor.
pub(super) fn is_indoors(piece: &Piece) -> bool {
    let is_drawn = |it| ["room", "area", "corridor"].contains(&it);
    piece.is_area
        && (piece.get("indoor").is_some_and(is_drawn) || piece.get("feature_type") == Some("unit"))
}

/// Whether it shows that the file is a floor plan, and not a map.
pub(super) fn is_of_a_floor_plan(piece: &Piece) -> bool {
    let is_inner = |it| {
        matches!(
            Role::suggested_by(it),
            Some(Role::Floor | Role::Door | Role::Exit)
        )
    };
    is_indoors(piece) || piece.get("highway").is_none() && kinds(piece).any(is_inner)
}

/// `has_indoors` says whether any piece of the file is.
pub(super) fn of(piece: &Piece, has_indoors: bool) -> Meaning {
    let (layer, role, is_walled) = in_imdf(piece)
        .or_else(|| by_tags(piece, has_indoors))
        .map(|(layer, role, is_walled)| (layer.into(), role, is_walled))
        .unwrap_or_else(|| {
            let (layer, role) = by_kind(piece);
            (layer, role, false)
        });
    Meaning {
        layer,
        role,
        is_walled,
    }
}

fn in_imdf(piece: &Piece) -> Option<(&str, Role, bool)> {
    let category = piece.get("category").unwrap_or("unspecified");
    let is = |categories: &str| categories.split_whitespace().any(|it| it == category);
    Some(match piece.get("feature_type")? {
        "unit" if is(SOLID_UNITS) => (category, Role::Obstacle, false),
        "unit" => (category, Role::Floor, !is(OPEN_UNITS)),
        "opening" => ("opening", Role::Door, false),
        kind @ ("fixture" | "kiosk") => (kind, Role::Obstacle, false),
        kind @ ("level" | "footprint" | "venue" | "building" | "section" | "geofence"
        | "detail" | "amenity" | "anchor") => (kind, Role::Ignore, false),
        _ => return None,
    })
}

fn by_tags(piece: &Piece, has_indoors: bool) -> Option<(&str, Role, bool)> {
    let tags = piece.tags();
    let (is_public, has) = (tags.access() == Access::Public, |key| tags.has(key));
    let is_point = !piece.is_area && piece.lines.iter().all(|it| it.len() == 1);
    let is_for_leaving = tags.is("entrance", &["emergency", "exit"]) || has("exit");
    Some(
        match (tags.cover(), piece.get("indoor").unwrap_or_default()) {
            _ if is_point && tags.has("locked") && !is_for_leaving => {
                ("locked doors", Role::Ignore, false)
            }
            _ if is_point && (has("entrance") || has("exit")) => {
                match is_public || is_for_leaving {
                    true if !tags.is("entrance", &["service", "garage"]) => {
                        ("entrance", Role::Exit, false)
                    }
                    _ => ("private entrances", Role::Ignore, false),
                }
            }
            _ if has("door") || has("entrance") => ("door", Role::Door, false),
            (_, "room") if piece.is_area => ("room", Role::Floor, true),
            (_, kind @ ("area" | "corridor")) if piece.is_area => (kind, Role::Floor, !is_public),
            (_, "level") => (
                "level",
                if has_indoors {
                    Role::Ignore
                } else {
                    Role::Floor
                },
                false,
            ),
            (Some(Cover::Water), _) if piece.is_area => ("water", Role::Obstacle, false),
            (Some(Cover::Thicket | Cover::Tracks | Cover::Stadium), _) if piece.is_area => {
                ("closed ground", Role::Obstacle, false)
            }
            (Some(Cover::Platform), _) if piece.is_area => ("platform", Role::Floor, false),
            (Some(Cover::Building | Cover::Roof), _) if piece.is_area && has_indoors => {
                ("building outline", Role::Ignore, false)
            }
            (Some(Cover::Building), _) if piece.is_area => (BUILDING, Role::Obstacle, false),
            _ if tags.is_fence() && piece.is_area => ("fenced ground", Role::Floor, true),
            _ if tags.is_fence() && !is_point => ("barrier", Role::Wall, false),
            _ if tags.is_gate() => match is_public {
                true => ("gate", Role::Door, false),
                false => ("locked doors", Role::Ignore, false),
            },
            _ if has("barrier") => ("kerbs and bollards", Role::Ignore, false),
            _ if !piece.is_area && has("highway") => ("highway", Role::Ignore, false),
            _ if has_indoors
                && piece.get("level").is_none()
                && LAND.iter().any(|it| piece.get(it).is_some()) =>
            {
                ("land", Role::Ignore, false)
            }
            _ => return None,
        },
    )
}

fn by_kind(piece: &Piece) -> (String, Role) {
    let telling = kinds(piece).find(|it| Role::suggested_by(it).is_some());
    // A name is weaker evidence: "Wall Street Café" is no wall.
    let name = piece.get("name").unwrap_or_default().to_lowercase();
    let name = name.trim_end_matches(|letter: char| !letter.is_alphabetic());
    let name = ["wall", "door", "window", "exit", "obstacle"]
        .contains(&name)
        .then_some(name);
    let kind = telling
        .or(piece.get("water").map(|_| "water"))
        .or(kinds(piece).next())
        .or(name);
    match (kind, kind.and_then(Role::suggested_by), piece.is_area) {
        // Settled once all is read.
        (Some(BUILDING), _, true) => (BUILDING.into(), Role::Obstacle),
        (Some(kind), Some(Role::Ignore) | None, true) => (kind.into(), Role::Floor),
        (Some(kind), Some(role), _) => (kind.into(), role),
        (Some(kind), None, false) => (format!("{kind} (lines and points)"), Role::Ignore),
        (None, _, true) => ("polygons".into(), Role::Floor),
        (None, _, false) => (UNNAMED_LINES.into(), Role::Ignore),
    }
}
