//! Tables of Brune's formula against slowness.
//!
//! One root contributes exp(α(p) + x·β(p)), where the complex α and β depend on the slowness
//! p = t/x alone. A table holds both as cubics over intervals of p, so a run of samples costs one
//! look-up and each sample two cubics, an exponential and a cosine.

use crate::base::error::{Result, refuse};
use crate::base::numeric::{horner, interpolating_polynomial};
use crate::synth::asymptotic::pieces::Piece;
use rayon::prelude::*;
use std::f64::consts::{LOG2_E, TAU};

/// A table's slownesses map onto the integers from 0 to this, so that shaders locate a cell
/// to 31 bits.
pub const TABLE_SPAN: u32 = 1 << 31;
/// The phase of the longest path changes by at most this across a table, which keeps the error
/// of those 31 bits below 1e-4 rad,
pub const TABLE_TURNS: f64 = 32_768.0;
/// and by at most this across an interval, which does the same for f32.
const INTERVAL_TURNS: f64 = 64.0;
/// The phase that all tables may span together. It bounds their memory, at about 100 MB.
pub const MOST_TURNS: f64 = 3e7;
/// The error allowed in the logarithm of a term: relative amplitude and radians.
const TOLERANCE: f64 = 1.5e-4;
/// Where a zero or a square-root corner defeats a cubic, intervals stop shrinking at this width.
const LEAST_WIDTH: u32 = 1 << 9;
/// An amplitude below this fraction of the piece's greatest counts as this fraction.
const AMPLITUDE_FLOOR: f64 = 1e-12;

/// Chebyshev's points on [0, 1], and those between them where the error peaks.
const FIT_POINTS: [f64; 4] = [0.038_060_2, 0.308_658_3, 0.691_341_7, 0.961_939_8];
const CHECK_POINTS: [f64; 3] = [0.0, 0.5, 1.0];

/// Four cubics in u, which runs from 0 to 1 across the interval.
#[derive(Clone, Copy, Debug)]
#[repr(C, align(32))]
pub struct Interval {
    /// The amplitude's binary logarithm (four coefficients), then its phase in turns (four).
    pub fixed: [f32; 8],
    /// The same per metre of path, for attenuation and propagation, less `phase`.
    pub per_metre: [f32; 8],
    /// Turns per metre at u = 0. Too large for f32 once multiplied by a distance.
    pub phase: f64,
    pub start: u32,
    pub end: u32,
    pub inverse_width: f64,
}

pub struct RootTable {
    /// s/m.
    pub least_slowness: f64,
    pub greatest_slowness: f64,
    pub intervals: Vec<Interval>,
}

impl RootTable {
    /// Integer positions per unit of slowness.
    pub fn scale(&self) -> f64 {
        f64::from(TABLE_SPAN) / (self.greatest_slowness - self.least_slowness)
    }
}

/// An upper bound on the turns of phase across these slownesses on a path of `longest` metres.
pub fn turns_across(piece: &Piece, (low, high): (f64, f64), longest: f64) -> f64 {
    longest * (high - low) * piece.root(low).omega.max(piece.root(high).omega) / TAU
}

/// Refuses tables that would span too much phase.
pub fn check_turns(turns: f64) -> Result<()> {
    if turns > MOST_TURNS {
        refuse!(
            "the section spans {turns:.1e} cycles of phase, and the limit is {MOST_TURNS:.0e}; \
             shorten the time window or the range of distances, or lower source.band"
        );
    }
    Ok(())
}

/// Tables for a piece from `low` to `high` in slowness, accurate on paths up to `longest` metres.
pub fn tabulate(piece: &Piece, (low, high): (f64, f64), longest: f64) -> Vec<RootTable> {
    let count = (turns_across(piece, (low, high), longest) / TABLE_TURNS) as usize + 1;
    let frequencies = piece.wave.scan_frequencies();
    let peak =
        frequencies.iter().map(|&omega| piece.wave.spectrum(omega).norm()).fold(0.0, f64::max);
    let table = |index: usize| {
        let border = |index| crate::base::numeric::spaced(low, high, count + 1, index);
        let mut table = RootTable {
            least_slowness: border(index),
            greatest_slowness: border(index + 1),
            intervals: Vec::new(),
        };
        table.intervals = Fitter { piece, table: &table, longest, peak }.march();
        table
    };
    if count == 1 { vec![table(0)] } else { (0..count).into_par_iter().map(table).collect() }
}

struct Fitter<'a> {
    piece: &'a Piece,
    table: &'a RootTable,
    longest: f64,
    peak: f64,
}

impl Fitter<'_> {
    /// Covers the table with intervals, each about as wide as the tolerance allows.
    fn march(&self) -> Vec<Interval> {
        let position =
            |slowness| ((slowness - self.table.least_slowness) * self.table.scale()) as u32;
        let corners: Vec<u32> = self.piece.cap_borders().map(position).collect();
        let mut intervals = Vec::new();
        let (mut start, mut width, mut defeats) = (0, f64::from(TABLE_SPAN / 64), 0);
        while start < TABLE_SPAN {
            let stop = corners.iter().filter(|&&c| c > start).fold(TABLE_SPAN, |a, &c| a.min(c));
            // Rounding noise on a nearly flat piece defeats every cubic, so defeats coarsen the limit.
            let least = LEAST_WIDTH << (defeats / 6).min(13);
            let end = start + (width as u32).clamp(least, TABLE_SPAN / 4).min(stop - start);
            let (mut interval, excess) = self.fit(start, end);
            width = f64::from(end - start) * (0.93 / excess).clamp(0.25, 3.0);
            if excess > 1.0 && end - start > least {
                continue;
            }
            defeats += u32::from(excess > 0.9 && end - start <= 4 * least);
            if excess > 2.0 {
                // A cubic through a zero of the amplitude could overshoot without bound.
                let level = horner(&interval.fixed.map(f64::from)[..4], FIT_POINTS[1]);
                interval.fixed[..4].copy_from_slice(&[level as f32, 0.0, 0.0, 0.0]);
            }
            intervals.push(interval);
            start = end;
        }
        intervals
    }

    /// The interval, and the factor by which it is too wide.
    fn fit(&self, start: u32, end: u32) -> (Interval, f64) {
        let width = f64::from(end - start);
        let exact = |u: f64| {
            let slowness =
                self.table.least_slowness + (f64::from(start) + u * width) / self.table.scale();
            let mut root = self.piece.root(slowness);
            if root.spectrum.norm() < AMPLITUDE_FLOOR * self.peak {
                root.spectrum = (AMPLITUDE_FLOOR * self.peak).into();
            }
            let (size, angle) = self.piece.amplitude(&root).to_polar();
            [size.log2(), angle / TAU, -root.decay * LOG2_E, root.phase / TAU]
        };
        let mut values = FIT_POINTS.map(exact);
        for i in 1..4 {
            values[i][1] -= (values[i][1] - values[i - 1][1]).round();
        }
        let cubics: [[f64; 4]; 4] =
            std::array::from_fn(|i| interpolating_polynomial(&FIT_POINTS, values.map(|v| v[i])));

        let error = |u: f64| {
            let truth = exact(u);
            let [size, angle, decay, phase] =
                std::array::from_fn(|i| horner(&cubics[i], u) - truth[i]);
            let amplitude = (size.abs() + self.longest * decay.abs()) / LOG2_E;
            amplitude.hypot(TAU * ((angle - angle.round()).abs() + self.longest * phase.abs()))
        };
        let worst = CHECK_POINTS.map(error).into_iter().fold(0.0, f64::max);
        // A phase of many turns is itself known only to its rounding error.
        let tolerance = TOLERANCE + 2e-14 * TAU * (self.longest * cubics[3][0]).abs();
        let turns = self.longest * cubics[3][1..].iter().sum::<f64>().abs();
        let excess = (worst / tolerance).powf(0.25).max(turns / INTERVAL_TURNS).min(1e3);

        let pack = |first: usize| std::array::from_fn(|i| cubics[first + i / 4][i % 4] as f32);
        let mut per_metre: [f32; 8] = pack(2);
        per_metre[4] = 0.0;
        let (phase, inverse_width) = (cubics[3][0], width.recip());
        (Interval { fixed: pack(0), per_metre, phase, start, end, inverse_width }, excess)
    }
}
