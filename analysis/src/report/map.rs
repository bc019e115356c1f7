//! Lays out the maps of density. The template draws them.

use std::fmt::Write;

use crowdsketch_navcore::geometry::outline::Rings;
use crowdsketch_navcore::geometry::polyline;
use crowdsketch_navcore::scene::{Kind, Point};
use glam::DVec2;
use serde::Serialize;

use super::variant::Variant;
use crate::measure::{CELL, SERVICE_LEVELS, service_level};
use crate::{batch, words};

/// The most that a plan takes of the page, and the margin round it, in the units of the drawing.
const ROOM: DVec2 = DVec2::new(330.0, 330.0);
const MARGIN: f64 = 8.0;
/// People per square metre, from which level F is shown darker.
const CRUSH: f32 = 4.0;
const CRUSH_COLOUR: [u8; 3] = [0x4a, 0x0b, 0x2e];
/// With more exits on a level than this, their names would hide the map.
const MOST_NAMED: usize = 8;

#[derive(Serialize)]
pub struct Shade {
    letter: char,
    from: String,
    colour: String,
}

pub fn legend() -> Vec<Shade> {
    let levels = SERVICE_LEVELS
        .iter()
        .map(|it| (it.letter, it.from, it.colour));
    let shade = |(letter, from, [red, green, blue]): (char, f32, [u8; 3])| Shade {
        letter,
        from: words::number(f64::from(from)),
        colour: format!("#{red:02x}{green:02x}{blue:02x}"),
    };
    levels
        .chain([('F', CRUSH, CRUSH_COLOUR)])
        .map(shade)
        .collect()
}

#[derive(Serialize)]
pub struct MapDrawing {
    variant: usize,
    /// Empty if the scene has one level.
    level: String,
    size: Point,
    floor: String,
    /// A path for each shade of the legend.
    shades: Vec<String>,
    marks: Vec<DrawnElement>,
    peak: Option<Point>,
    /// The scale bar's length, and its label.
    scale: (f64, String),
    credit: Option<String>,
}

#[derive(Serialize)]
struct DrawnElement {
    kind: &'static str,
    path: String,
    /// Its name, where that goes, and which end of the text that is.
    label: Option<(String, Point, &'static str)>,
}

/// Level by level, so that the variants stand side by side. All have one scale.
pub fn maps(variants: &[Variant]) -> Vec<MapDrawing> {
    let frames = Vec::from_iter(
        variants
            .iter()
            .map(|it| it.scene.bounds().unwrap_or_default()),
    );
    let sizes = frames
        .iter()
        .map(|[x0, y0, x1, y1]| DVec2::new(x1 - x0, y1 - y0));
    let largest = sizes.fold(DVec2::ONE, DVec2::max);
    let levels = variants.iter().map(|it| it.scene.level_count()).max();
    let mut maps = Vec::new();
    let is_used = |level: &usize| {
        let runs = variants.iter().flat_map(|it| it.runs);
        runs.flat_map(|run| &run.maps)
            .any(|map| map.level == *level)
    };
    for level in (0..levels.unwrap_or(0)).filter(is_used) {
        for (index, (variant, &[west, _, _, north])) in variants.iter().zip(&frames).enumerate() {
            let layout = MapLayout {
                north_west: DVec2::new(west, north),
                per_metre: (ROOM / largest).min_element(),
                metres: largest,
            };
            maps.extend(
                (level < variant.scene.level_count()).then(|| map(index, variant, level, &layout)),
            );
        }
    }
    maps
}

struct MapLayout {
    north_west: DVec2,
    per_metre: f64,
    metres: DVec2,
}

impl MapLayout {
    fn place(&self, point: Point) -> Point {
        let place = (DVec2::from(point) - self.north_west) * DVec2::new(1.0, -1.0) * self.per_metre;
        (((place + MARGIN) * 100.0).round() / 100.0).into()
    }

    fn path(&self, line: &[Point]) -> String {
        let points = line.iter().map(|&point| self.place(point));
        let points: Vec<String> = points.map(|[x, y]| format!("{x} {y}")).collect();
        format!("M{}", points.join("L"))
    }

    fn size(&self) -> Point {
        (self.metres * self.per_metre + 2.0 * MARGIN).round().into()
    }
}

/// The plan is as it stood at the peak.
fn map(index: usize, variant: &Variant, level: usize, layout: &MapLayout) -> MapDrawing {
    let (scene, peak) = (variant.scene, variant.peak().map(|it| it.1));
    let time = peak.map_or(0.0, |peak| peak.t);
    let rings = scene.walkable_floor(level, time).concat();
    let power = 10_f64.powf((layout.metres.x / 4.0).log10().floor());
    let round = [5.0, 2.0, 1.0]
        .map(|it| it * power)
        .into_iter()
        .find(|it| *it <= layout.metres.x / 4.0);
    let metres = round.unwrap_or(power);
    MapDrawing {
        variant: index,
        level: if scene.level_count() > 1 {
            scene.level_name(level).into()
        } else {
            String::new()
        },
        size: layout.size(),
        floor: rings.iter().map(|ring| layout.path(ring) + "Z").collect(),
        shades: shades(variant, level, &rings, layout),
        marks: marks(variant, level, time, layout),
        peak: peak
            .filter(|it| it.level == level)
            .map(|it| layout.place(it.at)),
        scale: (
            (metres * layout.per_metre * 10.0).round() / 10.0,
            words::length(metres),
        ),
        credit: scene.attribution.clone(),
    }
}

/// The mean over the runs of the highest density in each square of the first one's grid.
fn mean_density<'a>(variant: &Variant<'a>, level: usize) -> Option<(&'a batch::Map, Vec<f32>)> {
    let maps = variant.runs.iter().flat_map(|run| &run.maps);
    let mut maps = maps
        .filter(|map| map.level == level && map.columns > 0)
        .peekable();
    let grid = *maps.peek()?;
    let mut sums = vec![0_u64; grid.hundredths.len()];
    for map in maps {
        (sums.iter_mut().zip(&map.hundredths)).for_each(|(sum, it)| *sum += u64::from(*it));
    }
    let mean = |sum: u64| sum as f32 / 100.0 / variant.runs.len() as f32;
    Some((grid, sums.into_iter().map(mean).collect()))
}

/// A cell whose centre is inside a wall was not measured, though part of it may be floor. It takes
/// its neighbours' density, so that no white gaps show along the walls.
fn up_to_the_walls(grid: &batch::Map, per_m2: &[f32], floor: &Rings) -> Vec<f32> {
    let filled = |(square, &own): (usize, &f32)| {
        let (column, row) = (square % grid.columns, square / grid.columns);
        let beside = [
            column.checked_sub(1).map(|_| square - 1),
            (column + 1 < grid.columns).then_some(square + 1),
            square.checked_sub(grid.columns),
            Some(square + grid.columns),
        ];
        let beside = beside.into_iter().filter_map(|it| per_m2.get(it?).copied());
        let highest = beside.fold(0.0, f32::max);
        let centre =
            DVec2::from(grid.corner) + (DVec2::new(column as f64, row as f64) + 0.5) * grid.side;
        let round = floor
            .iter()
            .filter(|ring| polyline::contains(ring, centre.into()));
        if own == 0.0 && highest > 0.0 && round.count() % 2 == 0 {
            highest
        } else {
            own
        }
    };
    per_m2.iter().enumerate().map(filled).collect()
}

/// Each shade also covers the places of the darker ones, so that no seams show between them.
fn shades(variant: &Variant, level: usize, floor: &Rings, layout: &MapLayout) -> Vec<String> {
    let Some((grid, mut per_m2)) = mean_density(variant, level) else {
        return Vec::new();
    };
    if grid.side == CELL {
        per_m2 = up_to_the_walls(grid, &per_m2, floor);
    }
    let shade_of = |it: f32| (it > 0.0).then(|| service_level(it) + usize::from(it >= CRUSH));
    let squares: Vec<Option<usize>> = per_m2.into_iter().map(shade_of).collect();
    let corner = |column: usize, row: usize| {
        layout.place([
            grid.corner[0] + column as f64 * grid.side,
            grid.corner[1] + row as f64 * grid.side,
        ])
    };
    let path = |shade: usize| {
        let mut path = String::new();
        for (row, squares) in squares.chunks(grid.columns).enumerate() {
            let mut column = 0;
            for stretch in squares.chunk_by(|a, b| (*a >= Some(shade)) == (*b >= Some(shade))) {
                let ([x0, y0], [x1, y1]) =
                    (corner(column, row), corner(column + stretch.len(), row + 1));
                if stretch[0] >= Some(shade) {
                    let _ = write!(path, "M{x0} {y0}H{x1}V{y1}H{x0}Z");
                }
                column += stretch.len();
            }
        }
        path
    };
    (0..=SERVICE_LEVELS.len()).map(path).collect()
}

fn marks(variant: &Variant, level: usize, time: f64, layout: &MapLayout) -> Vec<DrawnElement> {
    let mut elements = variant.scene.elements_at(time);
    elements.retain(|(_, it)| {
        variant.scene.level_index(it.level.as_deref()) == Some(level)
            && matches!(
                it.kind,
                Kind::Exit(_)
                    | Kind::Entrance(_)
                    | Kind::Gate(_)
                    | Kind::Counter(_)
                    | Kind::Barrier(_)
            )
    });
    let is_exit = |kind: &Kind| matches!(kind, Kind::Exit(_));
    let are_named = elements.iter().filter(|(_, it)| is_exit(&it.kind)).count() <= MOST_NAMED;
    let [width, height] = layout.size();
    let marks = elements.iter().map(|(_, element)| {
        let line = [
            element.kind.line(),
            &polyline::closed(element.kind.outline()),
        ]
        .concat();
        let [low, high] = polyline::corners(line.iter().map(|&point| layout.place(point)));
        let (x, end) = if low.x + high.x > width {
            (high.x, "end")
        } else {
            (low.x, "start")
        };
        let y = if low.y < height * 0.2 {
            high.y + 11.0
        } else {
            low.y - 5.0
        };
        let name = element
            .name
            .clone()
            .filter(|_| are_named && is_exit(&element.kind));
        DrawnElement {
            kind: element.kind.word(),
            path: layout.path(&line),
            label: name.map(|name| (name, [x, y], end)),
        }
    });
    marks.collect()
}
