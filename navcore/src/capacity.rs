//! Crowds with more people than their outlines hold.

use std::collections::BTreeMap;

use crate::behaviour::{LARGEST_FILL, Sources, overfills, place_crowd};
use crate::rng::{KeyedRng, Purpose};
use crate::scene::{Histories, Kind, Scene, SceneError};
use crate::site::{Fixture, Site};

/// The rest of a sentence that begins with a crowd, if it has more people than the number who were `placed`.
/// One that lies wholly off the ground has another problem, which does not stop a run.
pub(crate) fn excess(site: &Site, fixture: &Fixture, placed: u64) -> Option<String> {
    let Kind::Crowd(crowd) = &fixture.kind else {
        return None;
    };
    match crowd.count {
        Some(count) if (1..count).contains(&placed) => Some(format!(
            "has {count} people, and only {placed} fit. Lower `count`, or widen the outline."
        )),
        None if overfills(&site.mesh, fixture, crowd) => Some(format!(
            "has an example that would bring more than the limit of {LARGEST_FILL} people. Space it out, or draw a smaller outline."
        )),
        _ => None,
    }
}

/// `sources` have set down the crowds of the `start`. A later crowd is judged on empty ground.
pub(crate) fn enforce(scene: &Scene, start: &Site, sources: &Sources) -> Result<(), SceneError> {
    let judge = |site: &Site, index: usize, placed: u64| {
        let fixture = &site.fixtures[&index];
        excess(site, fixture, placed).map_or(Ok(()), |excess| {
            let [x, y] = (site.mesh.frame).world(fixture.bounds.low.midpoint(fixture.bounds.high));
            let title = scene.elements[index].title(index);
            Err(SceneError::new(format!(
                "{title} at ({x:.1}, {y:.1}) {excess}"
            )))
        })
    };
    for &index in start.fixtures.keys() {
        judge(start, index, sources.admitted(index))?;
    }
    for (step, crowds) in later_crowds(scene) {
        let site = Site::new(scene, step, Some(start));
        for index in crowds {
            let fixture = &site.fixtures[&index];
            if let Kind::Crowd(crowd) = &fixture.kind {
                let mut rng = KeyedRng::new(scene.seed, Purpose::Placing, [index as u32, step]);
                let places = place_crowd(&site.mesh, fixture, crowd, std::iter::empty(), &mut rng);
                judge(&site, index, places.len() as u64)?;
            }
        }
    }
    Ok(())
}

/// The crowds with outlines that the timeline brings, by the step at which it first does.
fn later_crowds(scene: &Scene) -> BTreeMap<u32, Vec<usize>> {
    let histories = Histories::new(scene);
    let mut crowds: BTreeMap<u32, Vec<usize>> = BTreeMap::new();
    for (index, element) in scene.elements.iter().enumerate() {
        if matches!(&element.kind, Kind::Crowd(crowd) if crowd.positions.is_empty())
            && let Some(step @ 1..) = histories.first_step(element)
        {
            crowds.entry(step).or_default().push(index);
        }
    }
    crowds
}
