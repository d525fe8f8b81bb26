//! The exact dynamic stiffness of a uniform layer and of a half-space.
//!
//! With z down, P–SV motion is (U sin kx, W cos kx) and SH motion is U cos kx, so everything is
//! real. A stiffness gives the forces on a face from its (U, W). Only decaying exponentials
//! appear, so no thickness or frequency overflows.

use crate::data::layer::Layer;
use num_complex::{Complex64, ComplexFloat};
use std::f64::consts::PI;
use std::ops::{Add, Mul, Sub};

/// `f64`, or `Complex64` with a tiny imaginary part that carries a derivative (Squire & Trapp, 1998).
pub trait Scalar: ComplexFloat<Real = f64> + From<f64> + Mul<f64, Output = Self> {
    /// f(self), given f and a way to find f′ at the real part.
    fn lift(self, value: f64, slope: impl FnOnce() -> f64) -> Self;
}

impl Scalar for f64 {
    #[inline(always)]
    fn lift(self, value: f64, _: impl FnOnce() -> f64) -> Self {
        value
    }
}

impl Scalar for Complex64 {
    #[inline(always)]
    fn lift(self, value: f64, slope: impl FnOnce() -> f64) -> Self {
        Self::new(value, self.im * slope())
    }
}

/// A symmetric matrix on (U, W).
#[derive(Clone, Copy, Debug, Default)]
pub struct Block<T = f64> {
    pub uu: T,
    pub uw: T,
    pub ww: T,
}

impl<T: Scalar> Block<T> {
    fn diagonal(uu: T, ww: T) -> Self {
        Self { uu, uw: T::zero(), ww }
    }

    pub fn energy(&self, [u, w]: [f64; 2]) -> T {
        self.uu * (u * u) + self.uw * (2.0 * u * w) + self.ww * (w * w)
    }

    /// The same for a face that looks the other way.
    pub fn mirrored(self) -> Self {
        Self { uw: -self.uw, ..self }
    }
}

impl Block {
    pub fn determinant(&self) -> f64 {
        self.uu * self.ww - self.uw * self.uw
    }

    /// The number of negative eigenvalues.
    pub fn negatives(&self) -> usize {
        if self.determinant() < 0.0 { 1 } else { 2 * usize::from(self.uu < 0.0) }
    }

    pub fn times(&self, [u, w]: [f64; 2]) -> [f64; 2] {
        [self.uu * u + self.uw * w, self.uw * u + self.ww * w]
    }

    pub fn inverse(&self) -> Self {
        let determinant = self.determinant();
        // Exactly singular only by an accident of rounding, which a nudge of that size undoes.
        let nudged = if determinant == 0.0 {
            f64::EPSILON * self.uw.mul_add(self.uw, 1e-200)
        } else {
            determinant
        };
        Self { uu: self.ww, uw: -self.uw, ww: self.uu } * nudged.recip()
    }

    /// self · middle · self.
    pub fn around(&self, middle: &Self) -> Self {
        let [first, second] =
            [[self.uu, self.uw], [self.uw, self.ww]].map(|column| self.times(middle.times(column)));
        Self { uu: first[0], uw: first[1], ww: second[1] }
    }

    /// The eigenvalue nearer zero, and its eigenvector.
    pub fn softest(&self) -> (f64, [f64; 2]) {
        let (mean, half_gap) =
            (0.5 * (self.uu + self.ww), (0.5 * (self.uu - self.ww)).hypot(self.uw));
        let value = self.determinant() / (mean + half_gap.copysign(mean));
        let rows = [[-self.uw, self.uu - value], [self.ww - value, -self.uw]];
        let [u, w] = rows[usize::from(rows[1][0].abs() > rows[0][1].abs())];
        (value, [u / u.hypot(w), w / u.hypot(w)])
    }
}

impl Add for Block {
    type Output = Self;
    fn add(self, other: Self) -> Self {
        Self { uu: self.uu + other.uu, uw: self.uw + other.uw, ww: self.ww + other.ww }
    }
}

impl Sub for Block {
    type Output = Self;
    fn sub(self, other: Self) -> Self {
        self + other * -1.0
    }
}

impl Mul<f64> for Block {
    type Output = Self;
    fn mul(self, factor: f64) -> Self {
        Self { uu: self.uu * factor, uw: self.uw * factor, ww: self.ww * factor }
    }
}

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

/// A layer as one family of waves sees it.
#[derive(Clone, Copy, Debug)]
pub struct Slab {
    pub carries: Carries,
    pub layer: Layer,
    /// 1/vp² and 1/vs²; the latter is 0 in a fluid.
    slowness_squared: [f64; 2],
    /// Makes a determinant of stiffnesses a pure number, but for lengths.
    pub inverse_modulus_squared: f64,
}

/// What a stiffness depends on: k, (ω/vp)² and (ω/vs)².
pub type Arguments<T> = [T; 3];

/// A layer's stiffness at its bottom face, when the top one mirrors it and when it opposes it.
#[derive(Clone, Copy, Debug)]
pub struct Element<T = f64> {
    pub symmetric: Block<T>,
    pub antisymmetric: Block<T>,
    /// The two denominators. Multiplying them in clears a determinant of its poles.
    pub denominators: [T; 2],
}

impl Element {
    /// The bottom face's own stiffness, and its coupling to the mirror image of the top face.
    pub fn halves(&self) -> (Block, Block) {
        ((self.symmetric + self.antisymmetric) * 0.5, (self.symmetric - self.antisymmetric) * 0.5)
    }
}

/// cosh(νd) and sinh(νd)/ν from ν², both scaled by exp(−νd) if ν is real.
#[inline(always)]
fn standing<T: Scalar>(nu_squared: T, d: f64) -> (T, T) {
    let (square, x) = (nu_squared.re(), nu_squared.re() * d * d);
    let nu = square.abs().sqrt();
    let (even, odd) = if x > 0.01 {
        let decayed = if x > 400.0 { 0.0 } else { (-2.0 * nu * d).exp() };
        (0.5 + 0.5 * decayed, (0.5 - 0.5 * decayed) / nu)
    } else if x > 0.0 {
        let lost = (-2.0 * nu * d).exp_m1();
        (1.0 + 0.5 * lost, -0.5 * lost / nu)
    } else if x < 0.0 {
        let (sin, cos) = (nu * d).sin_cos();
        (cos, sin / nu)
    } else {
        (1.0, d)
    };
    // The scale counts as a constant: it cancels from every stiffness.
    let odd_slope = || match x.abs() < 1e-3 {
        true => odd * d * d * (1.0 / 6.0 - x / 90.0 + x * x / 945.0),
        false => (d * even - odd) / (2.0 * square),
    };
    (nu_squared.lift(even, || 0.5 * d * odd), nu_squared.lift(odd, odd_slope))
}

/// ν from ν², which rounding may have left just below zero.
#[inline(always)]
fn decay_rate<T: Scalar>(nu_squared: T, k: f64) -> T {
    let nu = nu_squared.re().max(1e-30 * k * k).sqrt();
    nu_squared.lift(nu, || 0.5 / nu)
}

impl Slab {
    pub fn new(layer: Layer, love: bool) -> Self {
        let carries = match (layer.is_fluid(), love) {
            (true, _) => Carries::Sound,
            (false, true) => Carries::Shear,
            (false, false) => Carries::Both,
        };
        let slowness_squared =
            [layer.vp, layer.vs].map(|v| if v > 0.0 { (v * v).recip() } else { 0.0 });
        let inverse_modulus_squared = (layer.density * layer.slowest().powi(2)).powi(-2);
        Self { carries, layer, slowness_squared, inverse_modulus_squared }
    }

    pub fn with_thickness(self, thickness: f64) -> Self {
        Self { layer: Layer { thickness, ..self.layer }, ..self }
    }

    #[inline(always)]
    pub fn arguments(&self, omega: f64, k: f64) -> Arguments<f64> {
        [k, omega * omega * self.slowness_squared[0], omega * omega * self.slowness_squared[1]]
    }

    /// The modulus that every stiffness of this slab is proportional to.
    pub fn modulus(&self) -> f64 {
        if self.carries == Carries::Sound { self.layer.modulus() } else { self.layer.rigidity() }
    }

    #[inline(always)]
    pub fn element<T: Scalar>(&self, [k, a, b]: Arguments<T>) -> Element<T> {
        let (d, modulus, k2) = (0.5 * self.layer.thickness, self.modulus(), k * k);
        let (p, s) = (k2 - a, k2 - b);
        let (symmetric, antisymmetric, denominators) = match self.carries {
            Carries::Shear => {
                let (cs, ss) = standing(s, d);
                let blocks =
                    [s * ss / cs, cs / ss].map(|uu| Block::diagonal(uu * modulus, T::zero()));
                (blocks[0], blocks[1], [cs, ss])
            }
            Carries::Sound => {
                let (cp, sp) = standing(p, d);
                let p = if p.re() == 0.0 { p + k2 * f64::EPSILON } else { p };
                let blocks = [cp / (p * sp), sp / cp]
                    .map(|ww| Block::diagonal(T::zero(), -ww * a * modulus));
                (blocks[0], blocks[1], [p * sp / a, cp])
            }
            Carries::Both => {
                let ((cp, sp), (cs, ss)) = (standing(p, d), standing(s, d));
                let (both_even, both_odd, p_odd, s_odd) = (cp * cs, sp * ss, sp * cs, cp * ss);
                let inverse_b = T::one() / b;
                let denominators =
                    [(p * p_odd - k2 * s_odd) * inverse_b, (s * s_odd - k2 * p_odd) * inverse_b];
                let block = |[uu, uw, ww]: [T; 3], denominator: T| {
                    let scale = -T::one() * modulus / denominator;
                    Block {
                        uu: uu * scale,
                        uw: k * (uw * scale - (2.0 * modulus).into()),
                        ww: ww * scale,
                    }
                };
                (
                    block([p * both_odd, s_odd, both_even], denominators[0]),
                    block([both_even, p_odd, s * both_odd], denominators[1]),
                    denominators,
                )
            }
        };
        Element { symmetric, antisymmetric, denominators }
    }

    /// The stiffness at the top of this material as a half-space.
    #[inline(always)]
    pub fn half_space<T: Scalar>(&self, [k, a, b]: Arguments<T>) -> Block<T> {
        let (modulus, k2) = (self.modulus(), k * k);
        let rate = |argument: T| decay_rate(k2 - argument, k.re());
        match self.carries {
            Carries::Shear => Block::diagonal(rate(b) * modulus, T::zero()),
            Carries::Sound => Block::diagonal(T::zero(), -a / rate(a) * modulus),
            Carries::Both => {
                let (p, s) = (rate(a), rate(b));
                // b/(k² − νp·νs), without the cancellation.
                let ratio = b * (k2 + p * s) / (k2 * (a + b) - a * b);
                Block {
                    uu: p * ratio * modulus,
                    uw: k * (T::one() * 2.0 - ratio) * modulus,
                    ww: s * ratio * modulus,
                }
            }
        }
    }

    /// The symmetric and the antisymmetric modes of the layer with its faces clamped, below ω.
    /// They move no face, so the stiffness cannot count them (Wittrick & Williams, 1971).
    #[inline(always)]
    pub fn clamped_modes(&self, [k, a, b]: Arguments<f64>, element: &Element) -> [usize; 2] {
        let h = self.layer.thickness;
        if self.carries != Carries::Sound && (b - k * k) * h * h < PI * PI {
            return [0, 0];
        }
        // Standing waves of n half wavelengths across the layer: those of odd n, and of even n ≥ 2.
        let by_parity = |argument: f64| {
            let halves = (((argument - k * k).max(0.0).sqrt() * h / PI) as usize).min(1 << 40);
            [halves.div_ceil(2), halves / 2]
        };
        match self.carries {
            Carries::Shear => by_parity(b),
            Carries::Sound => [by_parity(a)[1] + usize::from(a > k * k), by_parity(a)[0]],
            // With U held and W free, P and S part, and are simple to count. Holding W as well
            // takes one away wherever its stiffness is negative.
            Carries::Both => {
                let (p, s) = (by_parity(a), by_parity(b));
                let softened = [element.symmetric, element.antisymmetric]
                    .map(|block| usize::from(block.ww < 0.0));
                [
                    (p[0] + s[0]).saturating_sub(softened[0]),
                    (p[1] + s[1] + 1).saturating_sub(softened[1]),
                ]
            }
        }
    }

    /// A stiffness for the component that this layer does not carry, which keeps pivots regular.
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

/// The derivatives of a function of the arguments in the logarithm of each.
pub fn log_derivatives(
    arguments: Arguments<f64>,
    function: impl Fn(Arguments<Complex64>) -> Complex64,
) -> (f64, [f64; 3]) {
    const STEP: f64 = 1e-40;
    let nudged = |which: usize| {
        function(std::array::from_fn(|i| {
            arguments[i] * Complex64::new(1.0, if i == which { STEP } else { 0.0 })
        }))
    };
    let values = [0, 1, 2].map(nudged);
    (values[0].re, values.map(|value| value.im / STEP))
}
