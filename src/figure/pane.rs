//! One pair of axes of a section's figure, and the traces between them.

use super::canvas::{Anchor, Canvas, INK, Stroke};
use super::colour::{RED, WHITE};
use super::density::Density;
use super::frame::{Frame, SampleColumns};
use super::legend::Entry;
use super::panel::Panel;
use super::rect::Rect;
use super::sketch::ripples::Ripples;
use super::sketch::{Sketch, Subject};
use super::style::{Drawing, Normalize, Style};
use super::synthetics::{MOST_OVER_DENSITY, Share};
use super::wiggle::{Pen, Wiggles};
use crate::data::geometry::Geometry;
use crate::data::header::Header;
use crate::data::place::Position;
use crate::data::section::Section;
use crate::data::tile::Tile;
use rayon::prelude::*;
use std::ops::Range;

/// Room beyond the outermost strips for their wiggles to swing in, as a share of the spacing.
const SWING_ROOM: f64 = 0.3;
const WIGGLE_LINE: Stroke = Stroke::new(INK, 1.3);
/// The width of a synthetic trace, in the canvas's unit: bolder than the record under it.
const OVERLAY_LINE: f64 = 1.9;

/// Type: a station's name; and how far its middle is from its trace and the frame, over that size.
const NAME_SIZE: f64 = 12.5;
const NAME_RISE: f64 = 0.7;
/// The white under a name keeps it legible on a dark lobe.
const NAME_GROUND_OPACITY: f64 = 0.8;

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

/// A pane while its traces are being added.
pub struct Pane {
    pub section: Section,
    pub rect: Rect,
    frame: Frame,
    painter: Painter,
    overlay: Option<Overlay>,
    /// How many of its traces have come.
    added: usize,
}

impl Pane {
    pub fn new(
        section: Section,
        rect: Rect,
        mut frame: Frame,
        drawing: Drawing,
        style: Style,
    ) -> Self {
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
        Self { section, rect, frame, painter, overlay: None, added: 0 }
    }

    /// One in how many traces is drawn.
    pub fn stride(&self) -> usize {
        match &self.painter {
            Painter::Wiggles(wiggles) => wiggles.stride,
            Painter::Density(_) => 1,
        }
    }

    /// One in how many traces an overlay should have.
    pub fn overlay_stride(&self) -> usize {
        match &self.painter {
            Painter::Wiggles(wiggles) => wiggles.stride,
            Painter::Density(_) => self.section.count().div_ceil(MOST_OVER_DENSITY),
        }
    }

    /// Draws these synthetics over it, if there are any.
    pub fn overlay(&mut self, share: &Share, common_scale: bool) {
        let [width, _] = self.rect.pixels();
        let mut wiggles = Wiggles::new(self.rect.pixels(), self.section.count());
        wiggles.stride = share.stride;
        for (trace, line) in share.lines.iter().filter(|(_, line)| !line.samples.is_empty()) {
            let columns = SampleColumns::of(line, &self.frame.time, width);
            wiggles.add_line(self.frame.place(*trace), columns, &line.narrowed());
        }
        self.overlay = (!share.lines.is_empty()).then_some(Overlay { wiggles, common_scale });
    }

    /// Takes its next traces.
    pub fn add(&mut self, traces: usize, samples: &[f32]) {
        let tile = Tile { traces: self.added..self.added + traces, samples };
        self.added += traces;
        match &mut self.painter {
            Painter::Density(density) => density.add(&self.frame, &self.section, &tile),
            Painter::Wiggles(wiggles) => wiggles.add(&self.frame, &self.section, &tile),
        }
    }

    /// The traces that draw like its own, which are these receivers of a synthetic section.
    pub fn sketch(
        &self,
        geometry: &Geometry,
        receivers: Range<usize>,
        ripples: &Ripples,
    ) -> Sketch {
        let subject =
            Subject { geometry, receivers, frame: &self.frame, pixels: self.rect.pixels() };
        match &self.painter {
            Painter::Density(_) => Sketch::of_density(&subject, ripples),
            Painter::Wiggles(wiggles) => Sketch::of_wiggles(&subject, ripples, wiggles.stride),
        }
    }

    /// Takes the next traces of a sketch, in place of its own.
    pub fn add_sketched(&mut self, sketch: &Sketch, traces: &[&[f32]]) {
        let [width, _] = self.rect.pixels();
        let columns = sketch.columns(&self.frame, width);
        let strips = sketch.strips[self.added..].iter().zip(traces);
        let placed = strips.map(|(&strip, &samples)| (strip, columns, samples));
        self.added += traces.len();
        match &mut self.painter {
            Painter::Density(density) => {
                density.smoothing = sketch.smoothing;
                density.add_strips(&self.frame, placed);
            }
            Painter::Wiggles(wiggles) => {
                for ([place, ..], columns, samples) in placed {
                    wiggles.add_line(place, columns, samples);
                }
            }
        }
    }

    /// The level that would serve all its traces.
    pub fn level(&self) -> f32 {
        match &self.painter {
            Painter::Density(density) => density.level().unwrap_or_default(),
            Painter::Wiggles(wiggles) => wiggles.level(),
        }
    }

    /// The place and the code of each wiggle that is a station's on the globe.
    fn station_names(&self) -> Vec<(f64, String)> {
        let Painter::Wiggles(wiggles) = &self.painter else { return Vec::new() };
        let named = |(trace, header): (usize, &Header)| {
            let Position::Globe { .. } = header.receiver_place().position? else { return None };
            Some((self.frame.place(trace), header.channel.as_ref()?.codes[1].clone()))
        };
        let drawn = self.section.listed_headers().iter().enumerate().step_by(wiggles.stride);
        drawn.filter_map(named).filter(|(_, name)| !name.is_empty()).collect()
    }

    /// Draws the traces against `level`, or each against its own, and then the axes.
    /// Says whether it shows envelopes.
    pub fn draw(self, canvas: &mut Canvas, style: Style, level: Option<f32>) -> bool {
        let names = self.station_names();
        let Self { rect, frame, painter, overlay, .. } = self;
        let panel = Panel { rect, x: frame.time, y: frame.distance };
        let pen = |level: Option<f32>, stroke: Stroke, fills_lobes: bool| Pen {
            spacing: frame.spacing,
            gain: style.gain,
            level,
            stroke,
            fills_lobes,
        };

        let (has_envelope, overlay_colour) = match painter {
            Painter::Density(density) => {
                (draw_density(canvas, rect, density, style, level), style.colours.overlay_ink())
            }
            Painter::Wiggles(wiggles) => {
                wiggles.draw(canvas, &panel, &pen(level, WIGGLE_LINE, true));
                (false, RED)
            }
        };
        write_names(canvas, &panel, names);
        if let Some(Overlay { wiggles, common_scale }) = overlay {
            let stroke = Stroke::new(overlay_colour, OVERLAY_LINE);
            let own_level = (style.normalize == Normalize::Global).then(|| wiggles.level());
            let level = if common_scale { level } else { own_level };
            wiggles.draw(canvas, &panel, &pen(level, stroke, false));

            let name = if common_scale { "synthetic, same scale" } else { "synthetic" };
            panel.legend_at_bottom(canvas, &[Entry::line(name, stroke)]);
        }
        panel.frame(canvas);
        canvas.time_panels.push(rect);
        has_envelope
    }
}

/// Each over the start of its trace, before the waves come, unless another is there already.
fn write_names(canvas: &mut Canvas, panel: &Panel, mut names: Vec<(f64, String)>) {
    names.sort_by(|(a, _), (b, _)| a.total_cmp(b));
    let height = NAME_SIZE * canvas.unit;
    let mut free = f64::INFINITY;
    for (place, name) in names {
        let y = panel.y_pixel(place) - NAME_RISE * height;
        if y <= free {
            let left = panel.rect.left + NAME_RISE * height;
            let right = left + canvas.widest([&name].into_iter(), NAME_SIZE);
            let [top, bottom] = [y - 0.5 * height, y + 0.5 * height];
            let ground = [(left, top), (right, top), (right, bottom), (left, bottom)];
            canvas.fill(ground, WHITE, NAME_GROUND_OPACITY);
            canvas.text((left, y), Anchor::Start, NAME_SIZE, &name);
            free = y - height;
        }
    }
}

/// Says whether the picture shows envelopes.
fn draw_density(
    canvas: &mut Canvas,
    rect: Rect,
    density: Density,
    style: Style,
    level: Option<f32>,
) -> bool {
    let pixels = density.resolve_against(level);
    let palette = style.colours.palette();
    let gain = style.gain as f32;
    let shade = |[signed, envelope]: &[f32; 2]| palette.shade(gain * signed, gain * envelope);
    canvas.picture(rect, pixels.par_iter().map(shade).collect());

    let envelopes = pixels.iter().filter(|[_, envelope]| gain * envelope > VISIBLE_ENVELOPE);
    PIXELS_PER_ENVELOPE * envelopes.count() > pixels.len()
}
