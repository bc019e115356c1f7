//! Seeded random numbers, in the shapes that drawings need.

use std::f32::consts::TAU;

use glam::Vec2;

pub struct Dice(fastrand::Rng);

impl Dice {
    pub fn new(seed: u64) -> Self {
        Self(fastrand::Rng::with_seed(seed))
    }

    pub fn between(&mut self, low: f32, high: f32) -> f32 {
        low + (high - low) * self.0.f32()
    }

    /// As likely to fall between 1 and 2 as between 2 and 4.
    pub fn scale(&mut self, low: f32, high: f32) -> f32 {
        low * libm::powf(high / low, self.0.f32())
    }

    /// From `low` to `high`, both included.
    pub fn count(&mut self, low: u32, high: u32) -> usize {
        self.0.u32(low..=high) as usize
    }

    pub fn chance(&mut self, probability: f32) -> bool {
        self.0.f32() < probability
    }

    pub fn sign(&mut self) -> f32 {
        if self.chance(0.5) { 1.0 } else { -1.0 }
    }

    /// A bell around zero that never goes beyond three times `spread`.
    pub fn about(&mut self, spread: f32) -> f32 {
        (self.0.f32() + self.0.f32() + self.0.f32() - 1.5) * 2.0 * spread
    }

    pub fn offset(&mut self, spread: f32) -> Vec2 {
        Vec2::new(self.about(spread), self.about(spread))
    }

    pub fn angle(&mut self) -> f32 {
        self.between(0.0, TAU)
    }

    pub fn direction(&mut self) -> Vec2 {
        towards(self.angle())
    }

    pub fn pick<'a, T>(&mut self, items: &'a [T]) -> &'a T {
        &items[self.count(0, items.len() as u32 - 1)]
    }

    pub fn shuffle<T>(&mut self, items: &mut [T]) {
        for index in 1..items.len() {
            items.swap(index, self.count(0, index as u32));
        }
    }
}

/// The unit vector at an angle, with the same bits on every platform.
pub fn towards(angle: f32) -> Vec2 {
    let (sin, cos) = libm::sincosf(angle);
    Vec2::new(cos, sin)
}
