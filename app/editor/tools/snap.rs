//! Ends that come near a wall meet it, so that a fence shuts the whole way.

use crowdsketch_navcore::geometry::polyline::{area, distance, least, nearest};
use crowdsketch_navcore::scene::{Kind, Point};

use super::hit::edges;
use crate::editor::state::EditorState;

/// Pixels.
const REACH: f64 = 13.0;

/// The place on a wall that a point snaps to. `except` is the element that the point belongs to.
pub fn to_wall(point: Point, except: Option<usize>, state: &EditorState) -> Option<Point> {
    all_to_walls(&[point], except, state)[0]
}

/// Snaps several points in one pass over the plan, which may be a city.
fn all_to_walls(
    points: &[Point],
    except: Option<usize>,
    state: &EditorState,
) -> Vec<Option<Point>> {
    let reach = state.pixels(REACH);
    let mut walls = Vec::new();
    for ((index, element), [low, high]) in state
        .present()
        .elements()
        .iter()
        .zip(state.present().boxes().iter())
    {
        let is_near = |point: &Point| {
            (0..2).all(|axis| (low[axis] - reach..=high[axis] + reach).contains(&point[axis]))
        };
        let is_wall = || {
            matches!(
                element.kind,
                Kind::Floor(_) | Kind::Obstacle(_) | Kind::Barrier(_) | Kind::Gate(_)
            )
        };
        if points.iter().any(is_near) && is_wall() && Some(*index) != except {
            walls.extend(edges(&element.kind));
        }
    }
    let snapped = |&point: &Point| to_nearest(&walls, point, reach);
    points.iter().map(snapped).collect()
}

fn to_nearest(walls: &[Vec<Point>], point: Point, reach: f64) -> Option<Point> {
    let off = |place: &Point| distance(*place, point);
    let on_wall = least(walls.iter().filter_map(|wall| nearest(wall, point)), off)
        .filter(|place| off(place) <= reach)?;
    // A corner just beside it is what was meant.
    let corner = least(walls.iter().flatten().copied(), off)
        .filter(|corner| distance(*corner, on_wall) <= reach / 3.0);
    Some(corner.unwrap_or(on_wall))
}

/// Snaps both ends of a line, and gives the places where they met a wall.
pub fn ends(line: &mut [Point], state: &EditorState) -> Vec<Point> {
    let ends = [0, line.len() - 1];
    let snapped = all_to_walls(&ends.map(|end| line[end]), None, state);
    let [first, last] = [0, 1].map(|side| snapped[side].unwrap_or(line[ends[side]]));
    // A short line that points at a wall must not shrink to nothing.
    if line.len() == 2 && distance(first, last) < distance(line[0], line[1]) / 3.0 {
        return Vec::new();
    }
    (line[ends[0]], line[ends[1]]) = (first, last);
    snapped.into_iter().flatten().collect()
}

/// Snaps the corners of a polygon, so that a room joins the next and a block leaves no slit.
pub fn corners_of(outline: &mut Vec<Point>, state: &EditorState) {
    /// An outline with more corners is a curve, which snapping would dent.
    const MOST_CORNERS: usize = 8;
    if outline.len() <= MOST_CORNERS {
        let snapped: Vec<Point> = all_to_walls(outline, None, state)
            .into_iter()
            .zip(&*outline)
            .map(|(snapped, corner)| snapped.unwrap_or(*corner))
            .collect();
        if area(&snapped) > area(outline) / 2.0 {
            *outline = snapped;
        }
    }
}
