// The model as the sun sees it. Only depth is kept.

@vertex
fn place(@location(0) position: vec3f) -> @builtin(position) vec4f {
    return sight.to_sun * vec4f(position, 1.0);
}
