//! The waveguides other than layers.

use super::borehole::Borehole;
use super::branch::Branch;
use super::dispersion::family_modes;
use super::interface::Interface;
use super::modes::node::Properties;
use super::modes::sampled::{Demand, Sampler, Sounder};
use super::modes::{Point, Waveguide};
use super::plate::Lamb;
use crate::base::error::Result;
use crate::base::progress::Progress;
use crate::data::curve::WaveType;
use crate::data::layer::Layer;
use crate::data::mode::Mode;
use std::sync::Arc;

/// A waveguide other than layers.
#[derive(Clone, Copy, Debug)]
pub enum Body {
    Plate(Layer),
    Interface(Interface),
    Borehole(Borehole),
}

impl Body {
    /// Each family of its modes.
    pub fn families(&self) -> Vec<(WaveType, Box<dyn Waveguide>)> {
        match *self {
            Self::Plate(plate) => vec![
                (WaveType::Symmetric, Box::new(Lamb::symmetric(plate))),
                (WaveType::Antisymmetric, Box::new(Lamb::antisymmetric(plate))),
            ],
            Self::Interface(interface) => vec![(interface.wave(), Box::new(interface))],
            Self::Borehole(borehole) => vec![(WaveType::Tube, Box::new(borehole))],
        }
    }

    /// The first `most` modes of each family as branches, with unit amplitude and one Q.
    ///
    /// # Errors
    /// As for [`Sampler::branches`].
    pub fn branches(
        &self,
        most: usize,
        inverse_q: f64,
        demand: Demand<'_>,
        progress: &Progress,
    ) -> Result<Vec<Arc<dyn Branch>>> {
        if let Self::Interface(interface) = self {
            return interface.branches(inverse_q);
        }

        let mut branches = Vec::new();
        for (_, guide) in self.families() {
            let guide = &*guide;
            let at = |&point: &Point| Properties {
                group_velocity: guide.group_velocity(point),
                inverse_q,
                excitation: None,
            };
            let properties = &|points: &[Point]| points.iter().map(at).collect();
            let sampler =
                Sampler { sounder: Sounder { guide, properties }, causal: None, demand, progress };
            branches.extend(sampler.branches(most)?);
        }
        Ok(branches)
    }

    /// The `most` slowest modes of each family at these frequencies (Hz), family by family.
    ///
    /// # Errors
    /// As for [`family_modes`].
    pub fn modes(&self, frequencies: &[f64], most: usize, inverse_q: f64) -> Result<Vec<Mode>> {
        let mut modes = Vec::new();
        for (wave, guide) in self.families() {
            let describe = |point| Mode {
                group_velocity: guide.group_velocity(point),
                q: inverse_q.recip(),
                ..Mode::default()
            };
            let family = family_modes(&*guide, wave, frequencies, most, describe)?;
            // Room to spare could be a gigabyte.
            modes.reserve_exact(family.len());
            modes.extend(family);
        }
        Ok(modes)
    }

    /// Why it traps no wave at the frequencies in question.
    pub fn why_untrapped(&self) -> &'static str {
        match self {
            Self::Plate(_) => {
                "the plate is too thin for its modes to be resolved at these frequencies"
            }
            Self::Interface(_) => {
                "these solids carry no Stoneley wave: one exists only where their shear \
                 velocities are nearly equal, or their densities very different"
            }
            Self::Borehole(_) => {
                "the formation is so slow that at these frequencies the tube wave outruns its \
                 S waves, and leaks"
            }
        }
    }
}
