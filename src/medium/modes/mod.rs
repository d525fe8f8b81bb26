//! Finds the modes of any waveguide by counting them.
//!
//! At a fixed wavenumber a waveguide is self-adjoint, so the number of its modes below a
//! frequency is exact, and the n-th frequency ωₙ(k) is single-valued. Brackets made from counts
//! cannot jump a mode, however close two come. At a fixed frequency, though, a curve that folds
//! back crosses twice and leaves the count unchanged. So [`trace`] follows each ωₙ(k) to find its
//! turning points, and [`search`] counts between them.

mod bracket;
pub mod ceiling;
mod guess;
mod interpolated;
mod long_waves;
pub mod loudness;
pub mod node;
mod part;
mod refine;
pub mod sampled;
pub mod search;
pub mod secular;
mod seek;
mod shift;
pub mod stretch;
mod trace;
pub mod work;

use crate::base::numeric::real::WIDTH;
use crate::data::mode::Mode;
use ceiling::Ceiling;
use fearless_simd::f64x8;
use fearless_simd::prelude::*;
use secular::Secular;
use std::f64::consts::TAU;

/// A point of the (ω, k) plane, or one in each lane.
#[derive(Clone, Copy, Debug)]
pub struct Point<R = f64> {
    /// rad/s.
    pub omega: R,
    /// rad/m.
    pub k: R,
}

impl<S: Simd> Point<f64x8<S>> {
    /// From one to [`WIDTH`] points. The first fills any lanes that are left.
    #[inline(always)]
    pub fn in_lanes(simd: S, points: &[Point]) -> Self {
        let mut omega = [points[0].omega; WIDTH];
        let mut k = [points[0].k; WIDTH];
        for (lane, point) in points.iter().enumerate() {
            omega[lane] = point.omega;
            k[lane] = point.k;
        }
        Self { omega: f64x8::simd_from(simd, omega), k: f64x8::simd_from(simd, k) }
    }
}

impl Point {
    pub fn of(mode: &Mode) -> Self {
        let omega = TAU * mode.frequency;
        Self { omega, k: omega / mode.phase_velocity }
    }

    /// m/s.
    pub fn phase_velocity(self) -> f64 {
        self.omega / self.k
    }

    /// (ω/v)² − k² for a body wave of velocity v. Negative if that wave decays with depth.
    pub fn vertical_wavenumber_squared(self, velocity: f64) -> f64 {
        (self.omega / velocity).powi(2) - self.k * self.k
    }

    /// The distance in which a body wave of velocity v falls by 1/e, 1/√(k² − (ω/v)²), in m.
    pub fn skin_depth(self, velocity: f64) -> f64 {
        (self.k.powi(2) - (self.omega / velocity).powi(2)).sqrt().recip()
    }
}

/// A body whose modes can be counted.
pub trait Waveguide: Sync {
    /// The response at a frequency (rad/s) and a wavenumber (rad/m).
    fn secular(&self, omega: f64, k: f64) -> Secular;

    /// Appends [`Self::secular`] at each point, to rounding error.
    fn add_seculars(&self, points: &[Point], seculars: &mut Vec<Secular>) {
        seculars.extend(points.iter().map(|point| self.secular(point.omega, point.k)));
    }

    fn ceiling(&self) -> Ceiling;

    /// The velocity of the slowest body wave, m/s. Few modes are much slower.
    fn slowest(&self) -> f64;

    /// That of a mode along the body's surface, m/s.
    fn group_velocity(&self, point: Point) -> f64;

    /// The wavenumber along the body's surface that one of this plane stands for (rad/m), and its
    /// derivative. The two differ only where a sphere was flattened.
    fn true_wavenumber(&self, k: f64) -> (f64, f64) {
        (k, 1.0)
    }

    /// That of a mode along the body's surface, m/s.
    fn phase_velocity(&self, point: Point) -> f64 {
        let (k, _) = self.true_wavenumber(point.k);
        point.omega / k
    }

    /// Whether the group velocity can be negative.
    fn can_fold(&self) -> bool;

    /// The frequency below which rounding error hides a mode, rad/s.
    fn lowest_frequency(&self) -> f64 {
        0.0
    }

    /// The frequency above which [`Self::secular`] would take too much memory, rad/s.
    fn highest_frequency(&self) -> f64 {
        f64::INFINITY
    }

    /// The cost of [`Self::secular`], in layers.
    fn size(&self) -> usize {
        1
    }

    /// The count on the ceiling at a frequency (rad/s).
    fn trapped_at(&self, omega: f64) -> usize {
        self.secular(omega, self.ceiling().wavenumber(omega)).count
    }
}
