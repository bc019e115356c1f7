// What the shaders of the plan and of the view in 3D share.

// A corner of the square from -1 to 1, in the order of a strip.
fn corner(index: u32) -> vec2f {
    return vec2f(f32(index & 1u), f32(index >> 1u)) * 2.0 - 1.0;
}

// How much of a pixel a shape covers, when the pixel lies so far outside its edge.
fn coverage(outside: f32) -> f32 {
    return saturate(0.5 - outside);
}

// The stretch of a straight piece that is ink, round a place `along` it. All lengths are in one
// unit. `before` is the line's length before the piece, and a `period` of 0 is a solid line.
fn inked(along: f32, extent: f32, radius: f32, period: f32, before: f32) -> vec2f {
    // The share of a dashed line that is ink.
    const DASH: f32 = 0.62;
    if period <= 0.0 {
        return vec2f(0.0, extent);
    }
    // Dashes grow with a line that is wide in metres, so that they never run together.
    let grown = max(period, radius * 4.0);
    let middle = (floor((along + before) / grown) + 0.5) * grown - before;
    let half = max(grown * DASH / 2.0 - radius, 0.0);
    return vec2f(max(0.0, middle - half), min(extent, middle + half));
}
