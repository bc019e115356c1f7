//! A recording's people at any time, whatever its own frame rate.

use crowdsketch_analysis::trajectories::{Frame, Position, Recording};
use crowdsketch_navcore::Person;
use crowdsketch_navcore::scene::Scene;
use glam::DVec2;

/// Metres. Files hold no sizes.
const RADIUS: f32 = 0.2;
/// Seconds over which a heading is taken, so that a head's sway in a laboratory does not show.
const STRIDE: f64 = 0.5;

/// Nobody before its first frame or after its last. Levels are matched to the scene's by name.
pub fn people(recording: &Recording, scene: &Scene, time: f64) -> Vec<Person> {
    let frames = &recording.frames;
    let reached = |time: f64| frames.partition_point(|frame| frame.time <= time + 1e-6);
    let Some(frame) = reached(time).checked_sub(1).map(|index| &frames[index]) else {
        return Vec::new();
    };
    let next = frames.get(reached(time));

    let earlier = &frames[reached(time - STRIDE).saturating_sub(1)];
    // Files have no frames while nobody is inside, so those who leave must not wait for the next.
    let stays = |position: &&Position| {
        time <= frame.time + STRIDE || next.is_some_and(|next| find(next, position.id).is_some())
    };
    let people = frame.people.iter().filter(stays).map(|position| {
        let velocity_to = |other: &Frame| {
            let moved = DVec2::from(find(other, position.id)?.at) - DVec2::from(position.at);
            Some(moved / (other.time - frame.time)).filter(|velocity| velocity.is_finite())
        };
        let velocity = next.and_then(velocity_to).unwrap_or_default();
        let name = recording.levels.get(usize::from(position.level));
        let mut person = Person::default();
        person.id = position.id;
        person.position = (DVec2::from(position.at) + velocity * (time - frame.time)).into();
        person.level = scene.level_index(name.map(String::as_str)).unwrap_or(0) as u16;
        person.velocity = velocity.as_vec2().into();
        person.heading = (velocity + velocity_to(earlier).unwrap_or_default())
            .normalize_or(DVec2::X)
            .as_vec2()
            .into();
        person.radius = RADIUS;
        person
    });
    people.collect()
}

fn find(frame: &Frame, id: u32) -> Option<&Position> {
    let index = frame
        .people
        .binary_search_by_key(&id, |position| position.id)
        .ok()?;
    Some(&frame.people[index])
}
