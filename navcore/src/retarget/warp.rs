//! Where a point of the story's place lies in the new one, walls aside.
//!
//! Each matched element is an anchor. Near one, a point keeps its side of it and its distance in
//! metres. Far from all, it is turned and scaled as the anchors round it are, by moving least squares.

use glam::{DAffine2, DMat2, DVec2};

use super::matching::{Matches, tags};
use super::open_ground::OpenGround;
use super::shape::{DrawnShape, Similarity, least, squared, turned};
use crate::scene::{Element, Scene};

/// Metres from an anchor within which a point belongs with it.
pub(super) const NEAR: f64 = 6.0;
/// How plainly both of an anchor's figures must face one way for that to turn it.
const FACING: f64 = 0.15;
const MIRROR: DMat2 = DMat2::from_diagonal(DVec2::new(1.0, -1.0));

/// A level of the story, and one of the place.
pub(super) type Levels = [usize; 2];

pub(super) struct Anchor {
    /// The indices of the story's element and the place's.
    pub elements: [usize; 2],
    pub figures: [DrawnShape; 2],
    pub levels: Levels,
    pub turn: DMat2,
    /// Takes one figure's box to the other's.
    pub map: DAffine2,
}

pub(super) struct Warp {
    pub anchors: Vec<Anchor>,
    /// If the new place is more like the old one's mirror image.
    mirror: DMat2,
}

impl Anchor {
    /// Metres from it, and more for a large one, which says less of where a point is.
    pub fn remoteness(&self, point: DVec2) -> f64 {
        self.figures[0].gap(point) + 0.1 * self.figures[0].radius() + 0.3
    }

    /// The part of it that is nearest a point, in both places.
    pub fn feet(&self, point: DVec2) -> [DVec2; 2] {
        let foot = self.figures[0].nearest(point);
        [
            foot,
            self.figures[1].nearest(self.map.transform_point2(foot)),
        ]
    }

    pub fn carry(&self, point: DVec2) -> DVec2 {
        let [old, new] = self.feet(point);
        new + self.turn * (point - old)
    }

    /// Turns it about so, and then squares it up with its counterpart.
    fn orient(&mut self, about: DMat2, mirror: DMat2) {
        let [old, new] = &self.figures;
        let mut axis = about * old.axis;
        if !old.is_ring && !new.is_ring {
            axis = new.axis * new.axis.dot(axis).signum();
        } else if old.is_square && new.is_square {
            axis = squared(axis, new.axis);
        }
        let along = |direction: DVec2| {
            let reach = |sign: f64| {
                let points = new.points.iter();
                (points.map(|at| sign * direction.dot(*at - new.centre))).fold(0.0, f64::max)
            };
            reach(1.0) + reach(-1.0)
        };
        let size = DVec2::new(along(axis), along(axis.perp()));
        let scale = DVec2::select(
            old.size.cmpgt(DVec2::splat(0.1)),
            size / old.size,
            DVec2::ONE,
        );
        let into_box = mirror * turned(old.axis).transpose();
        self.turn = turned(axis) * into_box;
        let stretch = turned(axis) * DMat2::from_diagonal(scale) * into_box;
        self.map = about_points(stretch, [old.centre, new.centre]);
    }
}

/// The map that takes the first point to the second.
pub(super) fn about_points(matrix: DMat2, [from, to]: [DVec2; 2]) -> DAffine2 {
    DAffine2::from_mat2_translation(matrix, to - matrix * from)
}

impl Warp {
    pub fn new(scenes: [&Scene; 2], lands: &[OpenGround; 2], matches: &Matches) -> Self {
        let anchor = |elements: [usize; 2]| {
            let both: [&Element; 2] = [0, 1].map(|side| &scenes[side].elements[elements[side]]);
            let level = |side: usize| scenes[side].level_index(both[side].level.as_deref());
            let has_shape = |it: &&Element| it.kind.line().len() + it.kind.outline().len() > 0;
            both.iter().all(has_shape).then(|| Anchor {
                elements,
                figures: both.map(|element| DrawnShape::of(&element.kind)),
                levels: [0, 1].map(|side| level(side).unwrap_or(0)),
                turn: DMat2::IDENTITY,
                map: DAffine2::IDENTITY,
            })
        };
        let pairs = matches.iter().map(|(own, found)| [own, found.elements[0]]);
        let mut anchors: Vec<Anchor> = pairs.filter_map(anchor).collect();
        // A name such as `exit 1` may be shared by chance.
        let is_tagged = |it: &Anchor| !tags(&scenes[0].elements[it.elements[0]]).is_empty();
        if anchors.iter().any(is_tagged) {
            anchors.retain(is_tagged);
        }
        let all = Vec::from_iter(anchors.iter().map(|it| (centres(it), 1.0)));
        let agreement = |mirror| Similarity::fit(&all, mirror).agreement;
        let is_mirrored = agreement(MIRROR) > agreement(DMat2::IDENTITY) + 0.05;
        let mirror = if is_mirrored { MIRROR } else { DMat2::IDENTITY };
        let turn = |anchor: &Anchor| {
            let [old, new] =
                [0, 1].map(|side| lands[side].facing(&anchor.figures[side], anchor.levels[side]));
            if old.length().min(new.length()) > FACING {
                return turned(new.normalize()) * mirror * turned(old.normalize()).transpose();
            }
            let fit = Similarity::fit(&weighed(&anchors, anchor.figures[0].centre), mirror);
            fit.turn.unwrap_or(mirror)
        };
        let turns: Vec<DMat2> = anchors.iter().map(turn).collect();
        for (anchor, turn) in anchors.iter_mut().zip(turns) {
            anchor.orient(turn, mirror);
        }
        Self { anchors, mirror }
    }

    /// The anchors that join two levels. Failing those, all that are on the new one.
    pub fn on(&self, levels: Levels) -> impl Iterator<Item = &Anchor> {
        let is_joined = self.anchors.iter().any(|anchor| anchor.levels == levels);
        (self.anchors.iter())
            .filter(move |it| it.levels[1] == levels[1] && (!is_joined || it.levels == levels))
    }

    /// A point's level in the new place is that of the nearest anchor.
    pub fn levels(&self, point: DVec2, level: usize) -> Levels {
        let storeys = |anchor: &Anchor| 1e9 * anchor.levels[0].abs_diff(level) as f64;
        let nearest = least(&self.anchors, |it| it.remoteness(point) + storeys(it));
        [level, nearest.map_or(0, |anchor| anchor.levels[1])]
    }

    /// The anchor that a point belongs with.
    pub fn near(&self, point: DVec2, levels: Levels) -> Option<&Anchor> {
        let nearest = least(self.on(levels), |anchor| anchor.remoteness(point));
        nearest.filter(|anchor| anchor.levels == levels && anchor.remoteness(point) <= NEAR)
    }

    /// Where a point goes, and how what lies round it is turned.
    pub fn carry(&self, point: DVec2, levels: Levels) -> (DVec2, DMat2) {
        let Some(nearest) = least(self.on(levels), |anchor| anchor.remoteness(point)) else {
            return (point, DMat2::IDENTITY);
        };
        let fit = Similarity::fit(&weighed(self.on(levels), point), self.mirror);
        let far = fit.apply(point, nearest.turn);
        let (mut shift, mut total) = (DVec2::ZERO, 0.0);
        for anchor in self.on(levels) {
            let remoteness = anchor.remoteness(point);
            let weight = fourth(remoteness).recip();
            shift +=
                (anchor.carry(point) - far) * weight / (1.0 + fourth(remoteness / (2.0 * NEAR)));
            total += weight;
        }
        let is_near = nearest.remoteness(point) <= 2.0 * NEAR;
        let turn = fit.turn.filter(|_| !is_near).unwrap_or(nearest.turn);
        (far + shift / total, turn)
    }
}

fn fourth(value: f64) -> f64 {
    (value * value) * (value * value)
}

fn centres(anchor: &Anchor) -> [DVec2; 2] {
    anchor.figures.each_ref().map(|figure| figure.centre)
}

/// The nearer to a point, the heavier.
fn weighed<'a>(
    anchors: impl IntoIterator<Item = &'a Anchor>,
    point: DVec2,
) -> Vec<([DVec2; 2], f64)> {
    let weighed = |ends: [DVec2; 2]| (ends, (1.0 + ends[0].distance_squared(point)).recip());
    anchors.into_iter().map(centres).map(weighed).collect()
}
