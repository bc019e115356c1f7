//! The direction to one goal from every cell, found by fast marching.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::sync::Arc;

use glam::Vec2;

use super::cells::Cells;
use crate::geometry::{Bounds, nearest_on};
use crate::mesh::{NONE, Piece, Place, same_storey};
use crate::route::{RouteKey, Routes};

/// Metres along a cell's direction that must be free of walls for a walker to take it.
const AHEAD: f32 = 0.6;

#[derive(Clone, Copy, Debug)]
enum Next {
    Nothing,
    Cell(u32),
    Piece(u32),
}

#[derive(Clone, Copy, Debug)]
struct Label {
    /// Metres of easy ground to the goal.
    cost: f32,
    direction: Vec2,
    next: Next,
}

#[derive(Debug)]
pub struct Field {
    pub cells: Arc<Cells>,
    pub pieces: Arc<[Piece]>,
    closed: Arc<[u32]>,
    /// The label of each cell.
    labels: Vec<Label>,
    /// It is made when it is first asked for.
    pub shown: std::sync::OnceLock<super::FlowField>,
}

impl Field {
    /// `routes` says what a metre of each ground costs.
    pub fn new(cells: &Arc<Cells>, pieces: Arc<[Piece]>, key: &RouteKey, routes: &Routes) -> Self {
        let unreached = Label {
            cost: f32::INFINITY,
            direction: Vec2::ZERO,
            next: Next::Nothing,
        };
        let mut march = FastMarching {
            cells,
            routes,
            key,
            labels: vec![unreached; cells.all.len()],
            is_done: vec![false; cells.all.len()],
            front: BinaryHeap::new(),
        };
        for (index, piece) in (0..).zip(pieces.iter()) {
            march.begin_at(index, piece);
        }
        while let Some(Reverse((_, cell))) = march.front.pop() {
            if !std::mem::replace(&mut march.is_done[cell], true) {
                march.spread_from(cell);
            }
        }
        Self {
            cells: cells.clone(),
            pieces,
            closed: key.closed.clone(),
            labels: march.labels,
            shown: Default::default(),
        }
    }

    /// Nothing where no way leads to the goal.
    pub fn direction(&self, cell: usize) -> Option<Vec2> {
        let label = &self.labels[cell];
        label.cost.is_finite().then_some(label.direction)
    }

    /// A point in sight to walk straight to, if the grid has a way from here.
    pub fn aim(&self, from: Place, storey: f32) -> Option<Vec2> {
        let cells = &*self.cells;
        let sees = |at: Vec2| cells.sees(from, at, storey, &self.closed);
        let is_usable = |&index: &usize| {
            let cell = &cells.all[index];
            self.labels[index].cost.is_finite()
                && same_storey(cell.storey, storey)
                && sees(cell.place.at)
        };
        let square = cells.square(from.at);
        let cell = cells.in_square(square).find(is_usable).or_else(|| {
            let cost = |index: &usize| self.labels[*index].cost;
            let usable = cells.around(square).filter(is_usable);
            usable.min_by(|a, b| cost(a).total_cmp(&cost(b)))
        })?;
        let label = &self.labels[cell];
        let ahead = from.at + label.direction * AHEAD;
        if matches!(label.next, Next::Cell(_)) && sees(ahead) {
            return Some(ahead);
        }
        // By a wall or by the goal, it is the furthest of the next few points that is in sight.
        let (mut aim, mut next) = (cells.all[cell].place.at, label.next);
        for _ in 0..3 {
            let (point, after) = match next {
                Next::Nothing => break,
                Next::Cell(cell) => (
                    cells.all[cell as usize].place.at,
                    self.labels[cell as usize].next,
                ),
                Next::Piece(piece) => (
                    nearest_on(self.pieces[piece as usize].part, from.at),
                    Next::Nothing,
                ),
            };
            (aim, next) = (if sees(point) { point } else { aim }, after);
        }
        Some(aim)
    }

    pub fn bytes(&self) -> usize {
        self.labels.len() * size_of::<Label>()
    }
}

struct FastMarching<'a> {
    cells: &'a Cells,
    routes: &'a Routes,
    key: &'a RouteKey,
    labels: Vec<Label>,
    is_done: Vec<bool>,
    /// The bits of a cost, which sort as the cost does, and a cell.
    front: BinaryHeap<Reverse<(u32, usize)>>,
}

impl FastMarching<'_> {
    fn begin_at(&mut self, index: u32, piece: &Piece) {
        let cells = self.cells;
        let reach = 1.5 * cells.size;
        for square in cells.squares_in(Bounds::round(piece.part).grown(reach)) {
            for cell in cells.in_square(square) {
                let from = cells.all[cell].place;
                let point = nearest_on(piece.part, from.at);
                if point.distance(from.at) <= reach && self.can_walk(from, point, piece.storey) {
                    self.offer(cell, point, 0.0, Next::Piece(index));
                }
            }
        }
    }

    fn can_walk(&self, from: Place, to: Vec2, storey: f32) -> bool {
        let (cells, closed) = (self.cells, &self.key.closed[..]);
        !cells.is_shut(cells.mesh.triangle(from.triangle), closed)
            && cells.sees(from, to, storey, closed)
    }

    fn is_open(&self, from: usize, to: usize) -> bool {
        let [from, to] = [from, to].map(|cell| &self.cells.all[cell]);
        self.key.closed.is_empty() || self.can_walk(from.place, to.place.at, to.storey)
    }

    /// Offers each cell round one that is done the way through it, and the ways that pass between it and another.
    fn spread_from(&mut self, done: usize) {
        let cells = self.cells;
        let known = |cell: usize, labels: &[Label]| (cells.all[cell].place.at, labels[cell].cost);
        let (at, cost) = known(done, &self.labels);
        for (way, cell) in cells.links[done].into_iter().enumerate() {
            let (back, cell) = ((way + 4) % 8, cell as usize);
            if cell == NONE as usize
                || self.is_done[cell]
                || cells.links[cell][back] != done as u32
                || !self.is_open(cell, done)
            {
                continue;
            }
            self.offer(cell, at, cost, Next::Cell(done as u32));
            for other in [(back + 1) % 8, (back + 7) % 8].map(|way| cells.links[cell][way]) {
                if other != NONE
                    && self.is_done[other as usize]
                    && self.is_open(cell, other as usize)
                    && let Some((point, rest)) = best_between(
                        cells.all[cell].place.at,
                        [(at, cost), known(other as usize, &self.labels)],
                        self.rate(cell, at),
                    )
                {
                    self.offer(cell, point, rest, Next::Cell(other));
                }
            }
        }
    }

    /// The cost of a metre from a cell towards a point.
    fn rate(&self, cell: usize, to: Vec2) -> f32 {
        let place = self.cells.all[cell].place;
        let direction = (to - place.at).normalize_or_zero();
        (self.routes).ground_rate(self.key.prefer, place.triangle, direction)
    }

    /// The way from a cell straight to a point, from where the `rest` is known.
    fn offer(&mut self, cell: usize, point: Vec2, rest: f32, next: Next) {
        let way = point - self.cells.all[cell].place.at;
        let cost = rest + way.length() * self.rate(cell, point);
        if cost < self.labels[cell].cost {
            self.labels[cell] = Label {
                cost,
                direction: way.normalize_or_zero(),
                next,
            };
            self.front.push(Reverse((cost.to_bits(), cell)));
        }
    }
}

/// The point strictly between two whose costs are known through which the way is cheapest, and the cost from there.
fn best_between(from: Vec2, ends: [(Vec2, f32); 2], rate: f32) -> Option<(Vec2, f32)> {
    let [(a, cost_a), (b, cost_b)] = ends;
    let (along, length) = (b - a).normalize_and_length();
    let slope = (cost_b - cost_a) / length;
    // The cosine of the angle at which the way meets the line between them.
    let cosine = -slope / rate;
    let aside = along.perp_dot(from - a).abs();
    let metres = along.dot(from - a) + aside * cosine / (1.0 - cosine * cosine).sqrt();
    (metres > 0.0 && metres < length).then(|| (a + along * metres, cost_a + slope * metres))
}
