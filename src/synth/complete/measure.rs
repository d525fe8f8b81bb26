//! How far two results for the same receivers differ.

use crate::base::numeric::extent;

/// A component is measured against at least this share of its receiver's strongest, so that a node
/// of the radiation pattern does not count.
const FAINT_COMPONENT: f64 = 0.01;

/// The greatest relative L2 difference of any trace in `found` from its own in `truth`. A receiver
/// has `sensors` traces of `samples` each. Where the truth is silent, any difference counts as 1.
pub fn difference(found: &[f32], truth: &[f32], sensors: usize, samples: usize) -> f64 {
    let energy = |trace: &[f32]| trace.iter().map(|&value| f64::from(value).powi(2)).sum::<f64>();
    let mut worst: f64 = 0.0;
    for (found, truth) in found.chunks(sensors * samples).zip(truth.chunks(sensors * samples)) {
        let (_, strongest) = extent(truth.chunks(samples).map(energy));
        for (found, truth) in found.chunks(samples).zip(truth.chunks(samples)) {
            let errors = found.iter().zip(truth).map(|(&a, &b)| f64::from(a) - f64::from(b));
            let error: f64 = errors.map(|error| error * error).sum();
            let size = energy(truth).max(FAINT_COMPONENT.powi(2) * strongest);
            if error != 0.0 {
                let share = (error / size).sqrt();
                worst = worst.max(if share.is_finite() { share } else { 1.0 });
            }
        }
    }
    worst
}
