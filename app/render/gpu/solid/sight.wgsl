// What every shader of the view in 3D begins with. Places are metres from the drawings' origin,
// and pixels are physical. Depth runs from 1 at the eye to 0 far off, which keeps it exact.

struct Sight {
    // To the shadow map: -1 to 1 across it, and 0 to 1 away from the sun.
    to_sun: mat4x4f,
    eye: vec3f,
    // The pixels of a metre that is a metre away.
    focal: f32,
    right: vec3f,
    // Metres before the eye at which things begin to show.
    near: f32,
    up: vec3f,
    // Physical pixels in a logical one.
    scale: f32,
    forward: vec3f,
    // The most metres to a logical pixel of a line's width.
    widest: f32,
    sun: vec3f,
    // Metres along a texel of the shadow map.
    texel: f32,
    shade: vec3f,
    // The elevation of the level on show.
    ground: f32,
    sunlight: vec3f,
    // The elevation of the land round the floors.
    land: f32,
    horizon: vec3f,
    // Metres off at which haze begins.
    clear: f32,
    zenith: vec3f,
    // Metres beyond that at which it hides half.
    hazy: f32,
    outside: vec3f,
    // Metres to a logical pixel of a line's dashes.
    dashes: f32,
    glass: vec3f,
    // The share of windows that are lit.
    lamps: f32,
    size: vec2f,
}

@group(0) @binding(0) var<uniform> sight: Sight;
@group(0) @binding(1) var shadows: texture_depth_2d;
@group(0) @binding(2) var nearer: sampler_comparison;

// What lies on another surface is so many `layers` nearer in depth, and in the same place on the screen.
fn project(place: vec3f, layers: f32) -> vec4f {
    let seen = place - sight.eye;
    let across = vec2f(dot(seen, sight.right), dot(seen, sight.up)) * 2.0 * sight.focal / sight.size;
    return vec4f(across, sight.near * (1.0 + 6e-5 * layers), dot(seen, sight.forward));
}

fn on_ground(metres: vec2f) -> vec4f {
    return project(vec3f(metres, sight.ground), 5.0);
}

// A place on the shadow map. It is lifted off its surface, which would otherwise shade itself.
fn under_sun(place: vec3f, normal: vec3f) -> vec3f {
    let seen = sight.to_sun * vec4f(place + normal * 1.8 * sight.texel, 1.0);
    return vec3f(seen.xy * vec2f(0.5, -0.5) + 0.5, seen.z);
}

// How much of the sun reaches a place on the shadow map. Shadows fade towards the map's edge.
fn sunlit(at: vec3f) -> f32 {
    let edge = max(abs(at.x - 0.5), abs(at.y - 0.5));
    return max(textureSampleCompareLevel(shadows, nearer, at.xy, at.z), saturate(edge * 12.0 - 5.0));
}

// The same with a soft edge, for the ground.
fn softly_sunlit(at: vec3f) -> f32 {
    let step = vec3f(0.6, 0.25, 0.0) / f32(textureDimensions(shadows).x);
    let turned = vec3f(-step.y, step.x, 0.0);
    return (sunlit(at + step) + sunlit(at - step) + sunlit(at + turned) + sunlit(at - turned)) / 4.0;
}

// The light of the sky, which tells one wall from the next even in the shade. By day, the
// ground throws some sunlight back on walls and ceilings.
fn skylight(normal: vec3f) -> vec3f {
    let thrown_back = sight.sunlight * (0.27 * (1.0 - normal.z) + 0.1 * max(-normal.z, 0.0)) * saturate(1.0 - 3.0 * sight.lamps);
    return sight.shade * (0.96 + dot(normal, vec3f(0.045, -0.075, 0.04))) + thrown_back;
}

fn in_haze(colour: vec3f, depth: f32) -> vec3f {
    let beyond = max(depth - sight.clear, 0.0);
    return mix(colour, sight.horizon, beyond / (beyond + sight.hazy));
}
