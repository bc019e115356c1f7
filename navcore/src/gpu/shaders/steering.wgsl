// From each person's route or aim to the way that they want to go: plan/steering.rs and route/spreading.rs.

struct Corner {
    outwards: vec2f,
    room: f32,
    is_bend: bool,
    normals: vec4f,
}

struct Jostled {
    place: Place,
    aim: vec2f,
    crowding: f32,
    lane: f32,
}

// Any other waypoint is a corner with no room.
fn corner_at(waypoint: u32) -> Corner {
    if waypoint >= brief.corners {
        return Corner();
    }
    let first = ground_floats(brief.corners_at + 2 * waypoint);
    return Corner(first.xy, first.z, first.w != 0.0, ground_floats(brief.corners_at + 2 * waypoint + 1));
}

fn knot_at(waypoint: u32) -> f32 {
    var knot = 0.0;
    if pilot.heeds_delays && corner_at(waypoint).is_bend {
        let round_it = ground[brief.nodes_at + 2 * waypoint + 1].zw;
        for (var word = round_it.x; word < round_it.y; word++) {
            knot = max(knot, min(KNOT * delay_in(ground_word(word)).y, 1.0));
        }
    }
    return knot;
}

fn is_rounding(person: Jostled, waypoint: u32) -> bool {
    let corner = corner_at(waypoint);
    if !corner.is_bend || person.crowding <= 0.3 {
        return false;
    }
    let offset = person.place.at - node_at(waypoint).at;
    let short_by = -perp_dot(corner.outwards, offset) * side_of(perp_dot(corner.outwards, onward(waypoint)));
    return length(offset) < 1.5 * corner.room && short_by > AT_NODE + 0.2 * length(offset);
}

fn round_corner(person: Jostled, leg: Leg) -> vec2f {
    let corner = corner_at(leg.waypoint);
    let offset = person.place.at - leg.point;
    let from_wall = max(dot(corner.normals.xy, offset), dot(corner.normals.zw, offset));
    let is_on_left = perp_dot(offset, corner.outwards) > 0.0;
    let kept = max(
        from_wall / max(dot(corner.outwards, corner.normals.xy), 0.5),
        knot_at(leg.waypoint) * BERTH * (person.lane + f32(is_on_left)),
    );
    let widest = (corner.room - SINGLE_FILE) * select(person.lane, BEND_SHARE, corner.is_bend);
    return leg.point + corner.outwards * person.crowding * max(min(min(kept, widest), length(offset) - AT_NODE), 0.0);
}

fn along_exit(person: Jostled, span: vec4f, nearest: vec2f) -> vec2f {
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
fn spread(person: Jostled, leg: Leg) -> vec2f {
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
    let is_no_worse = straight(person.place, wide, storey).y < usual * distance(wide, person.place.at) + SLACK;
    return select(leg.point, wide, is_no_worse);
}

fn is_due_to_look(body: Body, walker: Walker) -> bool {
    let turn = brief.step + walker.id;
    let metres = distance(walker.aim, body.at);
    let is_sure = walker.has_met_wall == 0 && walker.waypoint != OUTDATED;
    let skipped = select(0u, (1u << dot(vec3u(vec3f(metres) > FAR), vec3u(2, 1, 1))) - 1, is_sure);
    let is_their_turn = turn % LOOK_EVERY == 0 && ((turn / LOOK_EVERY) & skipped) == 0;
    let is_due = is_their_turn || walker.waypoint == NONE || metres < AT_NODE;
    return is_due && walker.route != NONE && walker.triangle != NONE;
}

// The body, wanting to go to its walker's aim.
fn faced(body: Body, walker: Walker) -> Body {
    var way = walker.aim - body.at;
    if walker.gives_way_until > brief.step {
        way = select(vec2f(), -way, (body.state & RETREATS) != 0);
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
    let number = brief.first + invocation.x;
    if number >= atomicLoad(&ledger[LISTED]) {
        return;
    }
    let index = work[brief.lookers_at + number];
    var body = sorted_bodies[index];
    var walker = sorted_walkers[index];
    var route = vec4u(NONE);
    if walker.route < brief.routes {
        route = ways[brief.routes_at + walker.route];
    }
    var leg = NO_LEG;
    if route.x != NONE {
        pilot = Pilot(route.x, route.y, route.z != 0, walker.belief);
        let person = Jostled(
            Place(body.at, walker.triangle),
            walker.aim,
            max(min((walker.density - CROWDED.x) / (CROWDED.y - CROWDED.x), 1.0), knot_at(walker.waypoint)),
            f32((walker.id * 0x9E3779B9u) >> 8) / 16777216.0,
        );
        let reviews = (brief.step + walker.id) % REVIEW_EVERY == 0;
        leg = next_leg(person.place, walker.waypoint, is_rounding(person, walker.waypoint), reviews);
        if leg.waypoint != NONE && person.crowding > 0.0 {
            leg.point = spread(person, leg);
        }
    }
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
    sorted_bodies[index] = faced(body, walker);
}
