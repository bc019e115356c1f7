//! A button that fills a given place.

use egui::{Align2, Color32, Rect, Sense, Ui, Vec2, vec2};

use super::write;
use crate::graphics::{Icon, Theme};
use crate::widgets::button::{self, Tone};

const ICON: f32 = 20.0;

#[derive(Clone, Copy)]
pub struct Key<'a> {
    /// For screen readers. It also tells the key from the others in its `Ui`.
    name: &'a str,
    text: &'a str,
    icon: Option<Icon>,
    icon_colour: Option<Color32>,
    trailing: Option<Icon>,
    tone: Tone,
    size: f32,
    enabled: bool,
}

impl<'a> Key<'a> {
    /// Text in the middle.
    pub fn text(text: &'a str) -> Self {
        Self {
            name: text,
            text,
            icon: None,
            icon_colour: None,
            trailing: None,
            tone: Tone::Tinted,
            size: 14.0,
            enabled: true,
        }
    }

    /// An icon in the middle.
    pub fn icon(icon: Icon, name: &'a str) -> Self {
        Self {
            name,
            icon: Some(icon),
            ..Self::text("")
        }
    }

    /// An icon and then text, from the left.
    pub fn labelled(icon: Icon, text: &'a str) -> Self {
        Self {
            icon: Some(icon),
            ..Self::text(text)
        }
    }

    pub fn named(self, name: &'a str) -> Self {
        Self { name, ..self }
    }

    pub fn name(&self) -> &'a str {
        self.name
    }

    pub fn tone(self, tone: Tone) -> Self {
        Self { tone, ..self }
    }

    /// The height of its text, in logical pixels.
    pub fn size(self, size: f32) -> Self {
        Self { size, ..self }
    }

    pub fn icon_colour(self, colour: Color32) -> Self {
        Self {
            icon_colour: Some(colour),
            ..self
        }
    }

    /// With a small icon at its right end, which hints at what a tap does.
    pub fn trailing(self, icon: Icon) -> Self {
        Self {
            trailing: Some(icon),
            ..self
        }
    }

    pub fn enabled(self, enabled: bool) -> Self {
        Self { enabled, ..self }
    }

    pub(super) fn unfolding(self, open: bool) -> Self {
        if open {
            self.trailing(Icon::UP).tone(Tone::Chosen)
        } else {
            self.trailing(Icon::DOWN)
        }
    }

    /// Says whether it is tapped.
    pub fn show(self, ui: &Ui, rect: Rect) -> bool {
        let sense = if self.enabled {
            Sense::click()
        } else {
            Sense::hover()
        };
        let response = ui.interact(rect, ui.scope_id().with(("key", self.name)), sense);
        let colour = button::face(ui, &response, self.name, self.tone);
        if ui.is_rect_visible(rect) {
            self.paint(
                ui,
                rect,
                if self.enabled {
                    colour
                } else {
                    colour.gamma_multiply(0.3)
                },
            );
        }
        response.clicked()
    }

    fn paint(self, ui: &Ui, rect: Rect, colour: Color32) {
        let palette = Theme::of(ui).palette();
        let square = |centre, side| Rect::from_center_size(centre, Vec2::splat(side));
        let mut right = rect.right() - 4.0;
        if let Some(icon) = self.trailing {
            icon.paint(
                ui.painter(),
                square(rect.right_center() - vec2(16.0, 0.0), 15.0),
                palette.weak_text,
            );
            right -= 22.0;
        }
        let Some(icon) = self.icon else {
            write(
                ui,
                rect.center(),
                Align2::CENTER_CENTER,
                self.text,
                self.size,
                colour,
                rect.width() - 2.0,
            );
            return;
        };
        let centre = if self.text.is_empty() {
            rect.center()
        } else {
            rect.left_center() + vec2(18.0, 0.0)
        };
        icon.paint(
            ui.painter(),
            square(centre, ICON),
            self.icon_colour.unwrap_or(colour),
        );
        let start = centre + vec2(17.0, 0.0);
        write(
            ui,
            start,
            Align2::LEFT_CENTER,
            self.text,
            self.size,
            colour,
            right - start.x,
        );
    }
}
