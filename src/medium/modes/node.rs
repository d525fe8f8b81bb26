//! A sample of a mode.

use super::Point;
use num_complex::Complex64;
use std::f64::consts::PI;

/// What a mode is like at one point.
#[derive(Clone, Copy, Debug)]
pub struct Properties {
    /// dω/dk, m/s.
    pub group_velocity: f64,
    /// One over the temporal quality factor.
    pub inverse_q: f64,
    /// The amplitude times |dω/dk| for a wavevector that points ahead, and behind.
    /// `None` gives the branch unit amplitude.
    pub excitation: Option<[Complex64; 2]>,
}

#[derive(Clone, Copy)]
pub struct Node {
    pub point: Point,
    pub properties: Properties,
}

impl Node {
    /// The factor on ω in [`Self::make_causal`].
    pub fn causal_gain(&self, reference: f64) -> f64 {
        ((self.point.omega / reference).ln() * self.properties.inverse_q / PI).exp()
    }

    /// Moves an elastic mode's node to where causal attenuation puts it, at the same k.
    ///
    /// Every velocity gains ln(ω/reference)/πQ of itself (Kanamori & Anderson, 1977), and to first
    /// order ω does too. `reference` is in rad/s, and `q_slope` is d(1/Q)/dk.
    pub fn make_causal(&mut self, reference: f64, q_slope: f64) {
        let Properties { group_velocity, inverse_q, excitation } = self.properties;
        let omega = self.point.omega;
        let log = (omega / reference).ln();
        let gain = self.causal_gain(reference);

        // d(gain · ω)/dk = gain · (dω/dk (1 + 1/πQ) + ω ln(ω/reference) d(1/Q)/dk / π).
        let steepening = 1.0 + inverse_q / PI;
        let slope = group_velocity * steepening + omega * log * q_slope / PI;

        self.point.omega = omega * gain;
        self.properties.group_velocity = slope * gain;
        // The excitation holds a factor of dω/dk.
        self.properties.excitation = excitation.map(|sides| sides.map(|e| e * gain * steepening));
    }
}
