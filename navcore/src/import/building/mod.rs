//! From a floor plan's layers to its elements. Ground is what the plan encloses; walls block and
//! doors do not.

mod doors;
mod enclosure;
mod faces;
mod openings;
mod places;
mod sheet;
mod shell;
mod storey;
mod strokes;
mod swing;
mod walls;

pub(super) use swing::swing_radii;
pub(super) use walls::solid;

use super::Imported;
use super::elements::add_on_level;
use super::error::{Result, refuse};
use super::layer::{self, Layer};
use super::opening::{Opening, ShutReason};
use super::progress::READ;
use super::reading::{Reading, STOREY, counted};
use crate::progress::Progress;
use crate::scene::Level;
use storey::{Drawn, Storey};

/// The tag of a wall that is the outline of a room. Such a plan draws all its floor, so they enclose no more.
pub(super) const ROOM_WALL: &str = "room";

/// Adds the elements and the openings.
pub(super) fn add(
    reading: &Reading,
    is_stacked: bool,
    imported: &mut Imported,
    progress: &Progress,
) -> Result<()> {
    let Imported { scene, notes, .. } = imported;
    let mut storeys = build(&reading.layers, scene.level_count(), notes, progress)?;
    let drawings = match &storeys[..] {
        [only] if !reading.is_ours && only.named.is_empty() && scene.origin.is_none() => {
            sheet::drawings(&only.floor)
        }
        _ => Vec::new(),
    };
    if !drawings.is_empty() {
        let (count, openings) = (drawings.len(), &mut storeys[0].openings);
        let drawing = |it: &Opening| sheet::nearest(&drawings, it.middle().into());
        let exits = |&index: &usize| {
            openings
                .iter()
                .filter(|it| it.is_exit && it.is_open && drawing(it) == index)
                .count()
        };
        let ground = (0..count).rev().max_by_key(exits).unwrap_or(0);
        imported.storeys = Some(count);
        if is_stacked {
            let storey = |index| index as f64 - ground as f64;
            scene.levels = (0..count)
                .map(|it| Level::new(storey(it).to_string(), STOREY * storey(it)))
                .collect();
            let layers = sheet::stacked(&reading.layers, &drawings, ground);
            storeys = build(&layers, count, &mut Vec::new(), progress)?;
            notes.push(format!(
                "The {count} drawings became levels, {STOREY} m apart. Join them with stairs."
            ));
        } else {
            let upstairs = openings
                .iter_mut()
                .filter(|it| it.is_exit && drawing(it) != ground);
            upstairs.for_each(|it| it.doubt_that(ShutReason::OtherStorey));
            notes.push(format!(
                "The sheet seems to show {count} storeys side by side. Until they are made levels, all but one are cut off."
            ));
        }
    } else if is_stacked {
        return refuse("no storeys are drawn side by side here. Import it as it is.");
    }
    settle_exits(&mut storeys, scene.ground_level(), reading.is_ours, notes);
    for (index, storey) in storeys.into_iter().enumerate() {
        add_on_level(scene, index, storey.elements);
        let openings = storey.named.into_iter().chain(storey.openings);
        imported
            .openings
            .extend(openings.map(|it| Opening { level: index, ..it }));
    }
    Ok(())
}

fn build(
    layers: &[Layer],
    count: usize,
    notes: &mut Vec<String>,
    progress: &Progress,
) -> Result<Vec<Storey>> {
    let mut storeys = Vec::new();
    for level in 0..count {
        progress.reach(READ + (1.0 - READ) * level as f32 / count as f32)?;
        storeys.push(Storey::build(Drawn::on(level, layers), notes, progress)?);
    }
    match layers {
        _ if storeys.iter().any(|it| !it.floor.is_empty()) => Ok(storeys),
        [] => refuse("there is nothing in this plan that could be a wall or a floor."),
        _ => refuse(format!(
            "no walls or floor were found. Check the scale, or make one of these layers \
             a wall or a floor: {}.",
            layer::names(layers.iter())
        )),
    }
}

/// Only the ground has exits: upstairs, an outer door leads to a balcony. If it names some, it has no others.
fn settle_exits(storeys: &mut [Storey], ground: usize, is_ours: bool, notes: &mut Vec<String>) {
    let has_doors = storeys.iter().any(|it| it.has_doors);
    let names_exits = !storeys[ground].named.is_empty() || is_ours;
    for (index, storey) in storeys.iter_mut().enumerate() {
        if index != ground && !is_ours {
            (storey.named.iter_mut()).for_each(|it| it.doubt_that(ShutReason::ExitOffGround));
        }
        for opening in storey.openings.iter_mut().filter(|it| it.is_exit) {
            if index != ground {
                opening.doubt_that(ShutReason::OpeningOffGround);
            } else if names_exits {
                opening.doubt_that(ShutReason::Unnamed);
            } else if has_doors && !storey.has_doors {
                opening.doubt_that(ShutReason::NoDoor);
            }
        }
    }
    let exits = storeys[ground]
        .openings
        .iter()
        .filter(|it| it.is_exit && it.is_open)
        .count();
    if exits > 0 {
        let evidence = if has_doors { "doors" } else { "door-wide gaps" };
        notes.push(format!(
            "The plan names no exits. The {evidence} in its outer wall became {}.",
            counted(exits, "exit")
        ));
    }
}
