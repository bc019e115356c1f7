//! The ground cut into squares. A square has one cell for each storey that has ground in it, so
//! stairs need nothing special.

use std::ops::Range;
use std::sync::Arc;

use glam::{IVec2, Vec2, ivec2};
use rayon::prelude::*;

use crate::geometry::Bounds;
use crate::mesh::{Mesh, NONE, Place, Triangle, same_storey};

/// Metres along the side of a square, unless that would give too many.
const FINEST: f32 = 0.25;
const MOST_CELLS: f32 = 500_000.0;
/// The eight squares round one, in turn.
const AROUND: [IVec2; 8] = [
    ivec2(1, 0),
    ivec2(1, 1),
    ivec2(0, 1),
    ivec2(-1, 1),
    ivec2(-1, 0),
    ivec2(-1, -1),
    ivec2(0, -1),
    ivec2(1, -1),
];

#[derive(Clone, Copy, Debug)]
pub struct Cell {
    pub square: IVec2,
    /// The ground that is nearest the middle of the square, so that a passage narrower than a square still has cells.
    pub place: Place,
    pub storey: f32,
}

#[derive(Debug)]
pub struct Cells {
    pub mesh: Arc<Mesh>,
    /// Metres along the side of a square.
    pub size: f32,
    /// Row by row.
    pub all: Vec<Cell>,
    /// For each cell, those round it that can be walked straight to, in turn; or `NONE`.
    pub links: Vec<[u32; 8]>,
}

impl Cells {
    pub fn new(mesh: &Arc<Mesh>) -> Self {
        let area: f32 = mesh.triangles.iter().map(Triangle::area).sum();
        let mut cells = Self {
            mesh: mesh.clone(),
            size: (area / MOST_CELLS).sqrt().max(FINEST),
            all: Vec::new(),
            links: Vec::new(),
        };
        cells.all = cells.cut();
        cells.links = (cells.all.par_iter())
            .map(|cell| AROUND.map(|way| cells.link(cell, way)))
            .collect();
        cells
    }

    fn cut(&self) -> Vec<Cell> {
        let mut found: Vec<(f32, Cell)> = Vec::new();
        for (index, triangle) in (0..).zip(&self.mesh.triangles) {
            for square in self.squares_in(Bounds::round(triangle.corners)) {
                let middle = self.middle(square);
                let place = self.mesh.nearest_in(index, middle);
                if self.square(place.at) == square {
                    let storey = self.mesh.storey(place);
                    let cell = Cell {
                        square,
                        place,
                        storey,
                    };
                    found.push((place.at.distance(middle), cell));
                }
            }
        }
        found.sort_by(|a, b| (order(a.1.square).cmp(&order(b.1.square))).then(a.0.total_cmp(&b.0)));
        let mut cells: Vec<Cell> = Vec::new();
        for (_, cell) in found {
            let mut kept = (cells.iter().rev()).take_while(|kept| kept.square == cell.square);
            if !kept.any(|kept| same_storey(kept.storey, cell.storey)) {
                cells.push(cell);
            }
        }
        cells
    }

    fn link(&self, from: &Cell, way: IVec2) -> u32 {
        let is_in_sight = |&index: &usize| {
            let to = &self.all[index];
            self.sees(from.place, to.place.at, to.storey, &[])
        };
        let found = self.in_square(from.square + way).find(is_in_sight);
        found.map_or(NONE, |index| index as u32)
    }

    /// Whether someone who takes just the `closed` switches to be shut would walk straight to a point.
    pub fn sees(&self, from: Place, at: Vec2, storey: f32, closed: &[u32]) -> bool {
        let is_shut = |triangle: &Triangle| self.is_shut(triangle, closed);
        let (triangle, share) = self.mesh.cast(from, at, is_shut, |_, _, _| {});
        share == 1.0 && same_storey(self.mesh.storey(Place { at, triangle }), storey)
    }

    pub fn is_shut(&self, triangle: &Triangle, closed: &[u32]) -> bool {
        self.mesh.surface(triangle).switch_among(closed).is_some()
    }

    pub fn square(&self, point: Vec2) -> IVec2 {
        (point / self.size).floor().as_ivec2()
    }

    fn middle(&self, square: IVec2) -> Vec2 {
        (square.as_vec2() + 0.5) * self.size
    }

    pub fn squares_in(&self, bounds: Bounds) -> impl Iterator<Item = IVec2> + use<> {
        let (low, high) = (self.square(bounds.low), self.square(bounds.high));
        (low.y..=high.y).flat_map(move |row| (low.x..=high.x).map(move |column| ivec2(column, row)))
    }

    /// The indices of a square's cells.
    pub fn in_square(&self, square: IVec2) -> Range<usize> {
        let first = (self.all).partition_point(|cell| order(cell.square) < order(square));
        let same = self.all[first..].iter();
        first..first + same.take_while(|cell| cell.square == square).count()
    }

    /// The indices of the cells of the eight squares round one.
    pub fn around(&self, square: IVec2) -> impl Iterator<Item = usize> {
        (AROUND.into_iter()).flat_map(move |way| self.in_square(square + way))
    }
}

fn order(square: IVec2) -> (i32, i32) {
    (square.y, square.x)
}
