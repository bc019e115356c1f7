//! Who has left by which exit, and what the counters have seen.

use std::collections::BTreeMap;

use glam::Vec2;

use super::levels::LevelCounts;
use crate::behaviour::{Passage, Population};
use crate::clock::steps;
use crate::geometry::{Segment, crossing, distance_to};
use crate::mesh::same_storey;
use crate::site::{Shape, Site};

/// Someone who is jostled back over a counter within so many steps has not crossed it.
const JOSTLE: u32 = steps(1.5);
/// Metres from its line within which that time does not run, as in a queue that stands on it.
const ASTRIDE: f32 = 0.3;

/// A change of one to the total of a counter or an exit.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Tick {
    pub element: usize,
    pub person: u32,
    pub step: u32,
    pub change: f64,
}

/// What each exit and counter has counted, by element.
#[derive(Clone, Debug, Default)]
pub(crate) struct Counts {
    /// Kept only for a fit.
    pub log: Option<Vec<Tick>>,
    totals: BTreeMap<usize, u64>,
    /// When a person last crossed a counter, and which way, while that can still be taken back.
    recent: BTreeMap<(usize, u32), (u32, Vec2)>,
    pub(super) left: u64,
    pub(super) last_left: Option<u32>,
    pub levels: LevelCounts,
    pub most_locked: u64,
}

impl Counts {
    pub(super) fn of(&self, element: usize) -> u64 {
        self.totals.get(&element).copied().unwrap_or(0)
    }

    pub fn add(&mut self, site: &Site, people: &Population, passages: &[Passage], step: u32) {
        self.levels.add(&site.mesh, &people.crowd, passages, step);
        self.recent
            .retain(|_, (crossed, _)| *crossed + JOSTLE >= step);
        for passage in passages {
            let (body, walker) = (
                &people.crowd.bodies[passage.index],
                &people.crowd.walkers[passage.index],
            );
            let way = passage.path[1] - passage.path[0];
            for detector in site
                .detectors_near(walker.triangle)
                .iter()
                .filter(|detector| same_storey(detector.storey, body.storey))
            {
                let holds = || {
                    let holds = |end| site.fixtures[&detector.element].holds(end, body.storey);
                    let [from, to] = passage.path;
                    let through = passage.threshold.filter(|_| passage.exit.is_some());
                    let is_inside = |[to, beyond]: Segment| holds(to.lerp(beyond, 0.35));
                    [holds(from), holds(to) || through.is_some_and(is_inside)]
                };
                let paths = || {
                    [Some(passage.path), passage.threshold]
                        .into_iter()
                        .flatten()
                };
                match detector.shape {
                    Shape::CounterLine(line) if paths().any(|it| crossing(it, line).is_some()) => {
                        self.cross(detector.element, walker.id, [true; 2], (step, way))
                    }
                    Shape::CounterLine(line) if distance_to(line, body.at) < ASTRIDE => {
                        let recent = self.recent.entry((detector.element, walker.id));
                        recent.and_modify(|(crossed, _)| *crossed = step);
                    }
                    Shape::CounterOutline => match holds() {
                        [false, true] => {
                            self.cross(detector.element, walker.id, [true, false], (step, way))
                        }
                        [true, false] => {
                            self.cross(detector.element, walker.id, [false, true], (step, way))
                        }
                        _ => {}
                    },
                    _ => {}
                }
            }
            if let Some(exit) = passage.exit {
                self.tick(exit, walker.id, 1, step);
                self.left += 1;
                self.last_left = Some(step);
            }
        }
    }

    /// `counts` says whether a crossing this way counts, and whether one the other way does.
    fn cross(&mut self, counter: usize, person: u32, counts: [bool; 2], (step, way): (u32, Vec2)) {
        // Whoever appeared on the line was counted then.
        if (self.recent.get(&(counter, person)))
            .is_some_and(|it| counts == [true; 2] && it.1 == Vec2::ZERO)
        {
            return;
        }
        // Whoever walks on out of the far side of a small outline has been in it.
        let is_taken_back = |(_, before): (u32, Vec2)| counts[0] || before.dot(way) < 0.0;
        if self
            .recent
            .remove(&(counter, person))
            .is_some_and(is_taken_back)
        {
            self.tick(counter, person, -i64::from(counts[1]), step);
        } else {
            self.tick(counter, person, counts[0].into(), step);
            self.recent.insert((counter, person), (step, way));
        }
    }

    fn tick(&mut self, element: usize, person: u32, change: i64, step: u32) {
        let total = self.totals.entry(element).or_default();
        *total = total.saturating_add_signed(change);
        if let Some(log) = self.log.as_mut().filter(|_| change != 0) {
            log.push(Tick {
                element,
                person,
                step,
                change: change as f64,
            });
        }
    }
}
