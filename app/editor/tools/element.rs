//! The elements' tools: one stroke makes one element, with sensible defaults.

use crowdsketch_analysis::polyline::{
    area, closed, contains, corners, distance_to, least, resampled, rounded,
};
use crowdsketch_navcore::scene::{
    Area, Barrier, Counter, Crowd, Element, Entrance, Exit, Floor, Flow, Gate, Kind, Obstacle,
    Paint, Point, Quantity, Trigger,
};
use glam::DVec2;

use super::hit::{self, LINE_REACH};
use super::shape::Shape;
use super::stroke::Stroke;
use super::tool::Tool;
use super::{brush, example, icons, snap};
use crate::editor::input::ToolName;
use crate::editor::state::{EditorState, Notice};
use crate::graphics::Icon;
use crate::render::{Overlay, Picture};

/// Pixels across the paint brush.
const BRUSH: f64 = 44.0;
/// People to a square metre in a new crowd: busy, but free to move.
const CROWD_DENSITY: f64 = 0.5;
/// A new crowd over a whole district is thinner, so that one stroke cannot stall the machine.
const LARGEST_CROWD: f64 = 5000.0;

/// How the paint tool paints.
#[derive(Clone, Copy, Debug, Default)]
pub struct PaintOptions {
    pub attracts: bool,
    /// Drags out a rectangle. Otherwise a line is brushed, and a loop is filled.
    pub block: bool,
}

/// Draws the element that its tool is named for.
pub struct Sketch {
    pub tool: ToolName,
    pub paint: PaintOptions,
}

/// A line, or an outline with holes.
#[derive(Default)]
struct Form {
    line: Vec<Point>,
    outline: Vec<Point>,
    holes: Vec<Vec<Point>>,
    /// Where its ends meet a wall.
    joints: Vec<Point>,
}

impl Tool for Sketch {
    fn lift(&mut self, stroke: Stroke, state: &mut EditorState) {
        if stroke.is_tap() {
            if self.tool == ToolName::Crowd && example::add(stroke.start(), state) {
                return;
            }
            let thing = hit::thing(state, stroke.start());
            return icons::select(thing, state);
        }
        let Some(mut kind) = self.defaults(state) else {
            return;
        };
        let form = self.form(&stroke, state);
        if let Some((index, mut retraced)) = retraced(&kind, &form, state) {
            set_form(&mut retraced, form);
            return state.change(index, retraced);
        }
        set_form(&mut kind, form);
        if let Kind::Crowd(crowd) = &mut kind {
            let people = CROWD_DENSITY * walkable_area(&crowd.outline, state);
            crowd.count = Some(people.clamp(1.0, LARGEST_CROWD) as u64);
        }
        let lacks_floor = !matches!(kind, Kind::Floor(_))
            && !state
                .elements()
                .iter()
                .any(|(_, other)| matches!(other.kind, Kind::Floor(_)));
        let next_step = match kind {
            Kind::Crowd(_) => Some("Tap a few people into it to show how they stand."),
            Kind::Trigger(_) => Some("Draw a path, a clock or an arrow for whoever enters it."),
            _ => None,
        };
        let icon = Icon::of(&kind);
        state.add(Element::new(kind));
        if let Some(text) = next_step.filter(|_| state.notice().is_none()) {
            state.tell(Notice::new(icon, text));
        }
        if lacks_floor {
            state.tell(Notice::new(
                Icon::Floor,
                "There is no floor to walk on yet. Draw one with the Floor tool.",
            ));
        }
    }

    fn show_stroke(&self, stroke: &Stroke, state: &EditorState, picture: &mut Picture) {
        stroke.show(picture);
        let Some(kind) = self.defaults(state).filter(|_| !stroke.is_tap()) else {
            return;
        };
        let (form, colour) = (self.form(stroke, state), picture.theme.element(&kind));
        picture
            .selected_elements
            .extend(retraced(&kind, &form, state).map(|(index, _)| index));
        picture.overlays.push(if form.line.is_empty() {
            Overlay::Region {
                outline: form.outline,
                colour,
            }
        } else {
            Overlay::Line {
                points: form.line,
                width: 2.0,
                colour,
                dashed: true,
            }
        });
        let accent = picture.theme.palette().accent;
        picture
            .overlays
            .extend(form.joints.into_iter().map(|centre| Overlay::Ring {
                centre,
                radius: 9.0,
                colour: accent,
            }));
    }
}

impl Sketch {
    pub fn of(tool: ToolName) -> Self {
        Self {
            tool,
            paint: PaintOptions::default(),
        }
    }

    /// The tool's element, with no shape yet.
    fn defaults(&self, state: &EditorState) -> Option<Kind> {
        Some(match self.tool {
            ToolName::Floor => Kind::Floor(Floor::default()),
            ToolName::Obstacle => Kind::Obstacle(Obstacle::default()),
            ToolName::Barrier => Kind::Barrier(Barrier::default()),
            ToolName::Entrance => new_entrance(state),
            ToolName::Exit => Kind::Exit(Exit::default()),
            ToolName::Crowd => Kind::Crowd(Crowd::default()),
            ToolName::Counter => Kind::Counter(Counter::default()),
            ToolName::Flow => Kind::Flow(Flow::default()),
            ToolName::Trigger => Kind::Trigger(Trigger::default()),
            ToolName::Gate => {
                let mut gate = Gate::default();
                gate.rate = 1.0;
                Kind::Gate(gate)
            }
            ToolName::Area => {
                let mut area = Area::default();
                area.stay = Some(Quantity::Fixed(10.0));
                Kind::Area(area)
            }
            ToolName::Paint => {
                let mut paint = Paint::default();
                paint.cost = if self.paint.attracts { 0.25 } else { 4.0 };
                Kind::Paint(paint)
            }
            ToolName::Direct
            | ToolName::Select
            | ToolName::Erase
            | ToolName::Storyboard
            | ToolName::Stairs => {
                return None;
            }
        })
    }

    fn form(&self, stroke: &Stroke, state: &EditorState) -> Form {
        let shape = Shape::new(&stroke.line, state.camera.metres_per_pixel);
        let mut form = Form::default();
        match self.tool {
            ToolName::Barrier
                if shape.is_loop()
                    && state.pixels(2.0 * LINE_REACH)
                        > distance_to(&stroke.line[..stroke.line.len() / 4], stroke.end()) =>
            {
                form.line = closed(&shape.outline());
            }
            ToolName::Entrance | ToolName::Exit | ToolName::Counter if shape.is_loop() => {
                form.outline = shape.outline()
            }
            ToolName::Barrier
            | ToolName::Gate
            | ToolName::Entrance
            | ToolName::Exit
            | ToolName::Counter => {
                form.line = shape.line();
                form.joints = snap::ends(&mut form.line, state);
            }
            ToolName::Flow => form.line = shape.line(),
            ToolName::Paint if self.paint.block => form.outline = shape.block(),
            ToolName::Paint if !shape.is_loop() => {
                let mut rings = brush::swept(&shape.line(), state.pixels(BRUSH)).into_iter();
                form.outline = rings.next().unwrap_or_else(|| shape.block());
                form.holes = rings.collect();
            }
            ToolName::Floor | ToolName::Obstacle => {
                form.outline = shape.outline();
                snap::corners_of(&mut form.outline, state);
            }
            _ => form.outline = shape.outline(),
        }
        let points = form
            .line
            .iter_mut()
            .chain(&mut form.outline)
            .chain(form.holes.iter_mut().flatten());
        points.for_each(|point| *point = rounded(*point));
        form
    }
}

/// Like the entrance before it, since a scenario's entrances are mostly alike.
fn new_entrance(state: &EditorState) -> Kind {
    let mut entrance = Entrance::default();
    (entrance.count, entrance.rate) = (Some(200), Some(2.0));
    let last = state
        .elements()
        .iter()
        .rev()
        .find_map(|(_, element)| match &element.kind {
            Kind::Entrance(last) if last.count.is_some() => Some(last.clone()),
            _ => None,
        });
    Kind::Entrance(last.unwrap_or(entrance))
}

/// Gives an element this shape, and leaves its settings.
fn set_form(kind: &mut Kind, form: Form) {
    match kind {
        Kind::Floor(Floor { outline, holes, .. })
        | Kind::Obstacle(Obstacle { outline, holes, .. })
        | Kind::Paint(Paint { outline, holes, .. }) => {
            (*outline, *holes) = (form.outline, form.holes)
        }
        Kind::Entrance(Entrance { line, outline, .. })
        | Kind::Exit(Exit { line, outline, .. })
        | Kind::Counter(Counter { line, outline, .. }) => {
            (*line, *outline) = (form.line, form.outline)
        }
        Kind::Barrier(Barrier { line, .. })
        | Kind::Gate(Gate { line, .. })
        | Kind::Flow(Flow { line, .. }) => *line = form.line,
        Kind::Area(Area { outline, .. })
        | Kind::Crowd(Crowd { outline, .. })
        | Kind::Trigger(Trigger { outline, .. }) => *outline = form.outline,
        _ => {}
    }
}

/// The element of this kind that the form was drawn over, and so is meant to replace.
fn retraced(kind: &Kind, form: &Form, state: &EditorState) -> Option<(usize, Kind)> {
    // Walls and paint add up, so more of them in one place is no duplicate.
    if matches!(
        kind,
        Kind::Floor(_) | Kind::Obstacle(_) | Kind::Barrier(_) | Kind::Paint(_)
    ) {
        return None;
    }
    let drawn = if form.line.is_empty() {
        closed(&form.outline)
    } else {
        form.line.clone()
    };
    let reach = state.pixels(1.3 * LINE_REACH);
    let share_along = |line: &[Point], other: &[Point]| {
        let points = resampled(line, reach / 4.0);
        points
            .iter()
            .filter(|point| distance_to(other, **point) <= reach)
            .count() as f64
            / points.len() as f64
    };
    let elements = state.elements();
    let alike = elements
        .iter()
        .filter(|(_, element)| element.kind.word() == kind.word());
    let overlaps = alike.filter_map(|(index, element)| {
        let old = hit::edges(&element.kind).next()?;
        let shares = [share_along(&drawn, &old), share_along(&old, &drawn)];
        // A line may be retraced longer or shorter. An outline must be followed all round.
        let is_line = !form.line.is_empty() && !element.kind.line().is_empty();
        let is_beside = is_line && !runs_along(&drawn, &old);
        let overlap = if is_line {
            shares[0].max(shares[1])
        } else {
            shares[0].min(shares[1])
        };
        (overlap >= 0.7 && !is_beside).then_some((*index, &element.kind, overlap))
    });
    least(overlaps, |(.., overlap)| -overlap).map(|(index, kind, _)| (index, kind.clone()))
}

/// Whether half of the shorter line lies alongside the other, not across it or beyond its end.
fn runs_along(a: &[Point], b: &[Point]) -> bool {
    let chord = |line: &[Point]| DVec2::from(line[line.len() - 1]) - DVec2::from(line[0]);
    let along = chord(a).normalize_or(DVec2::X);
    let span = |line: &[Point]| {
        let ends = [line[0], line[line.len() - 1]]
            .map(|end| (DVec2::from(end) - DVec2::from(a[0])).dot(along));
        (ends[0].min(ends[1]), ends[0].max(ends[1]))
    };
    let shared = span(a).1.min(span(b).1) - span(a).0.max(span(b).0);
    shared >= chord(a).length().min(chord(b).length()) / 2.0
}

/// Square metres of an outline that can be walked on, by sampling.
fn walkable_area(outline: &[Point], state: &mut EditorState) -> f64 {
    const SAMPLES: u32 = 32;
    let Some(crowd) = state.player.crowd() else {
        return area(outline);
    };
    let [low, high] = corners(outline.iter().copied());
    let cell = (high - low) / f64::from(SAMPLES);
    let middle = |index: u32| {
        (low + cell * (DVec2::new(f64::from(index % SAMPLES), f64::from(index / SAMPLES)) + 0.5))
            .to_array()
    };
    let walkable = (0..SAMPLES * SAMPLES)
        .map(middle)
        .filter(|point| contains(outline, *point) && crowd.ground.contains(*point, state.level()));
    walkable.count() as f64 * cell.element_product()
}
