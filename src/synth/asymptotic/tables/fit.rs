//! Fits cubics to Brune's formula, interval by interval.

use crate::base::numeric::{horner, interpolating_polynomial};
use crate::synth::asymptotic::pieces::Piece;
use std::f64::consts::{LOG2_E, TAU};

/// A table's slownesses map onto the integers from 0 to this, so that shaders locate a cell
/// to 31 bits.
pub const TABLE_SPAN: u32 = 1 << 31;

/// The error allowed in the logarithm of a term: relative amplitude and radians.
const TOLERANCE: f64 = 1.5e-4;
/// A phase is itself known only to this fraction of its size, some hundred roundings of f64.
const PHASE_ROUNDING: f64 = 2e-14;
/// The phase of the longest path changes by at most this across an interval, which keeps the
/// rounding error of f32 below 1e-4 rad.
const INTERVAL_TURNS: f64 = 64.0;
/// An amplitude below this fraction of the piece's greatest counts as this fraction, so that its
/// logarithm is finite.
const AMPLITUDE_FLOOR: f64 = 1e-12;

/// The width that is tried first.
const FIRST_WIDTH: u32 = TABLE_SPAN / 64;
/// A table has several intervals however smooth it is, since each is checked at only three points.
const MOST_WIDTH: u32 = TABLE_SPAN / 4;
/// Where a zero, a spike or a jump defeats a cubic, intervals stop shrinking at this width. A
/// sample in such an interval is wrong, so it is barely wider than a position's rounding error.
const LEAST_WIDTH: u32 = 2;
/// The next width aims at this fraction of the widest that would pass, so that few fits fail.
const SAFETY: f64 = 0.93;
/// A width is at least this many times the one before,
const LEAST_GROWTH: f64 = 0.25;
/// and at most this many, since the error of one interval only roughly foretells the next's.
const MOST_GROWTH: f64 = 3.0;
/// A cap that keeps the excess finite, far above any at which it makes a difference.
const MOST_EXCESS: f64 = 1e3;
/// An interval that is kept with more excess than this has a constant amplitude, since a cubic
/// through a zero of the amplitude could overshoot without bound.
const WILD_EXCESS: f64 = 2.0;

/// Rounding noise on a nearly flat piece defeats every cubic, however narrow. A defeat is an
/// interval that has more excess than this,
const DEFEAT_EXCESS: f64 = 0.9;
/// though it is no wider than this many times the least width.
const DEFEAT_WIDTHS: u32 = 4;
/// The least width doubles after every so many defeats,
const DEFEATS_PER_DOUBLING: u32 = 6;
/// up to this many times, which brings it to 1/512 of the table.
const MOST_DOUBLINGS: u32 = 21;

/// Chebyshev's points on [0, 1],
const FIT_POINTS: [f64; 4] = [0.038_060_2, 0.308_658_3, 0.691_341_7, 0.961_939_8];
/// and points at which the error of a cubic through them peaks.
const CHECK_POINTS: [f64; 3] = [0.0, 0.5, 1.0];

/// Four cubics in u, which runs from 0 to 1 across the interval. Each pair fills a SIMD vector.
#[derive(Clone, Copy, Debug)]
#[repr(C, align(32))]
pub struct Interval {
    /// The amplitude's binary logarithm, then its phase in turns.
    pub fixed: [[f32; 4]; 2],
    /// The same per metre of path, for attenuation and propagation, less `phase`.
    pub per_metre: [[f32; 4]; 2],
    /// Turns per metre at u = 0. Too large for f32 once multiplied by a distance.
    pub phase: f64,
    /// Positions in the table.
    pub start: u32,
    pub end: u32,
    pub inverse_width: f64,
}

/// The logarithm of a root's term on a path of x metres, as values or as cubics:
/// the term is 2^(size + x · decay) · exp(2πi · (angle + x · phase)).
#[derive(Clone, Copy)]
struct Logarithm<T> {
    size: T,
    angle: T,
    decay: T,
    phase: T,
}

/// Makes the intervals of one table.
pub struct Fitter<'a> {
    pub piece: &'a Piece,
    /// The slowness at position 0, s/m.
    pub least_slowness: f64,
    /// Positions per unit of slowness.
    pub scale: f64,
    /// The longest path that the table must serve, m.
    pub longest: f64,
    /// The greatest size of the piece's spectrum.
    pub peak: f64,
}

impl Fitter<'_> {
    /// Covers the table with intervals, each about as wide as the tolerance allows.
    pub fn march(&self) -> Vec<Interval> {
        let position = |slowness| ((slowness - self.least_slowness) * self.scale) as u32;
        let mut corners: Vec<u32> = self.piece.corners().map(position).collect();
        corners.sort_unstable();

        let mut intervals = Vec::new();
        let mut start = 0;
        let mut wanted = f64::from(FIRST_WIDTH);
        let mut defeats = 0;
        while start < TABLE_SPAN {
            let next_corner = corners.get(corners.partition_point(|&corner| corner <= start));
            let stop = next_corner.map_or(TABLE_SPAN, |&corner| corner.min(TABLE_SPAN));
            let least = LEAST_WIDTH << (defeats / DEFEATS_PER_DOUBLING).min(MOST_DOUBLINGS);
            // The fraction is kept, or a narrow width could not grow.
            let tried = wanted.clamp(least.into(), MOST_WIDTH.into()).min((stop - start).into());
            let width = tried as u32;

            let (mut interval, excess) = self.fit(start, start + width);
            wanted = tried * (SAFETY / excess).clamp(LEAST_GROWTH, MOST_GROWTH);
            if excess > 1.0 && width > least {
                continue;
            }

            if excess > DEFEAT_EXCESS && width <= DEFEAT_WIDTHS * least {
                defeats += 1;
            }
            if excess > WILD_EXCESS {
                let [size, _] = &mut interval.fixed;
                let level = horner(&size.map(f64::from), FIT_POINTS[1]);
                *size = [level as f32, 0.0, 0.0, 0.0];
            }
            intervals.push(interval);
            start += width;
        }
        intervals
    }

    /// The interval, and its excess: the factor by which it is too wide.
    fn fit(&self, start: u32, end: u32) -> (Interval, f64) {
        let width = f64::from(end - start);
        let truth = |u: f64| self.logarithm(f64::from(start) + u * width);
        let cubics = cubics_through(FIT_POINTS.map(truth));
        let [start_phase, phase_changes @ ..] = cubics.phase;

        // A cubic's error goes as the fourth power of the width.
        let errors = CHECK_POINTS.map(|u| self.error(&cubics, u, truth(u)));
        let worst = errors.into_iter().fold(0.0, f64::max);
        let tolerance = TOLERANCE + PHASE_ROUNDING * TAU * (self.longest * start_phase).abs();
        let turns = self.longest * phase_changes.iter().sum::<f64>().abs();
        let excess = (worst / tolerance).powf(0.25).max(turns / INTERVAL_TURNS).min(MOST_EXCESS);

        let narrow = |cubic: [f64; 4]| cubic.map(|coefficient| coefficient as f32);
        let mut phase_change = narrow(cubics.phase);
        phase_change[0] = 0.0;
        let interval = Interval {
            fixed: [narrow(cubics.size), narrow(cubics.angle)],
            per_metre: [narrow(cubics.decay), phase_change],
            phase: start_phase,
            start,
            end,
            inverse_width: width.recip(),
        };
        (interval, excess)
    }

    /// The formula itself, at a position in the table.
    fn logarithm(&self, position: f64) -> Logarithm<f64> {
        let mut root = self.piece.root(self.least_slowness + position / self.scale);
        if root.spectrum.norm() < AMPLITUDE_FLOOR * self.peak {
            root.spectrum = (AMPLITUDE_FLOOR * self.peak).into();
        }
        let (size, angle) = self.piece.amplitude(&root).to_polar();
        Logarithm {
            size: size.log2(),
            angle: angle / TAU,
            decay: -root.decay * LOG2_E,
            phase: root.phase / TAU,
        }
    }

    /// A bound on the relative error of the term at `u`, on any path.
    fn error(&self, cubics: &Logarithm<[f64; 4]>, u: f64, truth: Logarithm<f64>) -> f64 {
        let size = horner(&cubics.size, u) - truth.size;
        let angle = horner(&cubics.angle, u) - truth.angle;
        let decay = horner(&cubics.decay, u) - truth.decay;
        let phase = horner(&cubics.phase, u) - truth.phase;

        let in_amplitude = (size.abs() + self.longest * decay.abs()) / LOG2_E;
        let in_phase = TAU * ((angle - angle.round()).abs() + self.longest * phase.abs());
        in_amplitude.hypot(in_phase)
    }
}

/// The cubics that take these values at [`FIT_POINTS`].
fn cubics_through(values: [Logarithm<f64>; 4]) -> Logarithm<[f64; 4]> {
    // Whole turns are taken off, so that the angle does not jump.
    let mut angles = values.map(|value| value.angle);
    for point in 1..angles.len() {
        angles[point] -= (angles[point] - angles[point - 1]).round();
    }

    let cubic = |values: [f64; 4]| interpolating_polynomial(&FIT_POINTS, values);
    Logarithm {
        size: cubic(values.map(|value| value.size)),
        angle: cubic(angles),
        decay: cubic(values.map(|value| value.decay)),
        phase: cubic(values.map(|value| value.phase)),
    }
}
