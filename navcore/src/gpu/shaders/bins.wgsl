// Sorts people by square metre, and drops those who were read back to the host.
//
// Squares wrap round a table that grows with the crowd. A block of squares in a row is given room
// wherever there is some, which needs no sum over the whole table. Within a square people are put
// in order of id, so nobody's step depends on the order in which threads happened to run.

fn square_of(point: vec2f) -> vec2i {
    return vec2i(floor(point));
}

fn number_of(square: vec2i) -> u32 {
    let wrapped = bitcast<vec2u>(square) & (vec2u(uniforms.columns, uniforms.rows) - 1);
    return wrapped.y * uniforms.columns + wrapped.x;
}

// Where in `work` a square's start is. Its end is the next word.
fn start_of(number: u32) -> u32 {
    return number + number / BLOCK;
}

fn is_here(slot: u32) -> bool {
    return slot < uniforms.slots && (bodies[slot].flags & ON_HOST) == 0;
}

@compute @workgroup_size(GROUP_SIZE)
fn count(@builtin(global_invocation_id) invocation: vec3u) {
    let slot = uniforms.first + invocation.x;
    if is_here(slot) {
        let number = number_of(square_of(bodies[slot].at));
        work[uniforms.tickets_at + slot] = atomicAdd(&counters[uniforms.counts_at + number], 1u);
    }
}

@compute @workgroup_size(GROUP_SIZE)
fn allocate(@builtin(global_invocation_id) invocation: vec3u) {
    let first = (uniforms.first + invocation.x) * BLOCK;
    if first >= uniforms.columns * uniforms.rows {
        return;
    }
    var total = 0u;
    for (var square = 0u; square < BLOCK; square++) {
        total += atomicLoad(&counters[uniforms.counts_at + first + square]);
    }
    var start = atomicAdd(&counters[ALLOTTED], total);
    for (var square = 0u; square < BLOCK; square++) {
        work[start_of(first) + square] = start;
        start += atomicLoad(&counters[uniforms.counts_at + first + square]);
    }
    work[start_of(first) + BLOCK] = start;
}

@compute @workgroup_size(GROUP_SIZE)
fn list_ids(@builtin(global_invocation_id) invocation: vec3u) {
    let slot = uniforms.first + invocation.x;
    if is_here(slot) {
        let start = work[start_of(number_of(square_of(bodies[slot].at)))];
        work[uniforms.ids_at + start + work[uniforms.tickets_at + slot]] = walkers[slot].id;
    }
}

@compute @workgroup_size(GROUP_SIZE)
fn arrange(@builtin(global_invocation_id) invocation: vec3u) {
    let slot = uniforms.first + invocation.x;
    if !is_here(slot) {
        return;
    }
    let body = bodies[slot];
    let walker = walkers[slot];
    let square = start_of(number_of(square_of(body.at)));
    var index = work[square];
    let end = work[square + 1];
    for (var other = index; other < end; other++) {
        index += u32(work[uniforms.ids_at + other] < walker.id);
    }
    sorted_bodies[index] = with_heading(body, walker);
    sorted_walkers[index] = walker;
    if is_due_to_look(body, walker) {
        work[uniforms.lookers_at + atomicAdd(&counters[LISTED], 1u)] = index;
    }
}
