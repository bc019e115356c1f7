//! The layer that the panels are on: egui, fed with our own events.
//!
//! egui gets one plain pointer and no touches. Palms are gone by then, and it cannot mistake a
//! mouse for the finger before it.

use std::collections::HashMap;

use egui::{
    Context, Event, FullOutput, Modifiers, PlatformOutput, Pos2, RawInput, Rect, pos2, vec2,
};

use super::input::{Control, Device, Key, Phase, Pointer};
use crate::graphics::Theme;
use crate::render;

/// Pixels that a finger may slide on a button.
const TAP_SLIDE: f32 = 14.0;

pub struct PlacedControl {
    pub control: Control,
    /// What a screen reader knows it by.
    pub id: u64,
    /// The part of it that is not scrolled out of view, in logical pixels.
    pub reach: Rect,
}

pub struct EguiHost {
    pub context: Context,
    /// Physical pixels to a logical one.
    pub scale: f32,
    /// Logical pixels to one of egui's points.
    pub zoom: f32,
    theme: Option<Theme>,
    /// A hover changes only how things look, so it waits for the next pass.
    hover: Option<Event>,
    /// Whether a screen reader listens, so that every pass describes the panels.
    pub is_described: bool,
    /// The output of all the passes since the last frame.
    output: FullOutput,
}

impl EguiHost {
    pub fn new() -> Self {
        let context = Context::default();
        context.options_mut(|options| {
            options.input_options.max_click_dist = TAP_SLIDE;
            options.input_options.max_click_duration = f64::INFINITY;
            options.zoom_with_keyboard = false;
        });
        // Nothing slides into place, or where a press lands would depend on the frame rate.
        context.all_styles_mut(|style| style.animation_time = 0.0);
        Self {
            context,
            scale: 1.0,
            zoom: 1.0,
            theme: None,
            hover: None,
            is_described: false,
            output: FullOutput::default(),
        }
    }

    /// Where a pixel is in egui's points.
    pub fn position(&self, [x, y]: [f64; 2]) -> Pos2 {
        pos2(x as f32, y as f32) / self.zoom
    }

    pub fn hover(&mut self, pixel: [f64; 2]) {
        self.hover = Some(Event::PointerMoved(self.position(pixel)));
    }

    /// The pointer has gone to the canvas.
    pub fn leave(&mut self) {
        if !self.context.input(|input| input.pointer.any_down()) {
            self.hover = Some(Event::PointerGone);
            self.context.memory_mut(|memory| {
                memory
                    .focused()
                    .into_iter()
                    .for_each(|id| memory.surrender_focus(id))
            });
        }
    }

    pub fn covers(&self, pixel: [f64; 2]) -> bool {
        self.context
            .layer_id_at(self.position(pixel))
            .is_some_and(|layer| layer.order != egui::Order::Background)
    }

    /// Where the panels lie.
    pub fn places(&self) -> Vec<Rect> {
        self.context.memory(|memory| {
            let layers = memory.areas().visible_layer_ids().into_iter();
            let panels = layers.filter(|layer| layer.order != egui::Order::Background);
            panels
                .filter_map(|layer| Some(memory.area_rect(layer.id)? * self.zoom))
                .collect()
        })
    }

    pub fn run(
        &mut self,
        size: [f64; 2],
        now: f64,
        theme: Theme,
        events: Vec<Event>,
        show: impl FnMut(&Context),
    ) {
        if self.theme.replace(theme) != Some(theme) {
            theme.apply(&self.context);
        }
        let mut input = RawInput {
            screen_rect: Some(Rect::from_min_max(Pos2::ZERO, self.position(size))),
            time: Some(now / 1000.0),
            events: self.hover.take().into_iter().chain(events).collect(),
            ..RawInput::default()
        };
        input
            .viewports
            .entry(input.viewport_id)
            .or_default()
            .native_pixels_per_point = Some(self.scale * self.zoom);
        self.output.append(self.context.run_pass(input, show));
    }

    /// The controls of the last pass, from the bottom up, if that pass described them.
    pub fn controls(&self) -> Vec<PlacedControl> {
        let described = self.output.platform_output.accesskit_update.iter();
        let names: HashMap<_, _> = described
            .flat_map(|it| &it.nodes)
            .map(|(id, node)| (*id, node.label()))
            .collect();
        let name = |id: egui::Id| names.get(&id.accesskit_id()).copied().flatten();
        let layers: Vec<_> = self.context.memory(|memory| memory.layer_ids().collect());
        let mut controls: Vec<PlacedControl> = Vec::new();
        self.context.viewport(|viewport| {
            for layer in layers {
                let widgets = || viewport.prev_pass.widgets.get_layer(layer);
                let panel = widgets().find_map(|it| name(it.id));
                let is_control = |it: &&egui::WidgetRect| it.sense.interactive() && it.visible;
                for widget in widgets().filter(is_control) {
                    let own = name(widget.id).filter(|own| Some(*own) != panel);
                    let [panel, name] = [panel, own].map(|it| it.unwrap_or_default().to_owned());
                    let twins = controls
                        .iter()
                        .filter(|it| it.control.panel == panel && it.control.name == name);
                    let (nth, rect) = (twins.count(), widget.rect * self.zoom);
                    controls.push(PlacedControl {
                        control: Control {
                            panel,
                            name,
                            nth,
                            rect: [rect.min.x, rect.min.y, rect.max.x, rect.max.y],
                        },
                        id: widget.id.accesskit_id().0,
                        reach: widget.interact_rect * self.zoom,
                    });
                }
            }
        });
        controls
    }

    pub fn take_output(&mut self) -> (render::PanelShapes, PlatformOutput) {
        let output = std::mem::take(&mut self.output);
        let mut panels = render::PanelShapes::new(
            &self.context,
            output.shapes,
            output.textures_delta,
            output.pixels_per_point,
        );
        panels.pixels_per_point = self.scale;
        for clipped in &mut panels.primitives {
            clipped.clip_rect = clipped.clip_rect * self.zoom;
            if let egui::epaint::Primitive::Mesh(mesh) = &mut clipped.primitive {
                mesh.transform(egui::emath::TSTransform::from_scaling(self.zoom));
            }
        }
        (panels, output.platform_output)
    }
}

impl Drop for EguiHost {
    fn drop(&mut self) {
        // egui insists that textures which were never drawn are dropped on purpose.
        self.output.textures_delta.clear();
    }
}

/// The events for a pointer that is down on a panel, pass by pass.
pub fn passes_for(pointer: Pointer, at: Pos2) -> Vec<Vec<Event>> {
    let button = |pos, pressed| Event::PointerButton {
        pos,
        button: egui::PointerButton::Primary,
        pressed,
        modifiers: Modifiers::NONE,
    };

    let nowhere = pos2(-1e4, -1e4);
    match pointer.phase {
        Phase::Hover | Phase::Move => vec![vec![Event::PointerMoved(at)]],
        Phase::Down => vec![vec![Event::PointerMoved(at)], vec![button(at, true)]],
        Phase::Up if pointer.device == Device::Finger => {
            vec![vec![button(at, false)], vec![Event::PointerGone]]
        }
        Phase::Up => vec![vec![button(at, false)]],
        // A release far from the press is no click.
        Phase::Cancel => vec![vec![
            Event::PointerMoved(nowhere),
            button(nowhere, false),
            Event::PointerGone,
        ]],
    }
}

/// egui spreads a large turn of the wheel over frames, so it gets many small ones.
pub fn wheel(at: Pos2, notches: f64) -> Vec<Event> {
    /// Points.
    const NOTCH: f64 = 48.0;
    let turns = (8.0 * notches.abs()).ceil().clamp(1.0, 200.0);
    let wheel = Event::MouseWheel {
        unit: egui::MouseWheelUnit::Point,
        delta: vec2(0.0, (NOTCH * notches / turns).clamp(-6.0, 6.0) as f32),
        phase: egui::TouchPhase::Move,
        source: egui::MouseWheelSource::Unknown,
        modifiers: Modifiers::NONE,
    };
    [vec![Event::PointerMoved(at)], vec![wheel; turns as usize]].concat()
}

/// A key going down and up. Nothing, if egui has no such key.
pub fn keystroke(Key { key, ctrl, shift }: &Key) -> Vec<Event> {
    let modifiers = Modifiers {
        ctrl: *ctrl,
        command: *ctrl,
        shift: *shift,
        ..Modifiers::NONE
    };
    let Some(key) = egui::Key::from_name(key) else {
        return Vec::new();
    };
    [true, false]
        .map(|pressed| Event::Key {
            key,
            physical_key: None,
            pressed,
            repeat: false,
            modifiers,
        })
        .to_vec()
}

pub fn reach(control: u64, press: bool) -> Event {
    use egui::accesskit::{Action, ActionRequest, NodeId, TreeId};
    let action = if press { Action::Click } else { Action::Focus };
    Event::AccessKitActionRequest(ActionRequest {
        action,
        target_tree: TreeId::ROOT,
        target_node: NodeId(control),
        data: None,
    })
}
