//! The seam between media and synthesizers.
//!
//! A medium yields branches and a trace is their sum, so neither side knows the other.

use crate::data::band::Band;
use num_complex::Complex64;

/// The wavenumber and its derivatives at one frequency.
#[derive(Clone, Copy, Debug)]
pub struct Wavenumber {
    /// k, rad/m. Negative on a backward branch, whose crests run toward the source.
    pub k: f64,
    /// dk/dω, the group slowness, s/m. Positive: energy leaves the source.
    pub slowness: f64,
    /// d²k/dω², s²/m.
    pub curvature: f64,
}

impl Wavenumber {
    /// From the phase velocity and its first two derivatives in ω, by differentiating kc = ω.
    pub fn from_phase_velocity(omega: f64, [c, slope, curvature]: [f64; 3]) -> Self {
        let slowness = (1.0 - omega * slope / c) / c;
        let curvature = -(2.0 * slowness * slope + omega * curvature / c) / c;
        Self { k: omega / c, slowness, curvature }
    }

    /// The spatial decay rate, 1/m, under a temporal quality factor: ω/(2QU).
    pub fn decay(self, omega: f64, inverse_q: f64) -> f64 {
        0.5 * omega * self.slowness * inverse_q
    }
}

/// The way that a wave leaves the source, along the line of receivers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Heading {
    /// Toward positive distances.
    Ahead,
    /// Toward negative distances, or the long way round the globe.
    Behind,
}

/// One smooth dispersion curve k(ω), with a complex amplitude and a decay rate.
pub trait Branch: Send + Sync {
    /// Where the branch exists.
    fn band(&self) -> Band;

    fn wavenumber(&self, omega: f64) -> Wavenumber;

    /// The factor on the source spectrum.
    fn amplitude(&self, omega: f64) -> Complex64;

    /// The attenuation: amplitude falls as exp(−decay · distance). 1/m.
    fn decay(&self, omega: f64) -> f64;

    /// Rising frequencies that span the dispersive part of the branch, close enough together
    /// that at most one extremum of group velocity lies between neighbours.
    fn scan_frequencies(&self) -> Vec<f64>;

    /// If the branch is pieced together from samples, their frequencies. k‴ jumps at each.
    fn joints(&self) -> Vec<f64> {
        Vec::new()
    }

    /// The one heading that the amplitude holds for, if the source does not radiate alike in both.
    fn heading(&self) -> Option<Heading> {
        None
    }
}
