// Copies the plan's texture to the frame, pixel for pixel, with one triangle that covers it.

@group(0) @binding(0) var plan: texture_2d<f32>;

@vertex
fn place(@builtin(vertex_index) index: u32) -> @builtin(position) vec4f {
    return vec4f(vec2f(f32(index & 1u), f32(index >> 1u)) * 4.0 - 1.0, 0.0, 1.0);
}

@fragment
fn shade(@builtin(position) position: vec4f) -> @location(0) vec4f {
    return textureLoad(plan, vec2u(position.xy), 0);
}
