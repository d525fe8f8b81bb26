//! How many cells a pixel needs, in time and in distance.

use super::ripples::{AVERAGED_CYCLES, Ripples};
use crate::synth::gpu::pixel::{FADE_START, Pixel};
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64;

/// A cycle of the band's highest frequency gets this many samples: a fifth over Nyquist's limit.
const SAMPLES_PER_CYCLE: f64 = 2.4;
/// A pixel takes no more cells than this, unless its samples leave it fewer than two traces.
const MOST_CELLS: f64 = 16.0;
/// An envelope is smoothed for frequencies down to this share of the dominant one. For lower ones
/// that would blur its own shape.
const LOWEST_SMOOTHED: f64 = 0.5;
/// A wiggle's pixel shows the least and the greatest of its samples. It has this many,
const WIGGLE_SAMPLES: f64 = 4.0;
/// or this many to a visible cycle, lest they miss its crest,
const SAMPLES_PER_CREST: f64 = 8.0;
/// but no more than this: among so many crests, some are hit.
const MOST_WIGGLE_SAMPLES: f64 = 16.0;

/// The cells of one pixel, along each side.
#[derive(Clone, Copy)]
pub struct Quality {
    /// Where every wave is resolved.
    pub resolved: usize,
    /// Where some fade into their envelope, which the cells of a pixel must tell.
    pub fading: usize,
    /// In distance, where the waves are far too short for the pixel.
    pub most_traces: usize,
}

impl Quality {
    /// Edges are smooth, and the fade lies where it would with any number of cells.
    pub const FIGURE: Self = Self { resolved: 2, fading: 4, most_traces: 8 };

    /// For so many visible cycles to the pixel.
    fn cells_for(self, cycles: f64) -> usize {
        if cycles <= FADE_START { self.resolved } else { self.fading }
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Grain {
    /// To a pixel's width. It is whole, unless the band needs more.
    pub samples: f64,
    /// To a pixel's height.
    pub traces: usize,
    /// Set if those traces are too few for the shortest waves. The energy of each one then rises
    /// and falls twice in a period, and must be averaged over this many pixels to each side.
    pub smoothing: Option<f64>,
}

impl Grain {
    /// For pixels that each show a mean, or an envelope.
    pub fn of_density(ripples: &Ripples, pixel: Pixel, quality: Quality) -> Self {
        let in_time = ripples.visible * pixel.dt;
        let in_space = ripples.wavenumber(pixel.dt, pixel.reduction_slowness) * pixel.spacing;
        let samples = (quality.cells_for(in_time) as f64).max(unaliased(ripples, pixel));

        // An envelope is made of squares, which have twice the cycles, and whose aliases must still
        // be averaged away.
        let needed = 2.0 * in_space + AVERAGED_CYCLES;
        let affordable = (MOST_CELLS / samples) as usize;
        let wanted = match affordable {
            // Such a picture is nearly all envelope, whose edges are soft.
            ..2 if needed <= 1.0 => 1,
            _ => quality.cells_for(in_space).max(needed.ceil() as usize),
        };
        let traces = wanted.min(affordable.clamp(2, quality.most_traces));

        let smoothing = (needed > traces as f64).then(|| {
            let sampled = 0.5 * (traces as f64 - AVERAGED_CYCLES) / pixel.spacing;
            let lowest = ripples.lowest_beyond(sampled, pixel.reduction_slowness);
            0.5 / (lowest.max(LOWEST_SMOOTHED * ripples.dominant) * pixel.dt)
        });
        Self { samples, traces, smoothing }
    }

    /// For the outline of one trace.
    pub fn of_wiggle(ripples: &Ripples, pixel: Pixel) -> Self {
        let for_crests = SAMPLES_PER_CREST * ripples.visible * pixel.dt;
        let samples = for_crests.clamp(WIGGLE_SAMPLES, MOST_WIGGLE_SAMPLES);
        // Where a trace only rises or falls, its extremes lie on the pixel's borders.
        let samples = samples.max(unaliased(ripples, pixel)).ceil();
        Self { samples, traces: 1, smoothing: None }
    }

    /// How far across its own strip each trace lies. Traces that are too few lie at random, so that
    /// short waves cannot alias into a pattern. The places are always the same.
    pub fn places(self) -> impl Iterator<Item = f64> {
        let mut random = Pcg64::seed_from_u64(0);
        let is_sparse = self.smoothing.is_some();
        std::iter::repeat_with(move || if is_sparse { random.random() } else { 0.5 })
    }
}

/// The samples to a pixel that keep the band under Nyquist's frequency.
fn unaliased(ripples: &Ripples, pixel: Pixel) -> f64 {
    SAMPLES_PER_CYCLE * ripples.highest * pixel.dt
}
