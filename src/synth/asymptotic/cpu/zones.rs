//! The zones round caustics. The twin of `shaders/zones.wgsl`.
//!
//! A zone's envelope is costly but smooth. It is evaluated at five points of a run of samples,
//! and a quartic stands for it in between. Runs grow and shrink with the quartic's last term.

use super::carrier::{Envelope, Modulator};
use crate::base::numeric::interpolating_polynomial;
use crate::base::numeric::simd::{LANES, polynomial};
use crate::synth::asymptotic::caustic::PathLength;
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
/// The coefficient of u⁴ in Chebyshev's fourth polynomial on [0, 1].
const CHEBYSHEV_LEAD: f64 = 128.0;
/// The squared height of a silent envelope, which must not be zero since errors are divided by it.
const LEAST_HEIGHT_SQUARED: f64 = 1e-300;

/// The first run spans a unit of ζ, the width of the envelope's features, or this fraction of the
/// zone if that is less.
const FIRST_RUN: f64 = 1.0 / 8.0;
/// The next run aims at this fraction of the longest that would pass, so that few fits fail.
const SAFETY: f64 = 0.9;
/// A run is at least this many times the one before,
const LEAST_GROWTH: f64 = 0.3;
/// and at most this many, since the error of one run only roughly foretells the next's.
const MOST_GROWTH: f64 = 2.5;
/// Runs too short for a quartic measure no error, and grow by this factor until one is tried.
const BLIND_GROWTH: f64 = 1.3;

/// The envelope on one run, as polynomials in u, which goes from 0 to 1 across it.
struct Quartic {
    real: [f32; POINTS.len()],
    imaginary: [f32; POINTS.len()],
    u_step: f32,
}

impl Envelope for Quartic {
    #[inline(always)]
    fn at<S: Simd>(&self, offsets: f32x16<S>) -> (f32x16<S>, f32x16<S>) {
        let u = offsets * self.u_step;
        (polynomial(self.real, u), polynomial(self.imaginary, u))
    }
}

/// The way that runs follow each other along a trace.
#[derive(Clone, Copy)]
enum Reading {
    Later,
    Earlier,
}

/// Adds a zone to `trace`.
pub fn add(level: Level, table: &ZoneTable, arrival: &ZoneArrival, trace: &mut [f32]) {
    let mut zone = Zone {
        level,
        table,
        arrival,
        length: PathLength::new(arrival.length),
        modulator: Modulator::new(arrival.carrier),
        height_squared: LEAST_HEIGHT_SQUARED,
    };

    // Runs lead away from the caustic, where the envelope is greatest and may have a corner.
    let samples = &arrival.samples;
    let caustic = (arrival.carrier.arrival.ceil() as usize).clamp(samples.start, samples.end);
    zone.walk(Reading::Later, caustic, samples.end - caustic, trace);
    zone.walk(Reading::Earlier, caustic, caustic - samples.start, trace);
}

/// A zone on its way into one trace.
struct Zone<'a> {
    level: Level,
    table: &'a ZoneTable,
    arrival: &'a ZoneArrival,
    length: PathLength,
    modulator: Modulator,
    /// The square of the greatest envelope met so far.
    height_squared: f64,
}

impl Zone<'_> {
    /// Adds the `count` samples to one side of `from`.
    fn walk(&mut self, direction: Reading, from: usize, count: usize, trace: &mut [f32]) {
        let caustic = &self.table.caustic;
        let unit_depth = (self.length.power * caustic.at_caustic.stretch).recip();
        let mut wanted = unit_depth.min(caustic.width * FIRST_RUN) / self.arrival.depth_step.abs();

        let mut done = 0;
        while done < count {
            let run = whole_vectors(wanted as usize).max(POINTS.len()).min(count - done);
            let first = match direction {
                Reading::Later => from + done,
                Reading::Earlier => from - done - run,
            };
            let out = &mut trace[first..first + run];

            if run <= POINTS.len() {
                self.add_each(first, out);
                done += run;
                wanted = BLIND_GROWTH * wanted.max(1.0);
                continue;
            }
            let (fit, excess) = self.fit(first, run);
            wanted = run as f64 * (SAFETY / excess).clamp(LEAST_GROWTH, MOST_GROWTH);
            if excess <= 1.0 {
                let quartic = Quartic {
                    real: fit.map(|term| term.re as f32),
                    imaginary: fit.map(|term| term.im as f32),
                    u_step: ((run - 1) as f32).recip(),
                };
                let modulator = &self.modulator;
                dispatch!(self.level, simd => modulator.add(simd, &quartic, 1.0, first, out));
                done += run;
            }
        }
    }

    /// Adds samples one by one, with no quartic.
    #[inline]
    fn add_each(&self, first: usize, out: &mut [f32]) {
        for (sample, sum) in (first..).zip(out) {
            let carrier = Complex64::cis(TAU * self.modulator.turns_at(sample));
            *sum += (self.envelope(sample as f64) * carrier).re as f32;
        }
    }

    /// The quartic across a run, and the factor by which the run is too long.
    #[inline]
    fn fit(&mut self, first: usize, run: usize) -> ([Complex64; POINTS.len()], f64) {
        let values = POINTS.map(|u| self.envelope(first as f64 + u * (run - 1) as f64));
        let fit = interpolating_polynomial(&POINTS, values);
        self.height_squared =
            values.iter().map(Complex64::norm_sqr).fold(self.height_squared, f64::max);

        // The last coefficient goes as the fourth power of the run's length.
        let [.., last] = fit;
        let relative = ((last / CHEBYSHEV_LEAD).norm_sqr() / self.height_squared).sqrt();
        (fit, (relative / TOLERANCE).sqrt().sqrt())
    }

    #[inline]
    fn envelope(&self, sample: f64) -> Complex64 {
        let depth = (sample - self.arrival.carrier.arrival) * self.arrival.depth_step;
        self.table.envelope(depth, self.length) * self.arrival.gain
    }
}

/// Rounds a run down to whole vectors, if it has more than one.
fn whole_vectors(samples: usize) -> usize {
    if samples > LANES { samples / LANES * LANES } else { samples }
}
