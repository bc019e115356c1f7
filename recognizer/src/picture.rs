//! Blurred pictures of stroke direction and stroke ends, and the elastic distance between two of them.

use glam::{Mat2, Vec2};

use crate::ink::{Ink, dashes};

const SIDE: usize = 16;
const LAYERS: usize = 5;

#[derive(Clone, Debug)]
pub(crate) struct Picture {
    cells: Vec<f32>,
}

impl Picture {
    pub fn of(ink: &Ink, warp: Mat2) -> Self {
        let lines: Vec<Vec<Vec2>> = ink
            .strokes
            .iter()
            .map(|s| s.iter().map(|&p| warp * p).collect())
            .collect();
        let count = ink.points().count() as f32;
        let mean = lines.iter().flatten().sum::<Vec2>() / count;
        let spread = lines
            .iter()
            .flatten()
            .map(|&p| (p - mean) * (p - mean))
            .sum::<Vec2>()
            / count;
        let spread = spread + 0.15 * spread.max_element();
        let scale = Vec2::new(spread.x.sqrt(), spread.y.sqrt()).recip() * SIDE as f32 / 4.0;
        let mut cells = vec![0.0; SIDE * SIDE * LAYERS];
        let mut add = |layer: usize, at: Vec2, amount: f32| {
            for (index, cell) in cells[layer * SIDE * SIDE..][..SIDE * SIDE]
                .iter_mut()
                .enumerate()
            {
                let off = Vec2::new((index % SIDE) as f32, (index / SIDE) as f32) - 7.5 - at;
                let near = (1.0 - off.length_squared() / 12.0).max(0.0);
                *cell += amount * near * near;
            }
        };
        for line in &lines {
            let line: Vec<Vec2> = line.iter().map(|&p| (p - mean) * scale).collect();
            for dash in dashes(&line, 1.0) {
                let double = dash.along.rotate(dash.along);
                for (layer, share) in [double.x, double.y, -double.x, -double.y]
                    .into_iter()
                    .enumerate()
                {
                    add(layer, dash.at, share.max(0.0) * dash.length);
                }
            }
            add(4, line[0], 1.0);
            add(4, line[line.len() - 1], 1.0);
        }
        let norm = cells.iter().map(|c| c * c).sum::<f32>().sqrt().max(1e-9);
        Self {
            cells: cells.iter().map(|c| c / norm).collect(),
        }
    }

    pub fn distance(&self, other: &Self) -> f32 {
        self.cells
            .iter()
            .zip(&other.cells)
            .map(|(a, b)| (a - b) * (a - b))
            .sum()
    }
}
