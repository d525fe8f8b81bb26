//! The value of a trace between its samples.

use std::f32::consts::PI;
use std::sync::LazyLock;

/// The kernel reaches this many samples to each side.
const LOBES: isize = 4;
const TAPS: usize = 2 * LOBES as usize;
/// Weights are tabled at this many steps from one sample to the next.
const STEPS: usize = 256;

static WEIGHTS: LazyLock<Vec<[f32; TAPS]>> = LazyLock::new(|| (0..=STEPS).map(weights).collect());

/// The weights of the samples round a point that is this many steps past one of them.
fn weights(step: usize) -> [f32; TAPS] {
    let sinc = |x: f32| if x == 0.0 { 1.0 } else { (PI * x).sin() / (PI * x) };
    std::array::from_fn(|tap| {
        let x = (tap as isize + 1 - LOBES) as f32 - step as f32 / STEPS as f32;
        // Lanczos's kernel of a lobes: L(x) = sinc(x) sinc(x/a).
        sinc(x) * sinc(x / LOBES as f32)
    })
}

/// The band-limited value of `samples` at a fractional index. The end samples repeat outward.
pub fn interpolate(samples: &[f32], index: f64) -> f32 {
    let whole = index.floor();
    let weights = &WEIGHTS[((index - whole) * STEPS as f64 + 0.5) as usize];

    let last = samples.len() as isize - 1;
    let taps = weights.iter().zip(whole as isize + 1 - LOBES..);
    taps.map(|(weight, at)| weight * samples[at.clamp(0, last) as usize]).sum()
}
