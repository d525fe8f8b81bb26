//! The amplitude that a trace or a section is drawn relative to. One spike must not set it.

use crate::numeric::simd::{LANES, load};
use fearless_simd::{Level, dispatch, f32x16, prelude::*};

/// Values are capped at this multiple of the trace's typical peak before they are averaged.
const CAP: f32 = 2.0;
/// The fraction of the live part of a trace that may be spike.
const SPIKE_SHARE: f32 = 0.04;
/// Turns the mean below into about the peak of a smooth wave train.
const PEAK_OVER_MEAN: f32 = 1.45;

/// About the peak of `samples`, without any spike. Zero only if every sample is.
///
/// It is √(Σv⁴/Σv²), which ignores silence and varies smoothly from trace to trace.
pub fn trace_level(samples: &[f32]) -> f32 {
    dispatch!(Level::new(), simd => level(simd, samples))
}

#[inline(always)]
fn level<S: Simd>(simd: S, samples: &[f32]) -> f32 {
    let mut peaks = Vec::with_capacity(samples.len().div_ceil(LANES).max(64));
    if samples.len() < 32 * LANES {
        let blocks = samples.chunks(samples.len() / 64 + 1);
        peaks.extend(blocks.map(|block| block.iter().fold(0.0, |peak: f32, v| peak.max(v.abs()))));
    } else {
        for block in samples.chunks(LANES) {
            peaks.push(load(simd, block).abs().reduce_max());
        }
    }
    let cap = typical_peak(&mut peaks) * CAP;
    if !(cap >= f32::MIN_POSITIVE && cap.is_finite()) {
        return 0.0;
    }
    let (mut squares, mut fourths) = (f32x16::splat(simd, 0.0), f32x16::splat(simd, 0.0));
    for block in samples.chunks(LANES) {
        // The floor keeps the powers clear of denormal numbers, which are very slow.
        let value = (load(simd, block).abs().max(cap * 1e-6) * cap.recip()).min(1.0);
        let square = value * value;
        (squares, fourths) = (squares + square, square.mul_add(square, fourths));
    }
    PEAK_OVER_MEAN * cap * (fourths.reduce_sum() / squares.reduce_sum()).sqrt()
}

/// The highest of the blocks' peaks once the top few are set aside.
fn typical_peak(peaks: &mut [f32]) -> f32 {
    let mut top = [0.0f32; 3];
    for &peak in peaks.iter() {
        if peak > top[2] {
            top = [top[0].max(peak), top[1].max(peak.min(top[0])), peak.min(top[1])];
        }
    }
    let live = peaks.iter().filter(|&&peak| peak > 1e-2 * top[2]).count();
    match (SPIKE_SHARE * live as f32) as usize {
        _ if top[2] == 0.0 => top[0],
        0..=2 => top[2],
        rank => *peaks.select_nth_unstable_by_key(rank, |peak| std::cmp::Reverse(peak.to_bits())).1,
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
        assert!((0.9e-20..1.15e-20).contains(&clean), "{clean}");
        samples[700] = 1e-12;
        assert!((trace_level(&samples) / clean - 1.0).abs() < 0.1);
        assert_eq!(trace_level(&[0.0; 100]), 0.0);
    }
}
