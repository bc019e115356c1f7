//! Choices that look random, and are the same in every frame.

/// The draws for one person or one building.
pub struct Variety(u64);

impl Variety {
    pub fn of(key: u64) -> Self {
        Self(key.wrapping_mul(0x9E37_79B9_7F4A_7C15) ^ 0x5851_F42D)
    }

    /// From 0 up to 1.
    pub fn share(&mut self) -> f32 {
        self.0 = (self.0 ^ (self.0 >> 29)).wrapping_mul(0xBF58_476D_1CE4_E5B9);
        (self.0 >> 40) as f32 / (1 << 24) as f32
    }

    pub fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[(self.share() * choices.len() as f32) as usize % choices.len()]
    }
}
