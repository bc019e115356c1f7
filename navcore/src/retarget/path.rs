//! Laying a drawn path on the new ground.
//!
//! Its ends, and the points where it passes an anchor, are kept for certain. Its other bends are kept
//! unless they would now be more of a detour than they were. The shortest ways join them all.

use glam::DVec2;

use super::moving::Mover;
use super::open_ground::OpenGround;
use super::shape::{least, saved};
use super::warp::Levels;
use crate::geometry::polyline::{length, nearest_on};
use crate::mesh::Place;
use crate::scene::Point;

/// Metres that the line may stray between two bends, and between the points that are looked at.
/// Both grow with a very long line.
const STRAYING: f64 = 0.25;
const STRIDE: f64 = 0.5;
/// Metres of detour that a bend may always cost.
const BASE_DETOUR: f64 = 1.0;
/// Metres more that it may cost for each that it did in the story.
const DETOUR_GROWTH: f64 = 2.0;

#[derive(Clone, Copy, PartialEq)]
enum PointKind {
    Between,
    Bend,
    Kept,
}

impl Mover<'_> {
    /// `start` is where its first point goes, if that is settled.
    pub fn path(&mut self, line: &[Point], start: Option<DVec2>, levels: Levels) -> Vec<Point> {
        let mut stations = stations(line);
        self.keep_at_anchors(&mut stations, levels);
        let mut detectors: Vec<(PointKind, [Option<Place>; 2])> = Vec::new();
        for (index, &(part, at)) in stations.iter().enumerate() {
            if part != PointKind::Between {
                let new = start.filter(|_| index == 0);
                let ends = [at, new.unwrap_or_else(|| self.spot(at, levels))];
                let ground = |side: usize| match (part, side) {
                    (PointKind::Bend, 1) => self.lands[side].at(ends[side], levels[side]),
                    _ => self.lands[side].nearest(ends[side], levels[side]),
                };
                detectors.push((part, [0, 1].map(ground)));
            }
        }
        let mut way: Vec<Place> = Vec::new();
        let mut last = [None; 2];
        for (index, &(part, places)) in detectors.iter().enumerate() {
            let Some(new) = places[1].map(|place| self.lands[1].eased(place, &[])) else {
                continue;
            };
            let goal = detectors[index..]
                .iter()
                .find(|detector| detector.0 == PointKind::Kept);
            if let Some((_, goal)) = goal.filter(|_| part == PointKind::Bend) {
                let [was, is] = [0, 1].map(|side| {
                    detour(
                        &mut self.lands[side],
                        [last, places, *goal].map(|it| it[side]),
                    )
                });
                if is > BASE_DETOUR + DETOUR_GROWTH * was {
                    continue;
                }
            }
            match way.last() {
                Some(&from) => way.extend(self.lands[1].way(from, new)),
                None => way.push(new),
            }
            last = places;
        }
        let open_ground = &self.lands[1];
        for index in 2..way.len() {
            way[index - 1] = open_ground.eased(way[index - 1], &[way[index - 2], way[index]]);
        }
        let mut laid: Vec<Point> = way
            .iter()
            .map(|it| saved(open_ground.world(it.at)))
            .collect();
        laid.dedup();
        match laid[..] {
            [] => line.into(),
            [[x, y]] => vec![[x, y], [x + 0.01, y]],
            _ => laid,
        }
    }

    /// Marks the nearest station of each pass by an anchor.
    fn keep_at_anchors(&self, stations: &mut [(PointKind, DVec2)], levels: Levels) {
        let near = |station: &(PointKind, DVec2)| self.warp.near(station.1, levels);
        let anchors = Vec::from_iter(stations.iter().map(near).enumerate());
        for pass in anchors.chunk_by(|a, b| a.1.map(|it| it.elements) == b.1.map(|it| it.elements))
        {
            let Some(figure) = pass[0].1.map(|anchor| &anchor.figures[0]) else {
                continue;
            };
            let distance = |index: &usize| {
                let at = stations[*index].1;
                figure.gap(at) + 0.01 * figure.centre.distance(at)
            };
            if let Some(nearest) = least(pass.iter().map(|it| it.0), distance) {
                stations[nearest].0 = PointKind::Kept;
            }
        }
    }
}

/// Metres that a walk from the first place to the last is longer by way of the second.
fn detour(open_ground: &mut OpenGround, places: [Option<Place>; 3]) -> f64 {
    let [Some(from), Some(via), Some(to)] = places else {
        return 0.0;
    };
    (open_ground.walk(from, via) + open_ground.walk(via, to) - open_ground.walk(from, to)).max(0.0)
}

/// The line's own points, and enough between them.
fn stations(line: &[Point]) -> Vec<(PointKind, DVec2)> {
    const LONGEST_RUN: usize = 400;
    let line: Vec<DVec2> = line.iter().map(|&at| at.into()).collect();
    let coarseness = (length(&line) / 500.0).max(1.0);
    let (mut stations, mut bend) = (vec![(PointKind::Kept, line[0])], 0);
    for index in 1..line.len() {
        let [from, to] = [line[index - 1], line[index]];
        let count = (from.distance(to) / (STRIDE * coarseness)).ceil();
        let between = (1..count as u32).map(|step| from.lerp(to, f64::from(step) / count));
        stations.extend(between.map(|at| (PointKind::Between, at)));
        let Some(&next) = line.get(index + 1) else {
            stations.push((PointKind::Kept, to));
            break;
        };
        let strays =
            |&at: &DVec2| nearest_on([line[bend], next], at).distance(at) > STRAYING * coarseness;
        let is_bend = index - bend > LONGEST_RUN || line[bend..=index].iter().any(strays);
        stations.push((
            if is_bend {
                PointKind::Bend
            } else {
                PointKind::Between
            },
            to,
        ));
        bend = if is_bend { index } else { bend };
    }
    stations
}
