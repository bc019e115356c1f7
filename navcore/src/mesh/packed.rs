//! The mesh as `gpu/shaders/mesh.wgsl` reads it.

use super::{Mesh, Surface};
use crate::heap::Heap;

/// A triangle's flags.
const CLOSED: u32 = 1;
const WATCHED: u32 = 2;

impl Mesh {
    /// Four quads for each triangle, and then what they point to. `watched` says, by triangle,
    /// where the host has to see every step.
    pub fn packed(&self, watched: &[bool]) -> Heap {
        let mut heap = Heap::default();
        for (triangle, &is_watched) in self.triangles.iter().zip(watched) {
            let ([a, b, c], [first, second, third]) = (triangle.corners, triangle.links);
            let flags = CLOSED * u32::from(triangle.closed) + WATCHED * u32::from(is_watched);
            heap.push_points([a, b]);
            heap.push_floats([c.x, c.y, triangle.storey, 0.0]);
            heap.push([first, second, third, flags]);
            heap.push([0; 4]);
        }
        let surfaces = self.surfaces.iter().map(|it| it.pack(&mut heap));
        let surfaces: Vec<u32> = surfaces.collect();
        for (index, triangle) in (0..).zip(&self.triangles) {
            if triangle.surface != 0 {
                heap.quad(4 * index + 1)[3] = surfaces[triangle.surface as usize];
            }
            let first = heap.end();
            for &wall in self.walls_near(index) {
                heap.push_points(wall);
            }
            let walls = [first, heap.end()];
            heap.quad(4 * index + 3)[..2].copy_from_slice(&walls);
        }
        heap
    }

    /// Gives a triangle of a packed mesh the list of its nodes.
    pub fn pack_nodes_of(heap: &mut Heap, triangle: u32, nodes: &[u32]) {
        let list = heap.push_list(nodes);
        heap.quad(4 * triangle + 3)[2..].copy_from_slice(&list);
    }
}

impl Surface {
    /// Gives its index in the heap.
    fn pack(&self, heap: &mut Heap) -> u32 {
        let [first, end] = heap.push_list(&self.switches);
        let (index, (way, strength)) = (heap.end(), self.flow.unwrap_or_default());
        heap.push_floats([self.cost, way.x, way.y, strength]);
        heap.push([first, end, self.flight.is_some().into(), 0]);
        if let Some(flight) = &self.flight {
            flight.ends.iter().for_each(|&end| heap.push_points(end));
            heap.push_points([flight.storeys.into(), flight.upwards()]);
        }
        index
    }
}
