// From each person's route or aim to the way that they want to go: behaviour/steering.rs and route/spreading.rs.

struct Corner {
    outwards: vec2f,
    room: f32,
    normals: vec4f,
    streets: vec2f,
}

struct SteeringInput {
    place: Place,
    aim: vec2f,
    crowding: f32,
    stride: f32,
    lane: f32,
}

struct Bend {
    is_one: bool,
    offset: vec2f,
    normal: vec2f,
    hand: f32,
    onward: vec2f,
    widest: f32,
    narrowing: f32,
}

// Any other waypoint is a corner with no room.
fn corner_at(waypoint: u32) -> Corner {
    if waypoint >= uniforms.corners {
        return Corner();
    }
    let at = uniforms.corners_at + 3 * waypoint;
    let first = ground_floats(at);
    return Corner(first.xy, first.z, ground_floats(at + 1), ground_floats(at + 2).xy);
}

fn bend_at(person: SteeringInput, waypoint: u32) -> Bend {
    if waypoint >= uniforms.corners {
        return Bend();
    }
    let corner = corner_at(waypoint);
    let way = onward(waypoint);
    let ahead = unit_or(way, vec2f(1.0, 0.0));
    let hand = side_of(perp_dot(corner.outwards, ahead));
    let is_second = hand * perp_dot(corner.normals.zw, corner.outwards) > 0.0;
    let street = select(corner.streets.x, corner.streets.y, is_second);
    let next = label_of(waypoint).aim;
    let is_door = next < uniforms.corners && corner_at(next).room < 0.5 * corner.room;
    let widest = select(corner.room, min(corner.room, length(way)), is_door);
    return Bend(
        street != 0.0,
        person.place.at - node_at(waypoint).at,
        select(corner.normals.xy, corner.normals.zw, is_second),
        hand,
        ahead,
        max(widest - OUTER_GAP, 0.0),
        clamp(corner.room / max(street, 1e-6), 0.6, 1.0),
    );
}

fn is_rounding(person: SteeringInput, waypoint: u32) -> bool {
    let bend = bend_at(person, waypoint);
    let metres = length(bend.offset);
    return person.crowding > 0.3 && bend.is_one && metres < 1.5 * bend.widest + SWEEP
        && -dot(bend.offset, bend.onward) > ROUNDED * metres + ROUNDED_IF_WIDE * max(metres - TIGHT, 0.0) + 0.5 * person.stride;
}

fn aim_in(bend: Bend, person: SteeringInput) -> vec2f {
    let ahead = perp(bend.normal) * bend.hand;
    if -dot(bend.offset, ahead) > 0.5 * person.stride {
        let berth = clamp(person.crowding * dot(bend.offset, bend.normal) * bend.narrowing, 0.0, bend.widest);
        return bend.normal * berth + ahead * min(berth, AT_NODE);
    }
    let radius = length(bend.offset);
    let outwards = unit_or(bend.offset, vec2f(1.0, 0.0));
    let share = min(person.crowding * radius, bend.widest) / max(radius, 0.01);
    let onto = sqrt(max(1.0 - share * share, 0.0));
    let inwards = min(max(onto, 0.5 * person.stride / max(radius, 0.01)), 0.95);
    let way = perp(outwards) * bend.hand * sqrt(1.0 - inwards * inwards) - outwards * inwards;
    return bend.offset + way * max(min(SWEEP, radius + AT_NODE), radius * onto);
}

fn round_corner(person: SteeringInput, leg: Leg) -> vec2f {
    let bend = bend_at(person, leg.waypoint);
    if bend.is_one {
        return leg.point + aim_in(bend, person);
    }
    let corner = corner_at(leg.waypoint);
    let offset = person.place.at - leg.point;
    let from_wall = max(dot(corner.normals.xy, offset), dot(corner.normals.zw, offset));
    let kept = from_wall / max(dot(corner.outwards, corner.normals.xy), 0.5);
    let widest = (corner.room - SINGLE_FILE) * person.lane;
    return leg.point + corner.outwards * person.crowding * max(min(min(kept, widest), length(offset) - AT_NODE), 0.0);
}

fn along_exit(person: SteeringInput, span: vec4f, nearest: vec2f) -> vec2f {
    let along = span.zw - span.xy;
    let way = nearest - person.place.at;
    let aslant = min(5.0 * abs(dot(unit_or(along, vec2f(1.0, 0.0)), unit_or(way, vec2f(1.0, 0.0)))), 1.0);
    let gap = person.crowding * aslant * person.lane * min(min(EXIT_SPREAD, length(way)), 0.5 * length(along));
    let chosen = nearest_clear_of_ends(span, nearest, gap);
    let middle = middle_of(span);
    let is_further_in = distance_to(span, person.aim) < 0.05 && distance(person.aim, middle) < distance(chosen, middle);
    return select(chosen, person.aim, is_further_in && distance(person.aim, nearest) < length(way));
}

// The point to walk to on a leg, for someone in a crowd.
fn spread(person: SteeringInput, leg: Leg) -> vec2f {
    var wide: vec2f;
    var storey: f32;
    var rest = 0.0;
    if is_node(leg.waypoint) {
        wide = round_corner(person, leg);
        storey = node_at(leg.waypoint).storey;
        rest = label_of(leg.waypoint).cost.y;
    } else {
        let piece = piece_at(leg.waypoint);
        wide = along_exit(person, piece.span, leg.point);
        storey = piece.storey;
    }
    if squared(wide - leg.point) <= 0.0025 {
        return leg.point;
    }
    let usual = (leg.cost.y - rest) / max(distance(leg.point, person.place.at), 0.1);
    let is_no_worse = straight(person.place, wide, storey).x < usual * distance(wide, person.place.at) + SLACK;
    return select(leg.point, wide, is_no_worse);
}

fn is_due_to_look(body: Body, walker: Walker) -> bool {
    let turn = uniforms.step + walker.id;
    let metres = distance(walker.aim, body.at);
    let is_sure = walker.has_met_wall == 0 && walker.waypoint != OUTDATED;
    let skipped = select(0u, (1u << dot(vec3u(vec3f(metres) > vec3f(FAR, FURTHER, FURTHEST)), vec3u(2, 1, 1))) - 1, is_sure);
    let is_their_turn = turn % LOOK_EVERY == 0 && ((turn / LOOK_EVERY) & skipped) == 0;
    let is_due = is_their_turn || walker.waypoint == NONE || metres < AT_NODE;
    return is_due && walker.route != NONE && walker.triangle != NONE;
}

// The body, wanting to go to its walker's aim.
fn with_heading(body: Body, walker: Walker) -> Body {
    var way = walker.aim - body.at;
    if walker.gives_way_until > uniforms.step {
        way = select(vec2f(), -way, (body.flags & RETREATS) != 0);
    }
    let metres = length(way);
    let is_walking = walker.pace > 0.0 && metres > 1e-4;
    var next = body;
    next.want = select(vec2f(), way / max(metres, 1e-4), is_walking);
    next.to_aim = select(0.0, metres, is_walking);
    next.onward = select(body.onward, vec2f(), walker.route == NONE);
    return next;
}

// One for each of those whose turn it is. They are listed first, so that no lane idles while a few look.
@compute @workgroup_size(GROUP_SIZE)
fn look(@builtin(global_invocation_id) invocation: vec3u) {
    let number = uniforms.first + invocation.x;
    if number >= atomicLoad(&counters[LISTED]) {
        return;
    }
    let index = work[uniforms.lookers_at + number];
    var body = sorted_bodies[index];
    var walker = sorted_walkers[index];
    var route = vec4u(NONE);
    // A guard against a route that has been dropped.
    if walker.route < uniforms.routes {
        route = ways[uniforms.routes_at + walker.route];
    }
    var leg = NO_LEG;
    // A guard against the same.
    if route.x != NONE {
        query = RouteQuery(route.x, route.y, route.z != 0, route.w, walker.belief);
        let person = SteeringInput(
            Place(body.at, walker.triangle),
            walker.aim,
            min((max(walker.density, walker.company) - SPREADING_DENSITY) / (SPREAD_DENSITY - SPREADING_DENSITY), 1.0),
            length(body.velocity) * f32(LOOK_EVERY) * STEP,
            f32((walker.id * 0x9E3779B9u) >> 8) / 16777216.0,
        );
        let reviews = (uniforms.step + walker.id) % REVIEW_EVERY == 0;
        leg = next_leg(person.place, walker.waypoint, is_rounding(person, walker.waypoint), reviews);
        if leg.waypoint != NONE && person.crowding > 0.0 {
            leg.point = spread(person, leg);
        }
    }
    // A guard: the host gives only routes that lead somewhere. If one does not, it is asked again.
    if leg.waypoint == NONE {
        walker.aim = body.at;
        sorted_walkers[index].wake = 0;
    } else {
        walker.aim = leg.point;
        body.onward = onward(leg.waypoint);
    }
    sorted_walkers[index].waypoint = leg.waypoint;
    sorted_walkers[index].aim = walker.aim;
    sorted_walkers[index].has_met_wall = 0;
    sorted_bodies[index] = with_heading(body, walker);
}
