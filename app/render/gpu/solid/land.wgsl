// The land round the floors and the sky above it, as one triangle behind everything.

struct Ray {
    @builtin(position) position: vec4f,
    // As long as makes it a metre deep.
    @location(0) way: vec3f,
}

@vertex
fn place(@builtin(vertex_index) index: u32) -> Ray {
    let at = corner(index) * 2.0 + 1.0;
    let across = at * sight.size / 2.0 / sight.focal;
    return Ray(vec4f(at, 0.0, 1.0), sight.forward + sight.right * across.x + sight.up * across.y);
}

@fragment
fn shade(in: Ray) -> @location(0) vec4f {
    let depth = (sight.eye.z - sight.land) / max(-in.way.z, 1e-6);
    let up = vec3f(0.0, 0.0, 1.0);
    let sun = sunlit(under_sun(sight.eye + in.way * depth, up));
    let sunny = sight.shade + sight.sunlight * sight.sun.z;
    let land = in_haze(sight.outside * mix(sight.shade / sunny, vec3f(1.0), sun), depth);
    let sky = mix(sight.horizon, sight.zenith, sqrt(saturate(normalize(in.way).z * 1.6)));
    return vec4f(select(land, sky, in.way.z >= 0.0), 1.0);
}
