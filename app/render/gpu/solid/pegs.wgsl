// A person from afar: legs, a trunk and a head, painted on one upright strip that faces the eye.

// Logical pixels that the radius of a peg keeps, so that a crowd still shows on a map of a town.
const LEAST_RADIUS: f32 = 0.9;

struct Peg {
    @builtin(position) position: vec4f,
    // Pixels up from the feet, and to the side.
    @location(0) local: vec2f,
    // Its length and its radius, in pixels.
    @location(1) @interpolate(flat) shape: vec2f,
    @location(2) @interpolate(flat) top: vec3f,
    @location(3) @interpolate(flat) bottom: vec3f,
    @location(4) @interpolate(flat) head: vec3f,
}

@vertex
fn place(@builtin(vertex_index) index: u32, figure: Figure) -> Peg {
    let feet = project(figure.stance.xyz + vec3f(0.0, 0.0, 0.12), 0.0);
    let head = project(figure.stance.xyz + vec3f(0.0, 0.0, STATURE * figure.build.x - 0.12), 0.0);
    let metre = sight.focal / feet.w;
    let radius = max(0.21 * figure.build.y * metre, LEAST_RADIUS * sight.scale);
    let start = feet.xy / feet.w * sight.size / 2.0;
    let span = head.xy / head.w * sight.size / 2.0 - start;
    let extent = length(span);
    let up = select(vec2f(0.0, 1.0), span / extent, extent > 1e-3);
    let side = corner(index);
    let local = vec2f(select(0.0, extent, side.y > 0.0), 0.0) + side.yx * (radius + 0.5);
    let pixels = start + up * local.x + vec2f(up.y, -up.x) * local.y;
    // It stands a little nearer than it is, or the ground would cut its rounded foot off.
    let depth = select(feet.w, head.w, side.y > 0.0) - 1.5 * radius / metre;
    let light = 0.86 + 0.14 * sun_on(figure);
    return Peg(
        vec4f(pixels * 2.0 / sight.size, sight.near / depth, 1.0),
        local,
        vec2f(extent, radius),
        in_haze(figure.top.rgb * light, depth),
        in_haze(figure.bottom.rgb * light, depth),
        in_haze(mix(figure.hair.rgb, figure.skin.rgb, 0.45) * light, depth),
    );
}

fn painted(in: Peg) -> vec4f {
    let extent = in.shape.x;
    let radius = in.shape.y;
    // A peg of a few pixels is all trunk.
    let shaped = saturate(radius - 0.9);
    let along = in.local.x;
    let legs = coverage(along - 0.42 * extent) * shaped;
    let trunk = length(vec2f(along - clamp(along, 0.0, extent * (1.0 - 0.28 * shaped)), in.local.y));
    let body = coverage(trunk - radius * (1.0 - 0.28 * legs));
    let head = coverage(length(vec2f(along - extent, in.local.y)) - 0.58 * radius) * shaped;
    return mix(vec4f(mix(in.top, in.bottom, legs), 1.0) * body, vec4f(in.head, 1.0), head);
}

@fragment
fn shade(in: Peg) -> @location(0) vec4f {
    return painted(in);
}

// Through whatever hides it.
@fragment
fn shade_hidden(in: Peg) -> @location(0) vec4f {
    return vec4f(in.top, 1.0) * painted(in).a * 0.5;
}
