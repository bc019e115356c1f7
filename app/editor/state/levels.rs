//! Which level is on show.

use crowdsketch_navcore::scene::{Element, Kind, Level, Scene};

use super::EditorState;
use crate::editor::document::Selected;

/// Metres from a level to a new one above it.
const STOREY: f64 = 3.0;

impl EditorState {
    /// The level on show, as an index into the scene's levels. Undo may have taken away the one that was chosen.
    pub fn level(&self) -> usize {
        self.level.min(self.scene().level_count() - 1)
    }

    /// Selected groups and triggers stay selected, so that they can be given orders on another level.
    pub fn show_level(&mut self, level: usize) {
        self.level = level;
        if let Some(Selected::Element(_) | Selected::Order { .. }) = self.selection.focus {
            self.selection.focus = self.selected_trigger().map(Selected::Element);
        }
        self.clear_notice();
    }

    /// The `level` of something new on the level on show. The first level needs none.
    pub fn level_field(&self) -> Option<String> {
        (self.level() > 0).then(|| self.scene().level_name(self.level()).into())
    }

    /// Whether a `level` stands for the level on show.
    pub fn is_here(&self, level: Option<&str>) -> bool {
        self.scene().level_index(level) == Some(self.level())
    }

    /// Stairs stand on two levels.
    pub(super) fn stands_here(&self, element: &Element) -> bool {
        let arrives =
            matches!(&element.kind, Kind::Stairs(stairs) if self.is_here(Some(&stairs.top.level)));
        arrives || self.is_here(element.level.as_deref())
    }

    /// The level so many storeys above the one on show, or below it.
    pub fn level_beside(&self, storeys: isize) -> Option<usize> {
        let levels = &self.scene().levels;
        let mut upwards: Vec<usize> = (0..levels.len()).collect();
        upwards.sort_by(|a, b| levels[*a].elevation.total_cmp(&levels[*b].elevation));
        let place = upwards.iter().position(|level| *level == self.level())?;
        upwards.get(place.checked_add_signed(storeys)?).copied()
    }

    /// Adds a level above all others, and gives its index.
    pub fn add_level(&mut self) -> usize {
        self.rewrite(add_level);
        self.scene().level_count() - 1
    }
}

fn add_level(scene: &mut Scene) {
    if scene.levels.is_empty() {
        scene.levels.push(Level::new(scene.level_name(0), 0.0));
    }
    let highest = scene
        .levels
        .iter()
        .map(|level| level.elevation)
        .fold(f64::MIN, f64::max);
    let mut names = (scene.levels.len()..).map(|number| format!("level {number}"));
    let name = names
        .find(|name| scene.level_index(Some(name)).is_none())
        .unwrap_or_default();
    scene.levels.push(Level::new(name, highest + STOREY));
}
