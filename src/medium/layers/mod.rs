//! The medium `layers`: Rayleigh, Scholte and Love waves, and the ground motion that they carry.

mod block;
mod causal;
pub mod clamped;
mod exact;
pub mod excitation;
pub mod field;
pub mod flatten;
pub mod floating;
pub mod guide;
pub mod kernels;
pub mod limits;
pub mod mode;
mod properties;
mod ritz;
mod scalar;
mod shape;
pub mod slab;
pub mod stack;
pub mod stiffness;
#[cfg(test)]
mod tests;
pub mod vertical;

use super::branch::Branch;
use super::modes::sampled::{Causal, Demand, Sampler, Sounder};
use super::modes::{Point, Waveguide};
use crate::base::error::{Result, refuse};
use crate::base::progress::Progress;
use crate::data::mechanism::Mechanism;
use crate::data::model::Model;
use crate::data::motion::{Component, Direction, Quantity};
use excitation::Survey;
use flatten::flat_depth;
use guide::Guide;
use properties::Sounding;
use ritz::Ritz;
use stack::Stack;
use std::sync::Arc;

/// A wave is long if its phase turns by less than this on its way down through the layers. rad.
const LONG_WAVE_PHASE: f64 = 1e-3;

/// How the modes of layers are found.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Solver {
    /// Exact dynamic stiffnesses, with modes counted by Wittrick & Williams's (1971) method.
    #[default]
    Exact,
    /// The energy method of Rayleigh and Ritz. Some hundred times slower; it checks the other.
    Ritz,
}

impl Solver {
    pub(crate) const NAMES: [(&str, Self); 2] = [("exact", Self::Exact), ("ritz", Self::Ritz)];

    pub(crate) fn guide(self, stack: Stack) -> Box<dyn Guide> {
        match self {
            Self::Exact => Box::new(stack),
            Self::Ritz => Box::new(Ritz { stack }),
        }
    }
}

/// A layered model, with a source and receivers in it.
#[derive(Clone, Debug)]
pub struct Layers {
    pub model: Model,
    /// The most modes to sum.
    pub modes: usize,
    pub survey: Survey,
    /// What each receiver records, in the order of its traces. A scalar has one item: Z for
    /// pressure, and R for strain rate.
    pub components: Vec<Component>,
}

impl Layers {
    /// All modes, from 1 N pressing down on the surface to vertical displacement there.
    pub fn new(model: Model) -> Self {
        let survey = Survey {
            mechanism: Mechanism::Force([0.0, 0.0, 1.0]),
            source_depth: 0.0,
            receiver_depth: 0.0,
            azimuth: 0.0,
            direction: Direction::Z,
            quantity: Quantity::Displacement,
            gauge_length: 0.0,
        };
        Self { model, modes: usize::MAX, survey, components: vec![Component::Z] }
    }

    /// T records Love waves, and Z and R record Rayleigh waves.
    pub fn is_love(&self) -> bool {
        self.survey.direction == Direction::T
    }

    /// The modes as branches, with the amplitudes that the survey gives them.
    ///
    /// # Errors
    /// If a step acts where a fluid lies under a solid, and as for [`Sampler::branches`].
    pub fn branches(
        &self,
        demand: Demand<'_>,
        progress: &Progress,
    ) -> Result<Vec<Arc<dyn Branch>>> {
        if demand.long_waves.is_some() && self.model.has_buried_fluid() {
            refuse!(
                "a solid on a fluid gives way to a step without end, so modes do not give its \
                 displacement; use method = \"complete\", or record velocity"
            );
        }
        let (stack, survey) = self.flattened();
        let elastic = Stack { reference: None, ..stack.clone() };
        let [of_elastic, of_causal] = [&elastic, &stack].map(|stack| {
            let sounding = Sounding::new(stack, survey);
            move |points: &[Point]| sounding.properties(points)
        });
        let causal = stack.reference.map(|reference| Causal {
            reference,
            sounder: Sounder { guide: &stack, properties: &of_causal },
        });
        let sounder = Sounder { guide: &elastic, properties: &of_elastic };
        Sampler { sounder, causal, demand, progress }.branches(self.modes)
    }

    /// The stack that the source moves, and the survey with its depths in that stack.
    fn flattened(&self) -> (Stack, Survey) {
        let survey = Survey {
            source_depth: flat_depth(&self.model, self.survey.source_depth),
            receiver_depth: flat_depth(&self.model, self.survey.receiver_depth),
            ..self.survey
        };
        (Stack::holding(&self.model, self.is_love(), survey.source_depth), survey)
    }

    /// The frequency below which waves are far longer than the layers, the source and the receivers
    /// are deep. It is infinite for the surface of a half-space. rad/s.
    pub fn long_wave_limit(&self) -> f64 {
        let layers = self.model.layers().iter();
        let crossing: f64 = layers.map(|layer| layer.thickness / layer.slowest()).sum();
        let deepest = self.survey.source_depth.max(self.survey.receiver_depth);
        LONG_WAVE_PHASE / (crossing + deepest / self.model.half_space().vs)
    }

    /// Why the modes, which exist, give no motion.
    pub fn why_silent(&self) -> &'static str {
        let (stack, Survey { source_depth, receiver_depth, .. }) = self.flattened();
        let is_parted =
            [source_depth, receiver_depth].iter().any(|&at| stack.slab_at(at).is_none());
        let has_sea = self.model.layers()[0].is_fluid();
        let is_afloat = has_sea && receiver_depth == 0.0;
        if has_sea && source_depth == 0.0 && self.survey.radiator().is_burst() {
            return excitation::MUTE_EXPLOSION;
        }

        match self.survey.direction {
            Direction::T if is_parted && self.model.has_buried_fluid() => {
                "Love waves cross no fluid, and the source or the receivers are in one, or one \
                 lies between them; set their depths within the same solid"
            }
            Direction::T if is_parted => {
                "water carries no Love waves, and the source or the receivers are in it; \
                 set their depths to the sea bed or below"
            }
            Direction::T => {
                "this source radiates no Love waves toward this azimuth, and only they move T; \
                 a vertical force and an explosion radiate none at all, \
                 so use component z or r, or another source or azimuth"
            }
            Direction::R if is_afloat => {
                "the sea's surface moves only up and down; use component z, or a receiver depth"
            }
            Direction::R | Direction::Z => {
                "this source radiates no Rayleigh waves toward this azimuth from this depth, \
                 and only they move Z and R; use component t, or another source, depth or azimuth"
            }
        }
    }

    /// Why the model traps no Love waves, or no Rayleigh waves, at the frequencies in question.
    pub fn why_untrapped(&self, love: bool) -> &'static str {
        if !love {
            return "at these wavelengths the waves in the stiff upper layers outrun S waves in \
                    the half-space, and leak into it";
        }
        let stack = Stack::new(&self.model, love);
        if stack.slowest() >= stack.half_space().layer.vs {
            "Love waves need a solid layer that is slower than the half-space, and there is none"
        } else {
            "the stiff layers above the half-space outweigh the slow ones at these wavelengths, \
             so Love waves leak into it"
        }
    }
}
