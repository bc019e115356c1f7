//! The boundaries of a hatch.

use glam::DVec2;

use super::curves::{self, Spline};
use super::records::{Pair, groups, number};
use crate::geometry::Rect;
use crate::geometry::line::{self, Line};

pub(super) fn boundaries(pairs: &[Pair]) -> Vec<Line> {
    const POLYLINE: i32 = 2;
    const TEXT_BOX: i32 = 8;
    let end = pairs.iter().position(|pair| pair.0 == 75);
    let mut rings = Vec::new();
    for path in groups(&pairs[..end.unwrap_or(pairs.len())], 92) {
        let flags = number(path, 92).unwrap_or(0.0) as i32;
        if flags & TEXT_BOX != 0 {
            continue;
        } else if flags & POLYLINE != 0 {
            let vertex = |pairs| Some((point(pairs, 10)?, number(pairs, 42).unwrap_or(0.0)));
            let vertices: Vec<_> = groups(path, 10).filter_map(vertex).collect();
            rings.push(curves::polyline(&vertices, true));
        } else {
            rings.extend(chained(groups(path, 72).filter_map(edge).collect()));
        }
    }
    rings
}

fn point(pairs: &[Pair], code: i32) -> Option<DVec2> {
    Some(DVec2::new(number(pairs, code)?, number(pairs, code + 10)?))
}

fn edge(pairs: &[Pair]) -> Option<Line> {
    let arc = |major: DVec2, ratio: f64| {
        // A clockwise arc's angles are measured clockwise too.
        let turn = if number(pairs, 73) == Some(0.0) {
            -1.0
        } else {
            1.0
        };
        let parameter = |code| {
            let (sin, cos) = libm::sincos(number(pairs, code)?.to_radians());
            Some(libm::atan2(sin / ratio, cos))
        };
        let axes = [major, major.perp() * ratio * turn];
        Some(curves::ellipse(
            point(pairs, 10)?,
            axes,
            parameter(50)?,
            parameter(51)?,
        ))
    };
    let all = |code| groups(pairs, code).filter_map(move |pairs| number(pairs, code));
    let points = |code| groups(pairs, code).filter_map(move |pairs| point(pairs, code));
    let line = match number(pairs, 72)? as i32 {
        1 => vec![point(pairs, 10)?, point(pairs, 11)?],
        2 => arc(DVec2::X * number(pairs, 40)?, 1.0)?,
        3 => arc(point(pairs, 11)?, number(pairs, 40)?)?,
        _ => Spline {
            degree: number(pairs, 94)? as usize,
            knots: all(40).collect(),
            controls: points(10).collect(),
            weights: all(42).collect(),
            fit: points(11).collect(),
            is_closed: false,
        }
        .points(),
    };
    (line.len() > 1).then_some(line)
}

/// The rings that a path's edges make. They may come in any order and direction, and one path may
/// hold several rings. Edges that close no ring are dropped, since closing them would invent a wall.
fn chained(mut edges: Vec<Line>) -> Vec<Line> {
    let size = Rect::of(edges.iter().flatten().copied()).map_or(0.0, |it| it.size().length());
    let (touching, near) = (size * 1e-7, size * 2e-3);
    let mut rings = Vec::new();
    edges.reverse();
    while let Some(mut ring) = edges.pop() {
        let is_closed = loop {
            let end = ring[ring.len() - 1];
            let home = if ring.len() > 2 {
                end.distance(ring[0])
            } else {
                f64::INFINITY
            };
            let gap = |edge: &Line| {
                end.distance(edge[0])
                    .min(end.distance(edge[edge.len() - 1]))
            };
            let gaps = edges.iter().map(gap).enumerate().rev();
            let next = (gaps.clone().find(|it| it.1 <= touching))
                .or_else(|| gaps.min_by(|a, b| a.1.total_cmp(&b.1)));
            match next {
                Some((index, gap)) if gap <= near && gap < home && home > touching => {
                    let mut edge = edges.remove(index);
                    if end.distance(edge[0]) > gap {
                        edge.reverse();
                    }
                    ring.extend(edge);
                }
                _ => break home <= near,
            }
        };
        rings.extend(is_closed.then(|| line::closed(ring)));
    }
    rings
}
