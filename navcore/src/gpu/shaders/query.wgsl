// One person's lookup in a field: route/query.rs. A waypoint is a node or, after the last node, a piece of the goal.

struct Label {
    cost: vec2f,
    aim: u32,
    via: u32,
}

struct Node {
    at: vec2f,
    triangles: vec2u,
    storey: f32,
}

struct Piece {
    part: vec4f,
    span: vec4f,
    triangle: u32,
    storey: f32,
    toll: f32,
}

// A straight walk, and the cost of the whole way through it. With no way, the waypoint is `NONE`.
struct Leg {
    waypoint: u32,
    point: vec2f,
    cost: vec2f,
}

const NO_LEG = Leg(NONE, vec2f(), BLOCKED);

fn is_node(waypoint: u32) -> bool {
    return waypoint < uniforms.nodes;
}

fn is_side(waypoint: u32) -> bool {
    return is_node(waypoint) && waypoint >= uniforms.corners;
}

fn is_piece(waypoint: u32) -> bool {
    return !is_node(waypoint) && waypoint - uniforms.nodes < query.pieces;
}

fn label_of(node: u32) -> Label {
    let words = ways[query.labels_at + node];
    return Label(bitcast<vec2f>(words.xy), words.z, words.w);
}

fn node_at(node: u32) -> Node {
    let words = ground[uniforms.nodes_at + 2 * node];
    return Node(bitcast<vec2f>(words.xy), words.zw, ground_floats(uniforms.nodes_at + 2 * node + 1).x);
}

fn piece_at(waypoint: u32) -> Piece {
    let first = query.labels_at + uniforms.nodes + 3 * (waypoint - uniforms.nodes);
    let rest = ways[first + 2];
    return Piece(ways_floats(first), ways_floats(first + 1), rest.x, bitcast<f32>(rest.y), bitcast<f32>(rest.z));
}

// The first piece that is not in an earlier triangle than this.
fn first_piece_from(triangle: u32) -> u32 {
    var low = uniforms.nodes;
    var high = low + query.pieces;
    while low < high {
        let middle = (low + high) / 2;
        if piece_at(middle).triangle < triangle {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    return low;
}

// From a node to what it aims at. Zero at the goal.
fn onward(waypoint: u32) -> vec2f {
    if !is_node(waypoint) {
        return vec2f();
    }
    let at = node_at(waypoint).at;
    let aim = label_of(waypoint).aim;
    if is_piece(aim) {
        return nearest_on(piece_at(aim).span, at) - at;
    }
    // A guard against a node that has no way, and so no aim.
    if is_node(aim) {
        return node_at(aim).at - at;
    }
    return vec2f();
}

// Shaders inline every call, so this and `pursue` loop where they could call twice.
fn leg_to(start: Place, waypoint: u32) -> Leg {
    var piece: Piece;
    var point: vec2f;
    var rest = vec2f();
    var tries = 2;
    if is_piece(waypoint) {
        piece = piece_at(waypoint);
        rest.x = piece.toll;
        point = nearest_clear_of_ends(piece.span, start.at, END_GAP);
    } else if is_node(waypoint) && label_of(waypoint).cost.x < NO_WAY {
        let node = node_at(waypoint);
        point = node.at;
        rest = label_of(waypoint).cost;
        piece.storey = node.storey;
        piece.triangle = select(NONE, start.triangle, any(node.triangles == vec2u(start.triangle)));
        piece.part = vec4f(point, point);
        tries = i32(piece.triangle == NONE);
    } else {
        return NO_LEG;
    }
    for (; tries > 0; tries--) {
        let cost = straight(start, point, piece.storey);
        if cost.x < NO_WAY {
            return Leg(waypoint, point, cost + rest);
        }
        point = nearest_clear_of_ends(piece.part, start.at, END_GAP);
    }
    if piece.triangle != start.triangle {
        return NO_LEG;
    }
    point = nearest_on(piece.part, start.at);
    return Leg(waypoint, point, within(start, point) + rest);
}

// The leg to a waypoint, and then to as many as `pulls` more along the way that can be walked straight to.
fn pursue(start: Place, waypoint: u32, pulls: i32) -> Leg {
    var leg = NO_LEG;
    var next = waypoint;
    var second_best = NONE;
    var dearest = NO_WAY;
    var pulled = 0;
    while next != NONE {
        let tried = leg_to(start, next);
        next = second_best;
        second_best = NONE;
        if tried.waypoint != NONE && tried.cost.x <= dearest {
            leg = tried;
            next = NONE;
            if pulled < pulls && is_node(leg.waypoint) {
                let label = label_of(leg.waypoint);
                let gap = distance(leg.point, start.at);
                let may_creep = label.via != label.aim && (gap < AT_NODE || is_side(leg.waypoint));
                dearest = select(leg.cost.x + select(0.02, SLACK, gap < NEAR_NODE), NO_WAY, gap < AT_NODE);
                next = label.aim;
                second_best = select(NONE, label.via, may_creep);
                pulled++;
            }
        }
    }
    return leg;
}

// About the least that the way of a node nearby can cost from here, judged without looking along it.
fn promise_of(start: Place, node: u32) -> f32 {
    let label = label_of(node);
    if label.cost.x >= NO_WAY {
        return NO_WAY;
    }
    let at = node_at(node).at;
    let way = onward(node);
    var rest = 0.0;
    if is_node(label.aim) {
        rest = label_of(label.aim).cost.y;
    }
    let rates = vec2f(label.cost.y - rest, metres_within(Place(at, start.triangle), at + way)) / max(length(way), 0.01);
    let further = rates * (distance(at + way, start.at) - length(way));
    return label.cost.x + min(further.x, further.y) - DOUBT * distance(at, start.at);
}

// The best way through the nodes of one's own triangle, other than the one that is `known`, if it
// costs less than `to_beat`. Of each six nodes the most promising comes first.
fn best_leg(start: Place, known: u32, to_beat: f32) -> Leg {
    let first_piece = first_piece_from(start.triangle);
    let pieces = first_piece_from(start.triangle + 1) - first_piece;
    let nodes = nodes_of(start.triangle);
    var promises: array<f32, 6>;
    var last = NONE;
    var best = Leg(NONE, vec2f(), vec2f(to_beat));
    for (var number = 0u; number < pieces + nodes.y - nodes.x; number++) {
        var waypoint = first_piece + number;
        var promise = 0.0;
        if number >= pieces {
            let turn = (number - pieces) % 6;
            let first = nodes.x + number - pieces - turn;
            var chosen = 0u;
            for (var slot = 0u; slot < min(6u, nodes.y - first); slot++) {
                if turn == 0 {
                    promises[slot] = promise_of(start, ground_word(first + slot));
                }
                chosen = select(chosen, slot, promises[slot] < promises[chosen]);
            }
            waypoint = ground_word(first + chosen);
            let aim = label_of(waypoint).aim;
            promise = select(promises[chosen], NO_WAY, aim == known || aim == last);
            promises[chosen] = NO_WAY;
        }
        let leg = pursue(start, select(NONE, waypoint, promise < best.cost.x), 16);
        last = select(leg.waypoint, last, leg.waypoint == NONE);
        if leg.cost.x < best.cost.x {
            best = leg;
        }
    }
    return best;
}

// Goes on from the present waypoint, or keeps to it if it `holds`. With `reviews`, other ways are weighed against it.
fn next_leg(start: Place, waypoint: u32, holds: bool, reviews: bool) -> Leg {
    let kept = pursue(start, waypoint, select(16, 0, holds));
    if kept.waypoint != NONE && (holds || !(reviews || is_side(kept.waypoint))) {
        return kept;
    }
    let other = best_leg(start, kept.waypoint, kept.cost.x - LOYALTY);
    if other.waypoint != NONE {
        return other;
    }
    return kept;
}
