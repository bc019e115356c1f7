//! Has the browser draw the letters that egui's own fonts lack.

use egui::epaint::text::{GlyphBitmap, GlyphRasterizer, GlyphRasterizerRequest, RasterizedGlyph};
use egui::{Color32, ColorImage, vec2};

use super::bridge;
use crate::graphics::FONT_SOURCE;

pub fn install() {
    _ = FONT_SOURCE
        .set(|context| context.add_glyph_rasterizer(GlyphRasterizer::new("browser", draw)));
}

fn draw(request: &GlyphRasterizerRequest) -> Option<RasterizedGlyph> {
    let drawn = bridge::draw_letter(request.cluster, request.font_size_px);
    let (&[advance_px, left, top, width, height], cover) = drawn.split_first_chunk()?;
    let pixels = cover.iter().map(|&it| Color32::from_white_alpha(it as u8));
    let image = ColorImage::new([width as usize, height as usize], pixels.collect());
    Some(RasterizedGlyph {
        bitmap: GlyphBitmap {
            image,
            offset_px: vec2(left, top),
            is_color: false,
        },
        advance_px,
    })
}
