// The picture that is traced, as one rectangle on the plan.

@group(1) @binding(0) var image: texture_2d<f32>;
@group(1) @binding(1) var smoothing: sampler;

struct Corner {
    @builtin(position) position: vec4f,
    @location(0) across: vec2f,
    @location(1) @interpolate(flat) opacity: f32,
}

@vertex
fn place(@builtin(vertex_index) index: u32, @location(0) bounds: vec4f, @location(1) opacity: f32) -> Corner {
    let share = corner(index) * 0.5 + 0.5;
    let metres = mix(bounds.xy, bounds.zw, share);
    return Corner(on_ground(metres), vec2f(share.x, 1.0 - share.y), opacity);
}

@fragment
fn shade(in: Corner) -> @location(0) vec4f {
    let colour = textureSample(image, smoothing, in.across);
    return vec4f(colour.rgb, 1.0) * colour.a * in.opacity;
}
