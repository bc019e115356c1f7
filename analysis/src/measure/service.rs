//! Fruin's levels of service for walkways.

/// One of Fruin's levels of service for walkways.
pub struct ServiceLevel {
    /// Its name, from A for free walking to F for a jam.
    pub letter: char,
    /// The people per square metre at which it begins.
    pub from: f32,
    /// Red, green and blue. Each is darker than the one before, so the order survives a grey print.
    pub colour: [u8; 3],
}

const fn level(letter: char, from: f32, colour: u32) -> ServiceLevel {
    ServiceLevel {
        letter,
        from,
        colour: [(colour >> 16) as u8, (colour >> 8) as u8, colour as u8],
    }
}

/// The limits are 35, 25, 15, 10 and 5 square feet for each person.
pub const SERVICE_LEVELS: [ServiceLevel; 6] = [
    level('A', 0.0, 0xe3f0f4),
    level('B', 0.31, 0xbfe3cf),
    level('C', 0.43, 0xe4d96a),
    level('D', 0.72, 0xf2a946),
    level('E', 1.08, 0xe2643b),
    level('F', 2.15, 0xa3163c),
];

/// An index into [`SERVICE_LEVELS`].
pub fn service_level(per_m2: f32) -> usize {
    let reached = |level: &ServiceLevel| per_m2 >= level.from;
    SERVICE_LEVELS.iter().rposition(reached).unwrap_or(0)
}
