//! Computes the cells that a view's pixels need, and reduces them on the CPU as figures do.

use crate::base::backend::Device;
use crate::base::error::{Result, refuse};
use crate::base::progress::Progress;
use crate::data::geometry::Geometry;
use crate::figure::density::{Density, Member};
use crate::figure::frame::SampleColumns;
use crate::figure::level::trace_level;
use crate::figure::sketch::grain::{Grain, Quality};
use crate::figure::style::Normalize;
use crate::scene::parse::layout::MOST_SAMPLES;
use crate::synth::gpu::pixel::Pixel;
use crate::viewer::prepared::{Prepared, Run};
use crate::viewer::rows::Rows;
use crate::viewer::view::View;
use rayon::prelude::*;

/// The most samples of a trace of the complete wavefield. Its own limit is under half of that, so
/// only a view of mostly the time before the source meets this one.
const MOST_COMPLETE_SAMPLES: usize = 1 << 15;
/// For the complete wavefield. With four traces at random places in a row, the mean of waves that
/// are too short for them keeps a sixth of their energy, and so they are drawn as an envelope.
const COMPLETE: Quality = Quality { resolved: 1, fading: 2, most_traces: 4 };
/// A sum's envelope must be nearly as smooth as the one that the GPU paints.
const SUM: Quality = Quality { most_traces: 8, ..COMPLETE };

pub struct Raster {
    /// From the top: each pixel's resolved amplitude and envelope, over its row's level.
    pub pixels: Vec<[f32; 2]>,
    /// Each row's level, which is that of the complete wavefield even for a difference.
    pub levels: Vec<f32>,
}

/// The cells that a picture is made of.
pub struct Draft {
    /// Its traces run from the top, as many for each row.
    pub geometry: Geometry,
    rows: usize,
    width: usize,
    are_wiggles: bool,
    smoothing: Option<f64>,
}

impl Draft {
    /// For these rows, `width` pixels across the view.
    pub fn new(prepared: &Prepared, view: View, rows: &Rows, width: usize) -> Self {
        let pixel = Pixel {
            dt: view.time.length() / width as f64,
            spacing: rows.strip_width(view),
            reduction_slowness: prepared.reduction_slowness(),
        };
        let quality = if prepared.sum().is_some() { SUM } else { COMPLETE };
        let grain = Grain::of_density(&prepared.ripples, pixel, quality);

        let count = rows.count() * grain.traces;
        let distance = |(strip, within): (usize, f64)| {
            view.distance.at(1.0 - (strip as f64 + within) / count as f64)
        };
        let distances = match rows.are_wiggles() {
            true => rows.distances.clone(),
            false => (0..count).zip(grain.places()).map(distance).collect(),
        };
        let samples = (grain.samples * width as f64).ceil() as usize;
        let geometry = prepared.geometry(view, &distances, samples);
        Self {
            geometry,
            rows: rows.count(),
            width,
            are_wiggles: rows.are_wiggles(),
            smoothing: grain.smoothing,
        }
    }

    pub fn cells_per_pixel(&self) -> f64 {
        self.geometry.cells() / (self.rows.max(1) * self.width) as f64
    }

    /// Whether a trace can hold the view's cycles.
    pub fn is_within_limits(&self, prepared: &Prepared) -> bool {
        let most = if prepared.sum().is_some() { MOST_SAMPLES } else { MOST_COMPLETE_SAMPLES };
        self.geometry.samples <= most
    }

    /// `device` computes the cells.
    ///
    /// # Errors
    /// If the view holds too many cycles, a value overflows, or the work is cancelled.
    pub fn paint(
        &self,
        prepared: &Prepared,
        device: &Device,
        progress: &Progress,
    ) -> Result<Raster> {
        if !self.is_within_limits(prepared) {
            refuse!(
                "the view holds too many cycles for the complete wavefield; zoom in on its times"
            );
        }
        if self.rows == 0 {
            return Ok(Raster { pixels: Vec::new(), levels: Vec::new() });
        }

        let mut density = Density::new([self.width, self.rows], Normalize::Trace);
        density.smoothing = self.smoothing;
        let mut wiggles = Vec::new();
        let mut levels = Vec::with_capacity(self.geometry.traces());
        prepared.stream(device, &self.geometry, progress, &mut |run| {
            let members = self.members(prepared, &run);
            levels.extend(members.iter().map(|member| member.level));
            if self.are_wiggles {
                wiggles.par_extend(members.into_par_iter().map(|member| self.alone(member)));
            } else {
                density.add_members(&members);
            }
            Ok(())
        })?;

        let mean = |own: &[f32]| own.iter().map(|level| level / own.len() as f32).sum();
        Ok(Raster {
            pixels: if self.are_wiggles { wiggles.concat() } else { density.resolve() },
            levels: levels.chunks(self.traces_per_row()).map(mean).collect(),
        })
    }

    fn traces_per_row(&self) -> usize {
        self.geometry.traces() / self.rows
    }

    /// A run's traces in their strips. One at a distance that is not served is silent.
    fn members<'a>(&self, prepared: &Prepared, run: &Run<'a>) -> Vec<Member<'a>> {
        let samples = self.geometry.samples;
        let step = self.width as f64 / samples as f64;
        let height = (self.traces_per_row() as f64).recip();
        let member = |(index, shown): (usize, &'a [f32])| {
            let trace = run.traces.start + index;
            let whole = run.whole.map_or(shown, |whole| &whole[index * samples..][..samples]);
            let is_served = prepared.serves(self.geometry.distances.get(trace));
            Member {
                samples: shown,
                columns: SampleColumns { first: 0.5 * step, step, samples },
                top: trace as f64 * height,
                bottom: (trace + 1) as f64 * height,
                level: if is_served { trace_level(whole) } else { 0.0 },
            }
        };
        run.shown.par_chunks(samples).enumerate().map(member).collect()
    }

    /// The row of a wiggle, which is not averaged with its neighbours.
    fn alone(&self, member: Member<'_>) -> Vec<[f32; 2]> {
        let mut row = Density::new([self.width, 1], Normalize::Trace);
        row.add_members(&[Member { top: 0.0, bottom: 1.0, ..member }]);
        row.resolve()
    }
}
