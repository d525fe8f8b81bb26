//! The waves from hard ends of the band. The twin of `shaders/edges.wgsl`.

use super::carrier::{Envelope, Modulator};
use crate::base::numeric::simd::{LANES, polynomial};
use crate::synth::asymptotic::edge::{Edge, FRESNEL_FIT, FRESNEL_SHIFT, FRESNEL_TERMS, Spreading};
use crate::synth::asymptotic::tables::arrivals::EdgeArrival;
use fearless_simd::f32x16;
use fearless_simd::prelude::*;
use std::ops::Range;

/// Beyond this argument, two terms of the profile's series are within 1e-4 of its height.
const TAIL_START: f64 = 7.5;
/// A transition counts as at most this many samples, more than any trace has, lest they overflow.
const LONGEST_TRANSITION: f64 = 1e9;

/// The profile's argument along a run of samples.
#[derive(Clone, Copy)]
struct Argument {
    first: f32,
    step: f32,
}

/// Fresnel's profile near the edge's arrival, from [`FRESNEL_FIT`].
struct Transition {
    argument: Argument,
    real: [f32; FRESNEL_TERMS],
    imaginary: [f32; FRESNEL_TERMS],
}

/// Fresnel's profile far from it: sign/c³ + i/c.
struct Tail {
    argument: Argument,
    sign: f32,
}

/// The profile at the front: iζ / (1 + ζ²).
struct Front {
    argument: Argument,
}

impl Envelope for Transition {
    #[inline(always)]
    fn at<S: Simd>(&self, offsets: f32x16<S>) -> (f32x16<S>, f32x16<S>) {
        let Argument { first, step } = self.argument;
        let shift = FRESNEL_SHIFT as f32;
        let v = f32x16::splat(offsets.simd, shift) / offsets.mul_add(step, first + shift);
        (polynomial(self.real, v) * v, polynomial(self.imaginary, v) * v)
    }
}

impl Envelope for Tail {
    #[inline(always)]
    fn at<S: Simd>(&self, offsets: f32x16<S>) -> (f32x16<S>, f32x16<S>) {
        let Argument { first, step } = self.argument;
        let inverse = f32x16::splat(offsets.simd, 1.0) / offsets.mul_add(step, first);
        (inverse * inverse * (inverse * self.sign), inverse)
    }
}

impl Envelope for Front {
    #[inline(always)]
    fn at<S: Simd>(&self, offsets: f32x16<S>) -> (f32x16<S>, f32x16<S>) {
        let Argument { first, step } = self.argument;
        let zeta = offsets.mul_add(step, first);
        (f32x16::splat(offsets.simd, 0.0), zeta / zeta.mul_add(zeta, 1.0))
    }
}

/// A run of samples on which the profile has one form.
struct Part {
    samples: Range<usize>,
    /// −1 before the jump, and +1 after it.
    side: f64,
    is_tail: bool,
}

/// An arrival's two tails and the two halves of its transition, in order. Any may be empty.
#[inline(always)]
fn parts(arrival: &EdgeArrival) -> [Part; 4] {
    let transition = (TAIL_START / arrival.profile_step).min(LONGEST_TRANSITION) as usize + 1;
    let transition = transition.next_multiple_of(LANES) as f64;
    let centre = arrival.carrier.arrival.ceil();

    let Range { start, end } = arrival.samples;
    let before = ((centre - transition) as usize).clamp(start, end);
    let jump = arrival.jump.clamp(start, end);
    let after = ((centre + transition) as usize).clamp(start, end);
    [
        Part { samples: start..before, side: -1.0, is_tail: true },
        Part { samples: before..jump, side: -1.0, is_tail: false },
        Part { samples: jump..after, side: 1.0, is_tail: false },
        Part { samples: after..end, side: 1.0, is_tail: true },
    ]
}

/// Adds an edge's wave to `trace`.
#[inline(always)]
pub fn add<S: Simd>(simd: S, edge: &Edge, arrival: &EdgeArrival, trace: &mut [f32]) {
    let modulator = Modulator::new(arrival.carrier);
    for Part { samples, side, is_tail } in parts(arrival) {
        if samples.is_empty() {
            continue;
        }
        let first = samples.start;
        let out = &mut trace[samples];
        let gain = (side * arrival.amplitude) as f32;
        let step = side * arrival.profile_step;
        let argument = Argument {
            first: ((first as f64 - arrival.carrier.arrival) * step) as f32,
            step: step as f32,
        };

        let Spreading::Fresnel { curvature } = edge.spreading else {
            modulator.add(simd, &Front { argument }, gain, first, out);
            continue;
        };
        let sign = -curvature.signum() as f32;
        if is_tail {
            modulator.add(simd, &Tail { argument, sign }, gain, first, out);
        } else {
            let real = FRESNEL_FIT.map(|term| sign * term.re as f32);
            let imaginary = FRESNEL_FIT.map(|term| -term.im as f32);
            modulator.add(simd, &Transition { argument, real, imaginary }, gain, first, out);
        }
    }
}
