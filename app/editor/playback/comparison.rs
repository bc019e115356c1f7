//! The second crowd, which plays over the sketch in another colour.

use std::sync::Arc;

use crowdsketch_analysis::trajectories::Recording;
use crowdsketch_navcore::Person;
use crowdsketch_navcore::scene::{Point, Scene, Variant};

use super::Player;
use crate::elements::{Memo, TimelineSpan};

/// What can play over the scene.
#[derive(Clone, serde::Serialize, serde::Deserialize)]
pub enum ComparisonSource {
    Variant(Arc<Scene>),
    Recording(Arc<Recording>),
}

pub struct Comparison {
    pub name: String,
    pub source: ComparisonSource,
    pub player: Option<Player>,
    /// The walls that the sketch does not have, by its span, the variant's, and the level.
    pub walls: Memo<(TimelineSpan, TimelineSpan, usize), Vec<Point>>,
}

impl Comparison {
    /// A variant's simulation, which follows the time on show.
    pub fn player(&self) -> Option<&Player> {
        self.player.as_ref()
    }

    pub fn is(&self, variant: &Variant) -> bool {
        matches!(&self.source, ComparisonSource::Variant(scene) if Arc::ptr_eq(scene, &variant.scene))
    }

    /// A variant's people at a time, which may lie between two steps.
    pub fn people(&self, time: f64) -> Vec<Person> {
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
