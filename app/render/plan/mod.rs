//! The part of the picture that stands still. It is kept in sheets, and an edit redraws only the
//! sheet that it touches, so a new barrier does not cost a city's buildings.

mod below;
mod fixtures;
mod ground;
mod map;
mod shown;

use std::collections::HashMap;
use std::sync::Arc;

use crowdsketch_navcore::scene::{Element, Feature, Kind, Point};
use glam::DVec2;

use super::Navmesh;
use super::picture::Picture;
use crate::elements::{self, Layer, TimelineSpan};
use crate::graphics::{Camera, Drawing, Pen, Theme};
pub use ground::Material;
pub use shown::{ShownElement, ShownStoryboard};

/// Logical pixels from the origin to the camera, past which `f32` would be a tenth of a pixel out.
const FARTHEST_ORIGIN: f64 = 1e6;
/// The least logical pixels between the lines of the grid.
const GRID_SPACING: f64 = 16.0;

type Paint = fn(&mut Drawing, &[&ShownElement], Theme);

/// The sheets, from the bottom up.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Sheet {
    Floors,
    Map,
    Grid,
    Below,
    Markings,
    Navmesh,
    Obstacles,
    Fixtures,
    Stairs,
}

impl Sheet {
    pub const COUNT: usize = Self::Stairs as usize + 1;
    /// The sheets that lie flat in 3D too.
    pub const ON_GROUND: [Self; 4] = [Self::Map, Self::Markings, Self::Navmesh, Self::Fixtures];

    fn of(kind: &Kind) -> Self {
        match elements::traits(kind).layer {
            Layer::Floors => Self::Floors,
            Layer::Markings => Self::Markings,
            Layer::Obstacles => Self::Obstacles,
            Layer::Fixtures => Self::Fixtures,
            Layer::Stairs => Self::Stairs,
        }
    }
}

/// What the sheets were last drawn from.
#[derive(Default)]
pub struct PlanSheets {
    /// Parallel to the scene's elements.
    pub elements: Vec<ShownElement>,
    /// The indices of all but floors, obstacles and barriers, which are most of a city.
    features: Vec<usize>,
    /// Indices into `elements`.
    names: HashMap<String, usize>,
    /// Counts the times that `elements` have been looked at again.
    pub edition: u64,
    /// Parallel to the scene's storyboards.
    stories: Vec<ShownStoryboard>,
    /// The scene's map, if its ground level is on show.
    pub map: Vec<Feature>,
    /// The middle of the floors.
    pub middle: Point,
    /// The place that all drawings are measured from.
    pub origin: Point,
    span: Option<TimelineSpan>,
    level: usize,
    theme: Option<Theme>,
    grid: Option<(Camera, bool)>,
    navmesh: Option<Navmesh>,
}

impl PlanSheets {
    /// Catches up with the picture, and returns the sheets that are now different.
    pub fn update(&mut self, picture: &Picture) -> Vec<(Sheet, Drawing)> {
        let Picture {
            camera,
            theme,
            level,
            ..
        } = *picture;
        let strayed =
            DVec2::from(camera.centre).distance(self.origin.into()) / camera.metres_per_pixel;
        let afresh = (self.theme, self.level) != (Some(theme), level) || strayed > FARTHEST_ORIGIN;
        if afresh {
            *self = Self {
                // In whole metres, or the joints of the paving in 3D would move with it.
                origin: camera.centre.map(f64::round),
                edition: self.edition,
                theme: Some(theme),
                level,
                ..Self::default()
            };
        }
        let mut changed = self.update_elements(picture, afresh);

        // A map needs no squared paper under it.
        let grid = (
            camera,
            picture.scene.origin.is_none() && camera.slant.is_none(),
        );
        if self.grid.replace(grid) != Some(grid) {
            let mut drawing = Drawing::new(self.origin);
            if grid.1 {
                draw_grid(&mut drawing, camera, theme);
            }
            changed.push((Sheet::Grid, drawing));
        }

        let navmesh = picture.navmesh;
        if afresh || navmesh.map(Arc::as_ptr) != self.navmesh.as_ref().map(Arc::as_ptr) {
            self.navmesh = navmesh.cloned();
            let mut drawing = Drawing::new(self.origin);
            let pen = Pen::new(1.0, theme.palette().accent.gamma_multiply(0.16));
            for triangle in navmesh
                .and_then(|it| it.get(level))
                .into_iter()
                .flatten()
                .copied()
            {
                drawing.rings(&[triangle], pen);
            }
            changed.push((Sheet::Navmesh, drawing));
        }
        changed
    }

    pub fn named(&self, name: &str) -> Option<&ShownElement> {
        Some(&self.elements[*self.names.get(name)?])
    }

    /// The elements that are neither ground nor walls, each with its index.
    pub fn features(&self) -> impl Iterator<Item = (usize, &ShownElement)> {
        (self.features.iter()).map(|index| (*index, &self.elements[*index]))
    }

    /// The storyboards that are to be drawn, each with its index.
    pub fn stories(&self, picture: &Picture) -> impl Iterator<Item = (usize, &ShownStoryboard)> {
        self.stories.iter().enumerate().filter(|(index, story)| {
            let wanted =
                (story.present || story.coming) && !picture.hidden_storyboards.contains(index);
            wanted || picture.selected_storyboard == Some(*index)
        })
    }

    fn update_elements(&mut self, picture: &Picture, afresh: bool) -> Vec<(Sheet, Drawing)> {
        let Picture {
            scene, time, theme, ..
        } = *picture;
        if self.span.replace(TimelineSpan::at(scene, time)) == self.span {
            return Vec::new();
        }
        self.edition += 1;
        let before = std::mem::replace(
            &mut self.elements,
            ShownElement::all(scene, time, self.level),
        );
        let is_feature = |index: &usize| {
            let kind = &scene.elements[*index].kind;
            !matches!(kind, Kind::Floor(_) | Kind::Obstacle(_) | Kind::Barrier(_))
        };
        self.features = (0..scene.elements.len()).filter(is_feature).collect();
        let named = |(index, element): (_, &Element)| Some((element.name.clone()?, index));
        self.names = scene
            .elements
            .iter()
            .enumerate()
            .filter_map(named)
            .collect();
        self.stories = ShownStoryboard::all(scene, time);
        self.middle = scene.bounds().map_or([0.0; 2], |[x0, y0, x1, y1]| {
            [x0.midpoint(x1), y0.midpoint(y1)]
        });
        let painters: [(Sheet, Paint); _] = [
            (Sheet::Floors, ground::draw_floors),
            (Sheet::Markings, fixtures::draw),
            (Sheet::Obstacles, ground::draw_obstacles),
            (Sheet::Fixtures, fixtures::draw),
            (Sheet::Stairs, fixtures::draw),
        ];
        let mut changed = Vec::new();
        for (sheet, paint) in painters {
            let elements = on_sheet(&self.elements, sheet);
            if afresh || elements != on_sheet(&before, sheet) {
                let (present, ghosts): (Vec<_>, Vec<_>) =
                    elements.into_iter().partition(|shown| shown.present);
                let mut drawing = Drawing::new(self.origin);
                paint(&mut drawing, &present, theme);
                fixtures::draw_ghosts(&mut drawing, &ghosts, theme);
                changed.push((sheet, drawing));
            }
        }
        let is_on_ground = self.level == scene.ground_level();
        let features = if is_on_ground { &scene.map[..] } else { &[] };
        if afresh || self.map != features {
            self.map = features.to_vec();
            let mut drawing = Drawing::new(self.origin);
            map::draw(&mut drawing, features, theme);
            changed.push((Sheet::Map, drawing));
        }
        if afresh || scene.level_count() > 1 {
            let mut drawing = Drawing::new(self.origin);
            below::draw(&mut drawing, &self.elements, scene, self.level, theme);
            changed.push((Sheet::Below, drawing));
        }
        changed
    }
}

fn on_sheet(elements: &[ShownElement], sheet: Sheet) -> Vec<&ShownElement> {
    let visible = elements
        .iter()
        .filter(|shown| shown.on_level && (shown.present || shown.coming));
    visible
        .filter(|shown| Sheet::of(&shown.element.kind) == sheet)
        .collect()
}

/// Faint squares of 1, 10 or 100 metres, and so on.
fn draw_grid(drawing: &mut Drawing, camera: Camera, theme: Theme) {
    let spacing = 10f64
        .powf((GRID_SPACING * camera.metres_per_pixel).log10().ceil())
        .max(1.0);
    let ([west, north], [east, south]) =
        (camera.to_scene([0.0, 0.0]), camera.to_scene(camera.size));
    let lines = |low: f64, high: f64| {
        let count = ((high - low) / spacing).ceil() as usize;
        (0..count).map(move |line| ((low / spacing).ceil() + line as f64) * spacing)
    };
    let pen = Pen::new(1.0, theme.palette().grid);
    lines(west, east).for_each(|x| drawing.line(&[[x, south], [x, north]], pen));
    lines(south, north).for_each(|y| drawing.line(&[[west, y], [east, y]], pen));
}
