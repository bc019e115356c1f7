// Floors and all that is raised on them: `Vertex` in model/mesh.rs. Each finish has an entry of its
// own, because a software driver would work out every branch for every pixel.

const LAMP = vec3f(0.93, 0.74, 0.42);

struct Surface {
    @builtin(position) position: vec4f,
    // Its colour in the shade, and its depth.
    @location(0) shaded: vec4f,
    // What the sun adds.
    @location(1) sunny: vec3f,
    @location(2) under_sun: vec3f,
    // Windows along a facade and up it, or metres over the ground.
    @location(3) pattern: vec2f,
}

@vertex
fn place(
    @location(0) position: vec3f,
    @location(1) facing: vec4f,
    @location(2) colour: vec4f,
    @location(3) bays: vec2f,
) -> Surface {
    let normal = facing.xyz;
    let seen = project(position, facing.w * 127.0);
    return Surface(
        seen,
        vec4f(colour.rgb * skylight(normal), seen.w),
        colour.rgb * sight.sunlight * max(dot(normal, sight.sun), 0.0),
        under_sun(position, normal),
        select(bays, position.xy, normal.z > 0.5),
    );
}

fn lit(in: Surface, sun: f32) -> vec3f {
    return in.shaded.rgb + in.sunny * sun;
}

@fragment
fn shade(in: Surface) -> @location(0) vec4f {
    return vec4f(in_haze(lit(in, sunlit(in.under_sun)), in.shaded.w), 1.0);
}

// How much of a pixel, `width` across, lies in stripes that are `share` of each unit and centred on its middle.
fn stripes(at: vec2f, width: vec2f, share: vec2f) -> vec2f {
    let sharp = saturate((share / 2.0 - abs(fract(at) - 0.5)) / width + 0.5) * saturate(share / width);
    return mix(sharp, share, saturate(width * 3.0 - 0.5));
}

@fragment
fn shade_facade(in: Surface) -> @location(0) vec4f {
    let width = max(fwidth(in.pattern), vec2f(1e-4));
    let bay = floor(in.pattern);
    let size = select(vec2f(0.4, 0.5), vec2f(0.62, 0.62), bay.y < 0.5);
    let pane = stripes(in.pattern, width, size);
    let frame = stripes(in.pattern, width, size + vec2f(0.07, 0.06));
    let bar = stripes(in.pattern, width, vec2f(0.018)).x;
    let luck = fract(dot(bay, vec2f(0.618, 0.367)) * (bay.x * 0.731 + 1.3));
    let wall = lit(in, sunlit(in.under_sun));
    let day = sight.glass * (0.8 + 0.14 * luck + 0.2 * fract(in.pattern.y));
    let glass = select(day, LAMP * (0.55 + luck), luck < sight.lamps);
    let colour = mix(wall * (1.0 + 0.09 * frame.x * frame.y), glass, pane.x * pane.y * (1.0 - bar));
    return vec4f(in_haze(colour, in.shaded.w), 1.0);
}

// Joints a metre apart, by which the eye judges distance and speed.
@fragment
fn shade_paving(in: Surface) -> @location(0) vec4f {
    let width = max(fwidth(in.pattern), vec2f(1e-4));
    let joints = stripes(in.pattern + 0.5, width, vec2f(0.02));
    let slab = floor(in.pattern);
    let luck = fract(dot(fract(slab * 0.0731 + slab.yx * 0.3719), vec2f(37.3, 71.9))) - 0.5;
    let tone = 0.03 * luck * saturate(1.0 - 5.0 * max(width.x, width.y));
    let colour = lit(in, softly_sunlit(in.under_sun)) * (1.0 + tone - 0.11 * max(joints.x, joints.y));
    return vec4f(in_haze(colour, in.shaded.w), 1.0);
}
