// Straight pieces of lines that lie on the ground: `Segment` in drawing.rs. Lengths are metres.

struct Piece {
    @builtin(position) position: vec4f,
    // Along the piece from its start, across it, and the depth.
    @location(0) local: vec3f,
    @location(1) @interpolate(flat) style: vec4f,
    @location(2) @interpolate(flat) colour: vec4f,
    @location(3) @interpolate(flat) extent: f32,
}

// `style` is the width in metres, the width and the period in logical pixels, and the metres travelled.
fn radius_at(depth: f32, style: vec4f) -> f32 {
    return max(style.x, style.y * min(depth / sight.focal * sight.scale, sight.widest)) / 2.0;
}

@vertex
fn place(
    @builtin(vertex_index) index: u32,
    @location(0) ends: vec4f,
    @location(1) style: vec4f,
    @location(2) colour: vec4f,
) -> Piece {
    let span = ends.zw - ends.xy;
    let extent = length(span);
    let forward = select(vec2f(1.0, 0.0), span / extent, extent > 1e-6);
    let side = corner(index);
    let end = select(ends.xy, ends.zw, side.x > 0.0);
    let depth = max(on_ground(end).w, 1.0);
    // A pixel covers more ground the more it is seen from the side.
    let pixel = depth / sight.focal * clamp(depth / (sight.eye.z - sight.ground), 1.0, 10.0);
    let reach = radius_at(depth, style) + pixel;
    let seen = on_ground(end + (forward * side.x + vec2f(-forward.y, forward.x) * side.y) * reach);
    let local = vec3f(select(-reach, extent + reach, side.x > 0.0), side.y * reach, seen.w);
    return Piece(seen, local, style, colour, extent);
}

@fragment
fn shade(in: Piece) -> @location(0) vec4f {
    let pixel = max(length(vec2f(dpdx(in.local.y), dpdy(in.local.y))), 1e-6);
    let wanted = radius_at(in.local.z, in.style);
    // A line thinner than a pixel is drawn fainter instead.
    let radius = max(wanted, pixel / 2.0);
    let ink = inked(in.local.x, in.extent, wanted, in.style.z * sight.dashes, in.style.w);
    let beyond = max(max(ink.x - in.local.x, in.local.x - ink.y), 0.0);
    let outside = (length(vec2f(beyond, in.local.y)) - radius) / pixel;
    return in.colour * coverage(outside) * step(ink.x, ink.y) * wanted / radius;
}
