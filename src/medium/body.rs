//! The waveguides other than layers.

use super::borehole::Borehole;
use super::interface::Interface;
use super::modes::Waveguide;
use super::plate::Lamb;
use crate::data::curve::WaveType;
use crate::data::layer::Layer;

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
                (WaveType::Symmetric, Box::new(Lamb::new(plate, true))),
                (WaveType::Antisymmetric, Box::new(Lamb::new(plate, false))),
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
