//! Reads a drawing as one thing or, from a quick hand, as several in a row.
//!
//! A doodle can always be cut into loops and paths, so a cut is made only where the parts lie to
//! each other as a lasso and its orders do.

use crowdsketch_navcore::geometry::polyline::{
    distance, distance_outside, extent, halfway, length,
};
use crowdsketch_navcore::scene::Point;
use crowdsketch_recognizer::{Recognizer, StrokeKind};

use super::drawing::{Enclosure, InkMark, gap, points};
use super::meaning::{Meaning, ReadPart};
use crate::graphics::Camera;

/// More strokes than this are not searched for parts.
const MOST_MARKS: usize = 24;
/// Pixels across. A smaller stroke is a slip, not a path.
const SHORTEST_PATH: f64 = 20.0;
/// A stroke that is so many times longer than it is wide is a scribble.
const SCRIBBLE: f64 = 6.0;
/// Pixels across. A smaller stroke beside others is a piece of some picture, not an order of its own.
const SHORTEST_LINK: f64 = 70.0;
/// Pixels from the end of one order to the start of the next.
const LINK: f64 = 60.0;
/// Pixels between parts that have nothing to do with each other.
const APART: f64 = 30.0;
/// Ink that goes this share of a circle's radius beyond it is no hand of a clock.
const OVERSHOOT: f64 = 0.6;

/// The score from which a taught symbol counts although it could be a lasso and a path.
const SURE: f64 = 0.75;

pub struct Reader<'a> {
    pub recognizer: &'a Recognizer,
    pub camera: Camera,
}

impl Reader<'_> {
    /// The parts in the order of drawing. Together they hold every mark.
    pub fn parts(&self, marks: &[InkMark]) -> Vec<ReadPart> {
        let part = |marks: &[InkMark], meaning| ReadPart {
            marks: marks.to_vec(),
            meaning,
            score: 0.0,
        };
        if let Some(parts) = self.row(marks, &mut vec![None; marks.len() + 1]) {
            return parts;
        }
        match marks[0].lasso() {
            Some(catch) if self.leaves(catch, &marks[1..]) => {
                vec![
                    part(&marks[..1], Meaning::Lasso(catch.clone())),
                    part(&marks[1..], Meaning::Unread),
                ]
            }
            _ => vec![part(marks, Meaning::Unread)],
        }
    }

    /// The symbols that the marks are most like, with their scores, best first, however poorly.
    pub fn nearest(&self, marks: &[InkMark]) -> Vec<(Meaning, f64)> {
        let readings = self.recognizer.nearest(&self.pixels(marks));
        readings
            .iter()
            .filter_map(|reading| Some((Meaning::of(reading, self.camera)?, reading.score)))
            .collect()
    }

    /// The strokes as the recognizer takes them.
    pub fn pixels(&self, marks: &[InkMark]) -> Vec<Vec<Point>> {
        let on_screen = |mark: &InkMark| {
            mark.stroke
                .line
                .iter()
                .map(|point| self.camera.to_screen(*point))
                .collect()
        };
        marks.iter().map(on_screen).collect()
    }

    /// Reads every mark, or none. `known` holds the answers for each count of last marks.
    fn row(
        &self,
        marks: &[InkMark],
        known: &mut [Option<Option<Vec<ReadPart>>>],
    ) -> Option<Vec<ReadPart>> {
        if let Some(answer) = &known[marks.len()] {
            return answer.clone();
        }
        let whole = self.one(marks);
        let cuts = if marks.len() <= MOST_MARKS {
            1..marks.len()
        } else {
            0..0
        };
        let cut = cuts.rev().find_map(|cut| {
            let first = self.one(&marks[..cut])?;
            let rest = self.row(&marks[cut..], known)?;
            let holds = self.may_follow(&first, &rest[0])
                && (whole.is_none() || self.is_surely_two(&first, &rest));
            holds.then(|| [vec![first], rest].concat())
        });
        known[marks.len()]
            .insert(cut.or(whole.map(|whole| vec![whole])))
            .clone()
    }

    fn one(&self, marks: &[InkMark]) -> Option<ReadPart> {
        let part = |meaning, score| {
            Some(ReadPart {
                marks: marks.to_vec(),
                meaning,
                score,
            })
        };
        if let Some(reading) = self.recognizer.read(&self.pixels(marks))
            && let Some(meaning) = Meaning::of(&reading, self.camera)
            && (matches!(meaning, Meaning::Taught { .. }) && reading.score >= SURE
                || !self.sets_out_from_a_lasso(marks))
        {
            return part(meaning, reading.score);
        }
        let [mark] = marks else { return None };
        let across = extent(&mark.stroke.line);
        let is_plain =
            across >= self.metres(SHORTEST_PATH) && length(&mark.stroke.line) <= SCRIBBLE * across;
        match (&mark.catch, mark.kind) {
            (Some(catch), _) if catch.people.is_empty() => {
                part(Meaning::EmptyLoop(catch.clone()), 0.0)
            }
            (Some(catch), _) => part(Meaning::Lasso(catch.clone()), 0.0),
            (None, StrokeKind::Path) if is_plain => part(Meaning::path(mark, self.camera), 0.0),
            _ => None,
        }
    }

    /// A loop round people with a stroke that leads away looks like a clock or an arrow, and is neither.
    fn sets_out_from_a_lasso(&self, marks: &[InkMark]) -> bool {
        marks[0].lasso().is_some_and(|catch| {
            let beyond = |mark: &InkMark| distance_outside(&catch.outline, mark.stroke.end());
            marks[1..]
                .iter()
                .any(|mark| beyond(mark) > self.margin(catch.radius()))
        })
    }

    fn may_follow(&self, first: &ReadPart, next: &ReadPart) -> bool {
        use Meaning::{Arrow, Clock, EmptyLoop, Lasso, Path, Taught};
        let is_apart = || {
            let step = self.metres(APART / 3.0);
            next.marks
                .iter()
                .all(|mark| gap(&first.marks, &mark.stroke, step) > self.metres(APART))
        };
        match (&first.meaning, &next.meaning) {
            (Lasso(_), Clock { .. } | Arrow { .. } | Taught { .. }) => true,
            (Lasso(catch), Path(_) | Lasso(_) | EmptyLoop(_)) => {
                catch.overshoot(&next.marks) > self.metres(APART)
            }
            (Path(line), Path(on)) => self.goes_on(line, on),
            (Path(line), Arrow { shaft }) => {
                self.goes_on(line, shaft) || self.is_long(line) && is_apart()
            }
            (Path(_), Clock { centre, radius } | Taught { centre, radius, .. }) => {
                self.leaves_dial(*centre, *radius, &first.marks)
            }
            (Path(line), Lasso(catch) | EmptyLoop(catch)) => {
                self.is_long(&catch.outline)
                    && self.is_long(line)
                    && self.leaves(catch, &first.marks)
            }
            (Clock { centre, radius } | Taught { centre, radius, .. }, _) => {
                self.leaves_dial(*centre, *radius, &next.marks)
            }
            (Arrow { .. } | EmptyLoop(_), Lasso(_))
            | (Arrow { .. }, Clock { .. } | Arrow { .. } | Taught { .. }) => is_apart(),
            _ => false,
        }
    }

    /// Whether a row of parts is a better reading than a symbol that all their ink also makes.
    fn is_surely_two(&self, first: &ReadPart, rest: &[ReadPart]) -> bool {
        match (&first.meaning, &rest[0].meaning) {
            (Meaning::Lasso(_), _) => false,
            (Meaning::Path(line), Meaning::Arrow { shaft }) => self.goes_on(line, shaft),
            _ => rest
                .iter()
                .chain([first])
                .any(|part| matches!(part.meaning, Meaning::Clock { .. })),
        }
    }

    /// Whether `on` sets out from the end of `line`. An arrow's head begins there too, but turns back.
    fn goes_on(&self, line: &[Point], on: &[Point]) -> bool {
        let from_end = |point: Point| distance(line[line.len() - 1], point);
        let leads_away = halfway(on).is_some_and(|middle| from_end(middle) > from_end(on[0]));
        let is_barb = distance(line[0], on[on.len() - 1]) < from_end(line[0])
            && length(on) < length(line) / 2.0;
        self.is_long(line)
            && self.is_long(on)
            && from_end(on[0]) <= self.metres(LINK)
            && leads_away
            && !is_barb
    }

    fn leaves(&self, catch: &Enclosure, marks: &[InkMark]) -> bool {
        catch.overshoot(marks) > self.margin(catch.radius())
    }

    fn leaves_dial(&self, centre: Point, radius: f64, marks: &[InkMark]) -> bool {
        points(marks).any(|point| distance(centre, point) > radius + self.margin(radius))
    }

    fn margin(&self, radius: f64) -> f64 {
        (OVERSHOOT * radius).max(self.metres(APART))
    }

    fn is_long(&self, line: &[Point]) -> bool {
        extent(line) >= self.metres(SHORTEST_LINK)
    }

    fn metres(&self, pixels: f64) -> f64 {
        pixels * self.camera.metres_per_pixel
    }
}
