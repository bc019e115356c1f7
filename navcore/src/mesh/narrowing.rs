//! What a mesh has in common with the one before it, where that has only gained walls.

use std::sync::Arc;

use super::{CLEARANCE, Mesh, NONE, Triangle, WALL_RANGE, region};
use crate::geometry::{Bounds, Segment};

/// Away from the new walls, every way that was open still is, and no better one has appeared.
pub(crate) struct Narrowing {
    /// Round the ground that may have been lost, on any level.
    pub bounds: Bounds,
    /// For each triangle of the earlier mesh, its index now, or `NONE`.
    triangles: Vec<u32>,
}

impl Narrowing {
    /// Nothing if the ground has changed in any other way.
    pub fn between(earlier: &Mesh, mesh: &Mesh) -> Option<Self> {
        let added = mesh.layout.walls_added_to(&earlier.layout)?;
        if mesh.frame != earlier.frame {
            return None;
        }
        let walls = region::bounds(&region::of_all(added, &mesh.frame, CLEARANCE));
        let in_range = walls.grown(WALL_RANGE + CLEARANCE);
        let (mut bounds, mut triangles) = (walls.grown(CLEARANCE), Vec::new());
        let floors = mesh.floors.iter().zip(mesh.floor_starts.windows(2));
        for (was, (floor, ends)) in earlier.floors.iter().zip(floors) {
            if Arc::ptr_eq(&was.faces, &floor.faces) {
                triangles.extend(ends[0]..ends[1]);
                continue;
            }
            let these = &earlier.triangles[triangles.len()..][..was.faces.triangles.len()];
            triangles.extend(these.iter().map(|triangle| {
                let is_clear = !Bounds::round(triangle.corners).meets(in_range);
                is_clear
                    .then(|| mesh.twin_of(triangle))
                    .flatten()
                    .unwrap_or(NONE)
            }));
        }
        // The stairs come after all floors.
        for step in &earlier.triangles[triangles.len()..] {
            let (round_it, twin) = (Bounds::round(step.corners), mesh.twin_of(step));
            // A wall across a landing narrows or closes the whole flight.
            if twin.is_none() {
                bounds = bounds.with(round_it);
            }
            triangles.push(twin.filter(|_| !round_it.meets(in_range)).unwrap_or(NONE));
        }
        Some(Self { bounds, triangles })
    }

    /// The present index of an earlier triangle, if it is as it was, and no new wall is within range of it.
    #[inline]
    pub fn triangle(&self, earlier: u32) -> Option<u32> {
        let index = self.triangles.get(earlier as usize).copied();
        index.filter(|&index| index != NONE)
    }

    /// Whether a straight walk may have been cut.
    #[inline]
    pub fn may_cut(&self, walk: Segment) -> bool {
        self.bounds.is_met_by(walk)
    }
}

impl Mesh {
    fn twin_of(&self, other: &Triangle) -> Option<u32> {
        let mut near = self.candidates_on(Bounds::round([other.centre()]), other.storey);
        near.find(|&index| {
            let triangle = self.triangle(index);
            (other.corners.iter()).all(|corner| triangle.corners.contains(corner))
                && triangle.storey == other.storey
        })
    }
}
