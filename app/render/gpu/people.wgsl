// A person from above: `Figure` in people.rs. From afar a dot, nearer a dart that points the way,
// and from close by a head and shoulders with swinging hands and feet.
//
// Shapes are distances in radii, with x ahead and y to the side.

const WAITING: u32 = 1u;
const RUNNING: u32 = 2u;
const STUCK: u32 = 3u;
const GLOW: u32 = 4u;

// The radii in logical pixels over which a dot grows its point, and over which a dart becomes a body.
const POINTED = vec2f(1.5, 2.4);
const EMBODIED = vec2f(6.0, 7.0);

struct Figure {
    @builtin(position) position: vec4f,
    @location(0) local: vec2f,
    // The radius in pixels, the stride, the length of the dart's point, and how far it is a body.
    @location(1) @interpolate(flat) shape: vec4f,
    @location(2) @interpolate(flat) colour: vec4f,
    @location(3) @interpolate(flat) pose: u32,
}

// `stance` is the position and the heading; `build` is the radius and the stride.
@vertex
fn place(
    @builtin(vertex_index) index: u32,
    @location(0) stance: vec4f,
    @location(1) build: vec2f,
    @location(2) colour: vec4f,
    @location(3) pose: u32,
) -> Figure {
    let radius = build.x * view.scale;
    let ahead = select(vec2f(0.0, -1.0), normalize(stance.zw), dot(stance.zw, stance.zw) > 1e-6);
    var point = smoothstep(POINTED.x, POINTED.y, build.x);
    var body = smoothstep(EMBODIED.x, EMBODIED.y, build.x);
    if pose == WAITING {
        point *= 0.2;
    } else if pose == RUNNING {
        point *= 1.25;
    } else if pose >= STUCK {
        point = 0.0;
        body *= f32(pose == STUCK);
    }
    let reach = vec2f(1.0 + max(point * 0.6, body * 0.3), 1.0 + body * 0.3) + 0.5 / radius;
    let local = corner(index) * reach;
    let pixels = stance.xy * view.scale + (ahead * local.x + vec2f(-ahead.y, ahead.x) * local.y) * radius;
    return Figure(to_clip(pixels), local, vec4f(radius, build.y, point, body), colour, pose);
}

// A disc that grows a point ahead and a notch behind. A plain drop would seem to fall backwards.
fn dart(at: vec2f, point: f32) -> f32 {
    let centred = vec2f(at.x + 0.5 * point, abs(at.y));
    // The hull of the body's disc and a small one at the nose.
    let reach = 1.6 * point + 1e-4;
    let sine = min(0.72 * min(point * 2.0, 1.0) / reach, 0.95);
    let side = vec2f(sine, sqrt(1.0 - sine * sine));
    let along = clamp(centred.x - centred.y * side.x / side.y, 0.0, reach);
    let drop = length(centred - vec2f(along, 0.0)) - (1.0 - sine * along);
    let notch = -(at.x + mix(1.7, 0.72, min(point * 1.6, 1.0)) + 0.36 * centred.y);
    // A soft meeting of the two rounds the wings.
    let blend = max(0.4 - abs(drop - notch), 0.0);
    return max(drop, notch) + blend * blend / 1.6;
}

fn capsule(at: vec2f, half: vec2f, radius: f32) -> f32 {
    return length(max(abs(at) - half, vec2f(0.0))) - radius;
}

fn over(top: vec4f, below: vec4f) -> vec4f {
    return top + below * (1.0 - top.a);
}

fn body(in: Figure) -> vec4f {
    let radius = in.shape.x;
    let at = vec2f(in.local.x, abs(in.local.y));
    let swing = in.shape.y * sign(in.local.y) * select(1.0, 1.25, in.pose == RUNNING);
    let feet = capsule(at - vec2f(0.26 + 0.52 * swing, 0.3), vec2f(0.17, 0.0), 0.18);
    let hands = capsule(at - vec2f(0.1 - 0.3 * swing, 0.8), vec2f(0.16 * abs(swing), 0.0), 0.19);
    // The shoulders curve forwards, which shows the heading of someone who stands still.
    let shoulders = capsule(vec2f(at.x + 0.2 - 0.3 * at.y * at.y, at.y), vec2f(0.0, 0.54), 0.43);
    let trunk = min(shoulders, hands);
    let head = length(at - vec2f(0.1, 0.0)) - 0.43;

    let soft = mix(in.colour, view.paper, 0.36);
    var colour = in.colour * coverage(feet * radius);
    if in.pose == STUCK {
        colour = over(colour, in.colour * coverage((abs(length(at) - 1.2) - 0.09) * radius));
    }
    colour = over(soft * coverage(trunk * radius), colour);
    colour = over(mix(in.colour, view.paper, 0.75) * coverage((head - 0.07) * radius), colour);
    return over(in.colour * coverage(head * radius), colour);
}

fn outline(in: Figure) -> vec4f {
    let outside = dart(in.local, in.shape.z) * in.shape.x;
    // Someone who is stuck is a ring, for those who cannot go by its colour.
    let hollow = f32(in.pose == STUCK) * coverage(outside + in.shape.x * 0.5);
    return mix(in.colour, view.paper, hollow) * coverage(outside);
}

// For a picture with no bodies. A software driver would work them out even where none is wanted.
@fragment
fn shade(in: Figure) -> @location(0) vec4f {
    return outline(in);
}

@fragment
fn shade_bodies(in: Figure) -> @location(0) vec4f {
    return mix(outline(in), body(in), in.shape.w);
}
