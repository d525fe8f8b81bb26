//! A layer as one family of waves sees it.

use super::block::Block;
use super::causal::{Probe, slowing};
use super::scalar::Scalar;
use super::stiffness::{self, Arguments, Element};
use crate::base::numeric::real::Real;
use crate::data::layer::Layer;
use crate::medium::modes::Point;

/// Which components of motion a layer or an interface carries.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Carries {
    /// P and SV in a solid.
    Both,
    /// SH, as U.
    Shear,
    /// Sound in a fluid, which slips, and so holds only W.
    Sound,
    /// A fluid under SH waves.
    Nothing,
}

#[derive(Clone, Copy, Debug)]
pub struct Slab {
    pub carries: Carries,
    /// What its top face carries: the motion of a solid on either side, if there is one.
    pub top: Carries,
    pub layer: Layer,
    /// 1/vp².
    p_slowness_squared: f64,
    /// 1/vs², or 0 in a fluid.
    s_slowness_squared: f64,
    /// μ, or a fluid's ρ vp². Pa.
    modulus: f64,
    /// Makes a determinant of stiffnesses a pure number, but for lengths.
    pub inverse_modulus_squared: f64,
}

impl Slab {
    /// With nothing on top.
    pub fn new(layer: Layer, love: bool) -> Self {
        let carries = if layer.is_fluid() {
            Carries::Sound
        } else if love {
            Carries::Shear
        } else {
            Carries::Both
        };
        let slowness_squared = |v: f64| if v > 0.0 { (v * v).recip() } else { 0.0 };
        Self {
            carries,
            top: carries,
            layer,
            p_slowness_squared: slowness_squared(layer.vp),
            s_slowness_squared: slowness_squared(layer.vs),
            modulus: if layer.is_fluid() { layer.modulus() } else { layer.rigidity() },
            inverse_modulus_squared: (layer.density * layer.slowest().powi(2)).powi(-2),
        }
    }

    /// A fluid that ends a stack of SH waves, and leaves its bottom free.
    pub fn void(fluid: Layer) -> Self {
        let slab = Self::new(fluid, true).with_thickness(0.0);
        Self { carries: Carries::Nothing, top: Carries::Shear, ..slab }
    }

    /// With this slab on top, if there is one.
    pub fn under(self, above: Option<&Self>) -> Self {
        let is_covered = above.is_some_and(|above| above.carries == Carries::Both);
        Self { top: if is_covered { Carries::Both } else { self.top }, ..self }
    }

    pub fn with_thickness(self, thickness: f64) -> Self {
        Self { layer: Layer { thickness, ..self.layer }, ..self }
    }

    /// In the same place, as another layer of the same kind.
    pub fn with_material(self, layer: Layer) -> Self {
        Self { carries: self.carries, top: self.top, ..Self::new(layer, false) }
    }

    #[inline(always)]
    pub fn arguments<R: Real>(&self, Probe { point, dispersion }: Probe<R>) -> Arguments<R> {
        let Point { omega, k } = point;
        let kp2 = omega * omega * self.p_slowness_squared;
        let ks2 = omega * omega * self.s_slowness_squared;
        let modulus = k.constant(self.modulus);
        let Some(dispersion) = dispersion else { return Arguments { k, kp2, ks2, modulus } };

        let [of_p, of_s] = slowing(&self.layer, dispersion);
        let softening = if self.layer.is_fluid() { of_p } else { of_s };
        Arguments { k, kp2: kp2 * of_p, ks2: ks2 * of_s, modulus: modulus / softening }
    }

    /// The stiffness of this slab as a layer.
    #[inline(always)]
    pub fn element<T: Scalar>(&self, arguments: Arguments<T>) -> Element<T> {
        let d = 0.5 * self.layer.thickness;
        match self.carries {
            Carries::Shear => stiffness::shear_element(arguments, d),
            Carries::Sound => stiffness::sound_element(arguments, d),
            Carries::Both => stiffness::p_sv_element(arguments, d),
            Carries::Nothing => unreachable!("a void ends its stack"),
        }
    }

    /// The stiffness at the top of this slab as a half-space.
    #[inline(always)]
    pub fn half_space<T: Scalar>(&self, arguments: Arguments<T>) -> Block<T> {
        match self.carries {
            Carries::Shear => stiffness::shear_half_space(arguments),
            Carries::Sound => stiffness::sound_half_space(arguments),
            Carries::Both => stiffness::p_sv_half_space(arguments),
            Carries::Nothing => Block::diagonal(arguments.k.like(0.0), arguments.k.like(0.0)),
        }
    }

    /// A stiffness for the component that a face in this slab lacks, if it `carries` only the
    /// other. That keeps pivots regular. It has as many lanes as `like`.
    #[inline(always)]
    pub fn idle<R: Real>(&self, carries: Carries, like: R) -> Block<R> {
        let (uu, ww) = match carries {
            Carries::Both => (0.0, 0.0),
            Carries::Shear | Carries::Nothing => (0.0, self.modulus),
            Carries::Sound => (self.modulus, 0.0),
        };
        Block::diagonal(like.constant(uu), like.constant(ww))
    }

    /// [`Self::idle`] at its top.
    #[inline(always)]
    pub fn idle_top<R: Real>(&self, like: R) -> Block<R> {
        self.idle(self.top, like)
    }
}
