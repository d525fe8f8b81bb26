//! The amplitude that a trace or a section is drawn relative to. One spike must not set it.

use crate::base::numeric::simd::{LANES, load, prefetch};
use fearless_simd::prelude::*;
use fearless_simd::{Level, dispatch, f32x16};

/// Values are capped at this multiple of the trace's typical peak before they are averaged.
const CAP: f32 = 3.0;
/// The samples, and the fraction of the live part of a trace, that may be spike.
const SPIKE_SAMPLES: usize = 3;
const SPIKE_SHARE: f32 = 0.03;
/// The first pass asks for samples this far ahead: another core has just written them.
const AHEAD: usize = 768;
/// Turns the mean below into about the peak of a smooth wave train.
pub const PEAK_OVER_MEAN: f32 = 1.5;

/// About the peak of `samples`, without any spike. Zero only if every sample is.
///
/// It is Σ|v|³/Σv², which ignores silence and varies smoothly from trace to trace.
pub fn trace_level(samples: &[f32]) -> f32 {
    dispatch!(Level::new(), simd => level(simd, samples))
}

#[inline(always)]
fn level<S: Simd>(simd: S, samples: &[f32]) -> f32 {
    // Gathering a peak across lanes is slow, so a long trace has longer blocks.
    let length = LANES * (samples.len() / (64 * LANES)).clamp(1, 4);
    let (mut blocks, mut lanes) =
        (vec![0.0; samples.len().div_ceil(length)], f32x16::splat(simd, 0.0));
    for (peak, block) in blocks.iter_mut().zip(samples.chunks(length)) {
        let mut sizes = f32x16::splat(simd, 0.0);
        for part in block.chunks(LANES) {
            prefetch(simd, part, AHEAD);
            sizes = sizes.max(load(simd, part).abs());
        }
        (*peak, lanes) = (sizes.reduce_max(), lanes.max(sizes));
    }
    let cap = (typical_peak(lanes.to_array(), &mut blocks) * CAP).min(f32::MAX);
    if !cap.is_normal() {
        return 0.0;
    }
    let (mut squares, mut cubes) = (f32x16::splat(simd, 0.0), f32x16::splat(simd, 0.0));
    for block in samples.chunks(LANES) {
        // The floor keeps the powers clear of denormal numbers, which are very slow.
        let value = (load(simd, block).abs().max(cap * 1e-6) * cap.recip()).min(1.0);
        let square = value * value;
        (squares, cubes) = (squares + square, square.mul_add(value, cubes));
    }
    cap * (PEAK_OVER_MEAN * cubes.reduce_sum() / squares.reduce_sum()).min(1.0)
}

/// The peak once a spike is set aside. `lanes` holds the peaks of interleaved samples, which a
/// short pulse fills and a spike does not; `blocks` holds those of consecutive ones.
fn typical_peak(mut lanes: [f32; LANES], blocks: &mut [f32]) -> f32 {
    let highest_first = |peak: &f32| std::cmp::Reverse(peak.to_bits());
    lanes.sort_unstable_by_key(highest_first);
    let broad = if lanes[SPIKE_SAMPLES] > 0.0 { lanes[SPIKE_SAMPLES] } else { lanes[0] };
    match (SPIKE_SHARE * blocks.iter().filter(|&&peak| peak > 0.02 * broad).count() as f32) as usize
    {
        0 => broad,
        rank => broad.min(*blocks.select_nth_unstable_by_key(rank, highest_first).1),
    }
}

/// The level of a whole section from those of its traces. The few strongest may clip.
pub fn section_level(levels: impl IntoIterator<Item = f32>) -> f32 {
    let mut live: Vec<f32> = levels.into_iter().filter(|&level| level > 0.0).collect();
    live.sort_by(|a, b| b.total_cmp(a));
    live.get(live.len() / 20).copied().unwrap_or(1.0)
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
