//! Finds a place by its name, and keeps what is in view.

use crowdsketch_analysis::polyline::corners;
use crowdsketch_navcore::scene::{Point, Scene};

use super::EditorState;
use crate::graphics::Camera;

/// Metres that are shown round a place on a map, and round an element.
const AROUND: [f64; 2] = [60.0, 12.0];
/// How like a name a mistyped one must be, from 0 to 1.
const LIKE: f64 = 0.85;

impl EditorState {
    /// Shows the street, landmark or element whose name is most like this. Says whether there is one.
    pub fn find(&mut self, wanted: &str) -> bool {
        let (scene, wanted) = (self.scene().clone(), wanted.to_lowercase());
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
                AROUND[1],
            ),
            None => {
                let named = scene
                    .map
                    .iter()
                    .filter(|it| it.name.as_deref() == Some(name));
                (
                    named.flat_map(|it| it.points.clone()).collect(),
                    None,
                    AROUND[0],
                )
            }
        };
        let [low, high] = corners(points);
        if low.is_finite() {
            self.show_level(level.unwrap_or(scene.ground_level()));
            let [[x0, y0], [x1, y1]] = [low - margin, high + margin].map(Point::from);
            let camera = Camera::fitting(Some([x0, y0, x1, y1]), self.camera.size, [0.0; 4]);
            self.camera = camera.raised(self.camera.slant.is_some());
        }
        true
    }

    /// The scene as it is saved: with what is in view, unless that is all of it.
    pub fn scene_with_view(&self) -> Scene {
        let (mut scene, camera) = (Scene::clone(self.scene()), self.camera);
        let ([x, y], [across, down]) = (
            camera.centre,
            camera.size.map(|it| it * camera.metres_per_pixel / 2.0),
        );
        let view =
            [x - across, y - down, x + across, y + down].map(|it| (it * 100.0).round() / 100.0);
        let is_sound =
            view[0] < view[2] && view[1] < view[3] && view.iter().all(|it| it.abs() < 1e8);
        scene.view = (is_sound && camera != self.fitted(camera.size)).then_some(view);
        scene
    }
}
