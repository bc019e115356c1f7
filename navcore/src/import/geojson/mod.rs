//! GeoJSON and IMDF. A town is read as a map is. Otherwise features are sorted into layers by what they are.

mod levels;
mod meaning;
mod pieces;
mod placing;
mod town;

pub(super) use pieces::unpacked;

use super::building::ROOM_WALL;
use super::error::Result;
use super::layer::Figure;
use super::osm;
use super::reading::{Reading, refuse_tangled};
use super::region::Region;
use super::role::Role;
use crate::geometry::Rect;
use crate::progress::Progress;
use levels::Levels;
use meaning::{BUILDING, Meaning, UNNAMED_LINES};
use pieces::Piece;

pub(super) fn read(
    text: &str,
    scale: Option<f64>,
    crop: Option<Rect>,
    progress: &Progress,
) -> Result<Reading> {
    let (mut pieces, system) = pieces::of(text)?;
    let mut reading = Reading::default();
    let is_in_degrees = placing::settle(&mut pieces, &system, scale, &mut reading)?;
    let is_town = is_town(&pieces);
    if is_in_degrees && is_town {
        let mut map = osm::read(town::map(&pieces), crop, progress)?;
        let is_from_osm = |it: &Piece| {
            ["@id", "osm_id", "highway"]
                .iter()
                .any(|key| it.get(key).is_some())
        };
        map.scene
            .attribution
            .take_if(|_| !pieces.iter().any(is_from_osm));
        map.notes.append(&mut reading.notes);
        return Ok(map);
    } else if is_in_degrees {
        placing::project(&mut pieces, &mut reading);
    }
    let levels = Levels::of(&pieces, &mut reading)?;
    let has_indoors = pieces.iter().any(meaning::is_indoors);
    reading.is_ours = pieces
        .iter()
        .all(|it| it.get("kind").is_some() && it.get("level").is_some());
    for (index, piece) in pieces.iter().enumerate() {
        progress.read(index, pieces.len())?;
        if piece.is_area {
            refuse_tangled(&piece.lines)?;
        }
        add(
            piece,
            meaning::of(piece, has_indoors),
            &levels,
            &mut reading,
        );
    }
    // With no inside drawn, several buildings are a town and not a floor's outline.
    for layer in &mut reading.layers {
        if layer.name == BUILDING {
            layer.role = if is_town { Role::Obstacle } else { Role::Floor };
            (layer.figures.iter_mut()).for_each(|figure| figure.tag = Some("building"));
        } else if is_town && layer.role == Role::Floor {
            layer.role = Role::Ignore;
        }
    }
    if !reading.has(Role::Floor)
        && !reading.has(Role::Wall)
        && let Some(lines) = reading
            .layers
            .iter_mut()
            .find(|it| it.name == UNNAMED_LINES)
    {
        lines.role = Role::Wall;
        reading
            .note("The plan has no floor and names no walls, so its lines were taken for walls.");
    }
    Ok(reading)
}

fn is_town(pieces: &[Piece]) -> bool {
    let is_building = |it: &&Piece| it.is_area && meaning::of(it, false).layer == BUILDING;
    let is_street = |it: &Piece| !it.is_area && it.get("highway").is_some();
    !pieces.iter().any(meaning::is_of_a_floor_plan)
        && (pieces.iter().filter(is_building).count() > 1 || pieces.iter().any(is_street))
}

fn add(piece: &Piece, meaning: Meaning, levels: &Levels, reading: &mut Reading) {
    let Meaning {
        layer,
        role,
        is_walled,
    } = meaning;
    let number = |key| {
        piece
            .get(key)?
            .trim_end_matches([' ', 'm'])
            .parse::<f64>()
            .ok()
    };
    let lines = |width| {
        piece
            .lines
            .iter()
            .map(move |line| Figure::line(line.clone(), width))
    };
    let figures = match piece.is_area {
        true => vec![Figure::area(Region::polygon(piece.lines.clone()))],
        false => lines(
            number("width")
                .filter(|it| (0.0..10.0).contains(it))
                .unwrap_or(0.0),
        )
        .collect(),
    };
    // With no level, what blocks or is the building's outline is on all, and the rest on the ground.
    let is_on_all = matches!(role, Role::Wall | Role::Obstacle) || layer.contains(BUILDING);
    let usual = || {
        if is_on_all {
            levels.all().collect()
        } else {
            vec![levels.ground]
        }
    };
    for level in levels.of_piece(piece).unwrap_or_else(usual) {
        for figure in &figures {
            let figure = Figure {
                level,
                name: piece.get("name").map(String::from),
                height: number("height").filter(|it| (0.0..1000.0).contains(it)),
                people: number("count").map(|count| count as u64),
                ..figure.clone()
            };
            if role == Role::Exit && !reading.is_ours && !piece.is_area {
                reading.add("door", Role::Door, figure.clone());
            }
            reading.add(&layer, role, figure);
        }
        for wall in lines(0.0).filter(|_| is_walled) {
            reading.add(
                "walls of rooms",
                Role::Wall,
                Figure {
                    level,
                    ..wall.tagged(ROOM_WALL)
                },
            );
        }
    }
}

#[cfg(test)]
mod tests {
    use serde_json::{Value, json};

    use super::*;
    use crate::limits::MOST_LEVELS;

    fn refusal(document: Value) -> String {
        let read = read(&document.to_string(), None, None, &Progress::default());
        read.unwrap_err().to_string()
    }

    #[test]
    fn a_wide_map_in_web_mercator_is_not_shrunk_to_its_degrees() {
        let crs = json!({"type": "name", "properties": {"name": "EPSG:3857"}});
        let ring = json!([[0, 0], [2776000, 8437000], [2776100, 8437000], [0, 0]]);
        let message = refusal(json!({"type": "Polygon", "crs": crs, "coordinates": [ring]}));
        assert!(
            message.contains("to latitude 60.17, longitude 24.94"),
            "{message}"
        );
    }

    #[test]
    fn no_level_is_dropped_without_a_word() {
        let point = json!({"type": "Point", "coordinates": [500, 500]});
        let feature =
            |level| json!({"type": "Feature", "properties": {"level": level}, "geometry": point});
        let features = Vec::from_iter((0..=MOST_LEVELS).map(feature));
        let message = refusal(json!({"type": "FeatureCollection", "features": features}));
        assert!(
            message.starts_with(r#"level "1000" is past the limit of 1000"#),
            "{message}"
        );
    }
}
