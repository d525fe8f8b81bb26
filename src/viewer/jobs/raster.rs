//! Computes the pixels of the complete wavefield on the CPU, and reduces them as figures do.

use crate::base::error::{Result, refuse};
use crate::base::progress::Progress;
use crate::data::geometry::{Distances, Geometry};
use crate::data::section::{Section, Traces};
use crate::data::tile::{Tile, runs};
use crate::figure::density::Density;
use crate::figure::frame::Frame;
use crate::figure::level::trace_level;
use crate::figure::style::Normalize;
use crate::viewer::prepared::table::Table;
use crate::viewer::prepared::{Cells, Prepared};
use crate::viewer::rows::Rows;
use crate::viewer::view::View;
use rand::{Rng, SeedableRng};
use rand_pcg::Pcg64;
use rayon::prelude::*;
use std::f64::consts::PI;

/// The most samples of a trace. The complete wavefield's own limit is under half of it, so only a
/// view of mostly the time before the source meets this one.
const MOST_SAMPLES: usize = 1 << 15;
/// The most traces to a row. With so many at random places, the mean of waves that are too short
/// for them keeps a sixth of their energy, and so they are drawn as an envelope.
const MOST_PER_ROW: usize = 4;
/// The traces that are computed between two chances to cancel: of a light table, and a heavy one.
const LIGHT_TILE: usize = 256;
const HEAVY_TILE: usize = 64;

pub struct Raster {
    /// From the top: each pixel's resolved amplitude and envelope, over its row's level.
    pub pixels: Vec<[f32; 2]>,
    /// Each row's level, which is that of the complete wavefield even for a difference.
    pub levels: Vec<f32>,
}

/// The picture of these rows, `width` pixels across the view. `table` is the set-up's own.
///
/// # Errors
/// If the view holds too many cycles, a value overflows, or the work is cancelled.
pub fn paint(
    (prepared, table): (&Prepared, &Table),
    view: View,
    rows: &Rows,
    width: usize,
    progress: &Progress,
) -> Result<Raster> {
    let samples = prepared.needed_samples(view);
    if samples > MOST_SAMPLES as f64 {
        refuse!("the view holds too many cycles for the complete wavefield; zoom in on its times");
    }
    if rows.count() == 0 {
        return Ok(Raster { pixels: Vec::new(), levels: Vec::new() });
    }
    let distances = match rows.are_wiggles() {
        true => rows.distances.iter().rev().copied().collect(),
        false => strips(view, rows.count(), needed_traces(prepared, table, view)),
    };
    let geometry = prepared.geometry(view, &distances, width.max(samples as usize));

    let mut reduction = Reduction::new(view, &geometry, rows, width);
    let mut levels = Vec::with_capacity(distances.len());
    for traces in runs(0..distances.len(), if table.is_heavy() { HEAVY_TILE } else { LIGHT_TILE }) {
        let tile = geometry.with_distances(&distances[traces.clone()]);
        let mut cells = prepared.evaluate(&tile, progress)?;
        levels.extend(normalize(&mut cells, geometry.samples));
        reduction.add(&Tile { traces, samples: &cells.shown });
    }

    let mean = |own: &[f32]| own.iter().map(|level| level / own.len() as f32).sum();
    let levels = levels.chunks(distances.len() / rows.count()).rev().map(mean).collect();
    Ok(Raster { pixels: reduction.pixels(), levels })
}

/// The traces across the view that sample its shortest wave twice in a cycle.
fn needed_traces(prepared: &Prepared, table: &Table, view: View) -> f64 {
    let omega = prepared.scene.source.band.high;
    // Reduced time takes ω/v from every wavenumber, and leaves −ω/v for the fastest waves.
    let wavenumber = table.greatest_wavenumber(omega).max(omega * prepared.reduction_slowness());
    view.distance.length() * wavenumber / PI
}

/// Rising distances, as many for each row. If they are fewer than `needed`, each lies at a random
/// place in its own strip, so that short waves cannot alias into a pattern.
fn strips(view: View, rows: usize, needed: f64) -> Vec<f64> {
    let count = rows * ((needed / rows as f64).ceil() as usize).clamp(1, MOST_PER_ROW);
    let is_sparse = needed > count as f64;
    // Always the same places, so that a still picture does not shimmer.
    let mut random = Pcg64::seed_from_u64(0);
    let place = |strip: usize| {
        let within = if is_sparse { random.random() } else { 0.5 };
        view.distance.at((strip as f64 + within) / count as f64)
    };
    (0..count).map(place).collect()
}

/// Divides each shown trace by the level of its complete wavefield, and gives those levels.
fn normalize(cells: &mut Cells, samples: usize) -> Vec<f32> {
    let whole = cells.whole.as_ref().unwrap_or(&cells.shown);
    let levels: Vec<f32> = whole.par_chunks(samples).map(trace_level).collect();
    for (trace, &level) in cells.shown.chunks_mut(samples).zip(&levels) {
        let gain = if level.is_normal() { level.recip() } else { 0.0 };
        trace.iter_mut().for_each(|value| *value *= gain);
    }
    levels
}

/// Turns traces that stand side by side, from the bottom up, into pixels.
struct Reduction {
    section: Section,
    frame: Frame,
    width: usize,
    canvas: Canvas,
}

enum Canvas {
    Density(Density),
    /// The row of each trace so far. Wiggles are not averaged with their neighbours.
    Wiggles(Vec<Vec<[f32; 2]>>),
}

impl Reduction {
    fn new(view: View, geometry: &Geometry, rows: &Rows, width: usize) -> Self {
        // Only the order of the traces matters here, so their numbers stand for their distances.
        let count = geometry.traces();
        let distances = Distances::Even { first: 1.0, last: count as f64, count };
        let numbered = Geometry { distances, reduction_slowness: 0.0, ..geometry.clone() };
        let traces = Traces::grid(numbered, 0..count, &[]);
        let section = Section { traces, ..Section::listed(Vec::new(), String::new()) };

        let mut frame = Frame::with_distances(&section, false);
        frame.time.from = view.time.from;
        frame.time.to = view.time.to;
        let canvas = match rows.are_wiggles() {
            true => Canvas::Wiggles(Vec::new()),
            false => Canvas::Density(Density::new([width, rows.count()], Normalize::Global)),
        };
        Self { section, frame, width, canvas }
    }

    fn add(&mut self, tile: &Tile<'_>) {
        let Self { section, frame, width, canvas } = self;
        match canvas {
            Canvas::Density(density) => density.add(frame, section, tile),
            Canvas::Wiggles(rows) => {
                for (trace, _, samples) in tile.split(section) {
                    [_, frame.distance.from, frame.distance.to] = frame.strip(trace);
                    let mut row = Density::new([*width, 1], Normalize::Global);
                    row.add(frame, section, &Tile { traces: trace..trace + 1, samples });
                    rows.push(unscaled(row));
                }
            }
        }
    }

    /// From the top.
    fn pixels(self) -> Vec<[f32; 2]> {
        match self.canvas {
            Canvas::Density(density) => unscaled(density),
            Canvas::Wiggles(rows) => rows.into_iter().rev().flatten().collect(),
        }
    }
}

/// The pixels in the traces' own units, since those have been normalized already.
fn unscaled(density: Density) -> Vec<[f32; 2]> {
    density.resolve_against(Some(1.0))
}
