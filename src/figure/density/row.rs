//! One row of a density picture, and the kernels that add traces to it.

use crate::base::numeric::simd::{LANES, load, prefetch, store};
use crate::figure::frame::SampleColumns;
use crate::figure::lanczos::interpolate;
use crate::figure::style::Normalize;
use fearless_simd::prelude::*;
use fearless_simd::{Level, dispatch, f32x16};
use rayon::prelude::*;
use std::ops::Range;

/// The samples of a row that are summed at a time, so that their sums stay in the nearest cache.
const PART: usize = 2048;
/// With this many traces in a row, each part may be a task: a tile of a very dense section touches
/// too few rows to keep the threads busy.
const MANY_TRACES: usize = 16;
/// With fewer traces a part is little work, and a task takes at least this many.
const LEAST_PARTS: usize = 64;
/// Samples are asked for this far ahead of their use, to hide the wait for memory.
const AHEAD: usize = 512;

/// Values under this share of the level count as zero. Their squares could be denormal, and slow.
const FAINTEST: f32 = 1e-8;
/// A spike is capped at this multiple of its row's level,
const STRONGEST_VALUE: f32 = 1e3;
/// and a row at this multiple of the section's, so that squares stay finite.
const STRONGEST_ROW: f32 = 1e6;
/// A floor under the sum of a tent's weights, which is zero if no sample is under it.
const LEAST_WEIGHT: f32 = 1e-6;

/// One trace of a tile.
pub struct Member<'a> {
    pub samples: &'a [f32],
    pub columns: SampleColumns,
    /// The borders of its strip, in rows from the picture's top.
    pub top: f64,
    pub bottom: f64,
    pub level: f32,
}

impl Member<'_> {
    /// The rows whose tents touch the strip. That of row i covers i − ½ to i + 1½.
    pub fn rows(&self, height: usize) -> Range<usize> {
        (self.top - 0.5) as usize..((self.bottom + 1.5) as usize).min(height)
    }

    /// The part of the tent at `centre` that lies over the strip.
    fn weight(&self, centre: f64) -> f32 {
        (tent_area(self.bottom - centre) - tent_area(self.top - centre)) as f32
    }
}

/// The area of a unit tent to the left of `x`.
fn tent_area(x: f64) -> f64 {
    let x = x.clamp(-1.0, 1.0);
    0.5 + x - 0.5 * x * x.abs()
}

/// At each sample, the weighted sums over traces of the value and of its square.
/// A thread keeps them from row to row, to save allocating.
#[derive(Default)]
pub struct Sums {
    mean: Vec<f32>,
    square: Vec<f32>,
}

impl Sums {
    fn reset(&mut self, samples: usize) {
        for sum in [&mut self.mean, &mut self.square] {
            sum.clear();
            sum.resize(samples, 0.0);
        }
    }

    /// Adds traces under the tent at `centre`, relative to `common_level` or else each to its own.
    fn add(&mut self, centre: f64, members: &[&Member<'_>], common_level: Option<f32>) {
        let parts = self.mean.par_chunks_mut(PART).zip(self.square.par_chunks_mut(PART));
        let least_parts = if members.len() < MANY_TRACES { LEAST_PARTS } else { 1 };
        parts.enumerate().with_min_len(least_parts).for_each(|(part, (mean, square))| {
            for member in members.iter().filter(|member| member.level > 0.0) {
                let samples = &member.samples[part * PART..];
                let level = common_level.unwrap_or(member.level);
                let weight = member.weight(centre);
                dispatch!(Level::new(), simd => {
                    accumulate(simd, samples, level, weight, mean, square)
                });
            }
        });
    }
}

/// At each pixel, the mean and the mean square: both times `weight`, until [`Self::average`].
#[derive(Clone)]
pub struct Row {
    pub mean: Vec<f32>,
    pub square: Vec<f32>,
    /// The sum of its traces' weights.
    weight: f32,
    /// What the values are relative to, if one level serves all traces: its strongest trace's.
    pub level: f32,
}

impl Row {
    pub fn new(width: usize) -> Self {
        Self { mean: vec![0.0; width], square: vec![0.0; width], weight: 0.0, level: 0.0 }
    }

    /// Adds traces with one time axis: first to each other, then to the pixels.
    /// `centre` is the middle of this row, in rows from the top.
    pub fn add(
        &mut self,
        centre: f64,
        members: &[&Member<'_>],
        normalize: Normalize,
        sums: &mut Sums,
    ) {
        let is_global = normalize == Normalize::Global;
        if is_global {
            self.raise_level(members);
        }
        self.weight += members.iter().map(|member| member.weight(centre)).sum::<f32>();

        let columns = members[0].columns;
        sums.reset(columns.samples);
        sums.add(centre, members, is_global.then_some(self.level));
        dispatch!(Level::new(), _simd => self.spread(columns, &sums.mean, &sums.square));
    }

    /// Makes what is here relative to the strongest of `members`, if that is the strongest yet.
    fn raise_level(&mut self, members: &[&Member<'_>]) {
        let strongest = members.iter().map(|member| member.level).fold(self.level, f32::max);
        if strongest > self.level {
            let ratio = self.level / strongest;
            for (mean, square) in self.mean.iter_mut().zip(&mut self.square) {
                *mean *= ratio;
                *square *= ratio * ratio;
            }
            self.level = strongest;
        }
    }

    /// Adds to each pixel the average of the samples under its tent.
    #[inline(always)]
    fn spread(&mut self, columns: SampleColumns, mean: &[f32], square: &[f32]) {
        if columns == (SampleColumns { first: 0.5, step: 1.0, samples: self.mean.len() }) {
            // Each tent stands on one sample, and ends at the next.
            for (pixels, samples) in [(&mut self.mean, mean), (&mut self.square, square)] {
                pixels.iter_mut().zip(samples).for_each(|(pixel, sample)| *pixel += sample);
            }
            return;
        }

        // In samples: a tent reaches one pixel to each side, or one sample if that is more.
        let reach = columns.step.recip().max(1.0);
        let slope = reach.recip() as f32;
        let last = (columns.samples - 1) as f64;

        let pixels = self.mean.iter_mut().zip(&mut self.square);
        for (column, (pixel_mean, pixel_square)) in pixels.enumerate() {
            let index = (column as f64 + 0.5 - columns.first) / columns.step;
            if index < -0.5 * reach || index > last + 0.5 * reach {
                continue;
            }

            let start = (index - reach + 1.0) as usize;
            let end = ((index + reach) as usize + 1).min(columns.samples);
            let from_centre = (start as f64 - index) as f32;
            let [weights, means, squares] =
                tent_sums(&mean[start..end], &square[start..end], from_centre, slope);
            let weights = weights.max(LEAST_WEIGHT);

            // Between samples, a tent would draw corners and weaken the peaks.
            let is_sparse = columns.step > 1.0;
            *pixel_mean += if is_sparse { interpolate(mean, index) } else { means / weights };
            *pixel_square += squares / weights;
        }
    }

    /// Turns the sums into averages, relative to the section's level if it has one.
    pub fn average(&mut self, section_level: Option<f32>) {
        let scale = section_level.map_or(1.0, |level| (self.level / level).min(STRONGEST_ROW));
        let weight = self.weight.max(f32::MIN_POSITIVE);
        for (mean, square) in self.mean.iter_mut().zip(&mut self.square) {
            *mean = *mean / weight * scale;
            *square = *square / weight * scale * scale;
        }
    }
}

/// Adds `weight` times each sample over `level` to `mean`, and times its square to `square`.
#[inline(always)]
fn accumulate<S: Simd>(
    simd: S,
    samples: &[f32],
    level: f32,
    weight: f32,
    mean: &mut [f32],
    square: &mut [f32],
) {
    let scale = level.recip();
    let faintest = FAINTEST * level;
    let zero = f32x16::splat(simd, 0.0);
    for ((samples, mean), square) in
        samples.chunks(LANES).zip(mean.chunks_mut(LANES)).zip(square.chunks_mut(LANES))
    {
        prefetch(simd, samples, AHEAD);
        let samples = load(simd, samples);
        let capped = (samples * scale).max(-STRONGEST_VALUE).min(STRONGEST_VALUE);
        // NaN fails this test too.
        let value = samples.abs().simd_gt(faintest).select(capped, zero);

        store(value.mul_add(weight, load(simd, mean)), mean);
        store((value * weight).mul_add(value, load(simd, square)), square);
    }
}

/// The sums of a tent's weights, and of both lists under it. The lists begin `from_centre` samples
/// from its centre, and it falls by `slope` with each sample.
#[inline(always)]
fn tent_sums(mean: &[f32], square: &[f32], from_centre: f32, slope: f32) -> [f32; 3] {
    // By way of i32, which every vector instruction set converts in one step.
    let weight = |at: usize| (1.0 - (from_centre + at as i32 as f32).abs() * slope).max(0.0);

    // A sum for each lane lets the compiler use vectors.
    let whole = mean.len() / LANES * LANES;
    let mut sums = [0.0; 3];
    if whole > 0 {
        let mut lanes = [[0.0; LANES]; 3];
        let [weights, means, squares] = &mut lanes;
        let blocks = mean.as_chunks::<LANES>().0.iter().zip(square.as_chunks::<LANES>().0);
        for (block, (mean, square)) in blocks.enumerate() {
            for lane in 0..LANES {
                let weight = weight(block * LANES + lane);
                weights[lane] += weight;
                means[lane] += weight * mean[lane];
                squares[lane] += weight * square[lane];
            }
        }
        sums = lanes.map(|lanes| lanes.iter().sum());
    }

    let [mut weights, mut means, mut squares] = sums;
    for at in whole..mean.len() {
        let weight = weight(at);
        weights += weight;
        means += weight * mean[at];
        squares += weight * square[at];
    }
    [weights, means, squares]
}
