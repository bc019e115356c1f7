// What the kernels read and write.

const NONE: u32 = 0xFFFFFFFF;

// `PackedBody` and `PackedWalker` in motion/packed.rs.
struct Body {
    at: vec2f,
    storey: f32,
    radius: f32,
    velocity: vec2f,
    want: vec2f,
    onward: vec2f,
    to_aim: f32,
    flags: u32,
}

struct Walker {
    came_from: vec2f,
    aim: vec2f,
    heading: vec2f,
    stride: vec2f,
    id: u32,
    state_index: u32,
    triangle: u32,
    last_triangle: u32,
    pace: f32,
    route: u32,
    waypoint: u32,
    wake: u32,
    group: u32,
    gives_way_until: u32,
    density: f32,
    slow_for: u32,
    swerve: f32,
    belief: u32,
    status: u32,
    has_met_wall: u32,
    company: f32,
    is_at_door: u32,
}

struct ModelParameters {
    room_gain: f32,
    jam_room: f32,
    queue_density: f32,
    looks_ahead: f32,
    wall_share: f32,
    wariness: f32,
    time_gap: f32,
    queueing: f32,
    standoff: f32,
    path_width: f32,
    acceleration: f32,
    spacing: f32,
    overtaking: f32,
    dodging: f32,
    wall_gap: f32,
    stream_flow: f32,
    shuffling: f32,
    densest: f32,
    yielding: f32,
    restraint: f32,
    heed_at_door: f32,
    @size(12) loose_density: f32,
}

// `StepUniforms` in gpu/brief.rs.
struct StepUniforms {
    first: u32,
    step: u32,
    slots: u32,
    people: u32,
    columns: u32,
    rows: u32,
    counts_at: u32,
    tallies_at: u32,
    tickets_at: u32,
    ids_at: u32,
    lookers_at: u32,
    triangles: u32,
    nodes: u32,
    nodes_at: u32,
    corners: u32,
    corners_at: u32,
    routes: u32,
    routes_at: u32,
    switches: u32,
    switches_at: u32,
    beliefs_at: u32,
    sight: f32,
    spare: vec2u,
    model: ModelParameters,
}

@group(0) @binding(0) var<uniform> uniforms: StepUniforms;
// Everyone, as the last step left them, and then those whom the host has handed in.
@group(0) @binding(1) var<storage, read_write> bodies: array<Body>;
@group(0) @binding(2) var<storage, read_write> walkers: array<Walker>;
// During a step, everyone by square. After it, those who are sent to the host.
@group(0) @binding(3) var<storage, read_write> sorted_bodies: array<Body>;
@group(0) @binding(4) var<storage, read_write> sorted_walkers: array<Walker>;
// The counters below, a flag for each group, a count for each square and a tally for each triangle.
@group(0) @binding(5) var<storage, read_write> counters: array<atomic<u32>>;
// Where each square's people begin, and three lists with an entry for each person.
@group(0) @binding(6) var<storage, read_write> work: array<u32>;
// What mesh/packed.rs and route/packed.rs make of the mesh and its graph.
@group(0) @binding(7) var<storage, read> ground: array<vec4u>;
// Delays, fields, the table of routes, switches and beliefs.
@group(0) @binding(8) var<storage, read> ways: array<vec4u>;

const SENT: u32 = 0;
const LISTED: u32 = 1;
const ALLOTTED: u32 = 2;

fn ground_word(index: u32) -> u32 {
    return ground[index / 4][index % 4];
}

fn ground_floats(index: u32) -> vec4f {
    return bitcast<vec4f>(ground[index]);
}

fn ways_floats(index: u32) -> vec4f {
    return bitcast<vec4f>(ways[index]);
}

// A belief is its length, and then the switches that are taken to be closed.
fn belief_word(index: u32) -> u32 {
    return ways[uniforms.beliefs_at + index / 4][index % 4];
}

fn believes_closed(belief: u32, number: u32) -> bool {
    var low = belief + 1;
    var high = low + belief_word(belief);
    while low < high {
        let middle = (low + high) / 2;
        let found = belief_word(middle);
        if found == number {
            return true;
        }
        if found < number {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    return false;
}
