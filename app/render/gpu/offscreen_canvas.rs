//! Draws in a web worker, with no window. It uses WebGL, whose pixels can be had without waiting.

use anyhow::{Result, anyhow};
use wasm_bindgen::prelude::wasm_bindgen;
use wgpu::web_sys::OffscreenCanvas;

use super::{Image, PanelShapes, Renderer};
use crate::render::Picture;

#[wasm_bindgen(js_namespace = bridge)]
extern "C" {
    #[wasm_bindgen(js_name = readPixels)]
    fn read_pixels(canvas: &OffscreenCanvas) -> Vec<u8>;
}

pub struct Offscreen {
    canvas: OffscreenCanvas,
    renderer: Renderer,
}

impl Offscreen {
    pub fn new() -> Result<Self> {
        let unfit =
            || anyhow!("this browser cannot draw off the screen. Take a screenshot instead.");
        let canvas = OffscreenCanvas::new(1, 1).map_err(|_| unfit())?;
        let renderer = Renderer::new(
            wgpu::SurfaceTarget::OffscreenCanvas(canvas.clone()),
            wgpu::Backends::GL,
        );
        Ok(Self {
            renderer: pollster::block_on(renderer).map_err(|_| unfit())?,
            canvas,
        })
    }

    pub fn draw(&mut self, picture: &Picture, panels: PanelShapes) -> Result<Image> {
        let scale = f64::from(panels.pixels_per_point);
        let size = picture
            .camera
            .size
            .map(|side| ((side * scale).round() as u32).max(1));
        self.renderer.draw(picture, panels, size)?;
        Ok(Image {
            size: [self.canvas.width(), self.canvas.height()],
            pixels: read_pixels(&self.canvas).as_chunks().0.to_vec(),
        })
    }
}
