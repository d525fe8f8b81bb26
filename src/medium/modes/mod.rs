//! Finds the modes of any waveguide by counting them.
//!
//! At a fixed wavenumber a waveguide is self-adjoint, so the number of its modes below a
//! frequency is exact, and the n-th frequency ωₙ(k) is single-valued. Brackets made from counts
//! cannot jump a mode, however close two come. At a fixed frequency, though, a curve that folds
//! back crosses twice and leaves the count unchanged. So [`trace`] follows each ωₙ(k) to find its
//! turning points, and [`search`] counts between them.

mod bracket;
pub mod interpolated;
pub mod sampled;
pub mod search;
pub mod trace;

use crate::data::mode::Mode;
use std::f64::consts::TAU;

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
    pub const ONE: Self = Self { count: 0, mantissa: 1.0, exponent: 0 };

    /// Multiplies in a factor of the function, and adds to the count.
    #[inline]
    pub fn include(&mut self, factor: f64, count: usize) {
        const STEP: i32 = 256;
        self.count += count;
        self.mantissa *= factor.abs();
        if !(1e-100..1e100).contains(&self.mantissa) && self.mantissa > 0.0 {
            let shift = if self.mantissa > 1.0 { STEP } else { -STEP };
            self.mantissa *= 2f64.powi(-shift);
            self.exponent += shift;
        }
    }

    /// The function, which changes sign with the count, over 2^`exponent`.
    fn value(&self, exponent: i32) -> f64 {
        let scale = if self.exponent == exponent {
            1.0
        } else {
            2f64.powi((self.exponent - exponent).clamp(-600, 600))
        };
        self.mantissa * if self.count.is_multiple_of(2) { scale } else { -scale }
    }
}

/// A point on a mode: rad/s and rad/m.
#[derive(Clone, Copy, Debug)]
pub struct Point {
    pub omega: f64,
    pub k: f64,
}

impl Point {
    pub fn of(mode: &Mode) -> Self {
        let omega = TAU * mode.frequency;
        Self { omega, k: omega / mode.phase_velocity }
    }
}

pub trait Waveguide: Sync {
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

    /// The cost of [`Self::secular`], in layers.
    fn size(&self) -> usize {
        1
    }
}

/// Just under a body wave's velocity, where rounding cannot make that wave look trapped.
pub fn just_under(velocity: f64) -> f64 {
    velocity * (1.0 - 1e-14)
}
