//! Zones and edges: slowly varying envelopes on a steady carrier.
//!
//! An envelope is costly but smooth. It is evaluated at five points of a run of samples, and a
//! quartic stands for it in between. Runs grow and shrink with the quartic's last coefficient.

use crate::numeric::interpolating_polynomial;
use crate::numeric::simd::{LANES, cis_turns, lanes, load, polynomial, store};
use crate::tables::arrivals::{Carrier, EdgeArrival, ZoneArrival};
use crate::tables::edge::{Edge, fitted_fresnel_tail};
use crate::tables::zone::ZoneTable;
use fearless_simd::{Level, dispatch, prelude::*};
use num_complex::Complex64;
use std::f64::consts::TAU;
use std::ops::Range;

/// Chebyshev's extrema on [0, 1].
const POINTS: [f64; 5] = [0.0, 0.146_446_6, 0.5, 0.853_553_4, 1.0];
/// The bound on the quartic's last Chebyshev coefficient, as a fraction of the envelope's height.
/// The error is the next coefficient, several times less.
const TOLERANCE: f64 = 3e-4;
/// Keeps the carrier's phase within a run precise in f32.
const RUN_TURNS: f64 = 64.0;

pub fn add_zone(level: Level, table: &ZoneTable, arrival: &ZoneArrival, trace: &mut [f32]) {
    let path = (arrival.length, arrival.length.cbrt().powi(2));
    let depth = |sample: f64| (sample - arrival.carrier.arrival) * arrival.depth_step;
    let envelope = |sample: f64| table.envelope(depth(sample), path) * arrival.gain;
    // The envelope may have a corner at the caustic. Its features are a unit of ζ wide.
    let caustic = arrival.carrier.arrival.ceil() as usize;
    let width = (path.1 * table.caustic.at_caustic.stretch).recip().min(table.caustic.width / 8.0);
    let marcher = Marcher { level, carrier: arrival.carrier, first_run: width / arrival.depth_step.abs() };
    marcher.outward(caustic, &arrival.samples, |sample, _| envelope(sample), trace);
}

pub fn add_edge(level: Level, edge: &Edge, arrival: &EdgeArrival, trace: &mut [f32]) {
    let envelope = |sample: f64, after: bool| {
        let distance = (sample - arrival.carrier.arrival).abs() * arrival.profile_step;
        edge.profile(distance, after, fitted_fresnel_tail) * arrival.amplitude
    };
    let marcher = Marcher { level, carrier: arrival.carrier, first_run: 0.8 / arrival.profile_step };
    marcher.outward(arrival.jump, &arrival.samples, envelope, trace);
}

struct Marcher {
    level: Level,
    carrier: Carrier,
    /// Samples.
    first_run: f64,
}

impl Marcher {
    /// Adds `samples` in runs that lead away from `split`, where the envelope is greatest and
    /// need not be smooth. The envelope's second argument is true from `split` on.
    fn outward(
        &self,
        split: usize,
        samples: &Range<usize>,
        envelope: impl Fn(f64, bool) -> Complex64,
        trace: &mut [f32],
    ) {
        let split = split.clamp(samples.start, samples.end);
        let longest = (RUN_TURNS / self.carrier.step.abs()).min(1e6);
        let mut height_squared: f64 = 0.0;
        for (after, count) in [(true, samples.end - split), (false, split - samples.start)] {
            let (mut done, mut length) = (0, self.first_run);
            while done < count {
                let wanted = length.min(longest) as usize;
                let whole_vectors = if wanted > LANES { wanted / LANES * LANES } else { wanted };
                let run = whole_vectors.max(POINTS.len()).min(count - done);
                let first = if after { split + done } else { split - done - run };
                let out = &mut trace[first..first + run];
                if run <= POINTS.len() {
                    self.add_directly(first, |sample| envelope(sample, after), out);
                    (done, length) = (done + run, 1.3 * length.max(1.0));
                    continue;
                }
                let values = POINTS.map(|u| envelope(first as f64 + u * (run - 1) as f64, after));
                let quartic = interpolating_polynomial(&POINTS, values);
                height_squared = values.iter().map(Complex64::norm_sqr).fold(height_squared, f64::max);
                let error_squared = (quartic[4] / 128.0).norm_sqr() / height_squared.max(1e-300);
                let excess = (error_squared.sqrt() / TOLERANCE).sqrt().sqrt();
                length = run as f64 * (0.9 / excess).clamp(0.3, 2.5);
                if excess <= 1.0 {
                    dispatch!(self.level, simd => self.add_quartic(simd, first, &quartic, out));
                    done += run;
                }
            }
        }
    }

    fn turns_at(&self, sample: usize) -> f64 {
        (self.carrier.turns + self.carrier.step * sample as f64).fract()
    }

    fn add_directly(&self, first: usize, envelope: impl Fn(f64) -> Complex64, out: &mut [f32]) {
        for (sample, sum) in (first..).zip(out) {
            *sum += (envelope(sample as f64) * Complex64::cis(TAU * self.turns_at(sample))).re as f32;
        }
    }

    #[inline(always)]
    fn add_quartic<S: Simd>(&self, simd: S, first: usize, quartic: &[Complex64; 5], out: &mut [f32]) {
        let (real, imaginary) = (quartic.map(|c| c.re as f32), quartic.map(|c| c.im as f32));
        let u_step = ((out.len() - 1) as f32).recip();
        // The carrier advances by rotation, and is found afresh before rounding errors add up.
        let (turn_sin, turn_cos) = (TAU * self.carrier.step * LANES as f64).sin_cos();
        let (turn_sin, turn_cos) = (turn_sin as f32, turn_cos as f32);
        let mut steps = lanes(simd);
        const BLOCK: usize = 64 * LANES;
        for (index, block) in out.chunks_mut(BLOCK).enumerate() {
            let turns = self.turns_at(first + index * BLOCK) as f32;
            let (mut cos, mut sin) = cis_turns(lanes(simd).mul_add(self.carrier.step as f32, turns));
            for cells in block.chunks_mut(LANES) {
                let u = steps * u_step;
                let sum = polynomial(real, u).mul_add(cos, load(simd, cells));
                store(polynomial(imaginary, u).mul_add(-sin, sum), cells);
                (cos, sin) = (cos.mul_sub(turn_cos, sin * turn_sin), sin.mul_add(turn_cos, cos * turn_sin));
                steps += LANES as f32;
            }
        }
    }
}
