//! The exact dynamic stiffness of a uniform layer and of a half-space.
//!
//! With z down, P–SV motion is (U sin kx, W cos kx) and SH motion is U cos kx, so everything is
//! real. A stiffness K gives the forces on a face from its (U, W), as in Kausel & Roësset (1981).
//! Here a layer's motion is split into the parts that are symmetric and antisymmetric about its
//! middle, which makes each K a 2 × 2 matrix.
//!
//! ```text
//! kp² = (ω/vp)²    νp² = k² − kp²    Cp = cosh(νp d)    Sp = sinh(νp d)/νp
//! ks² = (ω/vs)²    νs² = k² − ks²    Cs = cosh(νs d)    Ss = sinh(νs d)/νs
//! ```
//!
//! d is half the thickness, μ the rigidity and ρ the density. In names, a final 2 is a square.

use super::block::Block;
use super::scalar::Scalar;
use super::vertical::{Standing, decay_rate};
use crate::data::layer::Layer;

/// Which components of motion a layer carries.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Carries {
    /// P and SV in a solid.
    Both,
    /// SH, as U.
    Shear,
    /// Sound in a fluid, which slips, and so holds only W.
    Sound,
}

/// What a slab's stiffness depends on, besides its thickness and its modulus.
#[derive(Clone, Copy, Debug)]
pub struct Arguments<T = f64> {
    /// rad/m.
    pub k: T,
    /// (ω/vp)².
    pub kp2: T,
    /// (ω/vs)², or 0 in a fluid.
    pub ks2: T,
}

/// A layer's stiffness at its bottom face, when the top one mirrors it and when it opposes it.
#[derive(Clone, Copy, Debug)]
pub struct Element<T = f64> {
    pub symmetric: Block<T>,
    pub antisymmetric: Block<T>,
    /// Those of the two stiffnesses. Multiplying them in clears a determinant of its poles.
    pub denominators: [T; 2],
}

/// A layer's stiffness, face by face. With M the mirror that reverses W, the force on the bottom
/// face is own · bottom + coupling · M top.
#[derive(Clone, Copy, Debug)]
pub struct Faces {
    pub own: Block,
    pub coupling: Block,
}

impl Element {
    #[inline]
    pub fn faces(&self) -> Faces {
        Faces {
            own: (self.symmetric + self.antisymmetric) * 0.5,
            coupling: (self.symmetric - self.antisymmetric) * 0.5,
        }
    }
}

impl Faces {
    /// The stiffness of one face once the other is free to move: own − coupling · pivot⁻¹ ·
    /// coupling. The pivot is the other face's own stiffness plus that of all beyond it.
    #[inline]
    pub fn condensed(&self, inverse_pivot: &Block) -> Block {
        self.own - self.coupling.around(inverse_pivot)
    }
}

/// A layer as one family of waves sees it.
#[derive(Clone, Copy, Debug)]
pub struct Slab {
    pub carries: Carries,
    pub layer: Layer,
    /// 1/vp².
    p_slowness_squared: f64,
    /// 1/vs², or 0 in a fluid.
    s_slowness_squared: f64,
    /// Makes a determinant of stiffnesses a pure number, but for lengths.
    pub inverse_modulus_squared: f64,
}

impl Slab {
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
            layer,
            p_slowness_squared: slowness_squared(layer.vp),
            s_slowness_squared: slowness_squared(layer.vs),
            inverse_modulus_squared: (layer.density * layer.slowest().powi(2)).powi(-2),
        }
    }

    pub fn with_thickness(self, thickness: f64) -> Self {
        Self { layer: Layer { thickness, ..self.layer }, ..self }
    }

    #[inline(always)]
    pub fn arguments(&self, omega: f64, k: f64) -> Arguments {
        Arguments {
            k,
            kp2: omega * omega * self.p_slowness_squared,
            ks2: omega * omega * self.s_slowness_squared,
        }
    }

    /// The modulus that every stiffness of this slab is proportional to: μ, or a fluid's ρ vp².
    #[inline]
    fn modulus(&self) -> f64 {
        if self.carries == Carries::Sound { self.layer.modulus() } else { self.layer.rigidity() }
    }

    /// The stiffness of this slab as a layer.
    #[inline(always)]
    pub fn element<T: Scalar>(&self, arguments: Arguments<T>) -> Element<T> {
        let d = 0.5 * self.layer.thickness;
        let modulus = self.modulus();
        match self.carries {
            Carries::Shear => shear_element(arguments, d, modulus),
            Carries::Sound => sound_element(arguments, d, modulus),
            Carries::Both => p_sv_element(arguments, d, modulus),
        }
    }

    /// The stiffness at the top of this slab as a half-space.
    ///
    /// ```text
    /// SH     Kuu = μ νs
    /// sound  Kww = −ρω²/νp
    /// P–SV   K = μ ⎡ νp r       k (2 − r) ⎤    r = ks²/(k² − νp νs)
    ///              ⎣ k (2 − r)  νs r      ⎦
    /// ```
    #[inline(always)]
    pub fn half_space<T: Scalar>(&self, Arguments { k, kp2, ks2 }: Arguments<T>) -> Block<T> {
        let modulus = self.modulus();
        let k2 = k * k;
        let nu = |body_k2: T| decay_rate(k2 - body_k2, k.re());
        match self.carries {
            Carries::Shear => Block::diagonal(nu(ks2) * modulus, T::zero()),
            Carries::Sound => Block::diagonal(T::zero(), -kp2 / nu(kp2) * modulus),
            Carries::Both => {
                let nu_p = nu(kp2);
                let nu_s = nu(ks2);
                // k² − νp νs cancels in slow waves, so r is expanded by k² + νp νs.
                let r = ks2 * (k2 + nu_p * nu_s) / (k2 * (kp2 + ks2) - kp2 * ks2);
                Block {
                    uu: nu_p * r * modulus,
                    uw: k * (T::one() * 2.0 - r) * modulus,
                    ww: nu_s * r * modulus,
                }
            }
        }
    }

    /// A stiffness for the component that this slab does not carry, which keeps pivots regular.
    #[inline(always)]
    pub fn idle(&self) -> Block {
        let stiffness = self.modulus();
        match self.carries {
            Carries::Both => Block::default(),
            Carries::Shear => Block::diagonal(0.0, stiffness),
            Carries::Sound => Block::diagonal(stiffness, 0.0),
        }
    }
}

/// SH waves: Kuu = μ νs² Ss/Cs if symmetric, and μ Cs/Ss if antisymmetric.
#[inline(always)]
fn shear_element<T: Scalar>(arguments: Arguments<T>, d: f64, rigidity: f64) -> Element<T> {
    let Arguments { k, ks2, .. } = arguments;
    let nu2 = k * k - ks2;
    let Standing { even, odd } = Standing::new(nu2, d);
    Element {
        symmetric: Block::diagonal(nu2 * odd / even * rigidity, T::zero()),
        antisymmetric: Block::diagonal(even / odd * rigidity, T::zero()),
        denominators: [even, odd],
    }
}

/// Sound: Kww = −ρω² Cp/(νp² Sp) if symmetric, and −ρω² Sp/Cp if antisymmetric.
/// ρω² is kp² times the modulus.
#[inline(always)]
fn sound_element<T: Scalar>(arguments: Arguments<T>, d: f64, modulus: f64) -> Element<T> {
    let Arguments { k, kp2, .. } = arguments;
    let k2 = k * k;
    let mut nu2 = k2 - kp2;
    let Standing { even, odd } = Standing::new(nu2, d);
    if nu2.re() == 0.0 {
        // Step off the pole by a rounding error.
        nu2 = nu2 + k2 * f64::EPSILON;
    }
    Element {
        symmetric: Block::diagonal(T::zero(), -(even / (nu2 * odd)) * kp2 * modulus),
        antisymmetric: Block::diagonal(T::zero(), -(odd / even) * kp2 * modulus),
        denominators: [nu2 * odd / kp2, even],
    }
}

/// P and SV waves. Adding a standing wave of each, and solving for their amplitudes from the
/// face's motion, gives
///
/// ```text
/// K = −μ/D ⎡ Nuu    k Nuw ⎤ − 2μk ⎡ 0  1 ⎤
///          ⎣ k Nuw  Nww   ⎦       ⎣ 1  0 ⎦
///
///                Nuu         Nuw     Nww         ks² D
/// symmetric      νp² Sp Ss   Cp Ss   Cp Cs       νp² Sp Cs − k² Cp Ss
/// antisymmetric  Cp Cs       Sp Cs   νs² Sp Ss   νs² Cp Ss − k² Sp Cs
/// ```
#[inline(always)]
fn p_sv_element<T: Scalar>(arguments: Arguments<T>, d: f64, rigidity: f64) -> Element<T> {
    let Arguments { k, kp2, ks2 } = arguments;
    let k2 = k * k;
    let nu_p2 = k2 - kp2;
    let nu_s2 = k2 - ks2;

    let p = Standing::new(nu_p2, d);
    let s = Standing::new(nu_s2, d);
    let cp_cs = p.even * s.even;
    let sp_ss = p.odd * s.odd;
    let sp_cs = p.odd * s.even;
    let cp_ss = p.even * s.odd;

    let inverse_ks2 = T::one() / ks2;
    let symmetric_denominator = (nu_p2 * sp_cs - k2 * cp_ss) * inverse_ks2;
    let antisymmetric_denominator = (nu_s2 * cp_ss - k2 * sp_cs) * inverse_ks2;

    let stiffness = |[uu, uw, ww]: [T; 3], denominator: T| {
        let scale = -T::one() * rigidity / denominator;
        Block { uu: uu * scale, uw: k * (uw * scale - (2.0 * rigidity).into()), ww: ww * scale }
    };
    Element {
        symmetric: stiffness([nu_p2 * sp_ss, cp_ss, cp_cs], symmetric_denominator),
        antisymmetric: stiffness([cp_cs, sp_cs, nu_s2 * sp_ss], antisymmetric_denominator),
        denominators: [symmetric_denominator, antisymmetric_denominator],
    }
}
