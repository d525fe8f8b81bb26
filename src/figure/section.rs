//! The figure of a record section, built from tiles as they come.

use super::axis::Axis;
use super::canvas::{Anchor, Canvas, INK, Rect, Stroke};
use super::colour::RED;
use super::density::Density;
use super::frame::Frame;
use super::panel::{Panel, colour_bar};
use super::style::{Drawing, Normalize, Style};
use super::wiggle::Wiggles;
use crate::base::digits::brief;
use crate::data::section::Section;
use crate::data::tile::Tile;
use rayon::prelude::*;

enum Painter {
    Density(Density),
    Wiggles(Wiggles),
}

pub struct SectionFigure {
    canvas: Canvas,
    rect: Rect,
    frame: Frame,
    painter: Painter,
    style: Style,
    overlay: Option<Overlay>,
}

/// Synthetic traces over the section's own.
struct Overlay {
    wiggles: Wiggles,
    /// Whether they are drawn against the section's level.
    common_scale: bool,
}

impl SectionFigure {
    pub fn new(section: &Section, style: Style) -> Self {
        Self::within(section, style, None)
    }

    /// Shows only this window of reduced time, if one is given.
    pub fn within(section: &Section, style: Style, window: Option<(f64, f64)>) -> Self {
        let (canvas, mut frame) = (Canvas::new(style.size), Frame::new(section));
        (frame.time.from, frame.time.to) = window.unwrap_or((frame.time.from, frame.time.to));
        let drawing = style.drawing_for(section.count());
        let (unit, margin) = (canvas.unit, if drawing == Drawing::Density { 150.0 } else { 36.0 });
        let rect = Rect::between(
            104.0 * unit,
            58.0 * unit,
            canvas.width - margin * unit,
            canvas.height - 76.0 * unit,
        );
        let painter = match drawing {
            Drawing::Density => Painter::Density(Density::new(rect.pixels(), style.normalize)),
            Drawing::Wiggle => {
                let wiggles = Wiggles::new(rect.pixels(), section.count());
                let room = 0.3 * frame.spacing * wiggles.stride as f64;
                (frame.distance.from, frame.distance.to) =
                    (frame.distance.from - room, frame.distance.to + room);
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
    pub fn overlay(
        &mut self,
        synthetic: &crate::data::gather::Gather,
        stride: usize,
        common_scale: bool,
    ) {
        let mut wiggles = Wiggles::new(self.rect.pixels(), 1);
        wiggles.add(&self.frame, &synthetic.section, &synthetic.as_tile());
        wiggles.stride = stride;
        wiggles
            .lines
            .iter_mut()
            .enumerate()
            .for_each(|(index, line)| line.place = self.frame.strip(index * stride)[0]);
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
        let own_level = match &painter {
            Painter::Density(density) => density.level(),
            Painter::Wiggles(wiggles) => Some(wiggles.level()),
        };
        let panel = Panel { rect, x: frame.time.clone(), y: frame.distance.clone() };
        let unit = section.quantity.unit();
        match painter {
            Painter::Density(density) => {
                let (level, palette) = (density.level(), style.colours.palette());
                let (pixels, gain) = (density.resolve(), style.gain as f32);
                let has_envelope = 500
                    * pixels.iter().filter(|pixel| gain * pixel[1] > 0.1).count()
                    > pixels.len();
                canvas.picture(
                    rect,
                    pixels
                        .par_iter()
                        .map(|[signed, envelope]| palette.shade(gain * signed, gain * envelope))
                        .collect(),
                );
                let mut label = section.quantity.name().to_owned();
                label[..1].make_ascii_uppercase();
                label += &match (level, unit) {
                    (None, _) => ", normalized by trace".into(),
                    (_, unit) => unit.map(|unit| format!(" ({unit})")).unwrap_or_default(),
                };
                label +=
                    if has_envelope { "; right half: envelope of unresolved waves" } else { "" };
                let full = f64::from(level.unwrap_or(1.0)) / style.gain;
                let left = rect.right() + 18.0 * canvas.unit;
                let bar = Rect::between(left, rect.top, left + 24.0 * canvas.unit, rect.bottom());
                colour_bar(&mut canvas, bar, &Axis::new(label, (-full, full)), |across, up| {
                    match 2.0 * up - 1.0 {
                        value if has_envelope && across > 0.5 => palette.shade(0.0, value.abs()),
                        value => palette.shade(value, 0.0),
                    }
                });
            }
            Painter::Wiggles(wiggles) => {
                let level = (style.normalize == Normalize::Global).then(|| wiggles.level());
                wiggles.draw(
                    &mut canvas,
                    &panel,
                    (frame.spacing, style.gain),
                    level,
                    Stroke::new(INK, 1.3),
                    true,
                );
                let mut note = match level {
                    None => "normalized by trace".to_owned(),
                    Some(level) => {
                        let value = brief(super::wiggle::per_spacing(level, style.gain));
                        format!("trace spacing = {value} {}", unit.unwrap_or_default())
                    }
                };
                if wiggles.stride > 1 {
                    note += &format!("; 1 trace in {}", wiggles.stride);
                }
                canvas.text(
                    (rect.right(), rect.bottom() + 50.0 * canvas.unit),
                    Anchor::End,
                    14.0,
                    &note,
                );
            }
        }
        if let Some(Overlay { wiggles, common_scale }) = overlay {
            let stroke = Stroke::new(
                if style.drawing_for(section.count()) == Drawing::Wiggle { RED } else { INK },
                1.9,
            );
            let level = if common_scale {
                own_level
            } else {
                (style.normalize == Normalize::Global).then(|| wiggles.level())
            };
            wiggles.draw(&mut canvas, &panel, (frame.spacing, style.gain), level, stroke, false);
            panel.legend_at_bottom(
                &mut canvas,
                &[(
                    if common_scale { "synthetic, same scale" } else { "synthetic" }.into(),
                    stroke,
                )],
            );
        }
        panel.frame(&mut canvas);
        canvas.title(rect.left, &section.title);
        canvas
    }
}
