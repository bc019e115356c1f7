// What lies on the ground under a person: their shadow, or the glow of someone who is selected.
// Lengths are metres.

struct Patch {
    @builtin(position) position: vec4f,
    // Away from the sun, and to the side.
    @location(0) local: vec2f,
    // The shadow's length and its strength, the radius of the patch at the feet, and that of its blur.
    @location(1) @interpolate(flat) shape: vec4f,
    @location(2) @interpolate(flat) colour: vec4f,
}

@vertex
fn place(@builtin(vertex_index) index: u32, figure: Figure) -> Patch {
    let away = -normalize(sight.sun.xy);
    let pixel = project(figure.stance.xyz, 0.0).w / sight.focal * sight.scale;
    var shape = vec4f(0.9 * STATURE * figure.build.x * length(sight.sun.xy) / sight.sun.z, sun_on(figure), 0.34, 0.3);
    var colour = vec4f(0.0, 0.005, 0.02, 0.2 + 0.5 * sight.lamps);
    if figure.garments == GLOW {
        shape = vec4f(0.0, 0.0, max(0.48, 4.5 * pixel), pixel);
        colour = vec4f(figure.top.rgb, 1.0) * 0.34;
    }
    let side = corner(index);
    let local = vec2f(select(0.0, shape.x, side.x > 0.0), 0.0) + side * shape.z;
    let place = figure.stance.xy + away * local.x + vec2f(-away.y, away.x) * local.y;
    return Patch(project(vec3f(place, figure.stance.z), 7.0), local, shape, colour);
}

@fragment
fn shade(in: Patch) -> @location(0) vec4f {
    let along = saturate(in.local.x / max(in.shape.x, 1e-3));
    let breadth = mix(0.17, 0.27, saturate(along * 2.0)) - 0.12 * smoothstep(0.75, 0.95, along);
    let aside = length(in.local - vec2f(along * in.shape.x, 0.0));
    let thrown = saturate((breadth - aside) / 0.12) * in.shape.y;
    return in.colour * max(thrown, saturate((in.shape.z - length(in.local)) / in.shape.w));
}
