//! A dispersion image.

use crate::base::backend::Backend;
use crate::data::curve::CurvePoint;

/// What [`masw`] finds.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct DispersionImage {
    /// Hz.
    pub frequencies: Vec<f64>,
    /// m/s.
    pub velocities: Vec<f64>,
    /// For each frequency and then each velocity, how well the traces agree with a wave of that
    /// phase velocity: 1 is perfectly.
    pub coherence: Vec<f32>,
    /// Mode by mode. Empty if the image has no ridge.
    pub picks: Vec<CurvePoint>,
    /// The shortest and the longest wavelength that the array resolves, m.
    pub wavelengths: (f64, f64),
    /// Channels left out, and the like.
    pub warnings: Vec<String>,
    /// The back end that computed the image.
    pub backend: Backend,
    /// The time that the spectra and the image took.
    pub seconds: f64,
}
