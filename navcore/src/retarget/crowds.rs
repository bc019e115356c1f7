//! Setting crowds down on the new ground, and lassos round the people whom they held.

use glam::{DAffine2, DMat2, DVec2};

use super::moving::Mover;
use super::shape::{DrawnShape, least, round_from, saved};
use super::warp::{Levels, about_points};
use crate::behaviour::{Plot, scatter};
use crate::geometry::{Bounds, polyline};
use crate::rng::{KeyedRng, Purpose};
use crate::scene::{Crowd, Point, SceneError};

/// People to a square metre up to which a crowd closes up to keep its outline.
const SNUG: f64 = 2.0;
/// The share of its ground that a crowd may lose before its outline grows.
const LOSS: f64 = 0.15;
/// Metres between a lasso that is drawn anew and its people.
const SLACK: f64 = 0.3;

/// A crowd in the story's place, and in the new one.
pub(super) struct MovedCrowd {
    crowds: [Crowd; 2],
    levels: Levels,
    map: DAffine2,
}

fn mapped(points: &[Point], map: DAffine2) -> Vec<Point> {
    let mapped = points.iter().map(|&at| map.transform_point2(at.into()));
    mapped.map(saved).collect()
}

impl Mover<'_> {
    /// The story's element with this index, as it is at some time.
    pub fn crowd(&mut self, element: usize, old: &Crowd, levels: Levels) -> Crowd {
        let mut new = old.clone();
        let map = match old.outline.is_empty() {
            true => self.list(&mut new.positions, levels),
            false => self.fill(element, &mut new, levels),
        };
        let crowds = [old.clone(), new.clone()];
        self.crowds.push(MovedCrowd {
            crowds,
            levels,
            map,
        });
        new
    }

    /// The example keeps its spacing, whatever becomes of the outline.
    fn fill(&self, element: usize, crowd: &mut Crowd, levels: Levels) -> DAffine2 {
        let ring = DrawnShape::new(&crowd.outline, true);
        let own = self.counterpart(element);
        let (mut map, turn) = match own.or_else(|| self.holder(&ring, levels)) {
            Some(anchor) => (anchor.map, anchor.turn),
            None => {
                let map = self.rigidly(&ring, &ring.samples(12).0, levels);
                (map, map.matrix2)
            }
        };
        let middle = DrawnShape::new(&crowd.example, false).centre;
        let rigid = about_points(turn, [middle, map.transform_point2(middle)]);
        crowd.example = mapped(&crowd.example, rigid);
        match own {
            Some(own) => crowd.outline = self.place.elements[own.elements[1]].kind.outline().into(),
            None => {
                map = self.grown(&ring, crowd.count, map, levels);
                crowd.outline = mapped(&crowd.outline, map);
            }
        }
        (crowd.holes.iter_mut()).for_each(|hole| *hole = mapped(hole, map));
        map
    }

    /// Widens a ring until it has the ground that its people need, or nearly all that it can get.
    fn grown(
        &self,
        ring: &DrawnShape,
        count: Option<u64>,
        map: DAffine2,
        levels: Levels,
    ) -> DAffine2 {
        let (samples, each) = ring.samples(40);
        let ground = |side: usize, map: DAffine2| {
            let points = samples.iter().map(|&at| map.transform_point2(at));
            let on_ground = points.filter_map(|at| self.lands[side].at(at, levels[side]));
            on_ground.count() as f64 * each * map.matrix2.determinant().abs()
        };
        let had = (1.0 - LOSS) * ground(0, DAffine2::IDENTITY);
        let wanted = count.map_or(had, |count| had.min(count as f64 / SNUG));
        let centres = [ring.centre, map.transform_point2(ring.centre)];
        let wider = |matrix: &DMat2| Some(*matrix * 1.08);
        let maps = std::iter::successors(Some(map.matrix2), wider).take(24);
        let maps = maps.map(|matrix| about_points(matrix, centres));
        let maps: Vec<(DAffine2, f64)> = maps.map(|map| (map, ground(1, map))).collect();
        let most = maps.iter().map(|it| it.1).fold(0.0, f64::max);
        let enough = maps.iter().find(|it| it.1 >= wanted.min(0.95 * most));
        enough.map_or(map, |it| it.0)
    }

    /// People keep their places among each other. Those whom that puts in a wall stand near the rest.
    fn list(&mut self, positions: &mut Vec<Point>, levels: Levels) -> DAffine2 {
        let figure = DrawnShape::new(positions, false);
        let stride = 1 + positions.len() / 150;
        let samples: Vec<DVec2> = figure.points.iter().copied().step_by(stride).collect();
        let map = self.rigidly(&figure, &samples, levels);
        *positions = mapped(positions, map);
        let (open_ground, level) = (&self.lands[1], levels[1]);
        let mut bounds = Bounds::round(positions.iter().map(|&at| open_ground.local(at.into())));
        let (standing, lost): (Vec<&mut Point>, Vec<&mut Point>) =
            (positions.iter_mut()).partition(|at| open_ground.at((**at).into(), level).is_some());
        let standing = || standing.iter().map(|at| open_ground.local((**at).into()));
        let (count, mut margin, mut places) = (lost.len(), 1.0, Vec::new());
        while places.len() < count && margin < 1e5 {
            (bounds, margin) = (bounds.grown(margin), 2.0 * margin);
            let Bounds { low, high } = bounds;
            let outline = [low, low.with_x(high.x), high, high.with_x(low.x)];
            let triangles = open_ground
                .mesh()
                .within_on(bounds, open_ground.storey(level))
                .into_iter();
            let triangles = triangles.filter(|&triangle| open_ground.suits(triangle));
            let plot = Plot::new(
                open_ground.mesh(),
                triangles,
                &outline,
                open_ground.storey(level),
            );
            let mut rng = KeyedRng::new(0, Purpose::Placing, [0, 0]);
            places = scatter(&plot, count as u64, standing(), &mut rng);
        }
        if places.len() < count {
            let (all, fit) = (
                figure.points.len(),
                figure.points.len() - count + places.len(),
            );
            self.failure = Some(SceneError::new(format!(
                "a crowd has {all} people, and only {fit} fit in the new place. Take some out."
            )));
        }
        for (position, place) in lost.into_iter().zip(places) {
            *position = saved(open_ground.world(place.at));
        }
        map
    }

    /// A lasso round some of the crowds goes where they have gone. Nothing if it holds nobody.
    pub fn lasso(&self, lasso: &DrawnShape, level: usize) -> Option<(Vec<Point>, Levels)> {
        let crowds = self.crowds.iter().filter(|it| it.levels[0] == level);
        let held = crowds.map(|crowd| (crowd, crowd.held_by(lasso)));
        let held: Vec<_> = held.filter(|(_, people)| !people.is_empty()).collect();
        let (main, _) = least(&held, |(_, people)| -(people.len() as f64))?;
        let alongside = held.iter().filter(|it| it.0.levels == main.levels);
        let people: Vec<DVec2> = alongside.flat_map(|it| &it.1).copied().collect();
        let moved = |at: &DVec2| saved(main.map.transform_point2(*at));
        let moved = DrawnShape::new(&Vec::from_iter(lasso.points.iter().map(moved)), true);
        let ring = match people.iter().all(|&at| moved.gap(at) < 0.002) {
            true => moved.points,
            false => hull(&people),
        };
        Some((ring.into_iter().map(saved).collect(), main.levels))
    }
}

impl MovedCrowd {
    /// Points in the new place that stand for those of its people who were in a lasso.
    fn held_by(&self, lasso: &DrawnShape) -> Vec<DVec2> {
        let [old, new] = &self.crowds;
        if old.outline.is_empty() {
            let pairs = old.positions.iter().zip(&new.positions);
            let held = pairs.filter(|(old, _)| lasso.holds((**old).into()));
            return held.map(|(_, new)| (*new).into()).collect();
        }
        let (samples, _) = DrawnShape::new(&old.outline, true).samples(40);
        let held = samples.iter().filter(|&&at| lasso.holds(at));
        let mut held: Vec<DVec2> = held.map(|&at| self.map.transform_point2(at)).collect();
        if held.len() == samples.len() && !held.is_empty() {
            held.extend(new.outline.iter().map(|&at| DVec2::from(at)));
        }
        held
    }
}

/// The smallest convex ring round some points, with slack. There is at least one.
fn hull(points: &[DVec2]) -> Vec<DVec2> {
    let tight = |points: Vec<DVec2>| -> Vec<DVec2> {
        let ring = polyline::hull(points.iter().copied());
        if ring.is_empty() { points } else { ring }
    };
    let round = |at: DVec2| round_from(DVec2::X * SLACK).map(move |way| at + way);
    tight(tight(points.into()).into_iter().flat_map(round).collect())
}
