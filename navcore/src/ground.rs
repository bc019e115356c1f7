//! The navmesh, as others may see it.

use std::sync::Arc;

use crate::mesh::Mesh;
use crate::scene::{Point, Scene};

/// The navmesh: the places where a person's centre can be.
#[derive(Debug)]
pub struct Ground {
    mesh: Arc<Mesh>,
    /// The indices of the levels, from the lowest up.
    pub(crate) levels: Vec<usize>,
}

impl Ground {
    pub(crate) fn new(mesh: &Arc<Mesh>, scene: &Scene) -> Arc<Self> {
        Arc::new(Self {
            mesh: mesh.clone(),
            levels: scene.levels_upwards(),
        })
    }

    fn storey(&self, level: usize) -> f32 {
        self.levels
            .iter()
            .position(|&index| index == level)
            .map_or(f32::MAX, |storey| storey as f32)
    }

    /// The triangles of one level's floor.
    pub fn triangles(&self, level: usize) -> impl Iterator<Item = [Point; 3]> {
        let (mesh, storey) = (&self.mesh, self.storey(level));
        let open = (0..)
            .zip(&mesh.triangles)
            .filter(move |(index, triangle)| !triangle.closed && mesh.is_floor_of(*index, storey));
        open.map(|(_, triangle)| triangle.corners.map(|corner| mesh.frame.world(corner)))
    }

    /// Whether a person can stand at a point, to within a centimetre.
    pub fn contains(&self, point: Point, level: usize) -> bool {
        self.mesh
            .nearest(
                self.mesh.frame.local(point),
                self.storey(level),
                0.01,
                |_| true,
            )
            .is_some()
    }
}
