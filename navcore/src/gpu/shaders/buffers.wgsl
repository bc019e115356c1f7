// What the kernels read and write. The structs and the constants are declared by gpu/kernels.rs.

alias Body = PackedBody;
alias Walker = PackedWalker;

@group(0) @binding(0) var<uniform> uniforms: StepUniforms;
// Everyone, as the last step left them, and then those whom the host has handed in.
@group(0) @binding(1) var<storage, read_write> bodies: array<Body>;
@group(0) @binding(2) var<storage, read_write> walkers: array<Walker>;
// During a step, everyone by square. After it, those who are sent to the host.
@group(0) @binding(3) var<storage, read_write> sorted_bodies: array<Body>;
@group(0) @binding(4) var<storage, read_write> sorted_walkers: array<Walker>;
// The header, a flag for each group, a count for each square and a tally for each triangle.
@group(0) @binding(5) var<storage, read_write> counters: array<atomic<u32>>;
// Where each square's people begin, and three lists with an entry for each person.
@group(0) @binding(6) var<storage, read_write> work: array<u32>;
// What mesh/packed.rs and route/packed.rs make of the mesh and its graph.
@group(0) @binding(7) var<storage, read> ground: array<vec4u>;
// Delays, fields, the table of routes, switches and beliefs.
@group(0) @binding(8) var<storage, read> ways: array<vec4u>;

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
