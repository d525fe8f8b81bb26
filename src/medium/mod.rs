//! Media. Each yields branches, and layers their response too. None knows how these are summed.

pub mod body;
pub mod borehole;
pub mod branch;
pub mod caveats;
pub mod curve;
pub mod dispersion;
pub mod gaussian;
pub mod interface;
pub mod layers;
pub mod mode_shape;
mod model;
pub mod modes;
pub mod plate;
pub mod response;

use crate::base::digits::brief;
use crate::base::error::{Result, refuse};
use crate::base::numeric::extent;
use crate::base::progress::Progress;
use crate::data::band::Band;
use crate::data::curve::WaveType;
use crate::data::mode::Mode;
use crate::data::source::Source;
use body::Body;
use branch::Branch;
use curve::FittedCurve;
use dispersion::{ModeSearch, count_modes};
use gaussian::Gaussian;
use layers::Layers;
use layers::stack::Stack;
use modes::sampled::Demand;
use std::collections::HashSet;
use std::f64::consts::TAU;
use std::sync::Arc;

/// A frequency this near the end of a curve, relative, is on it: units bring rounding error.
const BAND_SLACK: f64 = 1e-9;
/// Stands in for zero frequency, where c and Q are limits. rad/s.
const ALMOST_ZERO: f64 = 1e-100;

/// What the waves of a scene travel in.
#[derive(Clone, Debug)]
pub enum Medium {
    Gaussian(Gaussian),
    Curve {
        curve: FittedCurve,
        /// The wave and the number of the mode that the curve is said to be.
        label: (WaveType, usize),
        /// What the curve was fitted to: Hz and m/s.
        points: Vec<(f64, f64)>,
    },
    Layers(Layers),
    /// Every mode has unit amplitude and one Q.
    Guided {
        body: Body,
        /// The most modes of each family to sum.
        modes: usize,
        inverse_q: f64,
    },
}

impl Medium {
    /// The branch of a medium that is a prescribed curve.
    pub fn prescribed(&self) -> Option<Arc<dyn Branch>> {
        match self {
            Self::Gaussian(gaussian) => Some(Arc::new(*gaussian)),
            Self::Curve { curve, .. } => Some(Arc::new(curve.clone())),
            Self::Layers(_) | Self::Guided { .. } => None,
        }
    }

    pub fn layers(&self) -> Option<&Layers> {
        if let Self::Layers(layers) = self { Some(layers) } else { None }
    }

    /// Gives a warning if this medium carries the source only in part.
    ///
    /// # Errors
    /// If a prescribed curve misses the source's band, or has an impossible group velocity in it.
    pub fn check(&self, source: &Source) -> Result<Option<String>> {
        let Some(branch) = self.prescribed() else { return Ok(None) };
        if branch.band().overlap(source.band).is_none() {
            refuse!(
                "the curve ({}) and the source ({}) share no frequency; \
                 move the source, or check whether the curve gives periods",
                branch.band().show(),
                source.band.show()
            );
        }

        for omega in branch.scan_frequencies() {
            if source.band.contains(omega) && branch.wavenumber(omega).slowness <= 0.0 {
                refuse!(
                    "near {} Hz the phase velocity rises so fast with frequency that the group \
                     velocity is infinite or negative; \
                     make the curve gentler, smooth it more, or end source.band below there",
                    brief(omega / TAU)
                );
            }
        }

        match self {
            Self::Curve { curve, .. } => Ok(curve.coverage_warning(source)),
            _ => Ok(None),
        }
    }

    /// The branches whose sum is the wavefield.
    ///
    /// # Errors
    /// If the modes are too many, rounding error hides one, or the work is cancelled.
    pub fn branches(
        &self,
        demand: Demand<'_>,
        progress: &Progress,
    ) -> Result<Vec<Arc<dyn Branch>>> {
        match self {
            Self::Gaussian(_) | Self::Curve { .. } => Ok(self.prescribed().into_iter().collect()),
            Self::Layers(layers) => layers.branches(demand, progress),
            Self::Guided { body, modes, inverse_q } => {
                body.branches(*modes, *inverse_q, demand, progress)
            }
        }
    }

    /// The modes at these frequencies (Hz), mode by mode.
    ///
    /// # Errors
    /// If the medium has no such wave, a frequency is out of range, or the modes are too many.
    pub fn modes(&self, frequencies: &[f64], search: ModeSearch) -> Result<Vec<Mode>> {
        match self {
            Self::Gaussian(gaussian) => {
                Ok(prescribed_modes(gaussian, WaveType::default(), 0, frequencies))
            }
            Self::Curve { curve, label: (wave, number), .. } => {
                Ok(prescribed_modes(curve, *wave, *number, frequencies))
            }
            Self::Layers(layers) => layers.model.modes(frequencies, search),
            Self::Guided { body, inverse_q, .. } => {
                body.modes(frequencies, search.modes, *inverse_q)
            }
        }
    }

    /// About how many modes [`Self::modes`] gives, without finding them.
    pub fn count_modes(&self, frequencies: &[f64], search: ModeSearch) -> usize {
        match self {
            Self::Gaussian(_) | Self::Curve { .. } => frequencies.len(),
            Self::Layers(layers) => {
                let stacks = Stack::all(&layers.model, search.wave == WaveType::Love);
                stacks.iter().map(|stack| count_modes(stack, frequencies, search.modes)).sum()
            }
            Self::Guided { body, .. } => {
                let families = body.families().into_iter();
                families.map(|(_, guide)| count_modes(&*guide, frequencies, search.modes)).sum()
            }
        }
    }

    /// Says at which of these frequencies there is no mode, and why.
    pub fn gaps(&self, frequencies: &[f64], modes: &[Mode], wave: WaveType) -> Option<String> {
        let solved: HashSet<u64> = modes.iter().map(|mode| mode.frequency.to_bits()).collect();
        let is_missing = |frequency: &f64| !solved.contains(&frequency.to_bits());
        let missing: Vec<f64> = frequencies.iter().copied().filter(is_missing).collect();

        let (low, high) = extent(missing.iter().copied());
        let place = match missing.len() {
            0 => return None,
            1 => format!("{} Hz", brief(low)),
            count => {
                format!("{count} of the frequencies, from {} to {} Hz", brief(low), brief(high))
            }
        };
        let reason = match self {
            Self::Layers(layers) => layers.why_untrapped(wave == WaveType::Love).into(),
            Self::Guided { body, .. } => body.why_untrapped().into(),
            _ => format!("the curve covers only {}", self.prescribed()?.band().show()),
        };
        Some(format!("there is no trapped mode at {place}: {reason}"))
    }

    /// Why there is no motion. `trapped` says whether any branch lies in the source's band.
    pub fn why_silent(&self, trapped: bool) -> String {
        let untrapped = |reason: &str| format!("no mode is trapped in the source's band: {reason}");
        match self {
            Self::Layers(layers) if trapped => layers.why_silent().into(),
            Self::Layers(layers) => untrapped(layers.why_untrapped(layers.is_love())),
            Self::Guided { body, .. } if !trapped => untrapped(body.why_untrapped()),
            _ => "the source has no energy where the medium carries waves".into(),
        }
    }
}

/// A prescribed curve as one mode, at those of the frequencies (Hz) that it covers.
fn prescribed_modes(
    branch: &dyn Branch,
    wave: WaveType,
    number: usize,
    frequencies: &[f64],
) -> Vec<Mode> {
    let Band { low, high } = branch.band();
    let band = Band::new(low * (1.0 - BAND_SLACK), high * (1.0 + BAND_SLACK));

    let mode = |&frequency: &f64| {
        let omega = (TAU * frequency).max(ALMOST_ZERO);
        let wavenumber = branch.wavenumber(omega);
        Mode {
            wave,
            number,
            frequency,
            phase_velocity: omega / wavenumber.k,
            group_velocity: wavenumber.slowness.recip(),
            // The decay rate is ω/(2QU).
            q: 0.5 * omega * wavenumber.slowness / branch.decay(omega),
            ..Mode::default()
        }
    };
    frequencies.iter().filter(|&&frequency| band.contains(TAU * frequency)).map(mode).collect()
}
