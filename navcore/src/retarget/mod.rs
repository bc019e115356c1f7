//! Moves a story to another place.
//!
//! Tags match elements, and the place's are cast in the story's parts. The matches also warp one place
//! into the other, which says where crowds, loops, paths and circles go before they are fitted to the ground.

mod builder;
mod crowds;
mod drawings;
mod matching;
mod moving;
mod open_ground;
mod path;
mod settings;
mod shape;
mod storyboards;
mod warp;

use crate::scene::{Scene, SceneError};
use crate::simulation::Simulation;
use builder::SceneBuilder;
use matching::Matches;
use moving::Mover;

/// A story in its new place.
#[derive(Clone, Debug, serde::Serialize, serde::Deserialize)]
#[non_exhaustive]
pub struct Retargeted {
    /// The place's ground, with the story's people and all that happens to them.
    pub scene: Scene,
    /// What was guessed, or left behind.
    pub notes: Vec<String>,
}

/// Carries the people, storyboards, triggers, groups and timeline of `story` to the elements of `place`
/// that have the same tags. The place's own people make way for them.
///
/// The error names every tag that the story needs and the place lacks.
pub fn retarget(story: &Scene, place: &Scene) -> Result<Retargeted, SceneError> {
    story.validate()?;
    place.validate()?;
    let matches = Matches::new(story, place);
    let mut builder = SceneBuilder::new(story, place, &matches);
    builder.carry_settings()?;
    let mut mover = Mover::new(story, place, &builder.scene, &matches)?;
    builder.carry_drawings(&mut mover)?;
    builder.carry_storyboards()?;
    let (scene, notes) = builder.finish()?;
    mover.finish()?;
    Simulation::new(&scene).map_err(|error| error.within("in the new place"))?;
    Ok(Retargeted { scene, notes })
}
