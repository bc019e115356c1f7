//! Writes the two formats that have a line for each position.

use std::io::{self, Write};

use crowdsketch_navcore::scene::Scene;

use super::recorder::DueFrame;
use crate::spreadsheet::text_cell;

/// Writes the header of our own table, and returns what writes a frame below it.
pub fn csv(
    out: &mut dyn Write,
    scene: &Scene,
) -> io::Result<impl FnMut(&DueFrame) -> io::Result<()>> {
    out.write_all(b"t,id,x,y,level\n")?;
    let levels = Vec::from_iter((0..scene.level_count()).map(|it| text_cell(scene.level_name(it))));
    Ok(move |frame: &DueFrame| {
        let time = frame.time.to_string();
        frame.people.iter().try_for_each(|person| {
            let ([x, y], level) = (person.position, &levels[usize::from(person.level)]);
            writeln!(out, "{time},{},{x:.4},{y:.4},{level}", person.id)
        })
    })
}

/// Writes PedPy's header, and returns what writes a frame below it. PedPy searches the header for
/// the frame rate and the unit, so none of the user's text goes there.
pub fn pedpy(
    out: &mut dyn Write,
    scene: &Scene,
    every: f64,
) -> io::Result<impl FnMut(&DueFrame) -> io::Result<()>> {
    let version = env!("CARGO_PKG_VERSION");
    writeln!(out, "# description: Crowdsketch {version}")?;
    writeln!(out, "# framerate: {} fps", every.recip())?;
    writeln!(out, "# id frame x/m y/m z/m")?;
    let height = |level: usize| scene.levels.get(level).map_or(0.0, |it| it.elevation);
    let heights = Vec::from_iter((0..scene.level_count()).map(|it| height(it).to_string()));
    Ok(move |frame: &DueFrame| {
        frame.people.iter().try_for_each(|person| {
            let ([x, y], z) = (person.position, &heights[usize::from(person.level)]);
            writeln!(out, "{}\t{}\t{x:.4}\t{y:.4}\t{z}", person.id, frame.index)
        })
    })
}
