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
use super::scalar::{Dual, Scalar};
use super::vertical::{Standing, decay_rate};
use crate::base::numeric::real::Real;
use crate::data::layer::Layer;
use crate::medium::modes::Point;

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

impl<R: Real> Arguments<R> {
    /// With derivatives in the logarithm of each, in order.
    #[inline(always)]
    pub fn varied(self) -> Arguments<Dual<R>> {
        let Self { k, kp2, ks2 } = self;
        let zero = k.constant(0.0);
        Arguments {
            k: Dual { value: k, slopes: [k, zero, zero] },
            kp2: Dual { value: kp2, slopes: [zero, kp2, zero] },
            ks2: Dual { value: ks2, slopes: [zero, zero, ks2] },
        }
    }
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
pub struct Faces<R> {
    pub own: Block<R>,
    pub coupling: Block<R>,
}

impl<R: Real> Element<R> {
    #[inline(always)]
    pub fn faces(&self) -> Faces<R> {
        Faces {
            own: (self.symmetric + self.antisymmetric) * 0.5,
            coupling: (self.symmetric - self.antisymmetric) * 0.5,
        }
    }
}

impl<R: Real> Faces<R> {
    /// The stiffness of one face once the other is free to move: own − coupling · pivot⁻¹ ·
    /// coupling. The pivot is the other face's own stiffness plus that of all beyond it.
    #[inline(always)]
    pub fn condensed(&self, inverse_pivot: &Block<R>) -> Block<R> {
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
    pub fn arguments<R: Real>(&self, Point { omega, k }: Point<R>) -> Arguments<R> {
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
        let zero = k.like(0.0);
        let nu_p = decay_rate(k2 - kp2, k);
        let nu_s = decay_rate(k2 - ks2, k);
        match self.carries {
            Carries::Shear => Block::diagonal(nu_s * modulus, zero),
            Carries::Sound => Block::diagonal(zero, -kp2 / nu_p * modulus),
            Carries::Both => {
                // k² − νp νs cancels in slow waves, so r is expanded by k² + νp νs.
                let r = ks2 * (k2 + nu_p * nu_s) / (k2 * (kp2 + ks2) - kp2 * ks2);
                Block {
                    uu: nu_p * r * modulus,
                    uw: k * (k.like(2.0) - r) * modulus,
                    ww: nu_s * r * modulus,
                }
            }
        }
    }

    /// A stiffness for the component that this slab does not carry, which keeps pivots regular.
    /// It has as many lanes as `like`.
    #[inline(always)]
    pub fn idle<R: Real>(&self, like: R) -> Block<R> {
        let (uu, ww) = match self.carries {
            Carries::Both => (0.0, 0.0),
            Carries::Shear => (0.0, self.modulus()),
            Carries::Sound => (self.modulus(), 0.0),
        };
        Block::diagonal(like.constant(uu), like.constant(ww))
    }
}

/// SH waves: Kuu = μ νs² Ss/Cs if symmetric, and μ Cs/Ss if antisymmetric.
#[inline(always)]
fn shear_element<T: Scalar>(arguments: Arguments<T>, d: f64, rigidity: f64) -> Element<T> {
    let Arguments { k, ks2, .. } = arguments;
    let nu2 = k * k - ks2;
    let Standing { even, odd } = Standing::new(nu2, d);
    Element {
        symmetric: Block::diagonal(nu2 * odd / even * rigidity, k.like(0.0)),
        antisymmetric: Block::diagonal(even / odd * rigidity, k.like(0.0)),
        denominators: [even, odd],
    }
}

/// Sound: Kww = −ρω² Cp/(νp² Sp) if symmetric, and −ρω² Sp/Cp if antisymmetric.
/// ρω² is kp² times the modulus.
#[inline(always)]
fn sound_element<T: Scalar>(arguments: Arguments<T>, d: f64, modulus: f64) -> Element<T> {
    let Arguments { k, kp2, .. } = arguments;
    let k2 = k * k;
    let nu2 = k2 - kp2;
    let Standing { even, odd } = Standing::new(nu2, d);
    // Step off the pole by a rounding error.
    let step = Real::choose(nu2.value().is_zero(), k2.value() * f64::EPSILON, k.like(0.0).value());
    let nu2 = nu2 + T::fixed(step);
    Element {
        symmetric: Block::diagonal(k.like(0.0), -(even / (nu2 * odd)) * kp2 * modulus),
        antisymmetric: Block::diagonal(k.like(0.0), -(odd / even) * kp2 * modulus),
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

    let inverse_ks2 = k.like(1.0) / ks2;
    let symmetric_denominator = (nu_p2 * sp_cs - k2 * cp_ss) * inverse_ks2;
    let antisymmetric_denominator = (nu_s2 * cp_ss - k2 * sp_cs) * inverse_ks2;

    let symmetric = [nu_p2 * sp_ss, cp_ss, cp_cs];
    let antisymmetric = [cp_cs, sp_cs, nu_s2 * sp_ss];
    Element {
        symmetric: p_sv_block(symmetric, symmetric_denominator, k, rigidity),
        antisymmetric: p_sv_block(antisymmetric, antisymmetric_denominator, k, rigidity),
        denominators: [symmetric_denominator, antisymmetric_denominator],
    }
}

/// K from Nuu, Nuw, Nww and D.
#[inline(always)]
fn p_sv_block<T: Scalar>([uu, uw, ww]: [T; 3], denominator: T, k: T, rigidity: f64) -> Block<T> {
    let scale = k.like(-rigidity) / denominator;
    Block { uu: uu * scale, uw: k * (uw * scale - k.like(2.0 * rigidity)), ww: ww * scale }
}
