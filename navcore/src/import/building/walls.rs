//! From the lines and areas that walls are drawn with to solid walls.

use std::collections::BTreeMap;

use glam::DVec2;

use crate::geometry::line::{self, Line};
use crate::import::layer::{Figure, Shape};
use crate::import::region::Region;

/// Metres across a wall that is drawn as one thin line.
pub(super) const HAIRLINE: f64 = 0.02;
/// Metres across a gap that is a wall's inside or a slip of the pen, since nobody fits through it.
const CRACK: f64 = 0.35;
/// Metres across the thickest wall that is drawn by its two faces.
const THICKEST: f64 = 0.9;

/// All that the figures cover.
pub(in crate::import) fn solid(figures: &[&Figure]) -> Region {
    let mut areas = Vec::new();
    let mut by_millimetres: BTreeMap<u64, Vec<Line>> = BTreeMap::new();
    for figure in figures {
        match &figure.shape {
            Shape::Area(region) => areas.push(region),
            Shape::Line { points, width } => {
                let millimetres = (width.max(HAIRLINE) * 1000.0).round() as u64;
                let lines = by_millimetres.entry(millimetres).or_default();
                lines.push(points.clone());
            }
        }
    }
    let stroke = |(millimetres, lines)| Region::trace(lines, millimetres as f64 / 1e3);
    let strokes: Vec<Region> = by_millimetres.into_iter().map(stroke).collect();
    Region::union(strokes.iter().chain(areas))
}

/// With cracks closed and hollow walls and pillars filled. Where a door swings there is a room.
pub(super) fn with_cores(walls: &Region, figures: &[&Figure], swept: &[DVec2]) -> Region {
    let walls = walls.coarse().bridged(CRACK);
    if figures
        .iter()
        .all(|figure| matches!(figure.shape, Shape::Area(_)))
    {
        return walls.coarse();
    }
    let cores = walls.filled().minus(&walls).only(|face| {
        face.thickness() < THICKEST && !swept.iter().any(|&point| face.contains(point))
    });
    walls.or(&cores.grown(0.002)).coarse()
}

/// Without the small things that lie apart from the building, such as icons and north arrows, and
/// how many there were. The `others`, such as windows, show which walls belong together.
pub(super) fn without_strays<'a>(
    walls: &Region,
    others: impl Iterator<Item = &'a Figure>,
) -> (Region, usize) {
    /// Square metres that make a cluster a building whatever its neighbours' size.
    const BUILDING: f64 = 30.0;
    /// Metres from a building within which a loose piece is part of its wall.
    const REACH: f64 = 0.1;
    let ink = walls.or(&solid(&others.collect::<Vec<_>>()));
    let clusters: Vec<(Region, f64)> = (ink.filled().coarse().grown(0.1).filled().parts())
        .map(|cluster| {
            let spread = Region::within(line::hull(cluster.points())).area();
            (cluster, spread)
        })
        .collect();
    let largest = clusters.iter().map(|it| it.1).fold(0.0, f64::max);
    if largest < BUILDING {
        return (walls.clone(), 0);
    }
    let main = clusters
        .iter()
        .filter(|it| it.1 >= BUILDING.min(largest / 5.0));
    let site = Region::within(line::hull(main.flat_map(|it| it.0.points()))).grown(REACH);
    let length = |part: &Region| part.bounds().map_or(0.0, |it| it.size().length());
    let mut strays = 0;
    let kept = walls.only(|part| {
        // A long wall is no icon, however little joins it to the rest.
        let is_wall = length(part) > 3.5 && part.area() / length(part) < 0.6;
        let belongs = is_wall || part.bounds().is_some_and(|it| site.contains(it.centre()));
        strays += usize::from(!belongs);
        belongs
    });
    (kept, strays)
}
