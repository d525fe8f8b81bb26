//! The zones round caustics. The twin of `shaders/zones.wgsl`.
//!
//! A zone's envelope is costly but smooth. It is evaluated at five points of a run of samples,
//! and a quartic stands for it in between. Runs grow and shrink with the quartic's last term.

use super::carrier::{Envelope, Modulator};
use crate::base::numeric::interpolating_polynomial;
use crate::base::numeric::simd::{LANES, polynomial};
use crate::synth::asymptotic::tables::arrivals::ZoneArrival;
use crate::synth::asymptotic::tables::zone::ZoneTable;
use fearless_simd::prelude::*;
use fearless_simd::{Level, dispatch, f32x16};
use num_complex::Complex64;
use std::f64::consts::TAU;

/// Chebyshev's extrema on [0, 1].
const POINTS: [f64; 5] = [0.0, 0.146_446_6, 0.5, 0.853_553_4, 1.0];
/// The bound on the quartic's last Chebyshev coefficient, as a fraction of the envelope's height.
/// The error is the next coefficient, several times less.
const TOLERANCE: f64 = 3e-4;

struct Quartic {
    parts: [[f32; 5]; 2],
    u_step: f32,
}

impl Envelope for Quartic {
    #[inline(always)]
    fn at<S: Simd>(&self, offsets: f32x16<S>) -> (f32x16<S>, f32x16<S>) {
        let u = offsets * self.u_step;
        (polynomial(self.parts[0], u), polynomial(self.parts[1], u))
    }
}

pub fn add(level: Level, table: &ZoneTable, arrival: &ZoneArrival, trace: &mut [f32]) {
    let (samples, modulator) = (&arrival.samples, Modulator::new(arrival.carrier));
    let path = (arrival.length, arrival.length.cbrt().powi(2));
    let envelope = |sample: f64| {
        table.envelope((sample - arrival.carrier.arrival) * arrival.depth_step, path) * arrival.gain
    };
    // The envelope's features are a unit of ζ wide. Runs lead away from the caustic, where it is
    // greatest and may have a corner.
    let width = (path.1 * table.caustic.at_caustic.stretch).recip().min(table.caustic.width / 8.0);
    let split = (arrival.carrier.arrival.ceil() as usize).clamp(samples.start, samples.end);
    let mut height_squared: f64 = 1e-300;
    for (later, count) in [(true, samples.end - split), (false, split - samples.start)] {
        let (mut done, mut length) = (0, width / arrival.depth_step.abs());
        while done < count {
            let wanted = length as usize;
            let whole_vectors = if wanted > LANES { wanted / LANES * LANES } else { wanted };
            let run = whole_vectors.max(POINTS.len()).min(count - done);
            let first = if later { split + done } else { split - done - run };
            let out = &mut trace[first..first + run];
            if run <= POINTS.len() {
                for (sample, sum) in (first..).zip(out) {
                    *sum += (envelope(sample as f64)
                        * Complex64::cis(TAU * modulator.turns_at(sample)))
                    .re as f32;
                }
                (done, length) = (done + run, 1.3 * length.max(1.0));
                continue;
            }
            let values = POINTS.map(|u| envelope(first as f64 + u * (run - 1) as f64));
            let fit = interpolating_polynomial(&POINTS, values);
            height_squared = values.iter().map(Complex64::norm_sqr).fold(height_squared, f64::max);
            let excess =
                (((fit[4] / 128.0).norm_sqr() / height_squared).sqrt() / TOLERANCE).sqrt().sqrt();
            length = run as f64 * (0.9 / excess).clamp(0.3, 2.5);
            if excess <= 1.0 {
                let parts = [fit.map(|c| c.re as f32), fit.map(|c| c.im as f32)];
                let quartic = Quartic { parts, u_step: ((run - 1) as f32).recip() };
                dispatch!(level, simd => modulator.add(simd, &quartic, 1.0, first, out));
                done += run;
            }
        }
    }
}
