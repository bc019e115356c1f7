//! Which of the place's elements stand for which of the story's.

use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet};

use glam::{DMat2, DVec2};

use super::shape::{DrawnShape, Similarity, least};
use crate::scene::{Element, Kind, Scene};

/// A tag that more elements have, as `building` does in a town, marks no particular place.
const MOST_LANDMARKS: usize = 12;

/// The elements by their kind and their tags, in lower case.
type Classes = BTreeMap<Class, Vec<usize>>;
type Class = (&'static str, BTreeSet<String>);

#[derive(Default)]
pub(super) struct Matches {
    /// The match for each of the story's elements, by its index.
    found: BTreeMap<usize, Match>,
    /// The story's tagged elements that mark a place, and for which there is nothing in the new one.
    pub unmatched: Vec<usize>,
}

#[derive(Default)]
pub(super) struct Match {
    /// Indices of the place's elements, the likeliest first.
    pub elements: Vec<usize>,
    /// If they are of another kind, they only say where it is.
    pub is_same_kind: bool,
}

impl Matches {
    pub fn new(story: &Scene, place: &Scene) -> Self {
        let timed: HashSet<&str> = story.timeline.iter().map(|it| &*it.element).collect();
        let has_part = |element: &Element| {
            use Kind::{Area, Crowd, Entrance, Exit, Trigger};
            matches!(
                element.kind,
                Entrance(_) | Exit(_) | Area(_) | Crowd(_) | Trigger(_)
            ) || element.name.as_deref().is_some_and(|it| timed.contains(it))
        };
        let (own, offered) = (classes(story), classes(place));
        let mut matches = Self::default();
        let mut pools = Vec::new();
        for (class, members) in &own {
            let mut candidates = likest(class, &own, &offered, |word| word == class.0);
            let is_same_kind = !candidates.is_empty();
            if !is_same_kind {
                // What stands for one of the story's own is spoken for.
                let is_free = |word| !own.contains_key(&(word, class.1.clone()));
                candidates = likest(class, &own, &offered, is_free);
            }
            let is_few = members.len().max(candidates.len()) <= MOST_LANDMARKS;
            if !is_few && !members.iter().any(|&it| has_part(&story.elements[it])) {
                continue;
            }
            match candidates.is_empty() {
                true => matches.unmatched.extend(members),
                false => pools.push((members, candidates, is_same_kind)),
            }
        }
        let spots = |scene: &Scene, members: &[usize]| -> Vec<DVec2> {
            let kinds = members.iter().map(|&index| &scene.elements[index].kind);
            kinds.map(|kind| DrawnShape::of(kind).centre).collect()
        };
        let middle = |spots: Vec<DVec2>| spots.iter().sum::<DVec2>() / spots.len() as f64;
        let middles = pools.iter().map(|(members, candidates, _)| {
            (
                [spots(story, members), spots(place, candidates)].map(middle),
                1.0,
            )
        });
        let rough = Similarity::fit(&Vec::from_iter(middles), DMat2::IDENTITY);
        for (members, candidates, is_same_kind) in pools {
            let expected = spots(story, members).into_iter();
            let expected = Vec::from_iter(expected.map(|at| rough.apply(at, DMat2::IDENTITY)));
            let by_name = names(place, &candidates);
            let namesake = |&member: &usize| by_name.get(story.elements[member].name.as_deref()?);
            let namesakes = members.iter().map(|it| namesake(it).copied()).collect();
            for (member, candidate) in pair(namesakes, &expected, &spots(place, &candidates)) {
                let found = matches.found.entry(members[member]).or_default();
                found.elements.push(candidates[candidate]);
                found.is_same_kind = is_same_kind;
            }
        }
        let by_name = names(place, &Vec::from_iter(0..place.elements.len()));
        for (index, element) in story.elements.iter().enumerate() {
            if let Some(&namesake) = element.name.as_deref().and_then(|it| by_name.get(it))
                && tags(element).is_empty()
                && has_part(element)
                && !is_drawing(&element.kind)
                && place.elements[namesake].kind.word() == element.kind.word()
            {
                let found = matches.found.entry(index).or_default();
                (found.elements, found.is_same_kind) = (vec![namesake], true);
            }
        }
        matches
    }

    pub fn iter(&self) -> impl Iterator<Item = (usize, &Match)> {
        self.found.iter().map(|(index, found)| (*index, found))
    }
}

/// Whether it goes with the story, and needs nothing in the place to stand for it.
pub(super) fn is_drawing(kind: &Kind) -> bool {
    matches!(kind, Kind::Crowd(_) | Kind::Trigger(_))
}

pub(super) fn tags(element: &Element) -> BTreeSet<String> {
    let tags = element.tags.iter().map(|tag| tag.trim().to_lowercase());
    tags.filter(|tag| !tag.is_empty()).collect()
}

fn classes(scene: &Scene) -> Classes {
    let mut classes = Classes::new();
    for (index, element) in scene.elements.iter().enumerate() {
        let class = (element.kind.word(), tags(element));
        if !class.1.is_empty() {
            classes.entry(class).or_default().push(index);
        }
    }
    classes
}

/// Each one's position in the list, by its name.
fn names<'a>(scene: &'a Scene, list: &[usize]) -> HashMap<&'a str, usize> {
    let named = |(position, &index): (usize, &usize)| {
        Some((scene.elements[index].name.as_deref()?, position))
    };
    list.iter().enumerate().filter_map(named).collect()
}

/// The elements on offer that share the most tags with a class, and have the fewest others.
///
/// A `stall` for `toilets` is no `stall` for `food`, if the story has both.
fn likest(
    (word, tags): &Class,
    own: &Classes,
    offered: &Classes,
    suits: impl Fn(&'static str) -> bool,
) -> Vec<usize> {
    let is_anothers = |tag: &String| {
        own.keys()
            .any(|other| other.0 == *word && other.1.contains(tag))
    };
    let merit = |(word, theirs): &Class| {
        let shared = tags.intersection(theirs).count();
        let is_rival = || shared < tags.len() && theirs.difference(tags).any(is_anothers);
        (shared > 0 && suits(word) && !is_rival()).then_some((shared, usize::MAX - theirs.len()))
    };
    let best = offered.keys().filter_map(merit).max();
    let likest = (offered.iter()).filter(|(class, _)| best.is_some() && merit(class) == best);
    likest.flat_map(|(_, members)| members).copied().collect()
}

/// Pairs the positions in two lists so that none is left out, and the longer list's come once each.
/// Namesakes go together, and the others by where they are.
fn pair(namesakes: Vec<Option<usize>>, own: &[DVec2], others: &[DVec2]) -> Vec<(usize, usize)> {
    let cost = |member: usize, other: usize| own[member].distance_squared(others[other]);
    let mut free: BTreeSet<usize> = (0..others.len()).collect();
    let mut pairs = Vec::new();
    let mut loose = Vec::new();
    for (member, namesake) in namesakes.into_iter().enumerate() {
        match namesake.filter(|other| free.remove(other)) {
            Some(other) => pairs.push((member, other)),
            None => loose.push((member, 0)),
        }
    }
    for (member, other) in &mut loose {
        let nearest = least(free.iter().copied(), |&other| cost(*member, other));
        let any = || least(0..others.len(), |&other| cost(*member, other));
        *other = nearest.or_else(any).unwrap_or(0);
        free.remove(other);
    }
    // The first to choose may have taken what suits a later one better.
    for _ in 0..3 {
        for second in 0..loose.len() {
            for first in 0..second {
                let [(a, x), (b, y)] = [loose[first], loose[second]];
                if cost(a, y) + cost(b, x) < cost(a, x) + cost(b, y) {
                    loose[first].1 = y;
                    loose[second].1 = x;
                }
            }
        }
    }
    pairs.extend(loose);
    let nearest = |other: usize| Some((least(0..own.len(), |&member| cost(member, other))?, other));
    pairs.extend(free.into_iter().filter_map(nearest));
    pairs
}
