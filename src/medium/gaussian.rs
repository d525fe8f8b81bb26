//! Menke's (2021) medium: a phase velocity that falls as a Gaussian in frequency.

use super::branch::{Branch, Wavenumber};
use crate::base::numeric::linspace;
use crate::data::band::Band;
use num_complex::Complex64;

/// Beyond this multiple of `omega_scale`, dispersion is below rounding error.
const DISPERSIVE_REACH: f64 = 5.5;
/// The points of a scan over that reach: 40 to each `omega_scale`.
const SCAN_POINTS: usize = 221;

/// c(ω) = c_inf + (c0 − c_inf) exp(−(ω/omega_scale)²), in m/s and rad/s.
#[derive(Clone, Copy, Debug)]
pub struct Gaussian {
    pub c0: f64,
    pub c_inf: f64,
    pub omega_scale: f64,
    pub inverse_q: f64,
}

impl Gaussian {
    /// One velocity (m/s) at all frequencies.
    pub fn uniform(velocity: f64, inverse_q: f64) -> Self {
        Self { c0: velocity, c_inf: velocity, omega_scale: 1.0, inverse_q }
    }
}

impl Branch for Gaussian {
    fn band(&self) -> Band {
        Band::new(0.0, f64::INFINITY)
    }

    fn wavenumber(&self, omega: f64) -> Wavenumber {
        let s = omega / self.omega_scale;
        let excess = (self.c0 - self.c_inf) * (-s * s).exp();
        let slope = -2.0 * s * excess / self.omega_scale;
        let curvature = (4.0 * s * s - 2.0) * excess / self.omega_scale.powi(2);
        Wavenumber::from_phase_velocity(omega, [self.c_inf + excess, slope, curvature])
    }

    fn amplitude(&self, _: f64) -> Complex64 {
        Complex64::ONE
    }

    fn decay(&self, omega: f64) -> f64 {
        self.wavenumber(omega).decay(omega, self.inverse_q)
    }

    fn scan_frequencies(&self) -> Vec<f64> {
        linspace(0.0, DISPERSIVE_REACH * self.omega_scale, SCAN_POINTS).collect()
    }
}
