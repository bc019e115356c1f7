// Bodies that touch: motion/contact.rs.

fn am_in_single_file() -> bool {
    return (me.flags & IN_SINGLE_FILE) != 0;
}

fn softness(other: Neighbour) -> f32 {
    return max(other.touching - other.metres, 0.0) * STIFFNESS;
}

// The velocity of someone who gives way to every push, and steps out of the path of those who come close.
fn giving_way(other: Neighbour) -> vec2f {
    let ahead = -dot(other.at, other.want);
    let left = perp_dot(other.at, other.want);
    let in_path = max(1.0 - abs(left) / other.touching, 0.0);
    let nearness = select(0.0, max(1.0 - ahead / MAKING_WAY, 0.0), ahead > 0.0);
    let aside = in_path * nearness * 2.0 * SIDESTEP * side_of(left);
    return perp(other.want) * aside - other.at * (softness(other) / other.metres);
}

fn push_on_walker(other: Neighbour) -> vec2f {
    let soft = softness(other);
    let is_head_on = other.want.x < HEAD_ON;
    let has_way = select(other.is_in_front, other.is_broader, is_head_on) & !other.stands
        & (!am_in_single_file() | other.in_single_file | other.goes_along);
    let sideways = select(soft * YIELDED, soft, has_way | other.stands);
    let backing = select(0.0, max(BACKING - other.metres, 0.0) * BACKING_STIFFNESS, abs(other.at.y) < 0.95 * CORE);
    let backwards = select(0.0, select(soft, backing, is_head_on), has_way);
    let lengthways = select(soft * YIELDED, backwards, other.at.x > 0.0);
    let parting = select(0.0, 2.0 * SIDESTEP, other.metres < 0.9 * CORE);
    let emerges = other.in_single_file & !other.goes_along & !am_in_single_file();
    return select(vec2f(), giving_way(other), emerges) - other.at * (vec2f(lengthways, sideways) + parting) / other.metres;
}

// Metres by which one may come nearer to someone at this distance.
fn leeway(metres: f32) -> f32 {
    return select(metres + 1.0, max((metres - CORE) * 0.5, 0.0), metres > ON_TOP);
}

// Nobody further off has less leeway than the step is long.
fn search_for_cores(stride: vec2f) -> Search {
    return search_round(me.at, CORE + 2.0 * length(stride) + 0.01);
}

// The share of a step that keeps clear of every core.
fn share_before_cores(stride: vec2f) -> f32 {
    var share = 1.0;
    var search = search_for_cores(stride);
    while finds_another(&search) {
        let metres = max(length(search.offset), 1e-6);
        let approach = dot(search.offset, stride) / metres;
        if approach > leeway(metres) {
            share = min(share, leeway(metres) / max(approach, 1e-12));
        }
    }
    return share;
}

// The step, turned to slide round the core that it would run furthest into, and cut short of all others.
fn round_cores(stride: vec2f) -> vec2f {
    var worst = 0.0;
    var towards = vec2f();
    var search = search_for_cores(stride);
    while finds_another(&search) {
        let metres = max(length(search.offset), 1e-6);
        let excess = dot(search.offset, stride) / metres - leeway(metres);
        if excess > worst {
            worst = excess;
            towards = search.offset / metres;
        }
    }
    if worst == 0.0 {
        return stride;
    }
    let turned = stride - towards * (worst + 1e-5);
    return turned * share_before_cores(turned);
}
