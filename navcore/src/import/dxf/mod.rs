//! DXF, as text or binary. Layers and blocks are told apart by their names.

mod blocks;
mod clips;
mod curves;
mod document;
mod entities;
mod hatch;
mod records;
mod size;
mod strays;
mod units;

use std::collections::HashMap;

use super::error::Result;
use super::layer::{self, Figure};
use super::options::Scale;
use super::reading::{Reading, refuse_tangled, scaled};
use super::region::Region;
use super::role::Role;
use super::sizing::Doors;
use crate::geometry::Rect;
use crate::progress::Progress;
use blocks::{Placed, Unfolded};
use document::Document;

/// Where an entity goes. A role of `None` is not known.
type Destination = (String, Option<Role>);

pub(super) fn read(bytes: &[u8], scale: Option<Scale>, progress: &Progress) -> Result<Reading> {
    let text = records::text(bytes)?;
    let records = records::parse(&text)?;
    let document = Document::of(&records, progress)?;
    let Unfolded {
        placed, missing, ..
    } = Unfolded::of(&document, progress)?;
    let mut destinations = destinations(&placed, &document);
    for index in strays::far_off(&placed) {
        destinations[index] = ("far from the plan".into(), Some(Role::Ignore));
    }
    let says = |role| destinations.iter().any(|it| it.1 == Some(role));
    let unknown = if says(Role::Wall) || says(Role::Floor) {
        Role::Detail
    } else {
        Role::Wall
    };
    let roles: Vec<Role> = destinations
        .iter()
        .map(|it| it.1.unwrap_or(unknown))
        .collect();

    let scale = scale
        .map(|it| it.metres(units::metres(document.units)))
        .transpose()?;
    let (scale, doubt) = choose_scale(&placed, &roles, document.units, scale);
    let mut reading = Reading::at_scale(scale);
    reading.notes.extend(doubt);
    for (index, entity) in placed.iter().enumerate() {
        progress.read(placed.len() + index, 2 * placed.len())?;
        for mut figure in figures(entity, roles[index], scale)? {
            if roles[index] == Role::Crowd {
                let inside = figure.inside();
                let mut counts = document.head_counts.iter();
                figure.people = counts
                    .find(|it| inside.contains(it.0 * scale))
                    .map(|it| it.1);
            }
            reading.add(&destinations[index].0, roles[index], figure);
        }
    }
    if unknown == Role::Wall && reading.has(Role::Wall) {
        let taken = layer::names(reading.layers.iter().filter(|it| it.role == Role::Wall));
        reading.note(format!(
            "No layer is named for walls, so these were taken for walls: {taken}."
        ));
    }
    if !missing.is_empty() {
        reading.note(format!(
            "These blocks are not in the file: {:?}. Bind external references before exporting.",
            Vec::from_iter(missing)
        ));
    }
    if !document.unread.is_empty() {
        let kinds = document
            .unread
            .iter()
            .map(|(kind, count)| format!("{count} {kind}"));
        let kinds = kinds.collect::<Vec<_>>().join(", ");
        reading.note(format!(
            "These entities cannot be read, and were skipped: {kinds}."
        ));
    }
    Ok(reading)
}

fn destinations(placed: &[Placed], document: &Document) -> Vec<Destination> {
    let mut known: HashMap<(&str, Option<&str>), Destination> = HashMap::new();
    let mut spellings: HashMap<String, &str> = HashMap::new();
    let destination = |entity: &Placed<'_>, layer: &str| {
        if document.hidden.contains(&layer.to_lowercase()) {
            return (layer.to_owned(), Some(Role::Ignore));
        }
        let role = Role::suggested_by(layer);
        // Windows are often on the doors' layer, and doors on the walls'.
        let block = entity.symbol.map(|symbol| symbol.block);
        match (role, block, block.and_then(Role::suggested_by)) {
            (None | Some(Role::Wall), Some(block), own @ Some(Role::Door))
            | (Some(Role::Door), Some(block), own @ Some(Role::Wall)) => {
                (format!("{layer}: {block}"), own)
            }
            _ => (layer.to_owned(), role),
        }
    };
    let mut all = Vec::new();
    for entity in placed {
        let key = (entity.layer, entity.symbol.map(|symbol| symbol.block));
        let entry = known.entry(key).or_insert_with(|| {
            let spelling = spellings.entry(entity.layer.to_lowercase());
            destination(entity, spelling.or_insert(entity.layer))
        });
        all.push(entry.clone());
    }
    all
}

fn choose_scale(
    placed: &[Placed],
    roles: &[Role],
    code: i32,
    given: Option<f64>,
) -> (f64, Option<String>) {
    let with = |wanted: [Role; 2]| {
        let all = placed.iter().zip(roles);
        all.filter_map(move |(entity, role)| wanted.contains(role).then_some(entity))
    };
    let points = with([Role::Wall, Role::Floor]).flat_map(|it| it.ink.lines.iter().flatten());
    let size = Rect::of(points.copied()).map_or(0.0, |it| it.size().max_element());
    let lines = |role| {
        let drawn = with([role; 2]).filter(|it| !it.ink.is_filled);
        Vec::from_iter(drawn.flat_map(|it| &it.ink.lines))
    };
    match given {
        Some(scale) => (scale, units::doubt(scale, size)),
        None => units::choose(
            code,
            size,
            &Doors::among(&lines(Role::Door), &lines(Role::Wall), size),
        ),
    }
}

fn figures(entity: &Placed, role: Role, scale: f64) -> Result<Vec<Figure>> {
    let lines = scaled(&entity.ink.lines, scale)?;
    let mut figures = match entity.ink.is_filled {
        true => {
            refuse_tangled(&lines)?;
            vec![Figure::area(Region::even_odd(&lines))]
        }
        false => {
            let width = (entity.ink.width * scale).clamp(0.0, 100.0);
            lines
                .into_iter()
                .map(|line| Figure::line(line, width))
                .collect()
        }
    };
    let block = entity.symbol.map(|symbol| symbol.block);
    let name = block.filter(|it| role == Role::Door && Role::suggested_by(it) == Some(role));
    for figure in &mut figures {
        figure.symbol = entity.symbol.map(|symbol| symbol.number);
        figure.name = name.map(String::from);
    }
    Ok(figures)
}
