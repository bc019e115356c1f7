//! What is selected. Undo brings it back with the scene.

use std::sync::Arc;

use crowdsketch_navcore::scene::Scene;

#[derive(Clone, Debug, Default)]
pub struct Selection {
    /// What the inspector shows.
    pub focus: Option<Selected>,
    /// The groups that orders go to: one, or one for each person at the table.
    pub groups: Vec<Chosen>,
    /// The id of someone whose route and plans are on show.
    pub person: Option<u32>,
}

/// One thing in the scene, by its index.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Selected {
    Element(usize),
    Storyboard(usize),
    Group(usize),
    Order { group: usize, order: usize },
}

/// A selected group.
#[derive(Clone, Debug)]
pub struct Chosen {
    pub group: usize,
    /// The sorted ids of its people.
    pub people: Arc<[u32]>,
}

impl Selection {
    /// Selects one thing, and no group.
    pub fn only(focus: Selected) -> Self {
        Self {
            focus: Some(focus),
            ..Self::default()
        }
    }

    pub fn has_group(&self, group: usize) -> bool {
        self.groups.iter().any(|chosen| chosen.group == group)
    }

    /// Drops what the scene does not have, and groups that are not yet formed at `time`.
    pub fn prune(&mut self, scene: &Scene, time: f64) {
        let formed = |group: usize| scene.groups.get(group).filter(|group| group.at <= time);
        self.groups.retain(|chosen| formed(chosen.group).is_some());
        self.focus = self.focus.filter(|focus| match *focus {
            Selected::Element(index) => index < scene.elements.len(),
            Selected::Storyboard(index) => index < scene.storyboards.len(),
            Selected::Group(group) => formed(group).is_some(),
            Selected::Order { group, order } => {
                formed(group).is_some_and(|group| order < group.orders.len())
            }
        });
    }
}
