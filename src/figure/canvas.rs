//! A drawing in pixels, which becomes SVG or PNG.

use super::colour::Rgb;
use crate::base::error::{Error, Result};
use base64::Engine;
use image::ImageEncoder;
use image::codecs::png::{CompressionType, FilterType, PngEncoder};
use resvg::{tiny_skia, usvg};
use std::fmt::Write;

pub const INK: Rgb = Rgb(0x22, 0x25, 0x2b);
const FONT: &str = "DejaVu Sans";

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Rect {
    pub left: f64,
    pub top: f64,
    pub width: f64,
    pub height: f64,
}

impl Rect {
    /// The whole pixels between these sides; at least one each way.
    pub fn between(left: f64, top: f64, right: f64, bottom: f64) -> Self {
        let (left, top) = (left.round(), top.round());
        Self {
            left,
            top,
            width: (right.round() - left).max(1.0),
            height: (bottom.round() - top).max(1.0),
        }
    }

    pub fn right(self) -> f64 {
        self.left + self.width
    }

    pub fn bottom(self) -> f64 {
        self.top + self.height
    }

    pub fn pixels(self) -> [usize; 2] {
        [self.width as usize, self.height as usize]
    }

    pub fn attributes(self) -> String {
        format!(
            r#"x="{:.1}" y="{:.1}" width="{:.1}" height="{:.1}""#,
            self.left, self.top, self.width, self.height
        )
    }
}

#[derive(Clone, Copy, Debug)]
pub enum Anchor {
    Start,
    Middle,
    End,
    /// Centred, and turned to read upward.
    Upward,
}

#[derive(Clone, Copy, Debug)]
pub struct Stroke {
    pub colour: Rgb,
    /// In the canvas's units.
    pub width: f64,
    pub dashed: bool,
}

impl Stroke {
    pub fn new(colour: Rgb, width: f64) -> Self {
        Self { colour, width, dashed: false }
    }

    pub fn dashed(self) -> Self {
        Self { dashed: true, ..self }
    }
}

pub struct Canvas {
    pub width: f64,
    pub height: f64,
    /// Pixels in a unit of type size and line width, so that a figure looks the same at any size.
    pub unit: f64,
    body: String,
    /// Pictures at one pixel to the pixel, under everything else.
    pictures: Vec<(Rect, Vec<Rgb>)>,
    clips: usize,
}

impl Canvas {
    pub fn new([width, height]: [usize; 2]) -> Self {
        let (width, height) = (width as f64, height as f64);
        let unit = (width * height / 1.6e6).sqrt().max(0.6).min(width.min(height) / 400.0);
        Self { width, height, unit, body: String::new(), pictures: Vec::new(), clips: 0 }
    }

    pub fn element(&mut self, markup: std::fmt::Arguments<'_>) {
        writeln!(self.body, "{markup}").expect("a String takes any text");
    }

    /// About how many pixels wide `text` is at `size`.
    pub fn text_width(&self, text: &str, size: f64) -> f64 {
        0.58 * size * self.unit * text.chars().count() as f64
    }

    /// Text whose middle height is at `y`.
    pub fn text(&mut self, (x, y): (f64, f64), anchor: Anchor, size: f64, text: &str) {
        let size = size * self.unit;
        let (align, turn) = match anchor {
            Anchor::Start => ("start", String::new()),
            Anchor::Middle => ("middle", String::new()),
            Anchor::End => ("end", String::new()),
            Anchor::Upward => ("middle", format!(r#" transform="rotate(-90 {x:.1} {y:.1})""#)),
        };
        let (baseline, text) = (y + 0.36 * size, escape(text));
        self.element(format_args!(
            r#"<text x="{x:.1}" y="{baseline:.1}" font-size="{size:.1}" text-anchor="{align}"{turn}>{text}</text>"#
        ));
    }

    /// The figure's heading, cut to fit.
    pub fn title(&mut self, left: f64, text: &str) {
        let room = ((self.width - left) / self.text_width("x", 21.0)) as usize;
        let mut shown: String = text.chars().take(room).collect();
        shown.extend((shown.len() < text.len()).then_some('…'));
        self.text((left, 30.0 * self.unit), Anchor::Start, 21.0, &shown);
    }

    /// A line through `points`, broken where one is not finite.
    pub fn line(&mut self, points: impl IntoIterator<Item = (f64, f64)>, stroke: Stroke) {
        let (data, width) = (path_data(points), stroke.width * self.unit);
        let dashes = match stroke.dashed {
            true => format!(r#" stroke-dasharray="{:.1} {:.1}""#, 8.0 * self.unit, 5.0 * self.unit),
            false => String::new(),
        };
        self.element(format_args!(
            r#"<path d="{data}" fill="none" stroke="{}" stroke-width="{width:.2}"{dashes}/>"#,
            stroke.colour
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

    pub fn dot(&mut self, (x, y): (f64, f64), radius: f64, colour: Rgb) {
        let (radius, rim) = (radius * self.unit, 0.8 * self.unit);
        if x.is_finite() && y.is_finite() {
            self.element(format_args!(
                r#"<circle cx="{x:.1}" cy="{y:.1}" r="{radius:.1}" fill="{colour}" stroke="white" stroke-width="{rim:.1}"/>"#
            ));
        }
    }

    pub fn outline(&mut self, rect: Rect) {
        let (place, width) = (rect.attributes(), 1.2 * self.unit);
        self.element(format_args!(
            r#"<rect {place} fill="none" stroke="{INK}" stroke-width="{width:.2}"/>"#
        ));
    }

    /// Draws only inside `rect`.
    pub fn clipped(&mut self, rect: Rect, draw: impl FnOnce(&mut Self)) {
        self.clips += 1;
        let (id, place) = (self.clips, rect.attributes());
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

    fn document(&self, underlay: &str) -> String {
        let Self { width, height, body, .. } = self;
        format!(
            "<svg xmlns=\"http://www.w3.org/2000/svg\" xmlns:xlink=\"http://www.w3.org/1999/xlink\" \
             width=\"{width}\" height=\"{height}\" viewBox=\"0 0 {width} {height}\" \
             font-family=\"{FONT}, Verdana, sans-serif\" fill=\"{INK}\" stroke-linejoin=\"round\">\n{underlay}{body}</svg>\n"
        )
    }

    pub fn to_svg(&self) -> Result<String> {
        let mut underlay = String::from("<rect width=\"100%\" height=\"100%\" fill=\"white\"/>\n");
        for (rect, pixels) in &self.pictures {
            let png = encode_png(bytemuck::cast_slice(pixels), rect.pixels())?;
            let data = base64::engine::general_purpose::STANDARD.encode(png);
            underlay += &format!(
                "<image {} xlink:href=\"data:image/png;base64,{data}\"/>\n",
                rect.attributes()
            );
        }
        Ok(self.document(&underlay))
    }

    pub fn to_png(&self) -> Result<Vec<u8>> {
        let size = [self.width as usize, self.height as usize];
        let mut rgba = vec![[255u8; 4]; size[0] * size[1]];
        for (rect, pixels) in &self.pictures {
            let rows = rgba.chunks_mut(size[0]).skip(rect.top as usize);
            for (row, colours) in rows.zip(pixels.chunks(rect.pixels()[0])) {
                let cells = row.iter_mut().skip(rect.left as usize);
                cells.zip(colours).for_each(|(cell, &Rgb(r, g, b))| *cell = [r, g, b, 255]);
            }
        }
        let font = usvg::FontdbResolver::new(|| {
            let mut fonts = usvg::fontdb::Database::new();
            fonts.load_font_source(usvg::fontdb::Source::Binary(std::sync::Arc::new(
                dejavu::sans::regular(),
            )));
            fonts
        });
        let resolvers = usvg::Resolvers { font: &font, ..Default::default() };
        let failed = |cause: &dyn std::fmt::Display| {
            Error::output(format!("cannot draw the figure: {cause}"))
        };
        let tree = usvg::Tree::from_str(&self.document(""), &usvg::Options::default(), &resolvers)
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
        let rgb: Vec<[u8; 3]> = rgba.into_iter().map(|[r, g, b, _]| [r, g, b]).collect();
        encode_png(rgb.as_flattened(), size)
    }
}

pub fn encode_png(rgb: &[u8], [width, height]: [usize; 2]) -> Result<Vec<u8>> {
    let mut png = Vec::new();
    PngEncoder::new_with_quality(&mut png, CompressionType::Fast, FilterType::Adaptive)
        .write_image(rgb, width as u32, height as u32, image::ExtendedColorType::Rgb8)
        .map_err(|cause| {
            Error::output(format!("cannot encode the picture: {cause}")).caused_by(cause)
        })?;
    Ok(png)
}

/// Points to a tenth of a pixel, less those that repeat or only lengthen a level stretch.
fn path_data(points: impl IntoIterator<Item = (f64, f64)>) -> String {
    let tenths = |value: f64| (value.clamp(-1e5, 1e5) * 10.0).round() as i32;
    let mut kept: Vec<Option<(i32, i32)>> = vec![None];
    for (x, y) in points {
        let point = (x.is_finite() && y.is_finite()).then(|| (tenths(x), tenths(y)));
        match (&mut kept[..], point) {
            ([.., last], _) if *last == point => {}
            ([.., Some(a), Some(b)], Some(c))
                if a.1 == b.1 && b.1 == c.1 && (a.0 < b.0) == (b.0 < c.0) =>
            {
                *b = c
            }
            _ => kept.push(point),
        }
    }
    let (mut data, mut digits) = (String::new(), ryu::Buffer::new());
    for pair in kept.windows(2) {
        let Some((x, y)) = pair[1] else { continue };
        for (lead, value) in [(if pair[0].is_none() { 'M' } else { ' ' }, x), (',', y)] {
            data.push(lead);
            data.push_str(digits.format_finite(value as f32 / 10.0));
        }
    }
    data
}

/// Users' text stays text: markup is escaped, and what XML forbids is replaced.
fn escape(text: &str) -> String {
    let escaped = text.chars().map(|letter| match letter {
        '&' => "&amp;".into(),
        '<' => "&lt;".into(),
        '>' => "&gt;".into(),
        '\u{fffe}' | '\u{ffff}' => " ".into(),
        control if control.is_control() => " ".into(),
        plain => plain.to_string(),
    });
    escaped.collect()
}
