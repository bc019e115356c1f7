//! Vectors with one person in each lane.
//!
//! Lanes never mix, and no multiplication is fused with an addition. So a person's step has the same
//! bits whether the processor has 4, 8 or 16 lanes, and whoever is in the others.

use std::ops::{Add, Mul, Sub};

use fearless_simd::prelude::*;
use glam::Vec2;

pub(super) type Lanes<S> = <S as Simd>::f32s;
pub(super) type Mask<S> = <S as Simd>::mask32s;

/// The lanes of the widest instruction set.
pub(super) const MOST_LANES: usize = 16;

#[inline(always)]
pub(super) fn all<S: Simd>(simd: S, value: f32) -> Lanes<S> {
    Lanes::<S>::splat(simd, value)
}

/// `max` and `min`, each in the form that is quickest on the target. WebAssembly's plain ones take
/// several instructions, and its precise ones are x86's plain ones.
pub(super) trait Bounded<S: Simd>: SimdFloat<S> {
    #[inline(always)]
    fn at_least(self, bound: impl SimdInto<Self, S>) -> Self {
        match cfg!(target_family = "wasm") {
            true => self.max_precise(bound),
            false => self.max(bound),
        }
    }

    #[inline(always)]
    fn at_most(self, bound: impl SimdInto<Self, S>) -> Self {
        match cfg!(target_family = "wasm") {
            true => self.min_precise(bound),
            false => self.min(bound),
        }
    }
}

impl<S: Simd, Vector: SimdFloat<S>> Bounded<S> for Vector {}

/// The lanes of a mask that are set.
#[inline(always)]
pub(super) fn lanes_of<S: Simd>(mask: Mask<S>) -> impl Iterator<Item = usize> {
    let mut bits = mask.to_bitmask();
    std::iter::from_fn(move || {
        let lane = (bits != 0).then(|| bits.trailing_zeros() as usize % MOST_LANES);
        bits &= bits.wrapping_sub(1);
        lane
    })
}

/// A vector in memory, to be filled a lane at a time.
#[derive(Clone, Copy, Default)]
#[repr(align(64))]
pub(super) struct Column(pub [f32; MOST_LANES]);

impl Column {
    #[inline(always)]
    pub fn load<S: Simd>(&self, simd: S) -> Lanes<S> {
        Lanes::<S>::from_slice(simd, &self.0[..Lanes::<S>::LEN])
    }

    /// The lanes that hold more than zero.
    #[inline(always)]
    pub fn flags<S: Simd>(&self, simd: S) -> Mask<S> {
        self.load(simd).simd_gt(0.0)
    }
}

#[derive(Clone, Copy, Default)]
pub(super) struct Columns([Column; 2]);

impl Columns {
    #[inline(always)]
    pub fn set(&mut self, lane: usize, point: Vec2) {
        (self.0[0].0[lane], self.0[1].0[lane]) = (point.x, point.y);
    }

    #[inline(always)]
    pub fn load<S: Simd>(&self, simd: S) -> Points<S> {
        Points::new(self.0[0].load(simd), self.0[1].load(simd))
    }
}

/// A point or a direction for each lane.
#[derive(Clone, Copy)]
pub(super) struct Points<S: Simd> {
    pub x: Lanes<S>,
    pub y: Lanes<S>,
}

impl<S: Simd> Points<S> {
    #[inline(always)]
    pub fn new(x: Lanes<S>, y: Lanes<S>) -> Self {
        Self { x, y }
    }

    #[inline(always)]
    pub fn all(simd: S, point: Vec2) -> Self {
        Self::new(all(simd, point.x), all(simd, point.y))
    }

    #[inline(always)]
    pub fn lane(&self, lane: usize) -> Vec2 {
        Vec2::new(self.x[lane], self.y[lane])
    }

    #[inline(always)]
    pub fn dot(self, other: Self) -> Lanes<S> {
        self.x * other.x + self.y * other.y
    }

    #[inline(always)]
    pub fn perp_dot(self, other: Self) -> Lanes<S> {
        self.x * other.y - self.y * other.x
    }

    #[inline(always)]
    pub fn length(self) -> Lanes<S> {
        self.dot(self).sqrt()
    }

    /// From the ground's frame into that of someone who faces this way.
    #[inline(always)]
    pub fn view(self, point: Self) -> Self {
        Self::new(self.dot(point), self.perp_dot(point))
    }

    /// From the frame of someone who faces this way into the ground's.
    #[inline(always)]
    pub fn rotate(self, point: Self) -> Self {
        Self::new(
            self.x * point.x - self.y * point.y,
            self.y * point.x + self.x * point.y,
        )
    }

    /// These where the mask is set, and the others elsewhere.
    #[inline(always)]
    pub fn if_else(self, mask: Mask<S>, others: Self) -> Self {
        Self::new(mask.select(self.x, others.x), mask.select(self.y, others.y))
    }
}

impl<S: Simd> Add for Points<S> {
    type Output = Self;

    #[inline(always)]
    fn add(self, other: Self) -> Self {
        Self::new(self.x + other.x, self.y + other.y)
    }
}

impl<S: Simd> Sub for Points<S> {
    type Output = Self;

    #[inline(always)]
    fn sub(self, other: Self) -> Self {
        Self::new(self.x - other.x, self.y - other.y)
    }
}

impl<S: Simd> Mul<Lanes<S>> for Points<S> {
    type Output = Self;

    #[inline(always)]
    fn mul(self, factor: Lanes<S>) -> Self {
        Self::new(self.x * factor, self.y * factor)
    }
}

/// From a row of eight numbers for each lane to a vector for each of the eight.
#[inline(always)]
pub(super) fn transpose<S: Simd>(simd: S, rows: &[[f32; 8]; MOST_LANES]) -> [Lanes<S>; 8] {
    let (numbers, width) = (rows.as_flattened(), Lanes::<S>::LEN);
    let mut vectors = [all(simd, 0.0); 8];
    for (index, vector) in vectors.iter_mut().enumerate() {
        *vector = Lanes::<S>::from_slice(simd, &numbers[index * width..][..width]);
    }
    unshuffle::<S>(unshuffle::<S>(unshuffle::<S>(vectors)))
}

/// The even numbers of all the vectors, and then the odd ones.
#[inline(always)]
fn unshuffle<S: Simd>([a, b, c, d, e, f, g, h]: [Lanes<S>; 8]) -> [Lanes<S>; 8] {
    let (ab, cd) = (a.deinterleave(b), c.deinterleave(d));
    let (ef, gh) = (e.deinterleave(f), g.deinterleave(h));
    [ab.0, cd.0, ef.0, gh.0, ab.1, cd.1, ef.1, gh.1]
}
