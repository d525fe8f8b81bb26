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

/// What a slab's stiffness depends on, besides its thickness.
#[derive(Clone, Copy)]
pub struct Arguments<T: Scalar = f64> {
    /// rad/m.
    pub k: T,
    /// (ω/vp)².
    pub kp2: T,
    /// (ω/vs)², or 0 in a fluid.
    pub ks2: T,
    /// What every stiffness is proportional to: μ, or a fluid's ρ vp². Pa.
    pub modulus: T::Value,
}

impl<R: Real> Arguments<R> {
    /// With derivatives in the logarithm of each of the first three, in order.
    #[inline(always)]
    pub fn varied(self) -> Arguments<Dual<R>> {
        let Self { k, kp2, ks2, modulus } = self;
        let zero = k.constant(0.0);
        Arguments {
            k: Dual { value: k, slopes: [k, zero, zero] },
            kp2: Dual { value: kp2, slopes: [zero, kp2, zero] },
            ks2: Dual { value: ks2, slopes: [zero, zero, ks2] },
            modulus,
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

/// SH waves: Kuu = μ νs.
#[inline(always)]
pub fn shear_half_space<T: Scalar>(Arguments { k, ks2, modulus, .. }: Arguments<T>) -> Block<T> {
    Block::diagonal(decay_rate(k * k - ks2, k).times(modulus), k.like(0.0))
}

/// Sound: Kww = −ρω²/νp.
#[inline(always)]
pub fn sound_half_space<T: Scalar>(Arguments { k, kp2, modulus, .. }: Arguments<T>) -> Block<T> {
    Block::diagonal(k.like(0.0), (-kp2 / decay_rate(k * k - kp2, k)).times(modulus))
}

/// P and SV waves:
///
/// ```text
/// K = μ ⎡ νp r       k (2 − r) ⎤    r = ks²/(k² − νp νs)
///       ⎣ k (2 − r)  νs r      ⎦
/// ```
#[inline(always)]
pub fn p_sv_half_space<T: Scalar>(Arguments { k, kp2, ks2, modulus }: Arguments<T>) -> Block<T> {
    let k2 = k * k;
    let nu_p = decay_rate(k2 - kp2, k);
    let nu_s = decay_rate(k2 - ks2, k);
    // k² − νp νs cancels in slow waves, so r is expanded by k² + νp νs.
    let r = ks2 * (k2 + nu_p * nu_s) / (k2 * (kp2 + ks2) - kp2 * ks2);
    Block {
        uu: (nu_p * r).times(modulus),
        uw: (k * (k.like(2.0) - r)).times(modulus),
        ww: (nu_s * r).times(modulus),
    }
}

/// SH waves: Kuu = μ νs² Ss/Cs if symmetric, and μ Cs/Ss if antisymmetric.
#[inline(always)]
pub fn shear_element<T: Scalar>(arguments: Arguments<T>, d: f64) -> Element<T> {
    let Arguments { k, ks2, modulus, .. } = arguments;
    let nu2 = k * k - ks2;
    let Standing { even, odd } = Standing::new(nu2, d);
    Element {
        symmetric: Block::diagonal((nu2 * odd / even).times(modulus), k.like(0.0)),
        antisymmetric: Block::diagonal((even / odd).times(modulus), k.like(0.0)),
        denominators: [even, odd],
    }
}

/// Sound: Kww = −ρω² Cp/(νp² Sp) if symmetric, and −ρω² Sp/Cp if antisymmetric.
/// ρω² is kp² times the modulus.
#[inline(always)]
pub fn sound_element<T: Scalar>(arguments: Arguments<T>, d: f64) -> Element<T> {
    let Arguments { k, kp2, modulus, .. } = arguments;
    let k2 = k * k;
    let nu2 = k2 - kp2;
    let Standing { even, odd } = Standing::new(nu2, d);
    // Step off the pole by a rounding error.
    let step = Real::choose(nu2.value().is_zero(), k2.value() * f64::EPSILON, k.like(0.0).value());
    let nu2 = nu2 + T::fixed(step);
    Element {
        symmetric: Block::diagonal(k.like(0.0), (-(even / (nu2 * odd)) * kp2).times(modulus)),
        antisymmetric: Block::diagonal(k.like(0.0), (-(odd / even) * kp2).times(modulus)),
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
pub fn p_sv_element<T: Scalar>(arguments: Arguments<T>, d: f64) -> Element<T> {
    let Arguments { k, kp2, ks2, modulus: rigidity } = arguments;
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
fn p_sv_block<T: Scalar>(
    [uu, uw, ww]: [T; 3],
    denominator: T,
    k: T,
    rigidity: T::Value,
) -> Block<T> {
    let scale = T::fixed(-rigidity) / denominator;
    Block { uu: uu * scale, uw: k * (uw * scale - T::fixed(rigidity * 2.0)), ww: ww * scale }
}
