//! How well a band of Z and R fits the motion that each angle of incidence gives.
//!
//! Ratios are compared as directions in the complex (Z, R) plane, so no angle is singular: the
//! misfit of an angle is the share of the band's energy that lies off its direction.

use super::free_surface::{BodyWave, FreeSurface};
use super::particle_motion::Bin;
use crate::base::numeric::linspace;
use num_complex::Complex64;

/// Nearer grazing than this, the wave cannot be recovered. Degrees.
pub const FLATTEST: f64 = 89.9;
/// A minimum's bracket is probed at these fractions, and loses the end beyond the worse probe.
const PROBES: [f64; 2] = [0.4, 0.6];
/// Each probing leaves 0.6 of the bracket, so this many leave 5e-14 of it.
const PROBINGS: usize = 60;

/// An angle in degrees, and the share of the energy that it leaves unexplained.
#[derive(Clone, Copy)]
pub struct Trial {
    pub angle: f64,
    pub misfit: f64,
}

/// The least misfit of any of `trials`; with none, all of the energy.
pub fn least_misfit(trials: &[Trial]) -> f64 {
    trials.iter().map(|trial| trial.misfit).fold(1.0, f64::min)
}

/// The matrix of Z's and R's products over a band, as shares of its energy. Σ|R|² is 1 − Σ|Z|².
#[derive(Clone, Copy)]
pub struct Coherency {
    /// Σ|Z|².
    zz: f64,
    /// Σ Z R*.
    zr: Complex64,
}

impl Coherency {
    pub fn of(band: &[Bin]) -> Self {
        let mut energy: f64 = 0.0;
        let mut zz = 0.0;
        let mut zr = Complex64::ZERO;
        for (_, [z, r]) in band {
            energy += z.norm_sqr() + r.norm_sqr();
            zz += z.norm_sqr();
            zr += z * r.conj();
        }

        let energy = energy.max(f64::MIN_POSITIVE);
        Self { zz: zz / energy, zr: zr / energy }
    }

    /// The spectral ratio by least squares: R/Z for P and Z/R for SV, Shieh's (15) and (17).
    pub fn ratio(&self, wave: BodyWave) -> Complex64 {
        match wave {
            BodyWave::P => self.zr.conj() / self.zz,
            BodyWave::Sv => self.zr / (1.0 - self.zz),
        }
    }

    /// Σ|Z r − R z|²: the energy across the unit vector (z, r).
    fn misfit(&self, [z, r]: [Complex64; 2]) -> f64 {
        let squares = self.zz * r.norm_sqr() + (1.0 - self.zz) * z.norm_sqr();
        (squares - 2.0 * (self.zr * r * z.conj()).re).max(0.0)
    }

    /// The least misfit of any direction: any real one for P, whose motion is a line.
    pub fn noise(&self, wave: BodyWave) -> f64 {
        let coupling = match wave {
            BodyWave::P => self.zr.re,
            BodyWave::Sv => self.zr.norm(),
        };
        // The smaller eigenvalue of a 2 × 2 matrix whose trace is 1.
        (0.5 - (self.zz - 0.5).hypot(coupling)).max(0.0)
    }

    /// The angles at which the misfit is least locally, rising, from `steps` trials on each side
    /// of the critical angle.
    pub fn minima(&self, surface: &FreeSurface, wave: BodyWave, steps: usize) -> Vec<Trial> {
        let try_at =
            |angle| Trial { angle, misfit: self.misfit(surface.polarization(wave, angle)) };
        let critical = surface.critical_angle();
        let before = linspace(0.0, critical, steps);
        let beyond = linspace(critical, FLATTEST, steps).skip(1);
        let trials: Vec<Trial> = before.chain(beyond).map(try_at).collect();

        let mut minima = Vec::new();
        let last = trials.len() - 1;
        for (index, &trial) in trials.iter().enumerate() {
            let previous = trials[index.saturating_sub(1)];
            let next = trials[(index + 1).min(last)];
            let falls_to_it = index == 0 || trial.misfit < previous.misfit;
            if falls_to_it && trial.misfit <= next.misfit {
                let refined = least_between(previous.angle, next.angle, try_at);
                minima.push(if refined.misfit < trial.misfit { refined } else { trial });
            }
        }
        minima
    }
}

/// The minimum between two angles, by ternary search.
fn least_between(mut low: f64, mut high: f64, try_at: impl Fn(f64) -> Trial) -> Trial {
    for _ in 0..PROBINGS {
        let [lower, upper] = PROBES.map(|fraction| try_at(low + fraction * (high - low)));
        if lower.misfit < upper.misfit {
            high = upper.angle;
        } else {
            low = lower.angle;
        }
    }
    try_at(low)
}
