//! Writes the two formats that have a line for each position.

use std::io::{self, Write};

use crowdsketch_navcore::scene::{Level, Scene};

use super::recorder::{Frame, Sink};
use crate::spreadsheet::text_cell;

pub struct Csv<'a> {
    out: &'a mut dyn Write,
    /// Each level's name, as a cell.
    levels: Vec<String>,
}

impl<'a> Csv<'a> {
    pub fn new(out: &'a mut dyn Write, scene: &Scene) -> io::Result<Self> {
        out.write_all(b"t,id,x,y,level\n")?;
        let levels = (0..scene.level_count()).map(|level| text_cell(scene.level_name(level)));
        let levels = levels.collect();
        Ok(Self { out, levels })
    }
}

impl Sink for Csv<'_> {
    fn write(&mut self, frame: &Frame) -> io::Result<()> {
        let time = frame.time.to_string();
        for person in frame.people {
            let ([x, y], level) = (person.position, &self.levels[usize::from(person.level)]);
            writeln!(self.out, "{time},{},{x:.4},{y:.4},{level}", person.id)?;
        }
        Ok(())
    }
}

pub struct PedPy<'a> {
    out: &'a mut dyn Write,
    /// Each level's elevation.
    heights: Vec<String>,
}

impl<'a> PedPy<'a> {
    /// PedPy searches the header for the frame rate and the unit, so none of the user's text goes there.
    pub fn new(out: &'a mut dyn Write, scene: &Scene, every: f64) -> io::Result<Self> {
        writeln!(
            out,
            "# description: Crowdsketch {}",
            env!("CARGO_PKG_VERSION")
        )?;
        writeln!(out, "# framerate: {} fps", every.recip())?;
        writeln!(out, "# id frame x/m y/m z/m")?;
        let height = |level| {
            scene
                .levels
                .get(level)
                .map_or(0.0, |it: &Level| it.elevation)
        };
        let heights = (0..scene.level_count()).map(|level| height(level).to_string());
        let heights = heights.collect();
        Ok(Self { out, heights })
    }
}

impl Sink for PedPy<'_> {
    fn write(&mut self, frame: &Frame) -> io::Result<()> {
        for person in frame.people {
            let ([x, y], z) = (person.position, &self.heights[usize::from(person.level)]);
            writeln!(
                self.out,
                "{}\t{}\t{x:.4}\t{y:.4}\t{z}",
                person.id, frame.index
            )?;
        }
        Ok(())
    }
}
