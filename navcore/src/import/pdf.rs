//! PDF. A page of lines is read as an SVG drawing is, with its layers. A scanned one is a picture.

use std::io::{self, Read};

use flate2::bufread::ZlibDecoder;
use glam::{DVec2, DVec3};
use hayro_interpret::font::GlyphRun;
use hayro_interpret::hayro_syntax::object::{self, Dict};
use hayro_interpret::hayro_syntax::{LoadPdfError, Pdf};
use hayro_interpret::util::TransformExt;
use hayro_interpret::{
    BlendMode, ClipPath, Context, Device, DrawMode, DrawProps, FillRule, Image, ImageData,
    ImageDrawProps, InterpreterCache, InterpreterSettings, Paint, SoftMask, interpret_page,
};
use kurbo::BezPath;

use super::error::{ImportError, Result, refuse};
use super::options::Scale;
use super::reading::{Reading, counted, refuse_tangled, sound};
use super::region::Region;
use super::role::Role;
use super::svg::{self, Page, PaintedPath, Style};
use crate::geometry::Rect;
use crate::geometry::line::{self, Line};
use crate::limits::MOST_POINTS;
use crate::progress::Progress;

/// Metres in a point.
const POINT: f64 = 0.0254 / 72.0;
/// Points across a line of no width, which is drawn as thin as can be.
const HAIRLINE: f64 = 0.1;
/// The most marks on a scanned page, such as a stamp, and the least share of it that its picture covers.
const FEW_MARKS: usize = 20;
const COVERED: f64 = 0.25;
const MOST_PIXELS: u64 = 100_000_000;
/// Bytes that the whole file unpacks to, the most for one stream, and what the smallest counts as.
const MOST_UNPACKED: u64 = 600 << 20;
const MOST_IN_STREAM: u64 = 200 << 20;
const LEAST_IN_STREAM: u64 = 4 << 10;

/// The picture on a scanned page.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Scan {
    /// Pixels across and down.
    pub size: [u32; 2],
    /// Grey, or red, green and blue, in rows from the top.
    pub bytes: Vec<u8>,
    /// Quarter turns clockwise that set it upright.
    pub turns: u8,
    /// How many pages the file has.
    pub pages: usize,
}

/// The picture, if a file is a PDF and this page of it, counted from 1, is only a picture.
pub fn scan(bytes: &[u8], page: usize, progress: &Progress) -> Option<Scan> {
    let paint =
        |decodes| super::without_panics(|| Painter::paint(bytes, page, decodes, progress)).ok();
    (bytes.starts_with(b"%PDF-") && paint(false)?.is_scan()).then(|| paint(true)?.scan)?
}

pub(super) fn read(
    bytes: &[u8],
    page: usize,
    scale: Option<Scale>,
    pages: &mut usize,
    progress: &Progress,
) -> Result<Reading> {
    let painter = Painter::paint(bytes, page, false, progress)?;
    if painter.is_scan() {
        return refuse(format!(
            "page {page} is a scanned picture, which has no walls to read. Open it in the window to trace it."
        ));
    }
    *pages = painter.pages;
    let mut reading = svg::sort(painter.page, scale, progress)?;
    if *pages > 1 {
        reading.note(format!("This is page {page} of {pages}."));
    }
    Ok(reading)
}

struct Painter<'p> {
    page: Page,
    pages: usize,
    points: usize,
    /// One for each marked content that is open: its layer, if that suggests a role.
    layers: Vec<Option<String>>,
    clips: Vec<Vec<Line>>,
    opacities: Vec<f64>,
    /// Square points of the largest picture.
    covered: f64,
    decodes: bool,
    scan: Option<Scan>,
    progress: &'p Progress,
}

impl<'p> Painter<'p> {
    fn paint(bytes: &[u8], number: usize, decodes: bool, progress: &'p Progress) -> Result<Self> {
        let tail = &bytes[bytes.len().saturating_sub(2048)..];
        if !tail.windows(5).any(|it| it == b"%%EOF") {
            return Err(ImportError::damaged("it ends before %%EOF"));
        }
        refuse_too_much(bytes)?;
        let pdf = Pdf::new(bytes.to_vec()).map_err(|error| match error {
            LoadPdfError::Decryption(_) => {
                ImportError::new("this PDF needs a password. Save a copy without one.")
            }
            _ => ImportError::damaged("its pages cannot be found"),
        })?;
        let pages = pdf.pages();
        let Some(page) = number.checked_sub(1).and_then(|index| pages.get(index)) else {
            return refuse(format!(
                "there is no page {number}. The file has {}.",
                counted(pages.len(), "page")
            ));
        };
        let size = DVec2::from(<[f32; 2]>::from(page.render_dimensions()).map(f64::from));
        let unit = page
            .raw()
            .get::<f64>(b"UserUnit".as_slice())
            .filter(|it| *it > 0.0);
        let mut painter = Self {
            page: Page::blank(sound(size)?, Some(POINT * unit.unwrap_or(1.0))),
            pages: pages.len(),
            points: 0,
            layers: Vec::new(),
            clips: Vec::new(),
            opacities: Vec::new(),
            covered: 0.0,
            decodes,
            scan: None,
            progress,
        };
        let (cache, settings) = (InterpreterCache::new(), InterpreterSettings::default());
        let frame = kurbo::Rect::new(0.0, 0.0, size.x, size.y);
        let placing = page.initial_transform(false).to_kurbo();
        let mut context = Context::new(placing, frame, &cache, page.xref(), settings);
        interpret_page(page, &mut context, &mut painter);
        Ok(painter)
    }

    fn is_scan(&self) -> bool {
        self.page.marks.len() < FEW_MARKS && self.covered > COVERED * self.page.bounds.area()
    }

    /// Counts work towards the limit. The interpreter takes no error, so one unwinds through it.
    fn spend(&mut self, points: usize) {
        self.points += points;
        or_unwind(self.progress.go_on());
        if self.points > MOST_POINTS {
            or_unwind(refuse(format!(
                "the page is past the limit of {MOST_POINTS} points. Export fewer layers."
            )))
        }
    }

    fn flatten(&mut self, path: &BezPath) -> Vec<Line> {
        let frame = path.control_box();
        or_unwind(sound(DVec2::new(frame.x0, frame.y0)).and(sound(DVec2::new(frame.x1, frame.y1))));
        let size = self.page.bounds.size().max_element();
        let lines = line::flattened(path, (size * 2e-5).max(frame.size().max_side() * 1e-6));
        self.spend(1 + lines.iter().map(Vec::len).sum::<usize>());
        lines
    }

    /// What the clips leave of some lines, when they are painted in a style.
    fn clipped(&self, mut lines: Vec<Line>, style: Style) -> Vec<Line> {
        for clip in &self.clips {
            let frame = Rect::of(clip.iter().flatten().copied());
            let is_box = matches!(&clip[..], [ring] if ring.len() <= 5)
                && frame.is_some_and(|it| {
                    line::signed_area(&line::closed(clip[0].clone())).abs() > 0.999 * it.area()
                });
            if is_box
                && lines
                    .iter()
                    .flatten()
                    .all(|&at| frame.is_some_and(|it| it.grown(0.5).contains(at)))
            {
                continue;
            }
            let clip = Region::non_zero(clip);
            lines = match style.region(&lines) {
                None => clip.inside(&lines),
                Some(fill) => fill.and(&clip).rings(),
            };
        }
        lines
    }
}

/// The interpreter unpacks a stream whole, however large, so each is measured first.
fn refuse_too_much(bytes: &[u8]) -> Result<()> {
    let mut total = 0;
    let keywords = bytes.windows(7).enumerate();
    for (at, _) in keywords.filter(|(_, word)| word.ends_with(b"stream") && word[0] != b'd') {
        let mut stream = ZlibDecoder::new(bytes[at + 7..].trim_ascii_start());
        // A stream that is packed in another way gives an error at once.
        let _ = io::copy(&mut (&mut stream).take(MOST_IN_STREAM + 1), &mut io::sink());
        total += stream.total_out().max(LEAST_IN_STREAM);
        if stream.total_out() > MOST_IN_STREAM || total > MOST_UNPACKED {
            return refuse(format!(
                "it unpacks past the limit of {} MB, or {} MB for one drawing or picture. Save the page alone, with less on it.",
                MOST_UNPACKED >> 20,
                MOST_IN_STREAM >> 20
            ));
        }
    }
    Ok(())
}

fn or_unwind<T>(outcome: Result<T>) -> T {
    outcome.unwrap_or_else(|error| std::panic::resume_unwind(Box::new(error)))
}

impl<'a> Device<'a> for Painter<'_> {
    fn draw_path(&mut self, path: &BezPath, props: DrawProps<'a>, mode: &DrawMode) {
        let lines = self.flatten(&(props.transform * path));
        // A pattern is taken for a pale tint.
        let [red, green, blue, alpha] = match &props.paint {
            Paint::Color(colour) => colour.to_rgba().components().map(f64::from),
            Paint::Pattern(_) => [0.8, 0.8, 0.8, 0.5],
        };
        let (rule, pen) = match mode {
            DrawMode::Fill(rule) => (Some(*rule), None),
            DrawMode::Stroke(pen) => (None, Some(pen)),
            DrawMode::FillAndStroke(rule, pen) => (Some(*rule), Some(pen)),
            DrawMode::Invisible => return,
        };
        if rule.is_some() {
            or_unwind(refuse_tangled(&lines));
        }
        let fill = rule.map(|it| Style::Fill {
            even_odd: it == FillRule::EvenOdd,
            outlined: pen.is_some(),
        });
        let scale = props.transform.determinant().abs().sqrt();
        let stroke = pen.map(|pen| Style::Stroke {
            width: (f64::from(pen.line_width) * scale).clamp(HAIRLINE, 1e6),
            dashed: !pen.dash_array.is_empty(),
        });
        for style in fill.into_iter().chain(stroke) {
            let lines = self.clipped(lines.clone(), style);
            self.page
                .marks
                .extend((!lines.is_empty()).then(|| PaintedPath {
                    lines,
                    style,
                    colour: DVec3::new(red, green, blue),
                    opacity: alpha * self.opacities.iter().product::<f64>(),
                    labels: self.layers.iter().flatten().cloned().collect(),
                }));
        }
    }

    fn push_clip_path(&mut self, clip: &ClipPath) {
        let rings = self.flatten(&clip.path);
        or_unwind(refuse_tangled(&rings));
        self.clips.push(rings);
    }

    fn pop_clip(&mut self) {
        self.clips.pop();
    }

    fn push_transparency_group(
        &mut self,
        opacity: f32,
        _: Option<SoftMask<'a>>,
        _: BlendMode,
        _: bool,
        _: bool,
    ) {
        self.spend(1);
        self.opacities.push(opacity.into());
    }

    fn pop_transparency_group(&mut self) {
        self.opacities.pop();
    }

    fn draw_glyph_run(&mut self, _: &GlyphRun<'_, 'a>, _: DrawProps<'a>, _: &DrawMode) {
        self.spend(1);
    }

    fn draw_image(&mut self, image: Image<'a, '_>, props: ImageDrawProps<'a>) {
        self.spend(1);
        let size = [image.width(), image.height()];
        let frame = kurbo::Rect::new(0.0, 0.0, size[0].into(), size[1].into());
        let area = props.transform.transform_rect_bbox(frame).area();
        if area <= self.covered {
            return;
        }
        self.covered = area;
        if !self.decodes || u64::from(size[0]) * u64::from(size[1]) > MOST_PIXELS {
            return;
        }
        let [east, north, ..] = props.transform.as_coeffs();
        let turns = (-north.atan2(east) / std::f64::consts::FRAC_PI_2)
            .round()
            .rem_euclid(4.0) as u8;
        let mut keep = |size, bytes| {
            self.scan = Some(Scan {
                size,
                bytes,
                turns,
                pages: self.pages,
            })
        };
        match image {
            Image::Stencil(ink) => ink.with_stencil(
                |it, _| {
                    keep(
                        [it.width, it.height],
                        it.data.iter().map(|it| !it).collect(),
                    )
                },
                None,
            ),
            Image::Raster(picture) => picture.with_rgba(
                |pixels, _| match pixels {
                    ImageData::Rgb(it) => keep([it.width, it.height], it.data),
                    ImageData::Luma(it) => keep([it.width, it.height], it.data),
                },
                None,
            ),
        }
    }

    fn begin_marked_content(&mut self, tag: &[u8], properties: Option<&Dict<'_>>) {
        let name = properties
            .filter(|_| tag == b"OC")
            .and_then(|it| it.get::<object::String>(b"Name".as_slice()));
        let name =
            name.and_then(|it| Some(crate::text::decode_any(it.as_bytes()).ok()?.into_owned()));
        self.layers
            .push(name.filter(|it| Role::suggested_by(it).is_some()));
    }

    fn end_marked_content(&mut self) {
        self.layers.pop();
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_stream_that_unpacks_past_the_limit_is_refused_before_it_is_read() {
        let file = |size| {
            let spaces = io::repeat(b' ').take(size);
            let mut file = b"%PDF-1.5\n1 0 obj<<>>stream\r\n".to_vec();
            let mut packed = flate2::read::ZlibEncoder::new(spaces, flate2::Compression::fast());
            packed.read_to_end(&mut file).unwrap();
            refuse_too_much(&file)
        };
        assert!(file(1 << 20).is_ok());
        let error = file(MOST_IN_STREAM + 1).unwrap_err();
        assert!(error.to_string().contains("200 MB"), "{error}");
    }
}
