// Straight pieces of lines, with round ends: `Segment` in drawing.rs.

struct Piece {
    @builtin(position) position: vec4f,
    // Pixels along the piece from its start, and across it.
    @location(0) local: vec2f,
    // In pixels: its length, its radius, the period of its dashes, and the line's length before it.
    @location(1) @interpolate(flat) shape: vec4f,
    @location(2) @interpolate(flat) colour: vec4f,
}

// `style` is the width in metres, the width and the period in logical pixels, and the metres travelled.
@vertex
fn place(
    @builtin(vertex_index) index: u32,
    @location(0) ends: vec4f,
    @location(1) style: vec4f,
    @location(2) colour: vec4f,
) -> Piece {
    let start = to_pixels(ends.xy);
    let span = (ends.zw - ends.xy) * vec2f(1.0, -1.0) * view.pixels_per_metre;
    let extent = length(span);
    let forward = select(vec2f(1.0, 0.0), span / extent, extent > 1e-6);
    let width = max(style.x * view.pixels_per_metre, style.y * view.scale);
    // A line thinner than a pixel is drawn fainter instead.
    let radius = max(width, 1.0) / 2.0;
    let reach = radius + 0.5;

    // Close up, a piece can be far longer than the window. Only the stretch in view is drawn.
    let nearest = dot(view.size / 2.0 - start, forward);
    let sight = length(view.size) / 2.0;
    let side = corner(index);
    let along = clamp(select(-reach, extent + reach, side.x > 0.0), nearest - sight, nearest + sight);
    let local = vec2f(along, side.y * reach);
    let pixels = start + forward * local.x + vec2f(-forward.y, forward.x) * local.y;
    let shape = vec4f(extent, radius, style.z * view.scale, style.w * view.pixels_per_metre);
    return Piece(to_clip(pixels), local, shape, colour * min(width, 1.0));
}

@fragment
fn shade(in: Piece) -> @location(0) vec4f {
    let radius = in.shape.y;
    let ink = inked(in.local.x, in.shape.x, radius, in.shape.z, in.shape.w);
    let beyond = max(max(ink.x - in.local.x, in.local.x - ink.y), 0.0);
    let outside = length(vec2f(beyond, in.local.y)) - radius;
    return in.colour * coverage(outside) * step(ink.x, ink.y);
}
