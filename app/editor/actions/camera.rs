//! Moves the camera: to the whole scene, or to a place by its name.

use crowdsketch_navcore::geometry::polyline::corners;
use crowdsketch_navcore::scene::{Point, Scene};

use super::walking::end_walk;
use crate::editor::framing;
use crate::editor::state::EditorState;
use crate::graphics::Camera;

/// Metres that are shown round a place on a map.
const ROUND_A_PLACE: f64 = 60.0;
/// Metres that are shown round an element.
const ROUND_AN_ELEMENT: f64 = 12.0;
/// How like a name a mistyped one must be, from 0 to 1.
const LIKE: f64 = 0.85;

/// Shows the street, landmark or element whose name is most like this. Says whether there is one.
pub fn find_place(state: &mut EditorState, wanted: &str) -> bool {
    let (scene, wanted) = (state.scene().clone(), wanted.to_lowercase());
    let likeness = |name: &str| {
        let name = name.to_lowercase();
        strsim::jaro_winkler(&name, &wanted) + f64::from(name.contains(&wanted))
    };
    let features = scene.map.iter().filter_map(|it| it.name.as_deref());
    let names = features.chain(scene.elements.iter().filter_map(|it| it.name.as_deref()));
    let best = names.max_by(|a, b| likeness(a).total_cmp(&likeness(b)));
    let Some(name) = best.filter(|it| !wanted.is_empty() && likeness(it) >= LIKE) else {
        return false;
    };
    let (points, level, margin): (Vec<Point>, _, _) = match scene.element(name) {
        Some(it) => (
            it.kind.points().collect(),
            scene.level_index(it.level.as_deref()),
            ROUND_AN_ELEMENT,
        ),
        None => {
            let named = scene
                .map
                .iter()
                .filter(|it| it.name.as_deref() == Some(name));
            (
                named.flat_map(|it| it.points.clone()).collect(),
                None,
                ROUND_A_PLACE,
            )
        }
    };
    let [low, high] = corners(points);
    if low.is_finite() {
        state.show_level(level.unwrap_or(scene.ground_level()));
        let [[x0, y0], [x1, y1]] = [low - margin, high + margin].map(Point::from);
        let camera = Camera::fitting(Some([x0, y0, x1, y1]), state.camera.size, [0.0; 4]);
        state.camera = camera.raised(state.camera.slant.is_some());
    }
    true
}

/// The scene as it is saved: with what is in view, unless that is all of it.
pub fn scene_with_view(state: &EditorState) -> Scene {
    let (mut scene, camera) = (Scene::clone(state.scene()), state.camera);
    let ([x, y], [across, down]) = (
        camera.centre,
        camera.size.map(|it| it * camera.metres_per_pixel / 2.0),
    );
    let view = [x - across, y - down, x + across, y + down].map(|it| (it * 100.0).round() / 100.0);
    let is_sound = view[0] < view[2] && view[1] < view[3] && view.iter().all(|it| it.abs() < 1e8);
    scene.view = (is_sound && camera != fitted_camera(state, camera.size)).then_some(view);
    scene
}

/// The camera that shows the whole scene in a window of this size.
pub fn fitted_camera(state: &EditorState, size: [f64; 2]) -> Camera {
    framing::fitted(state.scene(), size).raised(state.camera.slant.is_some())
}

/// Shows the scene from above: in 3D, or as a plan.
pub fn show_from_above(state: &mut EditorState, in_3d: bool) {
    end_walk(state);
    state.camera = state.camera.raised(in_3d);
}

pub fn show_all(state: &mut EditorState) {
    state.camera = fitted_camera(state, state.camera.size);
}

/// Zooms about the middle of the window.
pub fn zoom(state: &mut EditorState, factor: f64) {
    state
        .camera
        .zoom(factor, state.camera.size.map(|side| side / 2.0));
}
