//! The figure of a record section, built from tiles as they come.

use super::axis::Axis;
use super::canvas::{Anchor, Canvas};
use super::colour_bar;
use super::frame::Frame;
use super::metrics::{LABEL_SIZE, Margins, NOTE_SIZE, SOLE_MARGINS};
use super::pane::Pane;
use super::panel;
use super::rect::Rect;
use super::side_by_side::{self, Grid, MOST_PANES};
use super::sketch::Sketch;
use super::style::{Drawing, Normalize, Style};
use super::synthetics::Synthetics;
use super::wiggle::per_spacing;
use crate::base::digits::brief;
use crate::base::setting::Setting;
use crate::data::fit::{Fit, Likeness};
use crate::data::section::Section;
use crate::data::spread::{Key, Spread, spreads};
use crate::data::tile::Tile;

/// With room for a colour bar whose values have exponents.
const DENSITY_MARGINS: Margins = Margins { right: 150.0, ..SOLE_MARGINS };
/// Round a grid of panes: room for the title, and for the note on the scale.
const GRID_MARGINS: Margins = Margins { left: 8.0, top: 48.0, right: 12.0, bottom: 24.0 };
/// The same with a colour bar.
const DENSITY_GRID_MARGINS: Margins = Margins { right: 130.0, bottom: 4.0, ..GRID_MARGINS };
/// From the canvas's bottom to the middle of the note on the scale, in the canvas's unit:
/// beside the name of one pane's time axis, or under those of a grid.
const NOTE_RISE: f64 = 26.0;
const GRID_NOTE_RISE: f64 = 14.0;
/// The same for the note on an overlay's fit, and from the canvas's left side to its start.
const FIT_NOTE_RISE: f64 = 10.0;
const NOTE_INDENT: f64 = 12.0;
/// From a pane's top to the middle of its caption, in the unit of its type.
const CAPTION_RISE: f64 = 14.0;
/// Each pane copies its traces' headers, which for more traces than this would take gigabytes.
const MOST_TRACES_IN_PANES: usize = 5_000_000;

/// A section's figure while its traces are being added.
pub struct SectionFigure {
    canvas: Canvas,
    style: Style,
    drawing: Drawing,
    pub panes: Vec<Pane>,
    /// The factor on the size of their type and lines.
    scale: f64,
    /// Each trace's pane, if there are several. The list repeats.
    routes: Vec<u8>,
    /// What to say if shots or components share a pane.
    pub caveat: Option<String>,
    /// If it is set, the tiles hold its traces, and not the section's.
    pub sketch: Option<Sketch>,
    /// The medians of an overlay's fits.
    fit: Option<Likeness>,
}

impl SectionFigure {
    pub fn new(section: &Section, style: Style) -> Self {
        Self::within(section, style, None)
    }

    /// Shows only this window of reduced time, if one is given.
    pub fn within(section: &Section, style: Style, window: Option<(f64, f64)>) -> Self {
        let mut figure = Self {
            canvas: Canvas::new(style.size),
            style,
            drawing: style.drawing_for(section.count()),
            panes: Vec::new(),
            scale: 1.0,
            routes: Vec::new(),
            caveat: None,
            sketch: None,
            fit: None,
        };
        let components = section.grid_components();
        if !components.is_empty() {
            let spread = |(trace, letter)| Spread {
                key: Key { shot: None, letter: Some(letter) },
                traces: vec![trace],
            };
            let firsts = section.letters().into_iter().enumerate().map(spread).collect();
            figure.add_grid(section, firsts, |first| components[first[0]].clone(), window);
            return figure;
        }

        let spreads = spreads(section.listed_headers());
        if (2..=MOST_PANES).contains(&spreads.len()) && section.count() <= MOST_TRACES_IN_PANES {
            figure.add_grid(section, spreads, |traces| section.part(traces), window);
            return figure;
        }

        figure.caveat = (!spreads.is_empty()).then(|| too_many(section, spreads.len()));
        let frame = Frame::with_distances(section, spreads.is_empty());
        let is_density = figure.drawing == Drawing::Density;
        let margins = if is_density { DENSITY_MARGINS } else { SOLE_MARGINS };
        figure.add_pane(section.clone(), panel::sole(&figure.canvas, margins), frame, window);
        figure
    }

    fn add_pane(
        &mut self,
        section: Section,
        rect: Rect,
        mut frame: Frame,
        window: Option<(f64, f64)>,
    ) {
        if let Some(window) = window {
            (frame.time.from, frame.time.to) = window;
        }
        self.panes.push(Pane::new(section, rect, frame, self.drawing, self.style));
    }

    /// Each pane's section has its caption as its title. The spreads hold one round of the
    /// traces' pattern, which may be all of them, and `part` gives the section of each.
    fn add_grid(
        &mut self,
        section: &Section,
        mut spreads: Vec<Spread>,
        part: impl Fn(&[usize]) -> Section,
        window: Option<(f64, f64)>,
    ) {
        side_by_side::sort(&mut spreads);
        let grid_within =
            |margins| Grid::new(&self.canvas, panel::sole(&self.canvas, margins), &spreads);
        let lengths = spreads.iter().map(|spread| spread.traces.len());
        let round: usize = lengths.clone().sum();
        let most_traces = lengths.max().unwrap_or(0) * (section.count() / round);
        self.drawing = self.style.drawing_for(most_traces * grid_within(GRID_MARGINS).rows);
        let grid = match self.drawing {
            Drawing::Density => grid_within(DENSITY_GRID_MARGINS),
            Drawing::Wiggle => grid_within(GRID_MARGINS),
        };

        self.scale = grid.scale;
        self.routes = vec![0; round];
        let stated_units = Some(section.figure_units());
        for (pane, (spread, rect)) in (0..).zip(spreads.into_iter().zip(grid.panes)) {
            for &trace in &spread.traces {
                self.routes[trace] = pane;
            }
            let title = spread.key.label();
            let part = Section { title, stated_units, ..part(&spread.traces) };
            let frame = Frame::new(&part);
            self.add_pane(part, rect, frame, window);
        }
    }

    /// What takes an overlay's traces, for [`Self::overlay`].
    pub fn synthetics(&self, common_scale: bool) -> Synthetics {
        let strides = self.panes.iter().map(Pane::overlay_stride);
        Synthetics::new(strides, self.routes.clone(), common_scale)
    }

    /// Draws synthetics over the panes, and says how they fit.
    pub fn overlay(&mut self, synthetics: Synthetics, fits: &[Fit]) {
        for (pane, share) in self.panes.iter_mut().zip(&synthetics.shares) {
            pane.overlay(share, synthetics.common_scale);
        }
        self.fit = Fit::medians(fits);
    }

    /// The tiles must come in order.
    pub fn add(&mut self, section: &Section, tile: &Tile<'_>) {
        if let Some(sketch) = &self.sketch {
            let traces = tile.samples.chunks(sketch.geometry.samples);
            let components = self.panes.len();
            for component in 0..components {
                let own: Vec<&[f32]> = traces.clone().skip(component).step_by(components).collect();
                let pane = self.routes.get(component).map_or(0, |&pane| usize::from(pane));
                self.panes[pane].add_sketched(sketch, &own);
            }
            return;
        }
        if let [only] = &mut self.panes[..] {
            return only.add(tile.traces.len(), tile.samples);
        }
        let mut shares: Vec<Vec<&[f32]>> = vec![Vec::new(); self.panes.len()];
        for (trace, _, samples) in tile.split(section) {
            shares[usize::from(self.routes[trace % self.routes.len()])].push(samples);
        }
        for (pane, traces) in self.panes.iter_mut().zip(shares) {
            if !traces.is_empty() {
                pane.add(traces.len(), &traces.concat());
            }
        }
    }

    pub fn finish(mut self, section: &Section) -> Canvas {
        let panes = std::mem::take(&mut self.panes);
        let is_grid = panes.len() > 1;
        let first = panes[0].rect;
        let right = panes.iter().map(|pane| pane.rect.right()).fold(0.0, f64::max);
        let bottom = panes[panes.len() - 1].rect.bottom();
        let whole = Rect::between(first.left, first.top, right, bottom);

        let greatest = panes.iter().map(Pane::level).fold(0.0, f32::max);
        let level = (self.style.normalize == Normalize::Global).then_some(greatest);
        let stride = if is_grid { 1 } else { panes[0].stride() };

        let unit = self.canvas.unit;
        self.canvas.unit *= self.scale;
        let mut has_envelope = false;
        for pane in panes {
            if is_grid {
                caption(&mut self.canvas, &pane);
            }
            has_envelope |= pane.draw(&mut self.canvas, self.style, level);
        }
        self.canvas.unit = unit;

        if self.drawing == Drawing::Density {
            self.draw_colour_bar(whole, section, level, has_envelope);
        } else {
            let rise = if is_grid { GRID_NOTE_RISE } else { NOTE_RISE };
            let place = (right, self.canvas.height - rise * unit);
            let note = self.scale_note(section, level) + &thinning(stride);
            self.canvas.text(place, Anchor::End, NOTE_SIZE, &note);
        }
        if let Some(fit) = self.fit {
            let place = (NOTE_INDENT * unit, self.canvas.height - FIT_NOTE_RISE * unit);
            self.canvas.text(
                place,
                Anchor::Start,
                NOTE_SIZE,
                &format!("median {}", fit.describe()),
            );
        }
        self.canvas.title(whole.left, &section.title);
        self.canvas
    }

    fn draw_colour_bar(
        &mut self,
        rect: Rect,
        section: &Section,
        level: Option<f32>,
        has_envelope: bool,
    ) {
        let mut label = section.quantity.words();
        label[..1].make_ascii_uppercase();
        if level.is_none() {
            label += ", normalized by trace";
        } else if let Some(unit) = section.quantity.unit() {
            label += &format!(" ({unit})");
        }
        if has_envelope {
            label += "; right half: envelope of unresolved waves";
        }
        let full_scale = f64::from(level.unwrap_or(1.0)) / self.style.gain;
        let axis = Axis::new(label, (-full_scale, full_scale));

        let palette = self.style.colours.palette();
        colour_bar::draw(&mut self.canvas, rect, &axis, |across, up| {
            let value = 2.0 * up - 1.0;
            if has_envelope && across > 0.5 {
                palette.shade(0.0, value.abs())
            } else {
                palette.shade(value, 0.0)
            }
        });
    }

    /// What the wiggles' swings stand for.
    fn scale_note(&self, section: &Section, level: Option<f32>) -> String {
        let Some(level) = level else { return "normalized by trace".into() };
        let amplitude = brief(per_spacing(level, self.style.gain));
        format!("trace spacing = {amplitude} {}", section.quantity.unit().unwrap_or_default())
    }
}

fn caption(canvas: &mut Canvas, pane: &Pane) {
    let label = if pane.section.title.is_empty() { "others" } else { &pane.section.title };
    let place = (pane.rect.left, pane.rect.top - CAPTION_RISE * canvas.unit);
    canvas.text(place, Anchor::Start, LABEL_SIZE, &format!("{label}{}", thinning(pane.stride())));
}

fn thinning(stride: usize) -> String {
    if stride > 1 { format!("; 1 trace in {stride}") } else { String::new() }
}

fn too_many(section: &Section, spreads: usize) -> String {
    format!(
        "{} is too large to draw its {spreads} shots and components side by side, so its traces \
         are drawn in their order; choose up to {MOST_PANES} with {} and {}",
        section.title,
        Setting::Shots,
        Setting::Component
    )
}
