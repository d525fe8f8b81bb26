//! Media. Each yields branches, and knows nothing of how they are summed.

pub mod body;
pub mod borehole;
pub mod branch;
pub mod curve;
pub mod dispersion;
pub mod gaussian;
pub mod interface;
pub mod layers;
pub mod mode_shape;
mod model;
pub mod modes;
pub mod plate;

use crate::base::digits::brief;
use crate::base::error::{Result, refuse};
use crate::base::progress::Progress;
use crate::data::band::Band;
use crate::data::curve::WaveType;
use crate::data::mode::Mode;
use crate::data::source::Source;
use body::Body;
use branch::Branch;
use dispersion::{ModeSearch, family};
use modes::Waveguide;
use modes::interpolated::Properties;
use modes::sampled::{Demand, Sampler};
use std::f64::consts::TAU;
use std::sync::Arc;

#[derive(Clone, Debug)]
pub enum Medium {
    Gaussian(gaussian::Gaussian),
    Curve {
        curve: curve::FittedCurve,
        label: (WaveType, usize),
        /// What the curve was fitted to: Hz and m/s.
        points: Vec<(f64, f64)>,
    },
    Layers(layers::Layers),
    /// Every mode has unit amplitude and one Q.
    Guided {
        body: Body,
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

    pub fn layers(&self) -> Option<&layers::Layers> {
        if let Self::Layers(layers) = self { Some(layers) } else { None }
    }

    /// Refuses a source that this medium cannot carry, or warns of one that it carries in part.
    pub fn check(&self, source: &Source) -> Result<Option<String>> {
        let Some(branch) = self.prescribed() else { return Ok(None) };
        if branch.band().overlap(source.band).is_none() {
            refuse!(
                "the curve ({}) and the source ({}) share no frequency; move the source, or check whether the curve gives periods",
                branch.band().show(),
                source.band.show()
            );
        }
        let mut scan =
            branch.scan_frequencies().into_iter().filter(|&omega| source.band.contains(omega));
        if let Some(omega) = scan.find(|&omega| branch.wavenumber(omega).slowness <= 0.0) {
            refuse!(
                "near {} Hz the phase velocity rises so fast with frequency that the group velocity is infinite or negative; \
                 make the curve gentler, smooth it more, or end source.band below there",
                brief(omega / TAU)
            );
        }
        Ok(match self {
            Self::Curve { curve, .. } => curve.coverage_warning(source),
            _ => None,
        })
    }

    pub fn branches(&self, demand: Demand, progress: &Progress) -> Result<Vec<Arc<dyn Branch>>> {
        match *self {
            Self::Gaussian(_) | Self::Curve { .. } => Ok(self.prescribed().into_iter().collect()),
            Self::Layers(ref layers) => layers.branches(demand, progress),
            Self::Guided { body: Body::Interface(interface), inverse_q, .. } => {
                let uniform = |c| {
                    Arc::new(gaussian::Gaussian { c0: c, c_inf: c, omega_scale: 1.0, inverse_q })
                        as Arc<dyn Branch>
                };
                let modes = modes::search::modes_at(&interface, &[1.0], 1)?;
                Ok(modes[0].iter().map(|mode| uniform(mode.point.k.recip())).collect())
            }
            Self::Guided { body, modes, inverse_q } => {
                let mut branches = Vec::new();
                for (_, guide) in body.families() {
                    let properties = |point| Properties {
                        group_velocity: guide.group_velocity(point),
                        inverse_q,
                        excitation: None,
                    };
                    branches.extend(
                        Sampler {
                            guide: &*guide,
                            properties: &properties,
                            demand,
                            reference: None,
                            progress,
                        }
                        .branches(modes)?,
                    );
                }
                Ok(branches)
            }
        }
    }

    /// Why there is no motion. `trapped` says whether any branch lies in the source's band.
    pub fn why_silent(&self, trapped: bool) -> String {
        let untrapped = |reason: &str| format!("no mode is trapped in the source's band: {reason}");
        match self {
            Self::Layers(layers) if trapped => layers.why_silent(),
            Self::Layers(layers) => {
                untrapped(&layers::why_untrapped(&layers.model, layers.is_love()))
            }
            Self::Guided { body, .. } if !trapped => untrapped(body.why_untrapped()),
            _ => "the source has no energy where the medium carries waves".into(),
        }
    }

    pub(crate) fn modes(&self, frequencies: &[f64], search: ModeSearch) -> Result<Vec<Mode>> {
        match self {
            Self::Layers(layers) => layers.model.modes(frequencies, search),
            Self::Guided { body, inverse_q, .. } => {
                let of_family = |(wave, guide): &(WaveType, Box<dyn Waveguide>)| {
                    let describe = |point| Mode {
                        group_velocity: guide.group_velocity(point),
                        q: inverse_q.recip(),
                        ..Mode::default()
                    };
                    family(&**guide, *wave, frequencies, search.modes, describe)
                };
                Ok(body.families().iter().map(of_family).collect::<Result<Vec<_>>>()?.concat())
            }
            Self::Gaussian(_) | Self::Curve { .. } => Ok(self.prescribed_modes(frequencies)),
        }
    }

    fn prescribed_modes(&self, frequencies: &[f64]) -> Vec<Mode> {
        let (wave, number) =
            if let Self::Curve { label, .. } = self { *label } else { Default::default() };
        let Some(branch) = self.prescribed() else { return Vec::new() };
        let band = Band::new(branch.band().low * (1.0 - 1e-9), branch.band().high * (1.0 + 1e-9));
        let mode = |&frequency: &f64| {
            // At zero frequency, c and Q are limits.
            let omega = (TAU * frequency).max(1e-100);
            let at = branch.wavenumber(omega);
            let q = 0.5 * omega * at.slowness / branch.decay(omega);
            Mode {
                wave,
                number,
                frequency,
                phase_velocity: omega / at.k,
                group_velocity: at.slowness.recip(),
                q,
                ..Mode::default()
            }
        };
        frequencies.iter().filter(|&&frequency| band.contains(TAU * frequency)).map(mode).collect()
    }

    /// Says at which of these frequencies there is no mode, and why.
    pub(crate) fn gaps(
        &self,
        frequencies: &[f64],
        modes: &[Mode],
        wave: WaveType,
    ) -> Option<String> {
        let solved: std::collections::HashSet<u64> =
            modes.iter().map(|mode| mode.frequency.to_bits()).collect();
        let missing: Vec<f64> =
            frequencies.iter().copied().filter(|f| !solved.contains(&f.to_bits())).collect();
        let (low, high) = crate::base::numeric::extent(missing.iter().copied());
        let reason = match self {
            Self::Layers(layers) => layers::why_untrapped(&layers.model, wave == WaveType::Love),
            Self::Guided { body, .. } => body.why_untrapped().into(),
            _ => format!("the curve covers only {}", self.prescribed()?.band().show()),
        };
        let place = match missing.len() {
            0 => return None,
            1 => format!("{} Hz", brief(low)),
            count => {
                format!("{count} of the frequencies, from {} to {} Hz", brief(low), brief(high))
            }
        };
        Some(format!("there is no trapped mode at {place}: {reason}"))
    }
}
