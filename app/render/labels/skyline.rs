//! The buildings that hide a label's place in 3D.

use crowdsketch_navcore::geometry::polyline::{corners, sides};
use crowdsketch_navcore::scene::{Kind, Point};
use glam::DVec2;
use kurbo::{Line, PathSeg};

use crate::graphics::Camera;
use crate::render::plan::{Material, PlanSheets};

/// Metres up that something must be hidden. A door whose lintel shows is in sight.
const LINTEL: f64 = 2.3;
/// Metres from a place within which nothing hides it, for a door lies in its building's wall.
const PORCH: f64 = 0.5;

#[derive(Default)]
pub struct Skyline {
    /// The edition of the plan that this was made from.
    edition: u64,
    buildings: Vec<Building>,
}

struct Building {
    bounds: [DVec2; 2],
    height: f64,
    walls: Vec<Line>,
}

impl Skyline {
    pub fn update(&mut self, plan: &PlanSheets) {
        if std::mem::replace(&mut self.edition, plan.edition) == plan.edition {
            return;
        }
        let here = plan.elements.iter().filter(|it| it.present && it.on_level);
        let buildings = here.filter_map(|shown| match &shown.element.kind {
            Kind::Obstacle(it) if Material::of(&shown.element) == Material::Building => {
                let rings = std::iter::once(&it.outline).chain(&it.holes);
                Some(Building {
                    bounds: corners(it.outline.iter().copied()),
                    height: it.height.unwrap_or(Material::Building.height()),
                    walls: rings.flat_map(|ring| sides(ring)).map(line).collect(),
                })
            }
            _ => None,
        });
        self.buildings = buildings.collect();
    }

    /// Never in the plan.
    pub fn hides(&self, place: Point, camera: Camera) -> bool {
        let Some(lens) = camera.lens() else {
            return false;
        };
        let (place, eye) = (DVec2::from(place), lens.eye);
        let under_eye = DVec2::from(camera.centre) + eye.truncate();
        let start = place.move_towards(under_eye, PORCH);
        let rise = (eye.z - LINTEL).max(f64::EPSILON);
        self.buildings.iter().any(|building| {
            // The line of sight passes over the roof from here on.
            let end = start.lerp(
                under_eye,
                ((building.height - LINTEL) / rise).clamp(0.0, 1.0),
            );
            let [low, high] = building.bounds;
            let crosses = |wall: &Line| {
                let crossings = PathSeg::Line(*wall).intersect_line(line((start, end)));
                !crossings.is_empty()
            };
            start.min(end).cmple(high).all()
                && start.max(end).cmpge(low).all()
                && building.walls.iter().any(crosses)
        })
    }
}

fn line((from, to): (DVec2, DVec2)) -> Line {
    Line::new((from.x, from.y), (to.x, to.y))
}
