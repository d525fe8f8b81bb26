//! The medium `layers`: Rayleigh, Scholte and Love waves, and the ground motion that they carry.

mod exact;
pub mod excitation;
pub mod flatten;
pub mod guide;
pub mod mode;
mod ritz;
mod shape;
pub mod stack;
pub mod stiffness;

use super::branch::Branch;
use super::modes::Waveguide;
use super::modes::interpolated::Properties;
use super::modes::sampled::{Demand, Sampler};
use crate::base::error::Result;
use crate::base::progress::Progress;
use crate::data::mechanism::Mechanism;
use crate::data::model::Model;
use crate::data::motion::Direction;
use excitation::Survey;
use guide::Guide;
use mode::Eigenfunction;
use stack::Stack;
use std::sync::Arc;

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

    pub(crate) fn guide(self, model: &Model, love: bool) -> Box<dyn Guide> {
        match self {
            Self::Exact => Box::new(Stack::new(model, love)),
            Self::Ritz => Box::new(ritz::Ritz(Stack::new(model, love))),
        }
    }
}

#[derive(Clone, Debug)]
pub struct Layers {
    pub model: Model,
    /// The most modes to sum.
    pub modes: usize,
    /// The frequency at which the model's velocities hold, if Q is causal. rad/s.
    pub reference: Option<f64>,
    pub survey: Survey,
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
            quantity: crate::data::motion::Quantity::Displacement,
        };
        Self { model, modes: usize::MAX, reference: None, survey }
    }

    /// T records Love waves, and Z and R record Rayleigh waves.
    pub fn is_love(&self) -> bool {
        self.survey.direction == Direction::T
    }

    pub fn branches(&self, demand: Demand, progress: &Progress) -> Result<Vec<Arc<dyn Branch>>> {
        let stack = Stack::new(&self.model, self.is_love());
        let [source_depth, receiver_depth] = [self.survey.source_depth, self.survey.receiver_depth]
            .map(|depth| flatten::flat_depth(&self.model, depth));
        let survey = Survey { source_depth, receiver_depth, ..self.survey };
        let radiator = survey.radiator();
        let properties = |point| {
            let shape = shape::Shape::new(&stack, point);
            let energies = shape.energies();
            let excitation = Some(survey.excitation(&radiator, &stack, &shape, &energies, point));
            Properties {
                group_velocity: energies.group_velocity,
                inverse_q: energies.inverse_q,
                excitation,
            }
        };
        Sampler {
            guide: &stack,
            properties: &properties,
            demand,
            reference: self.reference,
            progress,
        }
        .branches(self.modes)
    }

    /// Why the modes, which exist, give no motion.
    pub fn why_silent(&self) -> String {
        let Survey { source_depth, receiver_depth, .. } = self.survey;
        let sea_bed = Stack::new(&self.model, true).tops[0];
        let under_water = self.model.layers()[0].is_fluid();
        match self.survey.direction {
            Direction::T if source_depth.min(receiver_depth) < sea_bed * (1.0 - 1e-3) => {
                "water carries no Love waves, and the source or the receivers are in it; set their depths to the sea bed or below".into()
            }
            Direction::R if under_water && receiver_depth == 0.0 => "the sea's surface moves only up and down; use component z, or a receiver depth".into(),
            Direction::T => "this source radiates no Love waves toward this azimuth, and only they move T; \
                             a vertical force and an explosion radiate none at all, so use component z or r, or another source or azimuth"
                .into(),
            _ => "this source radiates no Rayleigh waves toward this azimuth from this depth, and only they move Z and R; \
                  use component t, or another source, depth or azimuth"
                .into(),
        }
    }
}

/// Why a model traps no such waves at the frequencies in question.
pub fn why_untrapped(model: &Model, love: bool) -> String {
    let stack = Stack::new(model, love);
    match love {
        true if stack.slowest() >= stack.parts().1.layer.vs => "Love waves need a solid layer that is slower than the half-space, and there is none".into(),
        true => "the stiff layers above the half-space outweigh the slow ones at these wavelengths, so Love waves leak into it".into(),
        false => "at these wavelengths the waves in the stiff upper layers outrun S waves in the half-space, and leak into it".into(),
    }
}
