//! Whether one stroke closes.

use glam::Vec2;

use crate::hull::Hull;
use crate::ink::{Ink, Point, length, resample};

/// What one stroke is when it is no symbol.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum StrokeKind {
    /// It goes round something, though it may leave a gap, overshoot or go round twice: a lasso.
    Loop,
    /// It leads somewhere.
    Path,
    /// It is empty, a single dot, an endless scribble, or has a coordinate that is no pixel.
    Neither,
}

/// The widest gap in a loop, as a share of the ink that goes round: a circle drawn three quarters round.
const MAX_GAP: f32 = 0.3;
/// The widest gap in a loop, as a share of the loop's width beside it.
const MAX_MOUTH: f32 = 0.78;
/// The most that a loop's two loose ends may stick out, as a share of the ink that goes round.
const MAX_LOOSE: f32 = 0.3;
/// The least area of a loop, as a share of a circle's with the same girth: an oval of about 15 to 1.
const MIN_PLUMPNESS: f32 = 0.14;
/// The most ink in a plain stroke, as a share of the way round it. A five-pointed star has 1.6.
const MAX_PLAIN: f32 = 1.3;

impl StrokeKind {
    /// Tells a loop from a path. Size plays no part, so tell a tap from both before asking.
    pub fn of(stroke: &[Point]) -> Self {
        Ink::new(&[stroke]).map_or(Self::Neither, |ink| Self::of_line(&ink.strokes[0]))
    }

    /// The kind of a drawing that is one stroke, as simple as lassos and paths usually are. A star or a coil is not.
    pub(crate) fn of_plain(ink: &Ink) -> Option<Self> {
        let [line] = &ink.strokes[..] else {
            return None;
        };
        let girth = Hull::around(line.iter().copied()).perimeter();
        (length(line) < MAX_PLAIN * girth).then(|| Self::of_line(line))
    }

    fn of_line(line: &[Vec2]) -> Self {
        let line = resample(line, length(line) / 96.0);
        let last = line.len() - 1;
        let closes = (0..=last / 3).step_by(2).any(|start| {
            (0..=last * 2 / 3 - start)
                .step_by(2)
                .any(|cut| goes_round(&line, start, last - cut))
        });
        if closes { Self::Loop } else { Self::Path }
    }
}

/// Whether `line[start..=end]` is a ring, and the rest of the line keeps near it.
fn goes_round(line: &[Vec2], start: usize, end: usize) -> bool {
    let ring = &line[start..=end];
    let girth = line[0]
        .distance(line[1])
        .max(length(ring) / (end - start) as f32)
        * (end - start) as f32;
    let gap = line[start].distance(line[end]) / (MAX_GAP * girth);
    if gap > 1.0 {
        return false;
    }
    let hull = Hull::around(ring.iter().copied());
    let area = ring
        .windows(2)
        .map(|pair| (pair[0] - ring[0]).perp_dot(pair[1] - ring[0]))
        .sum::<f32>()
        .abs()
        / 2.0;
    let plumpness = 4.0 * std::f32::consts::PI * area / (hull.perimeter() * hull.perimeter());
    // A U-turn also brings its ends near, but its mouth is as wide as its inside.
    let (across, mouth) = (line[end] - line[start]).normalize_and_length();
    let reach = |side: f32| {
        hull.ring
            .iter()
            .map(|p| side * p.dot(across))
            .fold(f32::MIN, f32::max)
    };
    let mouth = mouth / (MAX_MOUTH * (reach(1.0) + reach(-1.0)));
    let stray = |end: Vec2| {
        ring.iter()
            .map(|p| p.distance(end))
            .fold(f32::MAX, f32::min)
    };
    let loose = (stray(line[0]) + stray(line[line.len() - 1])) / (MAX_LOOSE * girth);
    plumpness > MIN_PLUMPNESS
        && area > 0.4 * hull.area()
        && gap + loose < 1.0
        && mouth * (1.0 + 3.0 * loose) < 1.0
}
