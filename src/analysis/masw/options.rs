//! The settings of MASW.

use crate::base::backend::Backend;
use crate::base::digits::brief;
use crate::base::error::{Result, refuse};
use crate::base::progress::Progress;
use crate::base::setting::Setting;
use crate::data::corridor::Corridor;
use crate::data::curve::WaveType;
use std::ops::RangeInclusive;

/// The most frequencies, or velocities.
pub const MOST_STEPS: usize = 20_000;
/// A ridge needs a step to each side of its crest.
const LEAST_STEPS: usize = 3;
/// m/s: far to each side of any seismic wave, so that only wrong units are refused.
const VELOCITIES: RangeInclusive<f64> = 1e-2..=1e6;
/// A list may pass its bound by rounding error.
const SLACK: f64 = 1.0 + 1e-9;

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

/// The settings of [`masw`](crate::masw). Whatever is `None` is chosen from the records.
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
    /// The most modes to pick, from the fundamental up. The default is 1.
    pub modes: usize,
    /// Keeps the picks between two curves. All in it are taken to be of one mode.
    pub corridor: Option<Corridor>,
    /// What to call the picks, unless `love_if_transverse` applies. The default is Rayleigh.
    pub wave: WaveType,
    /// Whether picks on a T component are Love waves, whatever `wave` says. The default is true.
    pub love_if_transverse: bool,
    /// For [`Transform::Sasw`], the two traces, counted from 0. The default is the nearest live
    /// one and that at about twice its distance.
    pub pair: Option<(usize, usize)>,
    /// What computes the image.
    pub backend: Backend,
    /// The GPU adapter, by part of its name.
    pub adapter: Option<String>,
    /// Is told the rows of the image that are done, over all shots, and can cancel the work.
    pub progress: Progress,
}

impl Default for MaswOptions {
    fn default() -> Self {
        Self {
            transform: Transform::default(),
            frequencies: None,
            band: None,
            velocities: None,
            window: None,
            modes: 1,
            corridor: None,
            wave: WaveType::default(),
            love_if_transverse: true,
            pair: None,
            backend: Backend::default(),
            adapter: None,
            progress: Progress::default(),
        }
    }
}

impl MaswOptions {
    /// Refuses axes that make no image of records with this Nyquist frequency.
    pub(crate) fn check(&self, nyquist: f64) -> Result<()> {
        if let Some(frequencies) = &self.frequencies {
            check_axis("frequencies", frequencies, 0.0..=nyquist)?;
        }
        if let Some(velocities) = &self.velocities {
            check_axis("velocities", velocities, VELOCITIES)?;
        }
        if self.band.is_some_and(|(low, high)| low.is_nan() || high.is_nan()) {
            refuse!("{} must be two frequencies, not NaN", Setting::Band);
        }
        Ok(())
    }
}

fn check_axis(name: &str, steps: &[f64], bounds: RangeInclusive<f64>) -> Result<()> {
    let (least, most) = bounds.into_inner();
    let is_valid = (LEAST_STEPS..=MOST_STEPS).contains(&steps.len())
        && steps.is_sorted_by(|a, b| a < b)
        && steps[0] >= least
        && steps[steps.len() - 1] <= most * SLACK;
    if !is_valid {
        refuse!(
            "the {name} must be {LEAST_STEPS} to {MOST_STEPS} rising, positive values, up to {}",
            brief(most)
        );
    }
    Ok(())
}
