// What every shader of the plan begins with. Pixels here are physical, from the top left.
// Colours are premultiplied, and are mixed as they are stored.

struct View {
    size: vec2f,
    // The pixel at which the camera's centre lies.
    middle: vec2f,
    // The camera's centre, in metres from the drawings' origin.
    centre: vec2f,
    pixels_per_metre: f32,
    // Physical pixels in a logical one.
    scale: f32,
    // The colour of the floor.
    paper: vec4f,
}

@group(0) @binding(0) var<uniform> view: View;

fn to_pixels(metres: vec2f) -> vec2f {
    return view.middle + (metres - view.centre) * vec2f(1.0, -1.0) * view.pixels_per_metre;
}

fn to_clip(pixels: vec2f) -> vec4f {
    return vec4f((pixels / view.size * 2.0 - 1.0) * vec2f(1.0, -1.0), 0.0, 1.0);
}

fn on_ground(metres: vec2f) -> vec4f {
    return to_clip(to_pixels(metres));
}
