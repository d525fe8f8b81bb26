//! The figure of a record section, built from tiles as they come.

use super::axis::Axis;
use super::canvas::{Anchor, Canvas, INK, Stroke};
use super::colour::RED;
use super::colour_bar;
use super::density::Density;
use super::frame::Frame;
use super::legend::Entry;
use super::metrics::{Margins, NOTE_SIZE, SOLE_MARGINS};
use super::panel::{self, Panel};
use super::rect::Rect;
use super::style::{Drawing, Normalize, Style};
use super::wiggle::{Pen, Wiggles, per_spacing};
use crate::base::digits::brief;
use crate::data::gather::Gather;
use crate::data::section::Section;
use crate::data::tile::Tile;
use rayon::prelude::*;

/// With room for a colour bar whose values have exponents.
const DENSITY_MARGINS: Margins = Margins { right: 150.0, ..SOLE_MARGINS };
/// Room beyond the outermost strips for their wiggles to swing in, as a share of the spacing.
const SWING_ROOM: f64 = 0.3;
const WIGGLE_LINE: Stroke = Stroke::new(INK, 1.3);
/// The width of a synthetic trace, in the canvas's unit: bolder than the record under it.
const OVERLAY_LINE: f64 = 1.9;
/// From the panel's bottom to the middle of the note on its scale, in the canvas's unit.
const NOTE_DROP: f64 = 50.0;

/// An envelope can be seen above this share of full scale.
const VISIBLE_ENVELOPE: f32 = 0.1;
/// The colour bar explains envelopes if one is seen in more than one pixel in this many.
const PIXELS_PER_ENVELOPE: usize = 500;

enum Painter {
    Density(Density),
    Wiggles(Wiggles),
}

/// Synthetic traces over the section's own.
struct Overlay {
    wiggles: Wiggles,
    /// Whether they are drawn against the section's level.
    common_scale: bool,
}

/// A section's figure while its traces are being added.
pub struct SectionFigure {
    canvas: Canvas,
    rect: Rect,
    frame: Frame,
    painter: Painter,
    style: Style,
    overlay: Option<Overlay>,
}

impl SectionFigure {
    pub fn new(section: &Section, style: Style) -> Self {
        Self::within(section, style, None)
    }

    /// Shows only this window of reduced time, if one is given.
    pub fn within(section: &Section, style: Style, window: Option<(f64, f64)>) -> Self {
        let mut frame = Frame::new(section);
        if let Some(window) = window {
            (frame.time.from, frame.time.to) = window;
        }

        let canvas = Canvas::new(style.size);
        let drawing = style.drawing_for(section.count());
        let margins = if drawing == Drawing::Density { DENSITY_MARGINS } else { SOLE_MARGINS };
        let rect = panel::sole(&canvas, margins);

        let painter = match drawing {
            Drawing::Density => Painter::Density(Density::new(rect.pixels(), style.normalize)),
            Drawing::Wiggle => {
                let wiggles = Wiggles::new(rect.pixels(), section.count());
                let room = SWING_ROOM * frame.spacing * wiggles.stride as f64;
                frame.distance.from -= room;
                frame.distance.to += room;
                Painter::Wiggles(wiggles)
            }
        };
        Self { canvas, rect, frame, painter, style, overlay: None }
    }

    /// The reduced times in view, and one in how many traces an overlay should have.
    pub fn overlay_layout(&self, traces: usize) -> ((f64, f64), usize) {
        let stride = match &self.painter {
            Painter::Wiggles(wiggles) => wiggles.stride,
            Painter::Density(_) => traces.div_ceil(Style::MOST_WIGGLES / 2),
        };
        ((self.frame.time.from, self.frame.time.to), stride)
    }

    /// Draws `synthetic`, whose traces go with every `stride`-th of the section's, over it.
    pub fn overlay(&mut self, synthetic: &Gather, stride: usize, common_scale: bool) {
        // They are thinned already. Room asked for one trace makes it skip none.
        let mut wiggles = Wiggles::new(self.rect.pixels(), 1);
        wiggles.add(&self.frame, &synthetic.section, &synthetic.as_tile());
        wiggles.place_at_every(stride, &self.frame);
        self.overlay = Some(Overlay { wiggles, common_scale });
    }

    pub fn add(&mut self, section: &Section, tile: &Tile<'_>) {
        match &mut self.painter {
            Painter::Density(density) => density.add(&self.frame, section, tile),
            Painter::Wiggles(wiggles) => wiggles.add(&self.frame, section, tile),
        }
    }

    pub fn finish(self, section: &Section) -> Canvas {
        let Self { mut canvas, rect, frame, painter, style, overlay } = self;
        let panel = Panel { rect, x: frame.time, y: frame.distance };
        let sheet = Sheet { section, panel: &panel, spacing: frame.spacing, style };

        let section_level = match &painter {
            Painter::Density(density) => density.level(),
            Painter::Wiggles(wiggles) => Some(wiggles.level()),
        };
        match painter {
            Painter::Density(density) => sheet.draw_density(&mut canvas, density),
            Painter::Wiggles(wiggles) => sheet.draw_wiggles(&mut canvas, &wiggles),
        }
        if let Some(overlay) = overlay {
            sheet.draw_overlay(&mut canvas, &overlay, section_level);
        }

        panel.frame(&mut canvas);
        canvas.title(rect.left, &section.title);
        canvas
    }
}

/// Where and how the traces are drawn, once all have come.
struct Sheet<'a> {
    section: &'a Section,
    panel: &'a Panel,
    /// That of the traces, on the vertical axis.
    spacing: f64,
    style: Style,
}

impl Sheet<'_> {
    fn draw_density(&self, canvas: &mut Canvas, density: Density) {
        let level = density.level();
        let pixels = density.resolve();
        let palette = self.style.colours.palette();
        let gain = self.style.gain as f32;
        let shade = |[signed, envelope]: &[f32; 2]| palette.shade(gain * signed, gain * envelope);
        canvas.picture(self.panel.rect, pixels.par_iter().map(shade).collect());

        let envelopes = pixels.iter().filter(|[_, envelope]| gain * envelope > VISIBLE_ENVELOPE);
        let has_envelope = PIXELS_PER_ENVELOPE * envelopes.count() > pixels.len();
        let axis = self.amplitude_axis(level, has_envelope);
        colour_bar::draw(canvas, self.panel.rect, &axis, |across, up| {
            let value = 2.0 * up - 1.0;
            if has_envelope && across > 0.5 {
                palette.shade(0.0, value.abs())
            } else {
                palette.shade(value, 0.0)
            }
        });
    }

    /// The axis of the colour bar.
    fn amplitude_axis(&self, level: Option<f32>, has_envelope: bool) -> Axis {
        let mut label = self.section.quantity.name().to_owned();
        label[..1].make_ascii_uppercase();
        if level.is_none() {
            label += ", normalized by trace";
        } else if let Some(unit) = self.section.quantity.unit() {
            label += &format!(" ({unit})");
        }
        if has_envelope {
            label += "; right half: envelope of unresolved waves";
        }

        let full_scale = f64::from(level.unwrap_or(1.0)) / self.style.gain;
        Axis::new(label, (-full_scale, full_scale))
    }

    /// The level of all these wiggles, unless each is to have its own.
    fn common_level(&self, wiggles: &Wiggles) -> Option<f32> {
        (self.style.normalize == Normalize::Global).then(|| wiggles.level())
    }

    fn pen(&self, level: Option<f32>, stroke: Stroke) -> Pen {
        Pen { spacing: self.spacing, gain: self.style.gain, level, stroke, fills_lobes: false }
    }

    fn draw_wiggles(&self, canvas: &mut Canvas, wiggles: &Wiggles) {
        let level = self.common_level(wiggles);
        let pen = Pen { fills_lobes: true, ..self.pen(level, WIGGLE_LINE) };
        wiggles.draw(canvas, self.panel, &pen);

        let mut note = match level {
            None => "normalized by trace".to_owned(),
            Some(level) => {
                let amplitude = brief(per_spacing(level, self.style.gain));
                let unit = self.section.quantity.unit().unwrap_or_default();
                format!("trace spacing = {amplitude} {unit}")
            }
        };
        if wiggles.stride > 1 {
            note += &format!("; 1 trace in {}", wiggles.stride);
        }
        let rect = self.panel.rect;
        let y = rect.bottom() + NOTE_DROP * canvas.unit;
        canvas.text((rect.right(), y), Anchor::End, NOTE_SIZE, &note);
    }

    fn draw_overlay(&self, canvas: &mut Canvas, overlay: &Overlay, section_level: Option<f32>) {
        let Overlay { wiggles, common_scale } = overlay;
        let colour = match self.style.drawing_for(self.section.count()) {
            Drawing::Wiggle => RED,
            Drawing::Density => INK,
        };
        let stroke = Stroke::new(colour, OVERLAY_LINE);
        let level = if *common_scale { section_level } else { self.common_level(wiggles) };
        wiggles.draw(canvas, self.panel, &self.pen(level, stroke));

        let name = if *common_scale { "synthetic, same scale" } else { "synthetic" };
        self.panel.legend_at_bottom(canvas, &[Entry::line(name, stroke)]);
    }
}
