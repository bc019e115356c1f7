// Ribbons of ink: `InkVertex` in ink.rs.

struct Ribbon {
    @builtin(position) position: vec4f,
    // Pixels from the middle of the stroke, and the stroke's radius.
    @location(0) offset: vec3f,
    @location(1) @interpolate(flat) colour: vec4f,
}

// `spine` is a place on the middle of the stroke, and the normal there.
@vertex
fn place(@location(0) spine: vec4f, @location(1) radius: f32, @location(2) colour: vec4f) -> Ribbon {
    let offset = spine.zw * (radius * view.scale + 0.75);
    return Ribbon(to_clip(spine.xy * view.scale + offset), vec3f(offset, radius * view.scale), colour);
}

@fragment
fn shade(in: Ribbon) -> @location(0) vec4f {
    return in.colour * coverage(length(in.offset.xy) - in.offset.z);
}
