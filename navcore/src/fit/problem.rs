//! The counts that are to be met, and the stretches of time that arrivals are set for.

use std::collections::BTreeMap;

use glam::DVec2;

use crate::geometry::polyline;
use crate::scene::{Kind, Scene, SceneError};

/// Seconds. No slot is shorter, unless an entrance is open for less.
const SHORTEST_SLOT: f64 = 1.0;
/// The most slots of one entrance. Each may become a batch and a timeline entry.
const MOST_SLOTS_EACH: f64 = 1000.0;
/// The most slots of all entrances together.
const MOST_SLOTS: f64 = 10_000.0;

/// People a second over a metre of line: well above any flow that has been seen.
const UTMOST_FLOW: f64 = 4.0;

/// `[from, until]` in seconds.
pub type Span = [f64; 2];

pub struct FitProblem {
    /// With a name for every entrance and exit.
    pub scene: Scene,
    pub entrances: Vec<usize>,
    pub exits: Vec<usize>,
    /// When the last count ends.
    pub horizon: f64,
    /// Whether each count is more than could cross its counter. Nobody is sent to meet such a count.
    pub is_absurd: Vec<bool>,
    /// Each counter's longest interval, and the indices of its counts in order of time.
    counters: BTreeMap<usize, (f64, Vec<usize>)>,
}

impl FitProblem {
    pub fn new(scene: &Scene) -> Result<Self, SceneError> {
        scene.validate()?;
        let mut scene = scene.clone();
        let indices = |is_wanted: fn(&Kind) -> bool| -> Vec<usize> {
            let all = 0..scene.elements.len();
            all.filter(|&it| is_wanted(&scene.elements[it].kind))
                .collect()
        };
        let entrances = indices(|kind| matches!(kind, Kind::Entrance(_)));
        let exits = indices(|kind| matches!(kind, Kind::Exit(_)));
        let lacks = [
            (entrances.is_empty(), "entrance whose arrivals could be set"),
            (exits.is_empty(), "exit for people to walk to"),
            (scene.counts.is_empty(), "measured count to fit it to"),
        ];
        if let Some((_, what)) = lacks.iter().find(|lack| lack.0) {
            let message = format!("the scene has no {what}. Add one.");
            return Err(SceneError::new(message));
        }
        for &index in entrances.iter().chain(&exits) {
            scene.name_element(index);
        }
        let mut counters: BTreeMap<usize, (f64, Vec<usize>)> = BTreeMap::new();
        let mut is_absurd = vec![false; scene.counts.len()];
        for (index, count) in scene.counts.iter().enumerate() {
            if let Some(counter) = scene.index_of(&count.counter) {
                let (longest, counts) = counters.entry(counter).or_default();
                *longest = longest.max(count.until - count.from);
                counts.push(index);
                let room = length(&scene.elements[counter].kind) * (count.until - count.from);
                is_absurd[index] = count.count as f64 > 10.0 + UTMOST_FLOW * room;
            }
        }
        for (_, counts) in counters.values_mut() {
            counts.sort_by(|&a, &b| scene.counts[a].from.total_cmp(&scene.counts[b].from));
        }
        Ok(Self {
            horizon: scene.counts.iter().map(|it| it.until).fold(0.0, f64::max),
            scene,
            entrances,
            exits,
            is_absurd,
            counters,
        })
    }

    pub fn name(&self, element: usize) -> &str {
        (self.scene.elements[element].name.as_deref()).unwrap_or_default()
    }

    pub fn measured(&self) -> impl Iterator<Item = f64> {
        self.scene.counts.iter().map(|it| it.count as f64)
    }

    /// The elements that have measured counts.
    pub fn counters(&self) -> impl Iterator<Item = usize> {
        self.counters.keys().copied()
    }

    /// The counts of one counter whose intervals meet a span, each with the share of the span that it holds.
    pub fn shares(
        &self,
        counter: usize,
        [from, until]: Span,
    ) -> impl Iterator<Item = (usize, f64)> {
        let (longest, counts) =
            (self.counters.get(&counter)).map_or((0.0, &[][..]), |it| (it.0, &it.1));
        let first = counts.partition_point(|&it| self.scene.counts[it].from + longest <= from);
        let counts = counts[first..]
            .iter()
            .map(|&it| (it, &self.scene.counts[it]));
        let counts = counts.take_while(move |(_, count)| count.from < until);
        let share =
            move |begins: f64, ends: f64| (ends.min(until) - begins.max(from)) / (until - from);
        counts
            .map(move |(index, count)| (index, share(count.from, count.until)))
            .filter(|(_, share)| *share > 0.0)
    }

    /// People a second at an average counter.
    pub fn usual_rate(&self) -> f64 {
        let seconds: f64 = self.scene.counts.iter().map(|it| it.until - it.from).sum();
        self.measured().sum::<f64>() / seconds
    }

    /// The intervals of an entrance on the timeline. With none, it is always there.
    fn openings(&self, entrance: usize) -> impl Iterator<Item = Span> {
        let entries = self.scene.timeline.iter();
        entries
            .filter(move |entry| entry.set.is_none() && entry.element == self.name(entrance))
            .map(|it| [it.from.unwrap_or(0.0), it.until.unwrap_or(f64::INFINITY)])
    }

    pub fn is_open(&self, entrance: usize, [from, until]: Span) -> bool {
        let middle = from.midpoint(until);
        self.openings(entrance).next().is_none()
            || (self.openings(entrance)).any(|it| it[0] <= middle && middle < it[1])
    }

    /// The time up to the horizon, cut wherever an entrance opens or closes, and at `more`.
    pub fn stretches(&self, more: impl IntoIterator<Item = f64>) -> Vec<Span> {
        let openings = self.entrances.iter().flat_map(|&it| self.openings(it));
        let mut edges: Vec<f64> = openings.flatten().chain(more).collect();
        edges.retain(|&edge| edge < self.horizon);
        edges.extend([0.0, self.horizon]);
        edges.sort_by(f64::total_cmp);
        edges.dedup();
        edges.windows(2).map(|it| [it[0], it[1]]).collect()
    }

    /// The counts' intervals and the gaps between them, with a usual interval cut into so many parts.
    pub fn slots(&self, parts: u32) -> Vec<Span> {
        let counts = &self.scene.counts;
        let mut lengths: Vec<f64> = counts.iter().map(|it| it.until - it.from).collect();
        lengths.sort_by(f64::total_cmp);
        let most = MOST_SLOTS_EACH.min(MOST_SLOTS / self.entrances.len() as f64);
        let shortest = SHORTEST_SLOT.max(self.horizon / most);
        let length = shortest.max(lengths[lengths.len() / 2] / f64::from(parts));
        let mut edges: Vec<f64> = counts.iter().flat_map(|it| [it.from, it.until]).collect();
        edges.sort_by(f64::total_cmp);
        edges.dedup_by(|later, kept| *later - *kept < shortest - 1e-6);
        let cut = |[from, until]: Span| {
            let pieces = ((until - from) / length).round().max(1.0) as u32;
            let edge = move |piece: u32| match piece {
                0 => from,
                last if last == pieces => until,
                _ => from + ((until - from) * f64::from(piece) / f64::from(pieces)).round(),
            };
            (0..pieces).map(move |piece| [edge(piece), edge(piece + 1)])
        };
        let slots = self.stretches(edges).into_iter().flat_map(cut);
        slots.filter(|slot| slot[0] < slot[1]).collect()
    }
}

/// Metres along its line, or round its outline.
fn length(kind: &Kind) -> f64 {
    let closing = kind.outline().first().copied();
    let points: Vec<DVec2> = kind.points().chain(closing).map(DVec2::from).collect();
    polyline::length(&points)
}
