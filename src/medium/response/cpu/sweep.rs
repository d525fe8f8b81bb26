//! Carries an impedance across one layer. The twin of `shaders/sweep.wgsl`.
//!
//! The impedance Z gives the traction on a level as −Z times its displacement. Where k is far above
//! ω/vs, P and S waves become alike, and across a thin layer little changes. So every difference
//! here is formed without subtracting its two sides, which is what lets f32 serve.

use super::matrix::Matrix;
use crate::base::numeric::complex_lanes::{Decay, Lanes};
use fearless_simd::prelude::*;

/// A stratum at sixteen frequencies; see [`Material`](crate::medium::response::route::Material).
#[derive(Clone, Copy)]
pub struct Medium<S: Simd> {
    pub p_square: Lanes<S>,
    pub s_square: Lanes<S>,
    pub rigidity: Lanes<S>,
    pub inertia: Lanes<S>,
    /// The rigidity that SH waves feel, over the other.
    pub love_factor: f32,
}

/// What a sweep holds at the level that it has reached.
#[derive(Clone, Copy)]
pub struct Sweep<S: Simd> {
    /// In a fluid only `zz` is not zero.
    pub impedance: Matrix<S>,
    pub sh_impedance: Lanes<S>,
    /// From the displacement here to that at the lower depth.
    pub transfer: Matrix<S>,
    pub sh_transfer: Lanes<S>,
    /// Whether the transfers are being kept.
    pub is_between: bool,
    pub has_sh: bool,
}

/// One real wavenumber for all lanes, or a complex one for each.
pub trait Wavenumber<S: Simd>: Copy {
    fn times(self, other: Lanes<S>) -> Lanes<S>;
    /// k² − other.
    fn square_less(self, other: Lanes<S>) -> Lanes<S>;
}

impl<S: Simd> Wavenumber<S> for f32 {
    #[inline(always)]
    fn times(self, other: Lanes<S>) -> Lanes<S> {
        other * self
    }

    #[inline(always)]
    fn square_less(self, other: Lanes<S>) -> Lanes<S> {
        -other + self * self
    }
}

impl<S: Simd> Wavenumber<S> for Lanes<S> {
    #[inline(always)]
    fn times(self, other: Self) -> Self {
        other * self
    }

    #[inline(always)]
    fn square_less(self, other: Self) -> Self {
        self.mul_add(self, -other)
    }
}

/// The waves that go down in a solid.
pub struct Waves<S: Simd, K> {
    k: K,
    /// The decay rates of P and S waves with depth, and p − s.
    p: Lanes<S>,
    s: Lanes<S>,
    gap: Lanes<S>,
    /// 1/(k² − ps).
    inverse_determinant: Lanes<S>,
    pub impedance: Matrix<S>,
    pub sh_impedance: Lanes<S>,
}

/// What a layer does to the waves that go down in it.
struct Passage<S: Simd> {
    /// E, which takes their displacement from its top to its bottom.
    kept: Matrix<S>,
    /// 1 − E.
    lost: Matrix<S>,
    shear: Decay<S>,
}

impl<S: Simd, K: Wavenumber<S>> Waves<S, K> {
    #[inline(always)]
    pub fn new(medium: Medium<S>, k: K) -> Self {
        let p = k.square_less(medium.p_square).sqrt();
        let s = k.square_less(medium.s_square).sqrt();
        let gap = (medium.s_square - medium.p_square) * (p + s).recip();
        let determinant = gap.mul_add(gap, medium.p_square + medium.s_square) * 0.5;
        let inverse_determinant = determinant.recip();

        let modulus = medium.inertia * inverse_determinant;
        let coupling = k.times(medium.rigidity.scale_add(-2.0, modulus));
        let impedance = Matrix { xx: modulus * p, xz: coupling, zx: coupling, zz: modulus * s };
        let sh_impedance = medium.rigidity * s * medium.love_factor;
        Self { k, p, s, gap, inverse_determinant, impedance, sh_impedance }
    }

    #[inline(always)]
    fn passage(&self, thickness: f32) -> Passage<S> {
        // The wave that decays more is reckoned from the other, so that nothing can overflow.
        let is_s_first = self.gap.re.simd_ge(0.0);
        let first = (Lanes::select(is_s_first, self.s, self.p) * thickness).decay();
        let further = (Lanes::select(is_s_first, self.gap, -self.gap) * thickness).decay();
        let drop = first.kept * further.lost;
        let second = Decay { kept: first.kept - drop, lost: first.lost + drop };
        let p_wave = choose(is_s_first, second, first);
        let s_wave = choose(is_s_first, first, second);

        // k (exp(−ph) − exp(−sh))/(k² − ps).
        let mixing =
            self.k.times(Lanes::select(is_s_first, -drop, drop) * self.inverse_determinant);
        let xz = mixing * self.s;
        let zx = -mixing * self.p;
        let shift = self.k.times(mixing);
        Passage {
            kept: Matrix { xx: s_wave.kept + shift, xz, zx, zz: p_wave.kept - shift },
            lost: Matrix { xx: s_wave.lost - shift, xz: -xz, zx: -zx, zz: p_wave.lost + shift },
            shear: s_wave,
        }
    }
}

#[inline(always)]
fn choose<S: Simd>(mask: fearless_simd::mask32x16<S>, yes: Decay<S>, no: Decay<S>) -> Decay<S> {
    Decay {
        kept: Lanes::select(mask, yes.kept, no.kept),
        lost: Lanes::select(mask, yes.lost, no.lost),
    }
}

impl<S: Simd> Sweep<S> {
    /// At a free surface.
    #[inline(always)]
    pub fn new(simd: S, has_sh: bool) -> Self {
        let zero = Lanes::real(simd, 0.0);
        let one = Lanes::real(simd, 1.0);
        Self {
            impedance: Matrix::diagonal(zero, zero),
            sh_impedance: zero,
            transfer: Matrix::diagonal(one, one),
            sh_transfer: one,
            is_between: false,
            has_sh,
        }
    }

    /// The waves going down meet the impedance Z at the layer's bottom. There, T times their
    /// displacement is the whole, and R = T − 1 times it returns. At the top R has become
    /// Ē R E = R − C, where the bar mirrors. So the new impedance is (Z T + Z̄₀ C)(T − C)⁻¹.
    #[inline(always)]
    pub fn cross_solid(&mut self, waves: &Waves<S, impl Wavenumber<S>>, thickness: f32) {
        let Passage { kept, lost, shear } = waves.passage(thickness);
        let rising = waves.impedance.mirrored();

        let sum = rising + self.impedance;
        let twice_inverse = sum.determinant().recip() * 2.0;
        let [x, z] = [rising.xx * twice_inverse, rising.zz * twice_inverse];
        let whole = Matrix { xx: sum.zz * x, xz: -sum.xz * z, zx: -sum.zx * x, zz: sum.xx * z };
        let reflected = Matrix { xx: whole.xx + -1.0, zz: whole.zz + -1.0, ..whole };

        let lost_going_down = reflected * lost;
        let change = lost.mirrored().mul_add(reflected - lost_going_down, lost_going_down);
        let to_waves = (whole - change).inverse();
        let impedance = self.impedance.mul_add(whole, rising * change) * to_waves;
        self.impedance = Matrix { zx: impedance.xz, ..impedance };

        if self.is_between {
            self.transfer = self.transfer * whole * kept * to_waves;
        }
        if self.has_sh {
            let (impedance, transfer) = cross_scalar(self.sh_impedance, waves.sh_impedance, shear);
            self.sh_impedance = impedance;
            if self.is_between {
                self.sh_transfer = self.sh_transfer * transfer;
            }
        }
    }

    #[inline(always)]
    pub fn cross_fluid(&mut self, medium: Medium<S>, k: impl Wavenumber<S>, thickness: f32) {
        let p = k.square_less(medium.p_square).sqrt();
        let own = -medium.inertia * p.recip();
        let (impedance, transfer) = cross_scalar(self.impedance.zz, own, (p * thickness).decay());
        self.impedance.zz = impedance;
        if self.is_between {
            self.transfer = self.transfer.scaled(transfer);
        }
    }

    /// A fluid puts no shear on the solid, whose horizontal motion then follows from its vertical.
    #[inline(always)]
    pub fn slip(&mut self, simd: S) {
        let zero = Lanes::real(simd, 0.0);
        let Matrix { xx, xz, zz, .. } = self.impedance;
        let slide = -xz * xx.recip();
        self.impedance = Matrix::diagonal(zero, xz.mul_add(slide, zz));
        self.sh_impedance = zero;

        if self.is_between {
            let [xz, zz] = self.transfer.apply([slide, Lanes::real(simd, 1.0)]);
            self.transfer = Matrix { xx: zero, xz, zx: zero, zz };
        }
    }
}

/// For one kind of wave with its `own` impedance: the impedance at a layer's top, and the
/// displacement at its bottom over that at its top.
#[inline(always)]
fn cross_scalar<S: Simd>(below: Lanes<S>, own: Lanes<S>, decay: Decay<S>) -> (Lanes<S>, Lanes<S>) {
    let change = (own - below) * decay.lost * (decay.kept + 1.0) * 0.5;
    let share = own * (own - change).recip();
    ((below + change) * share, decay.kept * share)
}
