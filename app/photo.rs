//! Decodes the pictures that are traced.

use std::io::Cursor;

use anyhow::{Context, Result};
use image::{DynamicImage, ImageDecoder, ImageReader, ImageResult};

pub const EXTENSIONS: [&str; 3] = ["png", "jpg", "jpeg"];

/// The picture, turned the way that its camera was held.
pub fn decode(bytes: &[u8]) -> Result<DynamicImage> {
    let decoded = || -> ImageResult<_> {
        let reader = ImageReader::new(Cursor::new(bytes)).with_guessed_format()?;
        let mut decoder = reader.into_decoder()?;
        image::Limits::default().reserve(decoder.total_bytes())?;
        let orientation = decoder.orientation()?;
        let mut image = DynamicImage::from_decoder(decoder)?;
        image.apply_orientation(orientation);
        Ok(image)
    };
    decoded()
        .context("the picture is damaged, cut short or too large. Save it again as PNG or JPEG")
}

/// With no side longer than so many pixels.
pub fn at_most(image: DynamicImage, longest: u32) -> DynamicImage {
    if image.width().max(image.height()) <= longest {
        return image;
    }
    image.thumbnail(longest, longest)
}
