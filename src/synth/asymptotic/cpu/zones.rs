//! The zones round caustics. The twin of `shaders/zones.wgsl`.
//!
//! A zone's envelope is costly but mostly smooth. It is evaluated at seven points of a run of
//! samples, and a quartic stands for it in between. Runs grow and shrink with what the quartic
//! misses at those points. A corner could hide between them, so runs end at corners.

use super::carrier::{Envelope, Modulator};
use crate::base::numeric::interpolating_polynomial;
use crate::base::numeric::simd::{LANES, polynomial};
use crate::synth::asymptotic::caustic::PathLength;
use crate::synth::asymptotic::tables::arrivals::ZoneArrival;
use crate::synth::asymptotic::tables::zone::ZoneTable;
use fearless_simd::prelude::*;
use fearless_simd::{Level, dispatch, f32x16};
use num_complex::Complex64;
use std::array::from_fn;
use std::f64::consts::TAU;

/// Chebyshev's extrema on [0, 1]. Two more than a quartic needs show both the even and the odd part
/// of its error: either alone can vanish by chance.
const POINTS: [f64; 7] = [0.0, 0.066_987_3, 0.25, 0.5, 0.75, 0.933_012_7, 1.0];
/// The coefficients of a quartic.
const TERMS: usize = 5;
/// Chebyshev's sixth and fifth polynomials on [0, 1], lowest power first.
const DROPPED: [&[f64]; 2] = [
    &[1.0, -72.0, 840.0, -3584.0, 6912.0, -6144.0, 2048.0],
    &[-1.0, 50.0, -400.0, 1120.0, -1280.0, 512.0],
];
/// The bound on their parts together, as a fraction of the envelope's height.
const TOLERANCE: f64 = 1.5e-4;
/// A zone lower than this fraction of the trace's highest may err as much as one of that height,
/// and its runs pass over its corners.
const LOWEST: f64 = 0.05;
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
    real: [f32; TERMS],
    imaginary: [f32; TERMS],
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

/// Adds the zones that reach a trace.
pub fn add(level: Level, tables: &[ZoneTable], arrivals: &[ZoneArrival], trace: &mut [f32]) {
    let mut highest_squared = LEAST_HEIGHT_SQUARED;
    for arrival in arrivals {
        let table = &tables[arrival.zone];
        let mut zone = Zone {
            level,
            table,
            arrival,
            length: PathLength::new(arrival.length),
            modulator: Modulator::new(arrival.carrier),
            low_squared: LOWEST * LOWEST * highest_squared,
            height_squared: 0.0,
        };

        // Runs lead away from the caustic, where the envelope is greatest and may have a corner.
        let samples = &arrival.samples;
        let caustic = (arrival.carrier.arrival.ceil() as usize).clamp(samples.start, samples.end);
        zone.walk(Reading::Later, caustic, samples.end - caustic, trace);
        zone.walk(Reading::Earlier, caustic, caustic - samples.start, trace);
        highest_squared = highest_squared.max(zone.height_squared);
    }
}

/// A zone on its way into one trace.
struct Zone<'a> {
    level: Level,
    table: &'a ZoneTable,
    arrival: &'a ZoneArrival,
    length: PathLength,
    modulator: Modulator,
    /// The square of the height under which a zone is low.
    low_squared: f64,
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
            let clear = self.samples_to_corner(direction, from, done);
            let mut run = whole_vectors(wanted as usize).max(POINTS.len()).min(count - done);
            let is_cut_short = run > clear && !self.is_low();
            if is_cut_short {
                run = clear;
            }
            let first = match direction {
                Reading::Later => from + done,
                Reading::Earlier => from - done - run,
            };
            let out = &mut trace[first..first + run];

            if run <= POINTS.len() {
                self.add_each(first, out);
                done += run;
                if !is_cut_short {
                    wanted = BLIND_GROWTH * wanted.max(1.0);
                }
                continue;
            }
            let (fit, excess) = self.fit(first, run);
            if run > clear && !self.is_low() {
                // The fit has shown that the zone is not low after all.
                continue;
            }
            let passes = excess <= 1.0;
            if !(passes && is_cut_short) {
                wanted = run as f64 * (SAFETY / excess).clamp(LEAST_GROWTH, MOST_GROWTH);
            }
            if passes {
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

    fn is_low(&self) -> bool {
        self.height_squared <= self.low_squared
    }

    /// The samples before the next corner, `done` samples into a walk: at least one.
    #[inline]
    fn samples_to_corner(&self, direction: Reading, from: usize, done: usize) -> usize {
        let (sample, step) = match direction {
            Reading::Later => (from + done, self.arrival.depth_step),
            Reading::Earlier => (from - done - 1, -self.arrival.depth_step),
        };
        let depth = self.depth(sample as f64);
        let corners = &self.table.corners;
        // The shadow has none.
        match corners.get(corners.partition_point(|&corner| corner < depth)) {
            Some(corner) if step > 0.0 => (((corner - depth) / step) as usize).saturating_add(1),
            _ => usize::MAX,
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
    fn fit(&mut self, first: usize, run: usize) -> ([Complex64; TERMS], f64) {
        let values = POINTS.map(|u| self.envelope(first as f64 + u * (run - 1) as f64));
        self.height_squared =
            values.iter().map(Complex64::norm_sqr).fold(self.height_squared, f64::max);

        let mut fit = interpolating_polynomial(&POINTS, values);
        let mut error_squared = 0.0;
        for chebyshev in DROPPED {
            let degree = chebyshev.len() - 1;
            let part = fit[degree] / chebyshev[degree];
            for (term, coefficient) in fit.iter_mut().zip(chebyshev) {
                *term -= part * coefficient;
            }
            error_squared += part.norm_sqr();
        }

        // The error goes as the fifth power of the run's length. The fourth root is quicker to
        // take, and near enough.
        let relative = (error_squared / self.height_squared.max(self.low_squared)).sqrt();
        (from_fn(|power| fit[power]), (relative / TOLERANCE).sqrt().sqrt())
    }

    #[inline]
    fn envelope(&self, sample: f64) -> Complex64 {
        self.table.envelope(self.depth(sample), self.length) * self.arrival.gain
    }

    #[inline]
    fn depth(&self, sample: f64) -> f64 {
        (sample - self.arrival.carrier.arrival) * self.arrival.depth_step
    }
}

/// Rounds a run down to whole vectors, if it has more than one.
fn whole_vectors(samples: usize) -> usize {
    if samples > LANES { samples / LANES * LANES } else { samples }
}
