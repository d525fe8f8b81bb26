//! What a set of shots can resolve.

use super::options::Transform;
use super::shot::Shot;
use crate::base::numeric::{extent, geomspace};
use std::f64::consts::TAU;

/// Errors that coherence does not show, as fractions of a velocity. There is a floor.
const LEAST_DEVIATION: f64 = 0.007;
/// The near field slows a ridge, and the more so the steeper it is: by about this, times c/U, at
/// the longest wavelength. c/U counts only within these limits.
const NEAR_FIELD: f64 = 0.06;
const STEEPNESS: (f64, f64) = (1.5, 3.0);
/// Two receivers measure wavelengths from their distance over this, to their distance times this.
const PAIR_REACH: f64 = 3.0;

/// A survey spans these velocities, m/s: from peat to bedrock.
const SURVEYED: (f64, f64) = (25.0, 7000.0);
/// It takes this many steps for each trace, so that no ridge falls between two, within these
/// limits.
const STEPS_PER_TRACE: f64 = 20.0;
const SURVEY_STEPS: (f64, f64) = (600.0, 4000.0);

/// The mean size of a sum of n random unit phasors, over √n: √π/2.
const RANDOM_SUM: f64 = 0.886;
/// Noise passes its level at one frequency in exp(this), or about twenty.
const RARITY: f64 = 3.0;
/// Points spread evenly over a length L have a variance of L²/12.
const EVEN_SPREAD: f64 = 12.0;

/// Each limit on what is resolved is that of the shot that does best in it, so a further shot never
/// narrows them.
#[derive(Clone, Copy, Debug)]
pub struct Array {
    /// The shortest and longest wavelength, m.
    pub wavelengths: (f64, f64),
    /// m. Waves whose wavenumbers differ by under a cycle in this length make one peak.
    pub length: f64,
    /// That of the shortest shot, m.
    pub least_length: f64,
    /// s.
    pub duration: f64,
    /// The mean of the traces in a shot, and the shots.
    traces: f64,
    shots: f64,
}

impl Array {
    pub fn of(shots: &[Shot], transform: Transform) -> Self {
        let (spacing, _) = extent(shots.iter().map(Shot::spacing));
        let (least_length, length) = extent(shots.iter().map(Shot::length));
        let (_, duration) = extent(shots.iter().map(Shot::duration));
        let wavelengths = if transform == Transform::Sasw {
            let (span, _) = extent(shots.iter().map(Shot::span));
            (span / PAIR_REACH, PAIR_REACH * span)
        } else {
            // Waves that all move one way are told apart down to one spacing, not two.
            (spacing, length)
        };

        let traces: usize = shots.iter().map(|shot| shot.offsets.len()).sum();
        let shots = shots.len() as f64;
        Self { wavelengths, length, least_length, duration, traces: traces as f64 / shots, shots }
    }

    /// Velocities in geometric steps fine enough that no ridge falls between two.
    pub fn survey_velocities(&self) -> Vec<f64> {
        let (least, most) = SURVEY_STEPS;
        let steps = (STEPS_PER_TRACE * self.length / self.wavelengths.0).clamp(least, most);
        geomspace(SURVEYED.0, SURVEYED.1, steps as usize).collect()
    }

    /// The coherence that noise seldom reaches.
    ///
    /// In one shot, each of n independent wavenumbers passes C with a chance of exp(−nC²).
    /// Stacking leaves the mean, and narrows the scatter round it.
    pub fn noise_level(&self) -> f64 {
        let mean = RANDOM_SUM / self.traces.sqrt();
        let rare = ((self.traces.ln() + RARITY) / self.traces).sqrt();
        mean + (rare - mean) / self.shots.sqrt()
    }

    /// `wavenumber` is in cycles a metre, as are all here.
    pub fn resolves(&self, wavenumber: f64) -> bool {
        (self.wavelengths.0..=self.wavelengths.1).contains(&wavenumber.recip())
    }

    /// The deviation of the wavenumber of a peak with this coherence. Phases that scatter by σ have
    /// a coherence of exp(−σ²/2), and tilt a fitted line by this much.
    pub fn scatter(&self, coherence: f64) -> f64 {
        let variance = -2.0 * coherence.ln();
        (variance * EVEN_SPREAD / (self.traces * self.shots)).sqrt() / (TAU * self.length)
    }

    /// The relative deviation of a velocity, from that of its wavenumber, on a ridge of this c/U.
    pub fn deviation(&self, wavenumber: f64, scatter: f64, steepness: f64) -> f64 {
        let near_field = NEAR_FIELD * steepness.clamp(STEEPNESS.0, STEEPNESS.1)
            / (wavenumber * self.wavelengths.1);
        (scatter / wavenumber).hypot(LEAST_DEVIATION).hypot(near_field)
    }
}
