//! Goes on drawing after the graphics device is lost, as it is when a driver restarts.

use std::collections::HashMap;
use std::panic::{AssertUnwindSafe, catch_unwind};
use web_time::{Duration, Instant};

use anyhow::{Result, anyhow};
use egui::epaint::ImageDelta;
use egui::{TextureId, TexturesDelta};

use super::PanelShapes;

/// How long a driver gets to come back.
const PATIENCE: Duration = Duration::from_secs(10);

/// Something to draw on, which is opened anew whenever it fails.
pub struct Recovering<S> {
    screen: Option<S>,
    open: Box<dyn Fn() -> Result<S>>,
    /// egui sends each part of a texture once, and a new device needs them all.
    textures: HashMap<TextureId, Vec<ImageDelta>>,
    failing_since: Option<Instant>,
}

impl<S> Recovering<S> {
    pub fn new(open: impl Fn() -> Result<S> + 'static) -> Result<Self> {
        Ok(Self {
            screen: Some(open()?),
            open: Box::new(open),
            textures: HashMap::new(),
            failing_since: None,
        })
    }

    /// Has the screen opened anew, for a loss that drawing does not notice.
    #[cfg(target_family = "wasm")]
    pub fn lose(&mut self) {
        self.screen = None;
    }

    /// Gives nothing while it is failing.
    pub fn screen(&self) -> Option<&S> {
        self.screen.as_ref()
    }

    /// Gives nothing if the frame was lost, and must be drawn again.
    pub fn draw<T>(
        &mut self,
        now: Instant,
        mut panels: PanelShapes,
        draw: impl FnOnce(&mut S, PanelShapes) -> Result<T>,
    ) -> Result<Option<T>> {
        self.remember(&panels.textures);
        // egui's painter panics on a device that was lost during the frame.
        let drawn = catch_unwind(AssertUnwindSafe(|| {
            let mut screen = match self.screen.take() {
                Some(screen) => screen,
                None => self.reopen(&mut panels.textures)?,
            };
            draw(&mut screen, panels).inspect(|_| self.screen = Some(screen))
        }));
        match drawn.unwrap_or_else(|_| Err(anyhow!("the graphics device failed"))) {
            Ok(value) => {
                self.failing_since = None;
                Ok(Some(value))
            }
            Err(_) if now < *self.failing_since.get_or_insert(now) + PATIENCE => Ok(None),
            Err(error) => Err(error.context(
                "the window can no longer be drawn. Any unsaved work is offered at the next start",
            )),
        }
    }

    fn remember(&mut self, changes: &TexturesDelta) {
        for (id, parts) in &changes.set {
            let kept = self.textures.entry(*id).or_default();
            if parts.iter().any(ImageDelta::is_whole) {
                kept.clear();
            }
            kept.extend(parts.iter().cloned());
        }
        self.textures.retain(|id, _| !changes.free.contains(id));
    }

    fn reopen(&self, changes: &mut TexturesDelta) -> Result<S> {
        changes.clear();
        let screen = (self.open)()?;
        for (id, parts) in &self.textures {
            parts
                .iter()
                .for_each(|part| changes.push(*id, part.clone()));
        }
        Ok(screen)
    }
}

#[cfg(test)]
mod tests {
    use anyhow::bail;

    use super::*;
    use crate::editor::tests::rig::{Rig, hall};
    use crate::render::Offscreen;

    #[test]
    fn after_a_lost_device_the_window_looks_as_it_did() {
        let mut rig = Rig::sized(hall(), [640.0, 480.0]);
        let mut window = Recovering::new(Offscreen::new).unwrap();
        let mut pixels = |is_lost: bool| {
            let frame = rig.last_frame();
            let drawn = window.draw(Instant::now(), frame.panels, |screen, panels| {
                if is_lost {
                    screen.lose_device();
                }
                screen.draw(&frame.picture, panels)
            });
            drawn.unwrap().map(|image| image.pixels)
        };
        let before = pixels(false).unwrap();
        assert!(pixels(true).is_none());
        assert!(pixels(false) == Some(before));
    }

    #[test]
    fn a_device_that_stays_away_ends_the_window_with_a_word_on_the_work() {
        let (mut window, start) = (Recovering::new(|| Ok(())).unwrap(), Instant::now());
        let mut fail =
            |after| window.draw::<()>(start + after, PanelShapes::default(), |_, _| bail!("gone"));
        assert!(fail(Duration::ZERO).is_ok() && fail(PATIENCE / 2).is_ok());
        let error = format!("{:#}", fail(PATIENCE).unwrap_err());
        assert!(
            error.contains("unsaved work") && error.contains("gone"),
            "{error}"
        );
    }
}
