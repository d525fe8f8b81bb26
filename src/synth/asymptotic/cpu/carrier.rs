//! Puts an envelope on its carrier, for zones and edges.

use crate::base::numeric::simd::{LANES, cis_turns, lanes, load, store};
use crate::synth::asymptotic::tables::arrivals::Carrier;
use fearless_simd::f32x16;
use fearless_simd::prelude::*;
use std::f64::consts::TAU;

/// The carrier advances by rotation, and is found afresh this often, before errors add up.
const BLOCK: usize = 128 * LANES;

/// A complex function of the samples' offsets from the first.
pub trait Envelope {
    /// The real and the imaginary part.
    fn at<S: Simd>(&self, offsets: f32x16<S>) -> (f32x16<S>, f32x16<S>);
}

/// A carrier, ready to be stepped along a trace.
pub struct Modulator {
    carrier: Carrier,
    /// The cosine and sine of the carrier's turn from one vector to the next.
    turn_cos: f32,
    turn_sin: f32,
}

impl Modulator {
    pub fn new(carrier: Carrier) -> Self {
        let (sin, cos) = (TAU * (carrier.step * LANES as f64).fract()).sin_cos();
        Self { carrier, turn_cos: cos as f32, turn_sin: sin as f32 }
    }

    /// The carrier's phase at a sample, less whole turns.
    pub fn turns_at(&self, sample: usize) -> f64 {
        (self.carrier.turns + self.carrier.step * sample as f64).fract()
    }

    /// Adds the real part of gain · envelope · carrier to `out`, which begins at sample `first`.
    #[inline(always)]
    pub fn add<S: Simd>(
        &self,
        simd: S,
        envelope: &impl Envelope,
        gain: f32,
        first: usize,
        out: &mut [f32],
    ) {
        let Self { turn_cos, turn_sin, .. } = *self;
        let mut offsets = lanes(simd);
        for (index, block) in out.chunks_mut(BLOCK).enumerate() {
            let turns = self.turns_at(first + index * BLOCK) as f32;
            let (cos, sin) = cis_turns(lanes(simd).mul_add(self.carrier.step as f32, turns));
            let mut cos = cos * gain;
            let mut sin = sin * gain;

            let (vectors, rest) = block.as_chunks_mut::<LANES>();
            for cells in vectors {
                let (real, imaginary) = envelope.at(offsets);
                let before = f32x16::simd_from(simd, *cells);
                *cells = *imaginary.mul_add(-sin, real.mul_add(cos, before));

                let next_cos = cos.mul_sub(turn_cos, sin * turn_sin);
                sin = sin.mul_add(turn_cos, cos * turn_sin);
                cos = next_cos;
                offsets += LANES as f32;
            }
            if !rest.is_empty() {
                let (real, imaginary) = envelope.at(offsets);
                store(imaginary.mul_add(-sin, real.mul_add(cos, load(simd, rest))), rest);
            }
        }
    }
}
