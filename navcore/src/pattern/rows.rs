//! Evenly spaced rows, fitted to the taps of a shaky hand.
//!
//! Any few points lie in some rows, roughly. So each fit is weighed by its evidence: the logarithm of
//! how much likelier it makes the points than a scatter would. That grows with the closeness of the
//! fit, and with the number of coordinates that the fit was not free to match.

use std::collections::HashSet;
use std::ops::Range;

use glam::{DVec2, Vec2};

use super::example::{Example, direction, mean, middle};
use crate::geometry::Bounds;

/// Directions that are tried, in half a turn.
const DIRECTIONS: u32 = 360;
/// The least gap between two rows, as a share of the distance between neighbours.
const NARROWEST: f64 = 0.4;
/// No hand is steadier than this share of the spacing.
const STEADIEST: f64 = 0.02;
/// A normal error of 1 is as uncertain as an even one of this width: the root of 2πe.
const WIDTH_OF_ERROR: f64 = 4.13;
/// The evidence that an empty place in a row costs.
const EMPTY_PLACE: f64 = 1.5;
/// The evidence that it costs if rows are neither in line nor staggered by half.
const UNEVEN: f64 = 2.0;
/// The most evidence that is asked for.
const MOST_EVIDENCE: f64 = 8.0;
/// The evidence that is asked of each coordinate that can give any.
const EVIDENCE_PER_COORDINATE: f64 = 0.6;
/// How far apart neighbours may be in the rows, over how far they are in the example. A shaky hand brings some closer.
const NEIGHBOURS: Range<f64> = 0.88..1.3;

#[derive(Clone)]
pub(super) struct Rows {
    /// Metres, along a row and from one to the next.
    pub spacing: f64,
    pub gap: f64,
    origin: DVec2,
    along: DVec2,
    /// How many spacings along each of the example's rows begins.
    shifts: Vec<f64>,
    example: Vec<DVec2>,
    /// Above zero, they are rows.
    surplus: f64,
}

/// A point of the example, and its place in the rows.
#[derive(Clone, Copy)]
struct Tap {
    at: DVec2,
    row: usize,
    column: f64,
}

impl Rows {
    pub fn read(example: &Example) -> Option<Self> {
        let neighbour = *example.nearest.get(example.nearest.len() / 2)?;
        let fits = (0..DIRECTIONS).flat_map(|index| {
            let along = direction(0.5 * f64::from(index) / f64::from(DIRECTIONS));
            Self::fits(&example.points, along, neighbour)
        });
        // Of two readings of one grid, that with the closer neighbours in its rows is the natural one.
        let merit = |rows: &Self| rows.surplus - 0.1 * rows.spacing / neighbour;
        let best = fits.max_by(|a, b| merit(a).total_cmp(&merit(b)));
        best.filter(|rows| {
            rows.surplus >= 0.0 && NEIGHBOURS.contains(&(rows.neighbour() / neighbour))
        })
    }

    /// Metres from someone in the rows to the nearest other, on average.
    pub fn neighbour(&self) -> f64 {
        let to_next_row = |row: usize| {
            let shift = self.shift(row as i64 + 1) - self.shift(row as i64);
            let across = DVec2::new((shift - shift.round()) * self.spacing, self.gap);
            across.length().min(self.spacing)
        };
        mean((0..self.shifts.len()).map(to_next_row))
    }

    /// Whether so many clusters are just these rows, and not couples.
    pub fn are(&self, clusters: usize) -> bool {
        self.shifts.len() == clusters
            && self.spacing < self.gap
            && self.example.len() > 2 * clusters
    }

    /// The rows that run about this way: in line, staggered, and each shifted as it likes.
    fn fits(points: &[DVec2], along: DVec2, neighbour: f64) -> Vec<Self> {
        let mut sorted = points.to_vec();
        sorted.sort_by(|a, b| along.perp_dot(*a).total_cmp(&along.perp_dot(*b)));
        let is_one_row = |a: &DVec2, b: &DVec2| along.perp_dot(*b - *a) < NARROWEST * neighbour;
        let mut rows: Vec<&mut [DVec2]> = sorted.chunk_by_mut(is_one_row).collect();
        for row in &mut rows {
            row.sort_by(|a, b| along.dot(*a).total_cmp(&along.dot(*b)));
        }
        let Some((taps, spacing, empty)) = count_off(&rows, along) else {
            return Vec::new();
        };
        let shift_of = |row: usize| {
            let taps = taps.iter().filter(|tap| tap.row == row);
            mean(taps.map(|tap| along.dot(tap.at) / spacing - tap.column))
        };
        let own: Vec<f64> = (0..rows.len()).map(shift_of).collect();
        let stepped = |step: f64| {
            let even = |(row, shift): (usize, &f64)| {
                let ideal = own[0] + step * row as f64;
                ideal + (shift - ideal).round()
            };
            own.iter().enumerate().map(even).collect()
        };
        let mut ways = vec![(stepped(0.0), 0)];
        if rows.len() > 1 {
            ways.extend([(stepped(0.5), 0), (own.clone(), rows.len() - 1)]);
        }
        let fitted = ways.into_iter().filter_map(|(shifts, free)| {
            let (mut rows, squares) = Self::fit(&taps, shifts, along)?;
            rows.weigh(squares, free, empty);
            Some(rows)
        });
        fitted.collect()
    }

    /// Fits rows to the taps by least squares, and gives that error too.
    fn fit(taps: &[Tap], shifts: Vec<f64>, mut along: DVec2) -> Option<(Self, f64)> {
        let place = |tap: &Tap| DVec2::new(tap.column + shifts[tap.row], tap.row as f64);
        let places: Vec<DVec2> = taps.iter().map(place).collect();
        let example: Vec<DVec2> = taps.iter().map(|tap| tap.at).collect();
        let (mid_place, mid_point) = (middle(&places), middle(&example));
        let pairs = || {
            let both = places.iter().zip(&example);
            both.map(|(place, point)| (*place - mid_place, *point - mid_point))
        };
        let spread: DVec2 = pairs().map(|(place, _)| place * place).sum();
        let mut size = DVec2::ZERO;
        for _ in 0..3 {
            let products = pairs().map(|(place, point)| place * seen_from(along, point));
            size = products.sum::<DVec2>() / spread;
            size.y = if shifts.len() > 1 { size.y } else { size.x };
            let turns = pairs().map(|(place, point)| seen_from(place * size, point));
            along = turns.sum::<DVec2>().try_normalize()?;
        }
        let miss = |(place, point): (DVec2, DVec2)| point - along.rotate(place * size);
        let squares = pairs().map(|pair| miss(pair).length_squared()).sum();
        let rows = Self {
            spacing: size.x,
            gap: size.y,
            origin: mid_point - along.rotate(mid_place * size),
            along,
            shifts,
            example,
            surplus: 0.0,
        };
        (size.min_element() > 0.1).then_some((rows, squares))
    }

    /// `free` shifts were fitted, and so many places were left `empty`.
    fn weigh(&mut self, squares: f64, free: usize, empty: f64) {
        let (count, is_single) = (self.example.len() as f64, self.shifts.len() == 1);
        // The origin, the direction and the spacing were fitted too, and the gap if there is one.
        let bound = 2.0 * count - 4.0 - f64::from(!is_single) - free as f64;
        let scale = self.spacing.min(self.gap);
        let error = (squares / bound.max(1.0)).sqrt().max(STEADIEST * scale);
        let mut evidence = bound * libm::log(scale / (WIDTH_OF_ERROR * error));
        if is_single {
            // A scatter would be about as wide as it is long.
            evidence += (count - 2.0) * libm::log(count - 1.0) * 0.7;
        }
        evidence -= EMPTY_PLACE * empty + if free > 0 { UNEVEN } else { 0.0 };
        self.surplus = evidence - MOST_EVIDENCE.min(EVIDENCE_PER_COORDINATE * bound);
    }

    /// The example's shifts come round again, and so does the drift from its first row to its last.
    fn shift(&self, row: i64) -> f64 {
        let last = self.shifts.len() - 1;
        let period = last.max(1) as i64;
        self.shifts[row.rem_euclid(period) as usize]
            + row.div_euclid(period) as f64 * (self.shifts[last] - self.shifts[0])
    }

    /// In spacings along the rows, and in gaps across them.
    fn place_of(&self, point: DVec2) -> DVec2 {
        seen_from(self.along, point - self.origin) / DVec2::new(self.spacing, self.gap)
    }

    pub fn over(&self, bounds: Bounds) -> Vec<Vec2> {
        let seat = |&point: &DVec2| {
            let place = self.place_of(point);
            let row = place.y.round() as i64;
            (row, (place.x - self.shift(row)).round() as i64)
        };
        let taken: HashSet<(i64, i64)> = self.example.iter().map(seat).collect();
        let Bounds { low, high } = bounds;
        let corners = [low, high, low.with_x(high.x), high.with_x(low.x)];
        let corners = corners.map(|corner| self.place_of(corner.as_dvec2()));
        let first = corners.into_iter().fold(DVec2::MAX, DVec2::min);
        let last = corners.into_iter().fold(DVec2::MIN, DVec2::max);
        let mut points = Vec::new();
        for row in first.y.ceil() as i64..=last.y.floor() as i64 {
            let shift = self.shift(row);
            for column in (first.x - shift).ceil() as i64..=(last.x - shift).floor() as i64 {
                let place = DVec2::new(
                    (column as f64 + shift) * self.spacing,
                    row as f64 * self.gap,
                );
                let point = (self.origin + self.along.rotate(place)).as_vec2();
                if bounds.holds(point) && !taken.contains(&(row, column)) {
                    points.push(point);
                }
            }
        }
        points
    }
}

/// Numbers the points of each row from its start. Gives their spacing too, and how many places are empty.
fn count_off(rows: &[&mut [DVec2]], along: DVec2) -> Option<(Vec<Tap>, f64, f64)> {
    let pairs = rows.iter().flat_map(|row| row.windows(2));
    let mut strides: Vec<f64> = pairs.map(|pair| along.dot(pair[1] - pair[0])).collect();
    strides.sort_by(f64::total_cmp);
    let usual = *strides.get(strides.len().checked_sub(1)? / 2)?;
    // A stride that is half as long again is likelier to be careless than to skip a place.
    let places = |stride: f64| (stride / usual + 0.3).floor().max(1.0);
    let mut taps = Vec::new();
    for (row, points) in rows.iter().enumerate() {
        let mut column = 0.0;
        for (index, &at) in points.iter().enumerate() {
            if index > 0 {
                column += places(along.dot(at - points[index - 1]));
            }
            taps.push(Tap { at, row, column });
        }
    }
    let spanned: f64 = strides.iter().map(|&stride| places(stride)).sum();
    let empty = spanned - strides.len() as f64;
    (usual > 0.0 && 4.0 * empty <= taps.len() as f64)
        .then(|| (taps, strides.iter().sum::<f64>() / spanned, empty))
}

/// How far a point lies along a direction, and how far to its left.
fn seen_from(direction: DVec2, point: DVec2) -> DVec2 {
    DVec2::new(direction.dot(point), direction.perp_dot(point))
}
