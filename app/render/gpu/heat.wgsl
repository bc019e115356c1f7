// The density map: bands of colour over the plan, from the texture that heat.rs fills.

struct Heat {
    // The texture's south-west corner in metres from the drawings' origin, and its size in metres.
    place: vec4f,
    // The colour of each level of service, and in `a` the texel value at which it begins.
    levels: array<vec4f, 6>,
}

@group(1) @binding(0) var<uniform> heat: Heat;
@group(1) @binding(1) var cells: texture_2d<f32>;
@group(1) @binding(2) var smooth_sampler: sampler;

// How much of the plan the lowest level hides, and how much the others do.
const VEIL = vec2f(0.22, 0.78);

struct Corner {
    @builtin(position) position: vec4f,
    @location(0) texel: vec2f,
}

@vertex
fn place(@builtin(vertex_index) index: u32) -> Corner {
    let share = corner(index) * 0.5 + 0.5;
    return Corner(on_ground(heat.place.xy + share * heat.place.zw), share);
}

@fragment
fn shade(in: Corner) -> @location(0) vec4f {
    // Green is 1 where a cell was measured. Dividing by it keeps a wall from reading as empty floor.
    let mixed = textureSample(cells, smooth_sampler, in.texel).rg;
    let value = mixed.r / max(mixed.g, 1e-3);
    let edge = max(fwidth(value), 1e-4);
    var colour = vec4f(heat.levels[0].rgb, 1.0) * VEIL.x * saturate(value / heat.levels[1].a * 2.0 - 1.0);
    for (var level = 1; level < 6; level++) {
        let reached = coverage((heat.levels[level].a - value) / edge);
        colour = mix(colour, vec4f(heat.levels[level].rgb, 1.0) * VEIL.y, reached);
    }
    return colour * coverage((0.5 - mixed.g) / max(fwidth(mixed.g), 1e-4));
}
