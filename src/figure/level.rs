//! The amplitude that a trace or a section is drawn relative to. One spike must not set it.

use crate::base::numeric::simd::{LANES, load, prefetch};
use fearless_simd::prelude::*;
use fearless_simd::{Level, dispatch, f32x16};
use std::cmp::Reverse;

/// Values are capped at this multiple of the trace's typical peak before they are averaged.
const CAP: f32 = 3.0;
/// They are raised to this share of the cap, which keeps their cubes clear of denormal numbers.
/// Those are very slow.
const FLOOR: f32 = 1e-6;
/// The samples, and the fraction of the live part of a trace, that may be spike.
const SPIKE_SAMPLES: usize = 3;
const SPIKE_SHARE: f32 = 0.03;
/// A block of samples is live if it passes this share of the trace's peak.
const LIVE_SHARE: f32 = 0.02;
/// Gathering a block's peak across lanes is slow. So blocks grow, as far as leaves a trace this
/// many of them,
const ENOUGH_BLOCKS: usize = 64;
/// up to this many vectors each.
const MOST_BLOCK_VECTORS: usize = 4;
/// The first pass asks for samples this far ahead: another core has just written them.
const AHEAD: usize = 768;
/// Turns the mean below into about the peak of a smooth wave train.
pub const PEAK_OVER_MEAN: f32 = 1.5;
/// One trace in this many may be stronger than its section's level, and clip.
const TRACES_PER_CLIPPED: usize = 20;

/// About the peak of `samples`, without any spike. Zero only if every sample is.
///
/// It is Σ|v|³/Σv², which ignores silence and varies smoothly from trace to trace.
pub fn trace_level(samples: &[f32]) -> f32 {
    dispatch!(Level::new(), simd => level(simd, samples))
}

#[inline(always)]
fn level<S: Simd>(simd: S, samples: &[f32]) -> f32 {
    let (lanes, mut blocks) = peaks(simd, samples);
    let cap = (typical_peak(lanes, &mut blocks) * CAP).min(f32::MAX);
    if !cap.is_normal() {
        return 0.0;
    }

    let mut squares = f32x16::splat(simd, 0.0);
    let mut cubes = f32x16::splat(simd, 0.0);
    for part in samples.chunks(LANES) {
        let value = (load(simd, part).abs().max(cap * FLOOR) * cap.recip()).min(1.0);
        let square = value * value;
        squares += square;
        cubes = square.mul_add(value, cubes);
    }
    cap * (PEAK_OVER_MEAN * cubes.reduce_sum() / squares.reduce_sum()).min(1.0)
}

/// The peak of each lane, whose samples interleave, and of each block of consecutive samples.
#[inline(always)]
fn peaks<S: Simd>(simd: S, samples: &[f32]) -> ([f32; LANES], Vec<f32>) {
    let length = LANES * (samples.len() / (ENOUGH_BLOCKS * LANES)).clamp(1, MOST_BLOCK_VECTORS);
    let mut blocks = vec![0.0; samples.len().div_ceil(length)];
    let mut lanes = f32x16::splat(simd, 0.0);
    for (peak, block) in blocks.iter_mut().zip(samples.chunks(length)) {
        let mut sizes = f32x16::splat(simd, 0.0);
        for part in block.chunks(LANES) {
            prefetch(simd, part, AHEAD);
            sizes = sizes.max(load(simd, part).abs());
        }
        *peak = sizes.reduce_max();
        lanes = lanes.max(sizes);
    }
    (lanes.to_array(), blocks)
}

/// The peak once a spike is set aside. Even a short pulse fills the lanes, and a spike does not.
fn typical_peak(mut lanes: [f32; LANES], blocks: &mut [f32]) -> f32 {
    // Peaks are not negative, so their bits sort as they do.
    let highest_first = |peak: &f32| Reverse(peak.to_bits());
    lanes.sort_unstable_by_key(highest_first);
    let broad = if lanes[SPIKE_SAMPLES] > 0.0 { lanes[SPIKE_SAMPLES] } else { lanes[0] };

    let live_blocks = blocks.iter().filter(|&&peak| peak > LIVE_SHARE * broad).count();
    let spike_blocks = (SPIKE_SHARE * live_blocks as f32) as usize;
    if spike_blocks == 0 {
        return broad;
    }
    let (_, next_highest, _) = blocks.select_nth_unstable_by_key(spike_blocks, highest_first);
    broad.min(*next_highest)
}

/// The level of a whole section from those of its traces. The few strongest may clip.
pub fn section_level(levels: impl IntoIterator<Item = f32>) -> f32 {
    let mut live: Vec<f32> = levels.into_iter().filter(|&level| level > 0.0).collect();
    live.sort_by(|a, b| b.total_cmp(a));
    live.get(live.len() / TRACES_PER_CLIPPED).copied().unwrap_or(1.0)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_spike_leaves_the_level_of_a_train_alone() {
        let train =
            |i: usize| (0.3 * i as f32).sin() * (-((i as f32 - 1500.0) / 400.0).powi(2)).exp();
        let mut samples: Vec<f32> = (0..4000).map(|i| 1e-20 * train(i)).collect();
        let clean = trace_level(&samples);
        assert!((0.85e-20..1.15e-20).contains(&clean), "{clean}");

        samples[700] = 1e-12;
        assert!((trace_level(&samples) / clean - 1.0).abs() < 0.15);

        assert_eq!(trace_level(&[0.0; 100]), 0.0);
    }
}
