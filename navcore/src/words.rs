//! Records and lists laid end to end for a shader, which reads them four words at a time.

use glam::Vec2;

/// Records are found by their index in quads, which are four words, and lists by theirs in words.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct WordBuffer(Vec<u32>);

impl WordBuffer {
    /// The index that the next record will have.
    pub fn end(&self) -> u32 {
        self.0.len().div_ceil(4) as u32
    }

    pub fn push(&mut self, quad: [u32; 4]) {
        self.0.resize(4 * self.end() as usize, 0);
        self.0.extend(quad);
    }

    pub fn push_floats(&mut self, quad: [f32; 4]) {
        self.push(quad.map(f32::to_bits));
    }

    pub fn push_points(&mut self, [a, b]: [Vec2; 2]) {
        self.push_floats([a.x, a.y, b.x, b.y]);
    }

    /// Gives the index of the list's first word, and of the one after its last.
    pub fn push_list(&mut self, words: &[u32]) -> [u32; 2] {
        let first = self.0.len() as u32;
        self.0.extend(words);
        [first, self.0.len() as u32]
    }

    pub fn quad(&mut self, index: u32) -> &mut [u32] {
        &mut self.0[4 * index as usize..][..4]
    }

    pub fn bytes(&self) -> &[u8] {
        bytemuck::cast_slice(&self.0)
    }
}
