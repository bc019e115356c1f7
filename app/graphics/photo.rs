//! Decodes the pictures that are traced.

use std::io::Cursor;

use anyhow::{Context, Result, bail};
use crowdsketch_navcore::import::Scan;
use image::{
    DynamicImage, GrayImage, ImageDecoder, ImageError, ImageFormat, ImageReader, ImageResult,
    RgbImage,
};

pub const EXTENSIONS: [&str; 3] = ["png", "jpg", "jpeg"];

/// Bytes, unpacked: 130 million pixels in colour.
const LARGEST: u64 = 512 << 20;

/// The picture, turned the way that its camera was held.
pub fn decode(bytes: &[u8]) -> Result<DynamicImage> {
    let decoded = || -> ImageResult<_> {
        let reader = ImageReader::new(Cursor::new(bytes)).with_guessed_format()?;
        let mut decoder = reader.into_decoder()?;
        let mut limits = image::Limits::default();
        limits.max_alloc = Some(LARGEST);
        limits.reserve(decoder.total_bytes())?;
        let orientation = decoder.orientation()?;
        let mut image = DynamicImage::from_decoder(decoder)?;
        image.apply_orientation(orientation);
        Ok(image)
    };
    let damaged = "the picture is damaged or cut short. Save it again as PNG or JPEG";
    match std::panic::catch_unwind(decoded) {
        Ok(Err(ImageError::Limits(_))) => bail!(
            "the picture unpacks past the limit of {} MB. Save a smaller copy.",
            LARGEST >> 20
        ),
        Ok(decoded) => decoded.context(damaged),
        Err(_) => bail!("{damaged}."),
    }
}

/// The picture on a PDF's page, as a JPEG file.
pub fn from_scan(scan: Scan) -> Result<Vec<u8>> {
    let [width, height] = scan.size;
    let image = match scan.bytes.len() == width as usize * height as usize {
        true => GrayImage::from_raw(width, height, scan.bytes).map(DynamicImage::from),
        false => RgbImage::from_raw(width, height, scan.bytes).map(DynamicImage::from),
    };
    let image = at_most(
        image.context("the page's picture is damaged. Save it as PNG or JPEG")?,
        4096,
    );
    let mut file = Cursor::new(Vec::new());
    let upright = (0..scan.turns).fold(image, |image, _| image.rotate90());
    upright.write_to(&mut file, ImageFormat::Jpeg)?;
    Ok(file.into_inner())
}

/// With no side longer than so many pixels.
pub fn at_most(image: DynamicImage, longest: u32) -> DynamicImage {
    if image.width().max(image.height()) <= longest {
        return image;
    }
    image.thumbnail(longest, longest)
}
