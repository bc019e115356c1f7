//! Drags that keep to one way: sideways they slide a control, and up or down they scroll its panel.
//!
//! Nothing here coasts or eases, so a replay leaves every control where the window had it.

use egui::scroll_area::ScrollSource;
use egui::style::ScrollAnimation;
use egui::{Context, Id, Rect, Response, ScrollArea, Ui, vec2};

/// Logical pixels that a press must travel to be a drag.
const SLACK: f32 = 7.0;

#[derive(Clone, Copy, PartialEq)]
pub enum Way {
    Sideways,
    Upright,
}

/// How far the present press has gone, if it set off this way.
fn travel(ui: &Ui, way: Way) -> Option<f32> {
    let offset =
        ui.input(|input| Some(input.pointer.interact_pos()? - input.pointer.press_origin()?));
    let is_new = ui.input(|input| input.pointer.any_pressed());
    ui.data_mut(|data| {
        let settled = data.get_temp_mut_or_default::<Option<Way>>(Id::unique("way of the press"));
        settled.take_if(|_| is_new);
        let offset = offset?;
        if offset.length() >= SLACK {
            settled.get_or_insert(if offset.x.abs() >= offset.y.abs() {
                Way::Sideways
            } else {
                Way::Upright
            });
        }
        (*settled == Some(way)).then_some(if way == Way::Sideways {
            offset.x
        } else {
            offset.y
        })
    })
}

/// Logical pixels by which a control has been dragged this way since it was pressed.
pub fn swipe(ui: &Ui, response: &Response, way: Way) -> Option<f32> {
    travel(ui, way).filter(|_| response.is_pointer_button_down_on())
}

/// Gives the drag of a press anywhere in `rect`, whichever control it has landed on.
pub fn swipe_within(ui: &Ui, rect: Rect, way: Way) -> Option<f32> {
    let origin = ui.input(|input| input.pointer.press_origin());
    travel(ui, way).filter(|_| {
        origin
            .is_some_and(|at| rect.contains(at) && ui.ctx().layer_id_at(at) == Some(ui.layer_id()))
    })
}

/// What `value` was when the present press began. With no press, `value` itself.
pub fn at_press<T: Clone + Send + Sync + 'static>(context: &Context, id: Id, value: T) -> T {
    let is_held = context.input(|input| {
        (input.pointer.any_down() || input.pointer.any_released()) && !input.pointer.any_pressed()
    });
    context.data_mut(|data| {
        let kept = data
            .get_temp(id.with("at press"))
            .filter(|_| is_held)
            .unwrap_or(value);
        data.insert_temp(id.with("at press"), kept.clone());
        kept
    })
}

/// Contents that a finger scrolls from anywhere on them, once they are higher than `height`.
pub fn scrolling(ui: &mut Ui, height: f32, contents: impl FnOnce(&mut Ui)) {
    let source = ScrollSource {
        scroll_bar: true,
        ..ScrollSource::MOUSE_WHEEL
    };
    ui.spacing_mut().scroll.dormant_handle_opacity = 0.3;
    // The bar lies in the card's padding, beside the controls.
    ui.spacing_mut().scroll.bar_outer_margin = -4.0;
    ui.set_max_height(height);
    ScrollArea::vertical()
        .max_height(height)
        .scroll_source(source)
        .animated(false)
        .show(ui, |ui| {
            let view = ui
                .clip_rect()
                .intersect(ui.max_rect().with_max_y(f32::INFINITY));
            // The scroll bar, at the right edge, drags the other way.
            let travelled =
                swipe_within(ui, view.with_max_x(view.right() - 10.0), Way::Upright).unwrap_or(0.0);
            let before = ui.data_mut(|data| {
                std::mem::replace(data.get_temp_mut_or(ui.scope_id(), 0.0), travelled)
            });
            if travelled != 0.0 {
                ui.scroll_with_delta_animation(
                    vec2(0.0, travelled - before),
                    ScrollAnimation::none(),
                );
            }
            contents(ui);
        });
}
