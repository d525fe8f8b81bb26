//! The waves from hard ends of the band. The twin of `shaders/edges.wgsl`.

use super::carrier::{Envelope, Modulator};
use crate::base::numeric::simd::{LANES, polynomial};
use crate::synth::asymptotic::edge::{Edge, FRESNEL_FIT, FRESNEL_SHIFT, Spreading};
use crate::synth::asymptotic::tables::arrivals::EdgeArrival;
use fearless_simd::f32x16;
use fearless_simd::prelude::*;

/// Beyond this argument, two terms of the profile's series are within 1e-4 of its height.
const TAIL_START: f64 = 7.5;

/// The profile's argument along a run, and the sign of its real part.
#[derive(Clone, Copy)]
struct Argument {
    first: f32,
    step: f32,
    sign: f32,
}

struct Transition(Argument, [[f32; 8]; 2]);
struct Tail(Argument);
struct Front(Argument);

impl Envelope for Transition {
    #[inline(always)]
    fn at<S: Simd>(&self, offsets: f32x16<S>) -> (f32x16<S>, f32x16<S>) {
        let shift = FRESNEL_SHIFT as f32;
        let v =
            f32x16::splat(offsets.simd, shift) / offsets.mul_add(self.0.step, self.0.first + shift);
        (polynomial(self.1[0], v) * v, polynomial(self.1[1], v) * v)
    }
}

impl Envelope for Tail {
    #[inline(always)]
    fn at<S: Simd>(&self, offsets: f32x16<S>) -> (f32x16<S>, f32x16<S>) {
        let inverse = f32x16::splat(offsets.simd, 1.0) / offsets.mul_add(self.0.step, self.0.first);
        (inverse * inverse * (inverse * self.0.sign), inverse)
    }
}

impl Envelope for Front {
    #[inline(always)]
    fn at<S: Simd>(&self, offsets: f32x16<S>) -> (f32x16<S>, f32x16<S>) {
        let zeta = offsets.mul_add(self.0.step, self.0.first);
        (f32x16::splat(offsets.simd, 0.0), zeta / zeta.mul_add(zeta, 1.0))
    }
}

#[inline(always)]
pub fn add<S: Simd>(simd: S, edge: &Edge, arrival: &EdgeArrival, trace: &mut [f32]) {
    let (samples, modulator) = (&arrival.samples, Modulator::new(arrival.carrier));
    let near = ((TAIL_START / arrival.profile_step).min(1e9) as usize + 1).next_multiple_of(LANES);
    let centre = arrival.carrier.arrival.ceil();
    let [before, after] =
        [centre - near as f64, centre + near as f64].map(|sample| sample as usize);
    let borders = [0, before, arrival.jump, after, usize::MAX]
        .map(|border| border.clamp(samples.start, samples.end));
    for part in (0..4).filter(|&part| borders[part] < borders[part + 1]) {
        let (first, side) = (borders[part], if part < 2 { -1.0 } else { 1.0 });
        let (out, gain) = (&mut trace[first..borders[part + 1]], (side * arrival.amplitude) as f32);
        let step = side * arrival.profile_step;
        let mut argument = Argument {
            first: ((first as f64 - arrival.carrier.arrival) * step) as f32,
            step: step as f32,
            sign: 0.0,
        };
        let Spreading::Fresnel { curvature } = edge.spreading else {
            modulator.add(simd, &Front(argument), gain, first, out);
            continue;
        };
        argument.sign = -curvature.signum() as f32;
        if part == 0 || part == 3 {
            modulator.add(simd, &Tail(argument), gain, first, out);
        } else {
            let fit = [
                FRESNEL_FIT.map(|c| argument.sign * c.re as f32),
                FRESNEL_FIT.map(|c| -c.im as f32),
            ];
            modulator.add(simd, &Transition(argument, fit), gain, first, out);
        }
    }
}
