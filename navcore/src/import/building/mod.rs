//! From a floor plan's layers to its elements. Ground is what the plan encloses; walls block and
//! doors do not.

mod doors;
mod enclosure;
mod faces;
mod openings;
mod places;
mod storey;
mod swing;
mod walls;

pub(super) use walls::solid;

use super::elements::{exit_along, is_exit};
use super::error::{Result, refuse};
use super::layer::{self, Layer};
use super::progress::{Progress, READ};
use super::reading::counted;
use crate::scene::{Element, Kind, Level};
use storey::{Drawn, Storey};

pub(super) fn elements(
    layers: &[Layer],
    levels: &[Level],
    notes: &mut Vec<String>,
    progress: &Progress,
) -> Result<Vec<Element>> {
    let count = levels.len().max(1);
    let mut storeys = Vec::new();
    for level in 0..count {
        progress.reach(READ + (1.0 - READ) * level as f32 / count as f32)?;
        storeys.push(Storey::build(Drawn::on(level, layers), notes, progress)?);
    }
    let mut all = storeys.iter().flat_map(|storey| &storey.elements);
    if !all.clone().any(|it| matches!(it.kind, Kind::Floor(_))) {
        return refuse(match layers {
            [] => "there is nothing in this plan that could be a wall or a floor.".into(),
            _ => format!(
                "no walls or floor were found. Check the scale, or make one of these layers \
                 a wall or a floor: {}.",
                layer::names(layers.iter())
            ),
        });
    }
    if !all.any(is_exit) {
        exits_in_outer_wall(&mut storeys, levels, notes);
    }
    let placed = storeys.into_iter().enumerate().flat_map(|(index, storey)| {
        let level = levels.get(index).map(|level| level.name.clone());
        storey.elements.into_iter().map(move |element| Element {
            level: level.clone(),
            ..element
        })
    });
    Ok(placed.collect())
}

/// Only on the level nearest the ground: upstairs, an outer door leads to a balcony.
fn exits_in_outer_wall(storeys: &mut [Storey], levels: &[Level], notes: &mut Vec<String>) {
    let height = |index: usize| levels.get(index).map_or(0.0, |it| it.elevation.abs());
    let open = (0..storeys.len()).filter(|&index| !storeys[index].openings.is_empty());
    let Some(ground) = open.min_by(|&a, &b| height(a).total_cmp(&height(b))) else {
        return;
    };
    let all: usize = storeys.iter().map(|storey| storey.openings.len()).sum();
    let Storey { elements, openings } = &mut storeys[ground];
    elements.extend(openings.iter().map(|line| exit_along(line, None)));
    let elsewhere = match all - openings.len() {
        0 => String::new(),
        count => format!(", but not the {count} on other levels"),
    };
    notes.push(format!(
        "The plan names no exits. The doors and openings in its outer wall became {}{elsewhere}.",
        counted(openings.len(), "exit")
    ));
}
