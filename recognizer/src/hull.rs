//! The convex hull of some ink.

use glam::Vec2;

use crate::ink::length;

/// A convex ring whose last corner repeats its first.
#[derive(Clone, Debug)]
pub(crate) struct Hull {
    pub ring: Vec<Vec2>,
}

impl Hull {
    /// Andrew's monotone chain. Needs at least one point.
    pub fn around(points: impl Iterator<Item = Vec2>) -> Self {
        let mut points: Vec<Vec2> = points.collect();
        points.sort_unstable_by(|a, b| a.x.total_cmp(&b.x).then(a.y.total_cmp(&b.y)));
        let mut ring = chain(points.iter().copied());
        ring.pop();
        ring.extend(chain(points.iter().rev().copied()));
        Self { ring }
    }

    pub fn area(&self) -> f32 {
        self.ring
            .windows(2)
            .map(|edge| edge[0].perp_dot(edge[1]))
            .sum::<f32>()
            / 2.0
    }

    pub fn perimeter(&self) -> f32 {
        length(&self.ring)
    }

    /// The centre of its area, which must not be zero.
    pub fn centre(&self) -> Vec2 {
        let moment: Vec2 = self
            .ring
            .windows(2)
            .map(|edge| (edge[0] + edge[1]) * edge[0].perp_dot(edge[1]))
            .sum();
        moment / (6.0 * self.area())
    }
}

fn chain(sorted: impl Iterator<Item = Vec2>) -> Vec<Vec2> {
    let mut chain: Vec<Vec2> = Vec::new();
    for point in sorted {
        while let [.., a, b] = chain[..]
            && (b - a).perp_dot(point - a) <= 0.0
        {
            chain.pop();
        }
        chain.push(point);
    }
    chain
}
