// People from so far off that each is one pixel: the place and the colour of a `Figure`.

struct Speck {
    @builtin(position) position: vec4f,
    @location(0) @interpolate(flat) colour: vec4f,
}

@vertex
fn place(@location(0) stance: vec4f, @location(2) colour: vec4f) -> Speck {
    return Speck(to_clip(stance.xy * view.scale), colour);
}

@fragment
fn shade(in: Speck) -> @location(0) vec4f {
    return in.colour;
}
