// What goes to the host: those whom its behaviour may concern, tallies of those who stand, and snapshots.

fn send(body: Body, walker: Walker) {
    let index = atomicAdd(&counters[SENT], 1u);
    sorted_bodies[index] = body;
    sorted_walkers[index] = walker;
}

// Whether they are near enough to see a switch that they are wrong about.
fn may_learn(body: Body, walker: Walker) -> bool {
    let sight = max(uniforms.sight, TOUCH);
    for (var number = 0u; number < uniforms.switches; number++) {
        let bounds = ways_floats(uniforms.switches_at + 2 * number);
        let rest = ways_floats(uniforms.switches_at + 2 * number + 1);
        if all(body.at >= bounds.xy - sight) && all(body.at <= bounds.zw + sight) && abs(body.storey - rest.x) < rest.z
            && believes_closed(walker.belief, number) != (rest.y != 0.0) {
            return true;
        }
    }
    return false;
}

fn is_wanted(body: Body, walker: Walker, step: u32) -> bool {
    if (walker.status & STEERED) != 0 {
        return true;
    }
    if walker.triangle != NONE {
        if triangle_is(walker.triangle, WATCHED) || ((step + walker.id) % NOTICE_EVERY == 0 && may_learn(body, walker)) {
            return true;
        }
    }
    if walker.group == NONE {
        return walker.wake <= step || ((walker.status & ON_CALL) != 0 && step % LEAD_EVERY == 0);
    }
    if step % LEAD_EVERY != 0 {
        return false;
    }
    if (walker.status & EVACUATES) == 0 || walker.wake <= step || walker.triangle == NONE {
        return true;
    }
    // Evacuees need no leading. Any one of them shows that the group has yet to leave.
    return atomicLoad(&counters[HEADER + walker.group]) == 0 && atomicExchange(&counters[HEADER + walker.group], 1u) == 0;
}

// Whoever is read back is the host's until it hands them in again.
@compute @workgroup_size(GROUP_SIZE)
fn read_back(@builtin(global_invocation_id) invocation: vec3u) {
    let slot = uniforms.first + invocation.x;
    if slot >= uniforms.people {
        return;
    }
    let body = bodies[slot];
    let walker = walkers[slot];
    if uniforms.tallies_at != NONE && walker.triangle != NONE && (is_zero(body.want) || walker.pace <= 0.0) {
        atomicAdd(&counters[uniforms.tallies_at + walker.triangle], 1u);
    }
    if is_wanted(body, walker, uniforms.step + 1) {
        send(body, walker);
        bodies[slot].flags |= ON_HOST;
    }
}

fn put(index: u32, pair: vec2f) {
    work[index] = bitcast<u32>(pair.x);
    work[index + 1] = bitcast<u32>(pair.y);
}

// Here `work` is a GPU snapshot, filled with `PersonInstance` of gpu/snapshot.rs, and the counters list the levels from the lowest up.
@compute @workgroup_size(GROUP_SIZE)
fn write_snapshot(@builtin(global_invocation_id) invocation: vec3u) {
    let slot = uniforms.first + invocation.x;
    if !is_here(slot) {
        return;
    }
    let body = bodies[slot];
    let walker = walkers[slot];
    if (walker.status & NOTABLE) != 0 || fract(body.storey) != 0.0 {
        send(body, walker);
        return;
    }
    let own = f32(walker.id) * 2.4;
    let first = INSTANCE_WORDS * atomicAdd(&counters[LISTED], 1u);
    put(first + INSTANCE_AT, body.at);
    put(first + INSTANCE_VELOCITY, body.velocity);
    put(first + INSTANCE_HEADING, unit_or(walker.heading, unit_or(walker.aim - body.at, vec2f(cos(own), sin(own)))));
    work[first + INSTANCE_RADIUS] = bitcast<u32>(body.radius);
    work[first + INSTANCE_ID] = walker.id;
    work[first + INSTANCE_STATE] = (atomicLoad(&counters[HEADER + u32(body.storey + 0.5)]) << 16) | (walker.status & SHOWN);
}
