//! The card at the bottom right, which goes between the plan, 3D and eye height, and the stick
//! that walks.

use egui::{Context, Rect, Role, Sense, Shape, Stroke, Ui, Vec2, WidgetInfo, pos2, vec2};

use crate::editor::actions;
use crate::editor::state::EditorState;
use crate::graphics::{Icon, Slant};
use crate::widgets::button::{self, Tone};
use crate::widgets::place::{self, MARGIN, Screen};

const TILE: Vec2 = vec2(50.0, 50.0);
/// Pixels across the stick's ring, where there is room.
const STICK: f32 = 150.0;
const SMALL_STICK: f32 = 120.0;
/// The share of the way to the ring within which the stick does nothing, along each axis.
const DEAD_ZONE: f32 = 0.15;
/// A drag of the compass orbits as far as one so many times as long on the canvas.
const GEARING: f64 = 2.0;

/// Ends above `floor`. Gives its place.
pub fn show(context: &Context, state: &mut EditorState, floor: f32) -> Rect {
    let (is_walking, frame) = (state.is_walking(), state.options.theme.panel_frame());
    let slant = state.camera.slant.filter(|_| !is_walking);
    let has_walks = !is_walking && !state.scene().walks.is_empty();
    let tiles = 2.0 + f32::from(slant.is_some()) + f32::from(has_walks);
    let padding = frame.total_margin().sum();
    let columns = match Screen::of(context) {
        Screen::Large => ((place::fifth(context).x - padding.x) / TILE.x).floor(),
        Screen::Narrow => 1.0,
        Screen::Short => tiles,
    };
    let columns = columns.clamp(1.0, tiles);
    let size = TILE * vec2(columns, (tiles / columns).ceil());
    let corner = pos2(context.content_rect().right(), floor) - Vec2::splat(MARGIN) - size - padding;
    let card = place::at("View", corner).show(context, |ui| {
        frame.show(ui, |ui| {
            ui.set_width(size.x);
            ui.spacing_mut().item_spacing = Vec2::ZERO;
            ui.horizontal_wrapped(|ui| {
                if has_walks {
                    let erase = button::tile(ui, Icon::TRASH, "Walks", TILE, Tone::Plain);
                    erase
                        .widget_info(|| WidgetInfo::labeled(Role::Button, true, "Erase all walks"));
                    if erase.clicked() {
                        state.rewrite(|scene| scene.walks.clear());
                    }
                }
                if let Some(slant) = slant {
                    compass(ui, state, slant);
                }
                choose(ui, state, slant.is_some(), is_walking);
            });
        });
    });
    card.response.rect
}

fn choose(ui: &mut Ui, state: &mut EditorState, is_raised: bool, is_walking: bool) {
    if button::tile(ui, Icon::CUBE, "3D", TILE, Tone::chosen_if(is_raised)).clicked() {
        actions::show_from_above(state, !is_raised);
    }
    if button::tile(ui, Icon::WALK, "Walk", TILE, Tone::chosen_if(is_walking)).clicked() {
        if is_walking {
            actions::end_walk(state);
        } else {
            state.follow_up(actions::begin_walk);
        }
    }
}

/// A drag orbits, and a tap puts north up again.
fn compass(ui: &mut Ui, state: &mut EditorState, slant: Slant) {
    let response = ui.allocate_exact_size(TILE, Sense::click_and_drag()).1;
    let colour = button::face(ui, &response, "Orbit", Tone::Plain);
    let by: [f32; 2] = response.drag_delta().into();
    state.camera.orbit(by.map(|by| f64::from(by) * GEARING));
    if response.clicked() {
        state.camera.slant = Some(Slant::default());
    }
    let (painter, middle) = (ui.painter(), response.rect.center() - vec2(0.0, 8.0));
    let north = Vec2::angled(-slant.bearing as f32).rot90() * 8.5;
    let side = north.rot90() * 0.36;
    painter.circle_stroke(middle, 11.0, Stroke::new(1.5, colour));
    for (tip, colour) in [
        (north, state.options.theme.palette().danger),
        (-north, colour),
    ] {
        let needle = vec![middle + tip, middle + side, middle - side];
        painter.add(Shape::convex_polygon(needle, colour, Stroke::NONE));
    }
    painter.text(
        middle + vec2(0.0, 21.0),
        egui::Align2::CENTER_CENTER,
        "Orbit",
        egui::FontId::proportional(11.0),
        colour,
    );
}

/// At the bottom left, above `floor`. Up walks, and sideways turns. Gives its place.
pub fn show_stick(context: &Context, state: &mut EditorState, floor: f32) -> Rect {
    let side = match Screen::of(context) {
        Screen::Large => STICK.min(place::fifth(context).x),
        _ => SMALL_STICK,
    };
    let corner = pos2(MARGIN, floor - MARGIN - side);
    let palette = state.options.theme.palette();
    let stick = place::at("Walking", corner).show(context, |ui| {
        let (rect, response) = ui.allocate_exact_size(Vec2::splat(side), Sense::drag());
        response.widget_info(|| WidgetInfo::labeled(Role::Button, true, "Stick"));
        let (knob, middle) = (side * 0.2, rect.center());
        let reach = side / 2.0 - knob;
        let held =
            (response.interact_pointer_pos()).filter(|_| response.is_pointer_button_down_on());
        let tilt = held.map_or(Vec2::ZERO, |at| (at - middle) / reach);
        let tilt = tilt / tilt.length().max(1.0);
        let painter = ui.painter();
        let ring = Stroke::new(1.0, palette.outline);
        painter.circle(
            middle,
            side / 2.0 - 1.0,
            palette.panel.gamma_multiply(0.8),
            ring,
        );
        let at = middle + tilt * reach;
        painter.circle_filled(at, knob, palette.accent);
        let icon = Rect::from_center_size(at, Vec2::splat(knob * 1.1));
        Icon::WALK.paint(painter, icon, palette.on_accent);
        [tilt.x, -tilt.y].map(|axis| {
            f64::from((axis.abs() - DEAD_ZONE).max(0.0).copysign(axis) / (1.0 - DEAD_ZONE))
        })
    });
    if let Some(visit) = &mut state.visit {
        visit.thumb = stick.inner;
    }
    stick.response.rect
}
