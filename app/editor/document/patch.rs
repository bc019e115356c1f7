//! The difference between two scenes. Unlimited undo keeps these, not a city for every stroke.

use std::mem::{swap, take};

use crowdsketch_navcore::scene::{Element, Group, Scene, Storyboard, TimelineEntry, Walk};

#[derive(serde::Serialize, serde::Deserialize)]
pub struct Patch {
    elements: Splice<Element>,
    storyboards: Splice<Storyboard>,
    timeline: Splice<TimelineEntry>,
    groups: Splice<Group>,
    walks: Splice<Walk>,
    /// Every other field, whole.
    rest: Scene,
}

impl Patch {
    /// What turns `from` into `to`.
    pub fn between(from: &Scene, to: &Scene) -> Self {
        let mut rest = to.clone();
        Self {
            elements: Splice::between(&from.elements, take(&mut rest.elements)),
            storyboards: Splice::between(&from.storyboards, take(&mut rest.storyboards)),
            timeline: Splice::between(&from.timeline, take(&mut rest.timeline)),
            groups: Splice::between(&from.groups, take(&mut rest.groups)),
            walks: Splice::between(&from.walks, take(&mut rest.walks)),
            rest,
        }
    }

    /// Applies the patch, which thereby becomes its own inverse.
    pub fn swap(&mut self, scene: &mut Scene) {
        swap(scene, &mut self.rest);
        scene.elements = self.elements.swap(take(&mut self.rest.elements));
        scene.storyboards = self.storyboards.swap(take(&mut self.rest.storyboards));
        scene.timeline = self.timeline.swap(take(&mut self.rest.timeline));
        scene.groups = self.groups.swap(take(&mut self.rest.groups));
        scene.walks = self.walks.swap(take(&mut self.rest.walks));
    }
}

/// Puts `middle` between the first `head` and the last `tail` items of a list.
#[derive(serde::Serialize, serde::Deserialize)]
struct Splice<T> {
    head: usize,
    tail: usize,
    middle: Vec<T>,
}

impl<T: PartialEq> Splice<T> {
    fn between(from: &[T], mut to: Vec<T>) -> Self {
        let same = |(a, b): &(&T, &T)| a == b;
        let head = from.iter().zip(&to).take_while(same).count();
        let tail = from[head..]
            .iter()
            .rev()
            .zip(to[head..].iter().rev())
            .take_while(same)
            .count();
        Self {
            head,
            tail,
            middle: to.drain(head..to.len() - tail).collect(),
        }
    }

    fn swap(&mut self, mut list: Vec<T>) -> Vec<T> {
        self.middle = list
            .splice(self.head..list.len() - self.tail, take(&mut self.middle))
            .collect();
        list
    }
}
