//! The elements on show, and what can be done to whatever is selected.

use std::collections::HashMap;
use std::rc::Rc;

use crowdsketch_analysis::polyline::{corners, rounded};
use crowdsketch_navcore::STEP;
use crowdsketch_navcore::scene::{Element, Kind};
use glam::DVec2;

use super::EditorState;
use super::notice::Notice;
use crate::editor::document::{Selected, Selection, Whom};
use crate::graphics::Icon;

/// Pixels to the right and down at which a duplicate lies.
const DUPLICATE_OFFSET: f64 = 28.0;

impl EditorState {
    /// The elements that exist on this level at this time, as they now are, each with its index.
    pub fn elements(&self) -> Rc<[(usize, Element)]> {
        self.elements.get((self.span(), self.level()), || {
            let present = self.scene().elements_at(self.time()).into_iter();
            let here = present.filter(|(_, element)| self.stands_here(element));
            here.map(|(index, it)| (index, it.into_owned())).collect()
        })
    }

    /// The lowest and the highest corner round each of [`Self::elements`].
    pub fn boxes(&self) -> Rc<[[DVec2; 2]]> {
        self.boxes.get((self.span(), self.level()), || {
            let elements = self.elements();
            elements
                .iter()
                .map(|(_, it)| corners(it.kind.points()))
                .collect()
        })
    }

    pub fn element(&self, index: usize) -> Option<Element> {
        let elements = self.elements();
        let found = elements.binary_search_by_key(&index, |(index, _)| *index);
        Some(elements[found.ok()?].1.clone())
    }

    /// The names of the elements of some kinds, on any level, that exist now or will later.
    pub fn names_of(&self, is_wanted: impl Fn(&Kind) -> bool) -> Vec<String> {
        let scene = self.scene();
        let mut is_over: HashMap<&String, bool> = HashMap::new();
        for interval in scene.timeline.iter().filter(|entry| entry.set.is_none()) {
            let has_ended = interval.until.is_some_and(|until| until <= self.time());
            *is_over.entry(&interval.element).or_insert(true) &= has_ended;
        }
        let wanted = scene
            .elements
            .iter()
            .filter(|element| is_wanted(&element.kind));
        wanted
            .filter_map(|element| element.name.clone())
            .filter(|name| is_over.get(name) != Some(&true))
            .collect()
    }

    /// The name to refer to an element by. Giving one to an element that has none is an edit.
    pub fn name_of(&mut self, index: usize) -> String {
        if let Some(name) = &self.scene().elements[index].name {
            return name.clone();
        }
        let name = self
            .scene()
            .unused_name(self.scene().elements[index].kind.word());
        self.rewrite(|scene| scene.elements[index].name = Some(name.clone()));
        name
    }

    /// Adds an element from the time on show, and selects it. One that names no level is put on the level on show.
    pub fn add(&mut self, mut element: Element) {
        element.level = element.level.or_else(|| self.level_field());
        if self
            .edit(move |scene, time| drop(scene.add(element.clone(), time)))
            .is_some()
        {
            self.selection = Selection::only(Selected::Element(self.scene().elements.len() - 1));
        }
    }

    /// Spreads people over the ground that can reach an exit, and starts the run with them.
    pub fn scatter(&mut self, count: u64) {
        match crowdsketch_navcore::scatter(self.scene(), count) {
            Ok(crowds) => {
                self.seek(0.0);
                self.rewrite(|scene| {
                    crowds
                        .into_iter()
                        .for_each(|crowd| drop(scene.add(crowd, 0.0)))
                });
                self.player.playing = true;
            }
            Err(error) => self.tell(Notice::new(
                Icon::Warning,
                format!("Nobody was added: {error}"),
            )),
        }
    }

    /// Changes an element from the time on show, and selects it.
    pub fn change(&mut self, index: usize, kind: Kind) {
        self.edit(move |scene, time| scene.change(index, kind.clone(), time));
        self.selection = Selection::only(Selected::Element(index));
    }

    /// When an element that is on show came into being.
    pub fn appeared(&self, index: usize) -> f64 {
        let name = self.scene().elements[index].name.as_ref();
        let intervals = (self.scene().timeline.iter())
            .filter(|entry| Some(&entry.element) == name && entry.set.is_none());
        let starts = intervals.filter_map(|entry| entry.from);
        starts
            .filter(|from| *from <= self.time())
            .fold(0.0, f64::max)
    }

    /// Changes where a crowd's people stand. The run goes back to when they appear, and stops there to show them.
    pub fn recast(&mut self, index: usize, kind: Kind) {
        let appeared = self.appeared(index);
        let first_step = (appeared / STEP - 1e-5).ceil() * STEP;
        if self.time() > first_step + STEP / 2.0 {
            self.seek(first_step);
        }
        self.player.playing = false;
        self.rewrite(|scene| scene.change(index, kind, appeared));
        self.selection = Selection::only(Selected::Element(index));
    }

    pub fn erase(&mut self, thing: Selected) {
        match thing {
            Selected::Element(index) => {
                self.edit(move |scene, time| scene.erase(index, time));
            }
            Selected::Storyboard(index) => {
                self.edit(move |scene, time| scene.erase_storyboard(index, time));
            }
            Selected::Group(group) => self.erase_orders(
                Whom::Group(group),
                0..self.scene().groups[group].orders.len(),
            ),
            Selected::Order { whom, order } => self.erase_orders(whom, order..order + 1),
        }
        self.selection.focus.take_if(|focus| *focus == thing);
    }

    pub fn erase_selected(&mut self) {
        if let Some(thing) = self.selection.focus {
            self.erase(thing);
        }
    }

    /// Adds a copy of the selected element beside it, and selects that.
    pub fn duplicate_selected(&mut self) {
        let Some(Selected::Element(index)) = self.selection.focus else {
            return;
        };
        let Some(mut copy) = self.element(index) else {
            return;
        };
        let offset = self.pixels(DUPLICATE_OFFSET);
        for point in copy.kind.points_mut() {
            *point = rounded([point[0] + offset, point[1] - offset]);
        }
        // The copy of `gate 2` is the next gate, not `gate 2 1`.
        copy.name = copy.name.map(|name| match name.rsplit_once(' ') {
            Some((stem, number)) if number.parse::<u32>().is_ok() => self.scene().unused_name(stem),
            _ => name,
        });
        copy.level = copy.level.or_else(|| {
            self.scene()
                .levels
                .first()
                .map(|first| first.name.clone())
                .filter(|_| self.level() > 0)
        });
        self.add(copy);
    }
}
