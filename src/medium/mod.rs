//! Media. Each yields branches, and knows nothing of how they are summed.

pub mod borehole;
pub mod branch;
pub mod curve;
pub mod dispersion;
pub mod gaussian;
pub mod interface;
pub mod layers;
pub mod mode_shape;
pub mod modes;
pub mod plate;

use crate::base::digits::brief;
use crate::base::error::{Result, refuse};
use crate::base::progress::Progress;
use crate::data::curve::WaveType;
use crate::data::layer::Layer;
use crate::data::source::Source;
use branch::Branch;
use modes::Waveguide;
use modes::interpolated::Properties;
use modes::sampled::{Demand, Sampler};
use std::f64::consts::TAU;
use std::sync::Arc;

#[derive(Clone, Debug)]
pub enum Medium {
    Gaussian(gaussian::Gaussian),
    Curve {
        curve: curve::Curve,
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

/// A waveguide other than layers.
#[derive(Clone, Copy, Debug)]
pub enum Body {
    Plate(Layer),
    Interface(interface::Interface),
    Borehole(borehole::Borehole),
}

impl Body {
    /// Each family of its modes.
    pub fn families(&self) -> Vec<(WaveType, Box<dyn Waveguide>)> {
        match *self {
            Self::Plate(plate) => vec![
                (WaveType::Symmetric, Box::new(plate::Lamb::new(plate, true))),
                (WaveType::Antisymmetric, Box::new(plate::Lamb::new(plate, false))),
            ],
            Self::Interface(interface) => vec![(interface.wave(), Box::new(interface))],
            Self::Borehole(borehole) => vec![(WaveType::Tube, Box::new(borehole))],
        }
    }

    /// Why it traps no wave at the frequencies in question.
    pub fn why_untrapped(&self) -> &'static str {
        match self {
            Self::Plate(_) => {
                "the plate is too thin for its modes to be resolved at these frequencies"
            }
            Self::Interface(_) => {
                "these solids carry no Stoneley wave: one exists only where their shear velocities are nearly equal, or their densities very different"
            }
            Self::Borehole(_) => {
                "the formation is so slow that at these frequencies the tube wave outruns its S waves, and leaks"
            }
        }
    }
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
}
