//! Setting a story's loops and circles down on the new ground.

use glam::{DAffine2, DMat2, DVec2};

use super::crowds::MovedCrowd;
use super::matching::Matches;
use super::open_ground::OpenGround;
use super::shape::{DrawnShape, least, round_from, saved, squared, turned};
use super::warp::{Anchor, Levels, NEAR, Warp, about_points};
use crate::scene::{Kind, Point, Scene, SceneError};

/// Metres that a loop may stick out of an element, and still lie in it.
const OVERHANG: f64 = 1.0;
/// Metres from a wall within which a loop touches it.
const TOUCHING: f64 = 0.3;

pub(super) struct Mover<'a> {
    pub place: &'a Scene,
    /// The story's, and the place's.
    pub lands: [OpenGround; 2],
    pub warp: Warp,
    /// The crowds that have been moved so far.
    pub crowds: Vec<MovedCrowd>,
    /// Why something could not be set down.
    pub failure: Option<SceneError>,
}

impl<'a> Mover<'a> {
    /// `ground` is the place, with the doors that the story opens and shuts.
    pub fn new(
        story: &Scene,
        place: &'a Scene,
        ground: &Scene,
        matches: &Matches,
    ) -> Result<Self, SceneError> {
        let lands = [story, ground].map(OpenGround::new);
        if lands[1].mesh().triangles.is_empty() {
            return Err(SceneError::new(
                "the place has no ground to walk on. Draw a floor in it.",
            ));
        }
        Ok(Self {
            place,
            warp: Warp::new([story, place], &lands, matches),
            lands,
            crowds: Vec::new(),
            failure: None,
        })
    }

    pub fn finish(self) -> Result<(), SceneError> {
        self.failure.map_or(Ok(()), Err)
    }

    /// For something that is drawn at a point, or that is the story's element with this index.
    pub fn levels(&mut self, point: DVec2, level: usize, element: Option<usize>) -> Levels {
        if self.warp.anchors.is_empty() {
            self.failure = Some(SceneError::new(
                "the two scenes have no tag in common, so nothing says where the story's people go. \
                 Tag an entrance, an exit or an area alike in both.",
            ));
        }
        let own = element.and_then(|element| self.counterpart(element));
        own.map_or_else(|| self.warp.levels(point, level), |own| own.levels)
    }

    /// The anchor of a crowd or a trigger, if the place has an outline for it.
    pub fn counterpart(&self, element: usize) -> Option<&Anchor> {
        self.warp.anchors.iter().find(|anchor| {
            let kind = &self.place.elements[anchor.elements[1]].kind;
            anchor.elements[0] == element
                && matches!(kind, Kind::Crowd(_) | Kind::Trigger(_) | Kind::Area(_))
        })
    }

    /// Where a point goes. If it was in sight of the anchor that it belongs with, it stays so.
    pub fn spot(&self, point: DVec2, levels: Levels) -> DVec2 {
        let (at, _) = self.warp.carry(point, levels);
        let in_sight = || {
            let feet = self.warp.near(point, levels)?.feet(point);
            let [old, new] = [0, 1].map(|side| self.lands[side].nearest(feet[side], levels[side]));
            let new = new.filter(|_| old.is_some_and(|old| self.lands[0].sees(old, point)))?;
            let from = self.lands[1].world(new.at);
            let ways = [1.0, 0.5].into_iter();
            let mut ways = ways.flat_map(|share| round_from((at - from) * share));
            ways.find_map(|way| self.lands[1].sees(new, from + way).then_some(from + way))
        };
        in_sight().unwrap_or(at)
    }

    /// A circle's new centre, with as much room round it as it had.
    pub fn circle(&self, centre: DVec2, radius: f64, levels: Levels) -> Point {
        let room = |side: usize, centre: DVec2| {
            let open_ground = &self.lands[side];
            open_ground.at(centre, levels[side]).map_or(0.0, |middle| {
                let rays = round_from(DVec2::X).map(|way| open_ground.room(middle, way, radius));
                rays.sum::<f64>()
            })
        };
        let at = self.spot(centre, levels);
        saved(
            self.lands[1].settle(at, levels[1], radius + 1.0, room(0, centre), |at| {
                room(1, at)
            }),
        )
    }

    /// The smallest anchor that a figure lies in.
    pub fn holder(&self, figure: &DrawnShape, levels: Levels) -> Option<&Anchor> {
        let holders = self.warp.on(levels).filter(|anchor| {
            let [old, new] = &anchor.figures;
            anchor.levels == levels
                && old.is_ring
                && new.is_ring
                && figure.points.iter().all(|&at| old.gap(at) <= OVERHANG)
        });
        least(holders, |anchor| anchor.figures[0].radius())
    }

    /// Moves and turns a figure, whose `samples` are to find as much ground as they had. It keeps its size.
    pub fn rigidly(&self, figure: &DrawnShape, samples: &[DVec2], levels: Levels) -> DAffine2 {
        let (_, mut turn) = self.warp.carry(figure.centre, levels);
        if let [Some(old), Some(new)] = self.lands.each_ref().map(|open_ground| open_ground.grain) {
            turn = turned(squared(turn * old, new)) * turned(turn * old).transpose() * turn;
        }
        let room = |side: usize, map: DAffine2| {
            let is_ground = |at: &&DVec2| {
                (self.lands[side].at(map.transform_point2(**at), levels[side])).is_some()
            };
            samples.iter().filter(is_ground).count() as f64
        };
        let to = |centre: DVec2| about_points(turn, [figure.centre, centre]);
        let at = self.spot(figure.centre, levels);
        let wanted = room(0, DAffine2::IDENTITY);
        to(
            self.lands[1].settle(at, levels[1], figure.radius() + 1.0, wanted, |at| {
                room(1, to(at))
            }),
        )
    }

    /// A loop that people walk into: a trigger's, or a lasso.
    pub fn ring(&self, ring: &DrawnShape, levels: Levels) -> Vec<Point> {
        let is_wrapped = |anchor: &&Anchor| {
            let old = &anchor.figures[0];
            anchor.levels == levels
                && old.points.iter().all(|&at| ring.gap(at) <= OVERHANG)
                && ring.points.iter().all(|&at| old.gap(at) <= 2.0 * NEAR)
        };
        let wrapped = self.warp.on(levels).filter(is_wrapped);
        let wrapped = least(wrapped, |anchor| -anchor.figures[0].radius());
        let points = ring.points.iter().copied();
        if let Some(anchor) = self.holder(ring, levels).or(wrapped) {
            return points.map(|at| saved(anchor.carry(at))).collect();
        }
        let map = self.rigidly(ring, &ring.samples(12).0, levels);
        let map = self.spanning(ring, map, levels).unwrap_or(map);
        points.map(|at| saved(map.transform_point2(at))).collect()
    }

    /// A band that reached from wall to wall must do so again, or people would walk round it.
    fn spanning(&self, band: &DrawnShape, map: DAffine2, levels: Levels) -> Option<DAffine2> {
        let (length, centre) = (band.size.x, map.transform_point2(band.centre));
        let limit = 3.0 * length + 10.0;
        let chord = |side: usize, centre: DVec2, axis: DVec2| {
            let middle = self.lands[side].at(centre, levels[side])?;
            Some(DVec2::from(
                [axis, -axis].map(|way| self.lands[side].room(middle, way, limit)),
            ))
        };
        let spans = |chord: DVec2| chord.max_element() <= length / 2.0 + TOUCHING;
        let along = map.matrix2 * band.axis;
        if !spans(chord(0, band.centre, band.axis)?) || spans(chord(1, centre, along)?) {
            return None;
        }
        let chords = round_from(along).filter_map(|axis| Some((axis, chord(1, centre, axis)?)));
        let chords = chords.filter(|(_, chord)| chord.max_element() < 0.99 * limit);
        // The narrowest crossing, unless the band's own direction is nearly as good.
        let (axis, chord) = least(chords, |(axis, chord)| {
            chord.element_sum() * (1.5 - 0.5 * axis.dot(along))
        })?;
        let stretch = DVec2::new((chord.element_sum() + 4.0 * TOUCHING) / length, 1.0);
        let matrix = turned(axis) * DMat2::from_diagonal(stretch) * turned(band.axis).transpose();
        let middle = centre + axis * (chord.x - chord.y) / 2.0;
        Some(about_points(matrix, [band.centre, middle]))
    }
}
