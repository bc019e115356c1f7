//! The scene on show: the document at the simulation's time, through the camera.
//!
//! Tools and panels change the scene only through here, which keeps the history, the simulation and
//! the selection in step with it.

mod comparison;
mod editing;
mod elements;
mod finding;
mod flow_field;
mod levels;
mod measures;
mod memo;
mod notice;
mod order_marks;
mod orders;
mod recording;
mod story;
mod triggers;
mod walking;

use std::sync::Arc;

use crowdsketch_navcore::scene::{Element, Scene, Trigger};
use glam::DVec2;

use super::document::{Document, Selected, Selection};
use super::playback::{Backend, Player, Waker};
use super::symbols::Symbols;
use crate::elements::TimelineSpan;
use crate::graphics::{Camera, Theme};
use crate::render::{Lit, Picture};
use comparison::Comparison;
pub use comparison::ComparisonSource;
use editing::Gesture;
use memo::Memo;
pub use notice::{Notice, Offer};
use orders::DrawnArrow;
use walking::Visit;

/// How the scene is shown. None of it is saved with the scene.
#[derive(Clone, Debug, Default)]
pub struct ViewOptions {
    pub theme: Theme,
    pub backend: Backend,
    pub navmesh: bool,
    /// That of the grid navigator.
    pub flow_field: bool,
    /// Whether a recording plays without the scene's own crowd.
    pub recording_alone: bool,
    /// Whether those who know of a closure have a colour of their own.
    pub knowledge: bool,
    pub hidden_storyboards: Vec<usize>,
    /// Whether the charts are open.
    pub charts: bool,
    pub density: bool,
    pub trails: bool,
    /// The latest time that has been on show, in seconds. The timeline reaches at least so far.
    pub furthest: f64,
}

pub struct EditorState {
    pub player: Player,
    pub camera: Camera,
    /// While there is one, the picture is seen from eye height and `camera` waits.
    pub visit: Option<Visit>,
    pub selection: Selection,
    pub options: ViewOptions,
    /// They belong to the person, and are not saved with the scene.
    pub symbols: Symbols,
    /// The time of the event that is being handled, in milliseconds.
    pub now: f64,
    document: Document,
    /// An index into the scene's levels.
    level: usize,
    /// By era and level.
    elements: Memo<(TimelineSpan, usize), (usize, Element)>,
    /// The box round each of those.
    boxes: Memo<(TimelineSpan, usize), [DVec2; 2]>,
    triggers: Memo<TimelineSpan, (usize, Trigger)>,
    gesture: Gesture,
    /// With the time when it was given.
    notice: Option<(Notice, f64)>,
    arrows: Vec<DrawnArrow>,
    comparison: Option<Comparison>,
    wake: Waker,
}

impl EditorState {
    /// Paused at the start, with the scene's view or else all of it in a window of this size.
    pub fn new(scene: Scene, size: [f64; 2], wake: Waker) -> Self {
        let camera = match scene.view {
            Some(view) => Camera::fitting(Some(view), size, [0.0; 4]),
            None => fitted(&scene, size),
        };
        let document = Document::new(scene);
        Self {
            player: Player::new(document.scene().clone(), wake.clone()),
            camera,
            visit: None,
            selection: Selection::default(),
            options: ViewOptions::default(),
            symbols: Symbols::default(),
            now: 0.0,
            level: document.scene().ground_level(),
            document,
            elements: Memo::default(),
            boxes: Memo::default(),
            triggers: Memo::default(),
            gesture: Gesture::None,
            notice: None,
            arrows: Vec::new(),
            comparison: None,
            wake,
        }
    }

    pub fn document(&self) -> &Document {
        &self.document
    }

    pub fn scene(&self) -> &Arc<Scene> {
        self.document.scene()
    }

    /// The simulation time on show, in seconds.
    pub fn time(&self) -> f64 {
        self.player.time()
    }

    fn span(&self) -> TimelineSpan {
        TimelineSpan::at(self.scene(), self.time())
    }

    /// So many logical pixels, in metres.
    pub fn pixels(&self, pixels: f64) -> f64 {
        pixels * self.camera.metres_per_pixel
    }

    pub fn seek(&mut self, time: f64) {
        self.player.seek(time);
        self.selection
            .prune(self.document.scene(), self.player.time());
        self.clear_notice();
    }

    /// The camera that shows the whole scene in a window of this size.
    pub fn fitted(&self, size: [f64; 2]) -> Camera {
        fitted(self.scene(), size).raised(self.camera.slant.is_some())
    }

    /// Shows the scene from above: in 3D, or as a plan.
    pub fn view(&mut self, in_3d: bool) {
        self.end_walk();
        self.camera = self.camera.raised(in_3d);
    }

    pub fn fit(&mut self) {
        self.camera = self.fitted(self.camera.size);
    }

    /// Zooms about the middle of the window.
    pub fn zoom(&mut self, factor: f64) {
        self.camera
            .zoom(factor, self.camera.size.map(|side| side / 2.0));
    }

    /// The frame without what the tools add to it.
    pub fn picture(&self) -> Picture<'_> {
        let mut picture = Picture::new(self.scene(), self.camera, self.options.theme);
        picture.time = self.time();
        picture.level = self.level();
        picture.snapshot = self.player.shown();
        picture.packed_crowd = self.player.packed_crowd();
        picture.ahead = self.player.ahead();
        picture.show_navmesh = self.options.navmesh;
        picture.show_knowledge = self.options.knowledge;
        picture
            .hidden_storyboards
            .clone_from(&self.options.hidden_storyboards);
        picture.orders = self
            .order_marks(self.player.shown())
            .into_iter()
            .map(|(.., mark)| mark)
            .collect();
        let lit = self.selection.groups.iter().map(|chosen| Lit {
            people: chosen.people.clone(),
            group: chosen.group,
        });
        picture.lit = lit.collect();
        self.show_flow_field(&mut picture);
        self.show_rival(&mut picture);
        self.show_measures(&mut picture);
        self.show_walks(&mut picture);
        match self.selection.focus.map(Selected::owner) {
            Some(Selected::Element(index)) => picture.selected_elements.push(index),
            Some(Selected::Storyboard(index)) => picture.selected_storyboard = Some(index),
            _ => {}
        }
        picture
    }
}

/// Round the plan and the pictures that it is traced from.
fn bounds(scene: &Scene) -> Option<[f64; 4]> {
    let pictures = scene.pictures.iter().map(|picture| picture.bounds);
    let both = |a: [f64; 4], b: [f64; 4]| {
        [
            a[0].min(b[0]),
            a[1].min(b[1]),
            a[2].max(b[2]),
            a[3].max(b[3]),
        ]
    };
    pictures.chain(scene.bounds()).reduce(both)
}

/// Shows all of a scene, clear of the panels that are there when nothing is selected.
fn fitted(scene: &Scene, size: [f64; 2]) -> Camera {
    let bottom = if scene.timeline.is_empty() {
        115.0
    } else {
        205.0
    };
    let margins = [200.0, 45.0, 40.0, bottom].map(|pixels| pixels * panel_zoom(size));
    Camera::fitting(bounds(scene), size, margins)
}

/// How much larger the panels are in a window as large as a table.
pub fn panel_zoom([width, height]: [f64; 2]) -> f64 {
    let quarters = (4.0 * (width / 1920.0).min(height / 1000.0)).floor();
    (quarters / 4.0).clamp(1.0, 2.0)
}
