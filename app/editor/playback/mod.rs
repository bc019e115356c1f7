//! The runs on show. The host steps them: commands go out, and updates come in.

mod backend;
mod comparison;
mod messages;
mod player;
pub mod recording;
mod shown;

use std::sync::Arc;

use crowdsketch_navcore::scene::{Scene, Variant};

use crate::elements::Memo;

pub use crate::render::Navmesh;
pub use backend::{ActiveBackend, Backend, Fallback};
pub use comparison::{Comparison, ComparisonSource};
pub use messages::{Metrics, MetricsRequest, RunCommand, RunId, RunUpdate};
pub use player::{FASTEST, LATEST, Player, SPEEDS};
pub use shown::ShownCrowd;

pub struct Playback {
    pub player: Player,
    pub comparison: Option<Comparison>,
    /// Whether the host may have a second run.
    was_comparing: bool,
}

impl Playback {
    pub fn new(scene: Arc<Scene>) -> Self {
        Self {
            player: Player::new(scene),
            comparison: None,
            was_comparing: true,
        }
    }

    pub fn play_over(&mut self, name: &str, source: ComparisonSource) {
        let player = match &source {
            ComparisonSource::Variant(scene) => Some(Player::new(scene.clone())),
            ComparisonSource::Recording(_) => None,
        };
        self.comparison = Some(Comparison {
            name: name.into(),
            source,
            player,
            walls: Memo::default(),
        });
    }

    pub fn play_alone(&mut self) {
        self.comparison = None;
    }

    pub fn compared_player(&mut self) -> Option<&mut Player> {
        self.comparison.as_mut()?.player.as_mut()
    }

    pub fn player_of(&mut self, run: RunId) -> Option<&mut Player> {
        match run {
            RunId::Sketch => Some(&mut self.player),
            RunId::Comparison => self.compared_player(),
        }
    }

    /// A variant that is renamed plays on, and one that is removed does not.
    pub fn follow_variants(&mut self, variants: &[Variant]) {
        if let Some(comparison) = self.comparison.as_mut().filter(|it| it.player.is_some()) {
            match variants.iter().find(|variant| comparison.is(variant)) {
                Some(variant) => comparison.name.clone_from(&variant.name),
                None => self.comparison = None,
            }
        }
    }

    /// Whether everyone in both crowds has left, and nobody else will come.
    pub fn is_over(&self) -> bool {
        let has_ended = |comparison: &Comparison| match &comparison.source {
            ComparisonSource::Variant(_) => comparison.player().is_some_and(Player::is_over),
            ComparisonSource::Recording(it) => it
                .frames
                .last()
                .is_none_or(|last| last.time <= self.player.time()),
        };
        self.player.is_over() && self.comparison.as_ref().is_none_or(has_ended)
    }

    pub fn take_commands(&mut self) -> Vec<(RunId, RunCommand)> {
        let compared = self
            .compared_player()
            .map(|it| std::mem::take(&mut it.commands));
        let was_comparing = std::mem::replace(&mut self.was_comparing, compared.is_some());
        let compared =
            compared.unwrap_or_else(|| Vec::from_iter(was_comparing.then_some(RunCommand::Stop)));
        let own = self.player.commands.drain(..).map(|it| (RunId::Sketch, it));
        own.chain(compared.into_iter().map(|it| (RunId::Comparison, it)))
            .collect()
    }
}
