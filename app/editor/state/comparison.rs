//! Variants of the scene, and the second crowd that plays over it in another colour.

use std::collections::HashMap;
use std::rc::Rc;
use std::sync::Arc;

use crowdsketch_analysis::polyline::closed;
use crowdsketch_analysis::trajectories::Recording;
use crowdsketch_navcore::Person;
use crowdsketch_navcore::scene::{Kind, Point, Scene, Variant};

use super::memo::Memo;
use super::notice::Notice;
use super::{EditorState, recording};
use crate::editor::document::Selection;
use crate::editor::playback::{MetricsRequest, Player};
use crate::elements::TimelineSpan;
use crate::graphics::Icon;
use crate::render::{Overlay, Picture};

/// What can play over the scene.
#[derive(Clone)]
pub enum ComparisonSource {
    Variant(Arc<Scene>),
    Recording(Arc<Recording>),
}

pub struct Comparison {
    pub name: String,
    pub other: ComparisonSource,
    player: Option<Player>,
    /// Those that the sketch does not have: by its era, the variant's, and the level.
    walls: Memo<(TimelineSpan, TimelineSpan, usize), Vec<Point>>,
}

impl Comparison {
    /// A variant's simulation, which follows the time on show.
    pub fn player(&self) -> Option<&Player> {
        self.player.as_ref()
    }

    pub fn is(&self, variant: &Variant) -> bool {
        matches!(&self.other, ComparisonSource::Variant(scene) if Arc::ptr_eq(scene, &variant.scene))
    }

    /// A variant's people at a time, which may lie between two steps.
    fn people(&self, time: f64) -> Vec<Person> {
        /// Seconds. A crowd that lags by more is shown where it is.
        const LONGEST_GUESS: f64 = 0.4;
        let Some(snapshot) = self.player().and_then(Player::shown) else {
            return Vec::new();
        };
        let ahead = (time - snapshot.time).clamp(0.0, LONGEST_GUESS);
        let mut people = snapshot.people.clone();
        for person in &mut people {
            person.position =
                [0, 1].map(|axis| person.position[axis] + f64::from(person.velocity[axis]) * ahead);
        }
        people
    }
}

impl EditorState {
    pub fn comparison(&self) -> Option<&Comparison> {
        self.comparison.as_ref()
    }

    pub fn play_over(&mut self, name: &str, other: ComparisonSource) {
        let player = match &other {
            ComparisonSource::Variant(scene) => Some(Player::new(scene.clone(), self.wake.clone())),
            ComparisonSource::Recording(_) => None,
        };
        self.comparison = Some(Comparison {
            name: name.into(),
            other,
            player,
            walls: Memo::default(),
        });
    }

    pub fn play_alone(&mut self) {
        self.comparison = None;
    }

    /// Keeps the sketch as it is under a new name, rewinds, and lets it play over whatever is sketched next.
    pub fn keep_variant(&mut self) {
        let variant = Variant::new(unused_variant_name(self.scene()), self.scene());
        self.rewrite(|scene| scene.variants.push(variant.clone()));
        self.player.playing = false;
        self.seek(0.0);
        self.play_over(&variant.name, ComparisonSource::Variant(variant.scene));
        let text = format!(
            "Kept as “{}”. Sketch another, and play to see both.",
            variant.name
        );
        self.tell(Notice::new(Icon::Compare, text));
    }

    /// Makes a variant the sketch that is drawn on. The present one is kept, unless it already is.
    pub fn resume_variant(&mut self, index: usize) {
        let mut variants = self.scene().variants.clone();
        if self.variant_of_sketch().is_none() {
            variants.push(Variant::new(
                unused_variant_name(self.scene()),
                self.scene(),
            ));
        }
        self.seek(0.0);
        self.rewrite(|scene| {
            *scene = Scene::clone(&variants[index].scene);
            scene.variants = variants;
        });
        self.selection = Selection::default();
    }

    /// The index of a variant that is just like the present sketch.
    pub fn variant_of_sketch(&self) -> Option<usize> {
        let sketch = self.scene().without_variants();
        self.scene()
            .variants
            .iter()
            .position(|variant| *variant.scene == sketch)
    }

    /// A variant that is renamed plays on, and one that is removed does not.
    pub(super) fn follow_variants(&mut self) {
        let variants = &self.document.scene().variants;
        if let Some(comparison) = self
            .comparison
            .as_mut()
            .filter(|comparison| comparison.player.is_some())
        {
            match variants.iter().find(|variant| comparison.is(variant)) {
                Some(variant) => comparison.name.clone_from(&variant.name),
                None => self.comparison = None,
            }
        }
    }

    /// In a window: sends the comparison after the time on show.
    pub fn lead_rival(&mut self) {
        let time = self.time();
        if let Some(player) = self
            .comparison
            .as_mut()
            .and_then(|comparison| comparison.player.as_mut())
        {
            player.follow(time);
        }
    }

    pub(super) fn wish_of_rival(&mut self, wish: MetricsRequest) {
        if let Some(player) = self
            .comparison
            .as_mut()
            .and_then(|comparison| comparison.player.as_mut())
        {
            player.draw_on(self.player.screen());
            player.wish(wish);
        }
    }

    /// Waits until both crowds are those of the time on show.
    pub fn catch_up(&mut self) {
        self.follow_looks();
        let time = self.time();
        if let Some(player) = self
            .comparison
            .as_mut()
            .and_then(|comparison| comparison.player.as_mut())
        {
            player.show(time);
            player.wait();
        }
        self.player.wait();
    }

    /// Whether everyone in both crowds has left, and nobody else will come.
    pub fn is_over(&self) -> bool {
        let has_ended = |comparison: &Comparison| match &comparison.other {
            ComparisonSource::Variant(_) => comparison.player().is_some_and(Player::is_over),
            ComparisonSource::Recording(recording) => recording
                .frames
                .last()
                .is_none_or(|last| last.time <= self.time()),
        };
        self.player.is_over() && self.comparison().is_none_or(has_ended)
    }

    /// Adds the comparison's people and walls.
    pub(super) fn show_rival(&self, picture: &mut Picture) {
        let Some(comparison) = self.comparison() else {
            return;
        };
        let time = picture.time + picture.ahead;
        match &comparison.other {
            ComparisonSource::Variant(scene) => {
                picture.compared = comparison.people(time);
                let key = (
                    self.span(),
                    TimelineSpan::at(scene, self.time()),
                    self.level(),
                );
                let walls = comparison.walls.get(key, || self.walls_only_in(scene));
                let colour = picture.theme.palette().comparison;
                picture
                    .overlays
                    .extend(walls.iter().map(|wall| Overlay::Line {
                        points: wall.clone(),
                        width: 2.5,
                        colour,
                        dashed: true,
                    }));
            }
            ComparisonSource::Recording(recorded) => {
                picture.compared = recording::people(recorded, self.scene(), time);
                picture.snapshot.take_if(|_| self.options.recording_alone);
            }
        }
    }

    fn walls_only_in(&self, variant: &Scene) -> Rc<[Vec<Point>]> {
        let start = |kind: &Kind| kind.points().next().map(|point| point.map(f64::to_bits));
        let (elements, mut ours) = (self.elements(), HashMap::<_, Vec<_>>::new());
        for kind in elements.iter().map(|(_, element)| &element.kind) {
            ours.entry(start(kind)).or_default().push(kind);
        }
        let theirs = variant.elements_at(self.time());
        let here = (theirs.iter().map(|(_, element)| element))
            .filter(|it| variant.level_index(it.level.as_deref()) == Some(self.level()));
        here.map(|element| &element.kind)
            .filter(|kind| matches!(kind, Kind::Barrier(_) | Kind::Obstacle(_) | Kind::Gate(_)))
            .filter(|kind| ours.get(&start(kind)).is_none_or(|it| !it.contains(kind)))
            .map(|kind| [kind.line(), &closed(kind.outline())].concat())
            .collect()
    }
}

fn unused_variant_name(scene: &Scene) -> String {
    let mut names = (1..).map(|number| format!("variant {number}"));
    names
        .find(|name| scene.variants.iter().all(|variant| variant.name != *name))
        .unwrap_or_default()
}
