//! The settings of MASW.

use crate::base::backend::Backend;
use crate::data::curve::WaveType;

/// How traces become an image.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Transform {
    /// Park, Miller & Xia's (1998): every trace counts alike, by its phase alone.
    #[default]
    PhaseShift,
    /// The frequency–wavenumber transform: amplitudes count, corrected for spreading.
    Fk,
    /// The phase difference of two receivers (Heisey, Stokoe & Meyer, 1982).
    Sasw,
}

impl Transform {
    pub(crate) const NAMES: [(&str, Self); 3] =
        [("phase-shift", Self::PhaseShift), ("fk", Self::Fk), ("sasw", Self::Sasw)];
}

/// The settings of [`masw`]. Whatever is `None` is chosen from the records.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct MaswOptions {
    /// The default is the phase shift.
    pub transform: Transform,
    /// Hz, rising.
    pub frequencies: Option<Vec<f64>>,
    /// Bounds on frequencies that are chosen from the records, Hz.
    pub band: Option<(f64, f64)>,
    /// m/s, rising.
    pub velocities: Option<Vec<f64>>,
    /// The times to use, s. The default is from the trigger on.
    pub window: Option<(f64, f64)>,
    /// The most ridges to pick, slowest first. The default is 1.
    pub modes: usize,
    /// What to call the picks.
    pub wave: WaveType,
    /// For [`Transform::Sasw`], the two traces, counted from 0. The default is the nearest live
    /// one and that at about twice its distance.
    pub pair: Option<(usize, usize)>,
    /// What computes the image.
    pub backend: Backend,
    /// The GPU adapter, by part of its name.
    pub adapter: Option<String>,
}

impl Default for MaswOptions {
    fn default() -> Self {
        let (transform, wave, backend) = Default::default();
        Self {
            transform,
            frequencies: None,
            band: None,
            velocities: None,
            window: None,
            modes: 1,
            wave,
            pair: None,
            backend,
            adapter: None,
        }
    }
}
