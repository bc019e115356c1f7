// Points and segments. A segment is its two ends in one vector.

fn perp(vector: vec2f) -> vec2f {
    return vec2f(-vector.y, vector.x);
}

fn perp_dot(a: vec2f, b: vec2f) -> f32 {
    return a.x * b.y - a.y * b.x;
}

fn squared(vector: vec2f) -> f32 {
    return dot(vector, vector);
}

fn is_zero(vector: vec2f) -> bool {
    return all(vector == vec2f());
}

fn unit_or(vector: vec2f, otherwise: vec2f) -> vec2f {
    let size = squared(vector);
    return select(otherwise, vector * inverseSqrt(max(size, 1e-30)), size > 1e-30);
}

fn side_of(number: f32) -> f32 {
    return select(-1.0, 1.0, number >= 0.0);
}

// From the frame in which x lies along `axis`, and into it.
fn out_of_frame(axis: vec2f, vector: vec2f) -> vec2f {
    return axis * vector.x + perp(axis) * vector.y;
}

fn into_frame(axis: vec2f, vector: vec2f) -> vec2f {
    return vec2f(dot(axis, vector), perp_dot(axis, vector));
}

fn moved_towards(start: vec2f, end: vec2f, metres: f32) -> vec2f {
    let gap = distance(start, end);
    return select(start + (end - start) * (metres / max(gap, 1e-4)), end, gap <= max(metres, 1e-4));
}

fn nearest_on(segment: vec4f, point: vec2f) -> vec2f {
    let along = segment.zw - segment.xy;
    return segment.xy + along * saturate(dot(point - segment.xy, along) / max(squared(along), 1e-12));
}

fn distance_to(segment: vec4f, point: vec2f) -> f32 {
    return distance(nearest_on(segment, point), point);
}

fn middle_of(segment: vec4f) -> vec2f {
    return 0.5 * (segment.xy + segment.zw);
}

fn nearest_clear_of_ends(segment: vec4f, point: vec2f, gap: f32) -> vec2f {
    let middle = middle_of(segment);
    return nearest_on(vec4f(moved_towards(segment.xy, middle, gap), moved_towards(segment.zw, middle, gap)), point);
}

fn same_storey(a: f32, b: f32) -> bool {
    return abs(a - b) < 0.5;
}

// A point on a line counts as lying to its right.
fn lie_apart(line: vec4f, ends: vec4f) -> bool {
    let along = line.zw - line.xy;
    return (perp_dot(along, ends.xy - line.xy) > 0.0) != (perp_dot(along, ends.zw - line.xy) > 0.0);
}

fn cross_each_other(a: vec4f, b: vec4f) -> bool {
    return lie_apart(a, b) && lie_apart(b, a);
}
