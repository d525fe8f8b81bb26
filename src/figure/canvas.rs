//! A drawing in pixels, which becomes SVG or PNG.

pub use super::colour::INK;
use super::colour::Rgb;
use super::font::{BuiltInFont, FONT};
use super::markup::{escape, path_data};
use super::metrics::{THIN_LINE, TITLE_SIZE};
use super::rect::Rect;
use crate::base::error::{Error, Result};
use base64::Engine;
use resvg::{tiny_skia, usvg};
use std::fmt::Write;

/// A typical letter's width, over the type size.
const LETTER_WIDTH: f64 = 0.58;
/// From the middle of a capital down to the baseline, over the type size.
const BASELINE_DROP: f64 = 0.36;

/// The pixels of a canvas whose unit is one pixel: those of a figure of the default size.
const UNIT_AREA: f64 = 1.6e6;
/// The unit shrinks with the area only to this many pixels, so that type stays legible,
const LEAST_UNIT: f64 = 0.6;
/// unless a side would then be shorter than this many units, and be all margin.
const LEAST_SIDE: f64 = 400.0;

/// From the canvas's top to the middle of its title, units.
const TITLE_DROP: f64 = 30.0;
/// The length of a dash and of the gap after it, units.
const DASHES: [f64; 2] = [8.0, 5.0];
/// The width of the white rim that parts a dot from what is under it, units.
const DOT_RIM: f64 = 0.8;

/// Which part of a text lies at its given point.
#[derive(Clone, Copy, Debug)]
pub enum Anchor {
    Start,
    Middle,
    End,
    /// Centred, and turned to read upward.
    Upward,
}

/// How a line is drawn.
#[derive(Clone, Copy, Debug)]
pub struct Stroke {
    pub colour: Rgb,
    /// In the canvas's units.
    pub width: f64,
    pub dashed: bool,
}

impl Stroke {
    pub const fn new(colour: Rgb, width: f64) -> Self {
        Self { colour, width, dashed: false }
    }

    pub const fn dashed(self) -> Self {
        Self { dashed: true, ..self }
    }
}

/// Places on it are in pixels from the top left corner. Sizes and widths are in its unit.
pub struct Canvas {
    pub width: f64,
    pub height: f64,
    /// Pixels in a unit of type size and line width, so that a figure looks the same at any size.
    pub unit: f64,
    /// The panels along whose width a record's time runs.
    pub time_panels: Vec<Rect>,
    body: String,
    /// Pictures at one pixel to the pixel, under everything else.
    pictures: Vec<(Rect, Vec<Rgb>)>,
    /// The clip paths so far, each of which needs an id of its own.
    clips: usize,
}

impl Canvas {
    pub fn new(size: [usize; 2]) -> Self {
        let [width, height] = size.map(|side| side as f64);
        let by_area = (width * height / UNIT_AREA).sqrt();
        let unit = by_area.max(LEAST_UNIT).min(width.min(height) / LEAST_SIDE);
        Self {
            width,
            height,
            unit,
            time_panels: Vec::new(),
            body: String::new(),
            pictures: Vec::new(),
            clips: 0,
        }
    }

    fn element(&mut self, markup: std::fmt::Arguments<'_>) {
        writeln!(self.body, "{markup}").expect("a String takes any text");
    }

    /// About how many pixels wide `text` is at `size`.
    fn text_width(&self, text: &str, size: f64) -> f64 {
        LETTER_WIDTH * size * self.unit * text.chars().count() as f64
    }

    /// About how many pixels wide the longest of `texts` is at `size`.
    pub fn widest<'a>(&self, texts: impl Iterator<Item = &'a String>, size: f64) -> f64 {
        texts.map(|text| self.text_width(text, size)).fold(0.0, f64::max)
    }

    /// A text in lines that are at most about `width` pixels wide. Only a longer word is broken.
    pub fn wrapped(&self, text: &str, size: f64, width: f64) -> Vec<String> {
        let room = ((width / self.text_width("x", size)) as usize).max(1);
        let mut lines: Vec<String> = Vec::new();
        for word in text.split_whitespace() {
            for piece in word.chars().collect::<Vec<_>>().chunks(room) {
                match lines.last_mut() {
                    Some(line) if line.chars().count() + 1 + piece.len() <= room => {
                        line.extend([' '].iter().chain(piece));
                    }
                    _ => lines.push(piece.iter().collect()),
                }
            }
        }
        lines
    }

    /// Text whose middle height is at `y`.
    pub fn text(&mut self, (x, y): (f64, f64), anchor: Anchor, size: f64, text: &str) {
        let size = size * self.unit;
        let baseline = y + BASELINE_DROP * size;
        let align = match anchor {
            Anchor::Start => "start",
            Anchor::Middle | Anchor::Upward => "middle",
            Anchor::End => "end",
        };
        let turn = match anchor {
            Anchor::Upward => format!(r#" transform="rotate(-90 {x:.1} {y:.1})""#),
            _ => String::new(),
        };

        let place = format_args!(r#"x="{x:.1}" y="{baseline:.1}""#);
        let style = format_args!(r#"font-size="{size:.1}" text-anchor="{align}"{turn}"#);
        self.element(format_args!("<text {place} {style}>{}</text>", escape(text)));
    }

    /// The figure's heading, cut to fit.
    pub fn title(&mut self, left: f64, text: &str) {
        let room = ((self.width - left) / self.text_width("x", TITLE_SIZE)) as usize;
        let mut shown: String = text.chars().take(room).collect();
        if shown.len() < text.len() {
            shown.push('…');
        }
        self.text((left, TITLE_DROP * self.unit), Anchor::Start, TITLE_SIZE, &shown);
    }

    /// A line through `points`, broken where one is not finite.
    pub fn line(&mut self, points: impl IntoIterator<Item = (f64, f64)>, stroke: Stroke) {
        let data = path_data(points);
        let colour = stroke.colour;
        let width = stroke.width * self.unit;
        let dashes = if stroke.dashed {
            let [dash, gap] = DASHES.map(|length| length * self.unit);
            format!(r#" stroke-dasharray="{dash:.1} {gap:.1}""#)
        } else {
            String::new()
        };
        self.element(format_args!(
            r#"<path d="{data}" fill="none" stroke="{colour}" stroke-width="{width:.2}"{dashes}/>"#
        ));
    }

    /// Polygons through `points`, a new one after each point that is not finite.
    pub fn fill(
        &mut self,
        points: impl IntoIterator<Item = (f64, f64)>,
        colour: Rgb,
        opacity: f64,
    ) {
        let data = path_data(points);
        self.element(format_args!(
            r#"<path d="{data}" fill="{colour}" fill-opacity="{opacity}"/>"#
        ));
    }

    /// Draws nothing at a point that is not finite.
    pub fn dot(&mut self, (x, y): (f64, f64), radius: f64, colour: Rgb) {
        if !x.is_finite() || !y.is_finite() {
            return;
        }
        let radius = radius * self.unit;
        let rim = DOT_RIM * self.unit;
        let place = format_args!(r#"cx="{x:.1}" cy="{y:.1}" r="{radius:.1}""#);
        self.element(format_args!(
            r#"<circle {place} fill="{colour}" stroke="white" stroke-width="{rim:.1}"/>"#
        ));
    }

    pub fn outline(&mut self, rect: Rect) {
        let place = rect.attributes();
        let width = THIN_LINE * self.unit;
        self.element(format_args!(
            r#"<rect {place} fill="none" stroke="{INK}" stroke-width="{width:.2}"/>"#
        ));
    }

    /// Draws only inside `rect`.
    pub fn clipped(&mut self, rect: Rect, draw: impl FnOnce(&mut Self)) {
        self.clips += 1;
        let id = self.clips;
        let place = rect.attributes();
        self.element(format_args!(
            r#"<clipPath id="c{id}"><rect {place}/></clipPath><g clip-path="url(#c{id})">"#
        ));
        draw(self);
        self.element(format_args!("</g>"));
    }

    /// Fills `rect` with `pixels`, row by row from the top.
    pub fn picture(&mut self, rect: Rect, pixels: Vec<Rgb>) {
        self.pictures.push((rect, pixels));
    }

    /// The SVG of everything but the pictures, over `underlay`.
    fn document(&self, underlay: &str) -> String {
        let Self { width, height, body, .. } = self;
        format!(
            "<svg xmlns=\"http://www.w3.org/2000/svg\" \
             xmlns:xlink=\"http://www.w3.org/1999/xlink\" \
             width=\"{width}\" height=\"{height}\" viewBox=\"0 0 {width} {height}\" \
             font-family=\"{FONT}, Verdana, sans-serif\" fill=\"{INK}\" \
             stroke-linejoin=\"round\">\n{underlay}{body}</svg>\n"
        )
    }

    pub fn to_svg(&self) -> Result<String> {
        let mut underlay = String::from("<rect width=\"100%\" height=\"100%\" fill=\"white\"/>\n");
        for (rect, pixels) in &self.pictures {
            let png = encode_png(bytemuck::cast_slice(pixels), rect.pixels())?;
            let data = base64::engine::general_purpose::STANDARD.encode(png);
            let place = rect.attributes();
            underlay += &format!("<image {place} xlink:href=\"data:image/png;base64,{data}\"/>\n");
        }
        Ok(self.document(&underlay))
    }

    /// The width and the height.
    pub fn pixels(&self) -> [usize; 2] {
        [self.width as usize, self.height as usize]
    }

    pub fn to_png(&self) -> Result<Vec<u8>> {
        encode_png(self.to_rgb()?.as_flattened(), self.pixels())
    }

    /// Row by row from the top.
    pub fn to_rgb(&self) -> Result<Vec<[u8; 3]>> {
        let size = self.pixels();
        let mut rgba = vec![[255u8; 4]; size[0] * size[1]];
        for (rect, pixels) in &self.pictures {
            let rows = rgba.chunks_mut(size[0]).skip(rect.top as usize);
            for (row, colours) in rows.zip(pixels.chunks(rect.pixels()[0])) {
                let cells = row.iter_mut().skip(rect.left as usize);
                for (cell, &Rgb(r, g, b)) in cells.zip(colours) {
                    *cell = [r, g, b, 255];
                }
            }
        }
        let resolvers = usvg::Resolvers { font: &BuiltInFont, ..Default::default() };
        let failed = |cause: &dyn std::fmt::Display| {
            Error::output(format!("cannot draw the figure: {cause}"))
        };
        let tree = usvg::Tree::from_str(&self.document(""), &Default::default(), &resolvers)
            .map_err(|cause| failed(&cause).caused_by(cause))?;
        let pixmap = tiny_skia::PixmapMut::from_bytes(
            rgba.as_flattened_mut(),
            size[0] as u32,
            size[1] as u32,
        );
        resvg::render(
            &tree,
            tiny_skia::Transform::identity(),
            &mut pixmap.ok_or_else(|| failed(&"it has no pixels"))?,
        );
        Ok(rgba.into_iter().map(|[r, g, b, _]| [r, g, b]).collect())
    }
}

pub fn encode_png(rgb: &[u8], [width, height]: [usize; 2]) -> Result<Vec<u8>> {
    let failed = |cause: png::EncodingError| {
        Error::output(format!("cannot encode the picture: {cause}")).caused_by(cause)
    };

    let mut file = Vec::new();
    let mut encoder = png::Encoder::new(&mut file, width as u32, height as u32);
    encoder.set_color(png::ColorType::Rgb);
    encoder.set_compression(png::Compression::Fast);
    encoder.set_filter(png::Filter::Adaptive);

    let mut writer = encoder.write_header().map_err(failed)?;
    writer.write_image_data(rgb).map_err(failed)?;
    writer.finish().map_err(failed)?;
    Ok(file)
}
