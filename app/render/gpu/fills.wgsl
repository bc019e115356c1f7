// Flat triangles on the ground.

struct Corner {
    @builtin(position) position: vec4f,
    @location(0) @interpolate(flat) colour: vec4f,
}

@vertex
fn place(@location(0) position: vec2f, @location(1) colour: vec4f) -> Corner {
    return Corner(on_ground(position), colour);
}

@fragment
fn shade(in: Corner) -> @location(0) vec4f {
    return in.colour;
}
