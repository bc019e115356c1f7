// The walls and the people round one person: motion/walls.rs and motion/neighbours.rs.
//
// Each pass over the neighbours finds them anew in the bins, so there is no list for a crush to overflow.

// The one who is being moved, their index, and the x axis of their frame.
var<private> me: Body;
var<private> my_index: u32;
var<private> facing: vec2f;
// Metres that they can move to the left and to the right, and the walls that limit that, measured from them.
var<private> room: vec2f;
var<private> left_wall: vec4f;
var<private> right_wall: vec4f;

// Says whether they are heading into one.
fn find_walls(triangle: u32) -> bool {
    var meets_one = false;
    room = vec2f(WALL_RANGE);
    let walls = walls_near(triangle);
    for (var index = walls.x; index < walls.y; index++) {
        let wall = ground_floats(index) - me.at.xyxy;
        let nearest = nearest_on(wall, vec2f());
        let along = wall.zw - wall.xy;
        let metres = length(nearest);
        if metres < WALL_RANGE && (metres <= 0.01 || perp_dot(along, nearest) <= 0.0) {
            let towards = select(-perp(unit_or(along, vec2f())), nearest / max(metres, 0.01), metres > 0.01);
            meets_one |= dot(facing, towards) > AHEAD;
            let leftness = perp_dot(facing, towards);
            let free = (metres + CLEARANCE) / max(abs(leftness), 0.01) - CLEARANCE;
            if leftness >= 0.0 && free < room.x {
                room.x = free;
                left_wall = wall;
            } else if leftness < 0.0 && free < room.y {
                room.y = free;
                right_wall = wall;
            }
        }
    }
    return meets_one;
}

// A wall of no length hides nobody.
fn is_behind(wall: vec4f, offset: vec2f) -> bool {
    let along = wall.zw - wall.xy;
    let depth = perp_dot(along, offset - wall.xy);
    let is_across = (perp_dot(along, -wall.xy) > 0.0)
        & ((perp_dot(offset, wall.xy) > 0.0) != (perp_dot(offset, wall.zw) > 0.0));
    return is_across & (depth < 0.0) & (depth * depth > 4.0 * CLEARANCE * CLEARANCE * squared(along));
}

// A tiny offset of one's own, which tells two people on one spot which way to part.
fn apart(radius: f32) -> vec2f {
    let bits = bitcast<u32>(radius) * 0x9E3779B1u;
    return vec2f(f32(bits >> 16), f32(bits & 0xFFFF)) * 3e-8;
}

// A pass over those in a disc.
struct Search {
    centre: vec2f,
    radius: f32,
    first_column: i32,
    last: vec2i,
    // The first square that is yet to be opened, and what is left of those that have been.
    square: vec2i,
    index: u32,
    end: u32,
    // Where the one who was found last stands, in the frame.
    offset: vec2f,
}

fn search_round(centre: vec2f, radius: f32) -> Search {
    let first = square_of(centre - radius);
    return Search(centre, radius, first.x, square_of(centre + radius), first, 0, 0, vec2f());
}

fn finds_another(search: ptr<function, Search>) -> bool {
    var is_found = false;
    while !is_found && (search.index < search.end || search.square.y <= search.last.y) {
        if search.index == search.end {
            let column = min(search.last.x, search.square.x | i32(BLOCK - 1));
            let first = start_of(number_of(search.square));
            search.index = work[first];
            search.end = work[first + u32(column - search.square.x) + 1];
            search.square = select(
                vec2i(column + 1, search.square.y),
                vec2i(search.first_column, search.square.y + 1),
                column == search.last.x,
            );
        }
        if search.index < search.end {
            let other = &sorted_bodies[search.index];
            let at = other.at;
            if squared(at - search.centre) < search.radius * search.radius && search.index != my_index
                && same_storey(other.storey, me.storey) {
                var offset = at - me.at;
                if squared(offset) < 1e-8 {
                    offset = apart(other.radius) - apart(me.radius);
                }
                is_found = !(is_behind(left_wall, offset) | is_behind(right_wall, offset));
                search.offset = into_frame(facing, offset);
            }
            search.index++;
        }
    }
    return is_found;
}

// Someone else, in the frame of the one who is being moved.
struct Neighbour {
    at: vec2f,
    velocity: vec2f,
    want: vec2f,
    metres: f32,
    // The sum of the two radii.
    touching: f32,
    is_broader: bool,
    in_single_file: bool,
    stands: bool,
    goes_along: bool,
    is_in_front: bool,
}

fn found_by(search: Search) -> Neighbour {
    let body = sorted_bodies[search.index - 1];
    let at = search.offset;
    var want = into_frame(facing, body.want);
    let between_aims = at + want * body.to_aim - vec2f(me.to_aim, 0.0);
    let merges = !is_zero(me.want) & (squared(between_aims) < min(MERGING_GAP * MERGING_GAP, CONVERGING * squared(at)))
        & (body.to_aim + me.to_aim < MERGING_RANGE) & (body.to_aim > 0.0) & (dot(body.onward, me.onward) >= 0.0);
    let lead = select(at.x * (want.x + 1.0) + at.y * want.y, me.to_aim - body.to_aim, merges);
    want.x = select(want.x, 1.0, merges);
    return Neighbour(
        at,
        into_frame(facing, body.velocity),
        want,
        max(length(at), 1e-6),
        body.radius + me.radius,
        body.radius > me.radius,
        (body.flags & IN_SINGLE_FILE) != 0,
        is_zero(want),
        want.x > ALONG,
        lead > 0.0,
    );
}
