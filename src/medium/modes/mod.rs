//! Finds the modes of any waveguide by counting them.
//!
//! At a fixed wavenumber a waveguide is self-adjoint, so the number of its modes below a
//! frequency is exact, and the n-th frequency ωₙ(k) is single-valued. Brackets made from counts
//! cannot jump a mode, however close two come. At a fixed frequency, though, a curve that folds
//! back crosses twice and leaves the count unchanged. So [`trace`] follows each ωₙ(k) to find its
//! turning points, and [`search`] counts between them.

mod bracket;
mod guess;
mod interpolated;
mod long_waves;
pub mod node;
mod part;
pub mod sampled;
pub mod search;
pub mod stretch;
mod trace;
pub mod work;

use crate::data::mode::Mode;
use std::f64::consts::TAU;
use std::ops::Range;

/// A mantissa is rescaled on leaving this range, far short of overflow and underflow,
const MANTISSAS: Range<f64> = 1e-100..1e100;
/// by this power of two, which changes no digit.
const RESCALING: i32 = 256;
/// Values are compared across at most this power of two, so that they stay within an f64.
const GREATEST_SHIFT: i32 = 600;
/// The relative margin of [`just_under`]: some tens of rounding errors.
const MARGIN: f64 = 1e-14;

/// A waveguide's response at one point of the (ω, k) plane.
#[derive(Clone, Copy, Debug)]
pub struct Secular {
    /// The modes at this wavenumber whose frequencies are lower.
    pub count: usize,
    /// The size of a function that vanishes on each mode and is smooth near it, as
    /// `mantissa` · 2^`exponent`.
    mantissa: f64,
    exponent: i32,
}

impl Secular {
    /// The empty product.
    pub const ONE: Self = Self { count: 0, mantissa: 1.0, exponent: 0 };

    /// A function of one factor.
    #[inline]
    pub fn new(factor: f64, count: usize) -> Self {
        let mut secular = Self::ONE;
        secular.include(factor, count);
        secular
    }

    /// Multiplies in a factor of the function, and adds to the count.
    #[inline]
    pub fn include(&mut self, factor: f64, count: usize) {
        self.count += count;
        self.mantissa *= factor.abs();
        if !MANTISSAS.contains(&self.mantissa) && self.mantissa > 0.0 {
            let shift = if self.mantissa > 1.0 { RESCALING } else { -RESCALING };
            self.mantissa *= 2f64.powi(-shift);
            self.exponent += shift;
        }
    }

    /// The function, which changes sign with the count, over 2^`exponent`.
    fn value(&self, exponent: i32) -> f64 {
        let shift = (self.exponent - exponent).clamp(-GREATEST_SHIFT, GREATEST_SHIFT);
        let scale = if shift == 0 { 1.0 } else { 2f64.powi(shift) };
        self.mantissa * if self.count.is_multiple_of(2) { scale } else { -scale }
    }
}

/// A point on a mode.
#[derive(Clone, Copy, Debug)]
pub struct Point {
    /// rad/s.
    pub omega: f64,
    /// rad/m.
    pub k: f64,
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

    /// The phase velocity above which waves leak, m/s.
    fn ceiling(&self) -> f64;

    /// The velocity of the slowest body wave, m/s. Few modes are much slower.
    fn slowest(&self) -> f64;

    /// dω/dk on a mode.
    fn group_velocity(&self, point: Point) -> f64;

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
        self.secular(omega, omega / self.ceiling()).count
    }
}

/// Just under a body wave's velocity, where rounding cannot make that wave look trapped.
pub fn just_under(velocity: f64) -> f64 {
    velocity * (1.0 - MARGIN)
}
