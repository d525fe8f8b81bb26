//! The uniform approximation of Chester, Friedman & Ursell (1957) where k″ = 0.
//!
//! Mapping the phase per metre onto `mean + z·u − u³/3`, and the amplitude onto `even + odd·u`,
//! turns the two roots that meet at an extremum of group velocity into
//!
//! ```text
//! exp(i·x·mean) · (even · x^(−1/3) · f₀(ζ) + odd · x^(−2/3) · f₁(ζ)),    ζ = x^(2/3) · z,
//! ```
//!
//! with f₀ = 2π Ai(−ζ) and f₁ = −i f₀′. The front at ω = 0 is half of such a pair, and its f₀ is
//! the one-sided integral, less the end-point term that [`super::edge`] supplies.
//!
//! Toward the border of its zone, f₀ and f₁ blend into their large-ζ forms, which make the sum
//! equal to Brune's. So the zone hands over to the plain roots with no seam.

use super::pieces::Piece;
use crate::base::numeric::smoothstep;
use crate::base::numeric::special::one_sided_airy;
use num_complex::Complex64;
use std::f64::consts::{FRAC_PI_4, PI};

/// A zone ends at this |ζ|, if its pieces reach so far.
pub const ZONE_REACH: f64 = 10.0;
/// The blend begins at this fraction of the way to the border.
pub const BLEND_START: f64 = 0.6;
/// A zone narrower than this fraction in slowness would end inside the spike that it should mend.
const LEAST_WIDTH: f64 = 0.002;

/// The smooth functions of slowness in the formula.
#[derive(Clone, Copy, Debug, Default)]
pub struct Shape {
    /// z over the depth into the lit side.
    pub stretch: f64,
    /// The mean phase, less its tangent at the caustic, over the depth squared.
    pub chirp: f64,
    /// The roots decay at `decay ± split · √z`.
    pub decay: f64,
    pub split: f64,
    pub even: Complex64,
    pub odd: Complex64,
}

impl Shape {
    /// The point `t` of the way from `self` to `other`.
    #[inline]
    pub fn mix(&self, other: &Self, t: f64) -> Self {
        let mix = |a: f64, b: f64| a + (b - a) * t;
        Self {
            stretch: mix(self.stretch, other.stretch),
            chirp: mix(self.chirp, other.chirp),
            decay: mix(self.decay, other.decay),
            split: mix(self.split, other.split),
            even: self.even + (other.even - self.even) * t,
            odd: self.odd + (other.odd - self.odd) * t,
        }
    }
}

pub struct Caustic {
    /// The piece where k″ > 0, then the other. The front has only one.
    pieces: Vec<Piece>,
    /// rad/s, s/m and rad/m.
    pub omega: f64,
    pub slowness: f64,
    pub wavenumber: f64,
    /// +1 if greater slownesses are lit, −1 if lesser ones are.
    pub lit: f64,
    /// The greatest depth in slowness of the lit zone, s/m.
    pub width: f64,
    /// The shape at the caustic, and deep in the shadow. The roots are complex there and a spline
    /// cannot be continued to them, so the lit side's trend is, levelling off over `shadow_scale`.
    pub at_caustic: Shape,
    pub in_shadow: Shape,
    pub shadow_scale: f64,
}

impl Caustic {
    /// The caustic at the upper end of `before` and the lower end of `after`, if one is there.
    pub fn between(before: Option<&Piece>, after: &Piece) -> Option<Self> {
        let end = after.ends[0];
        let joined = before.map_or(end.omega == 0.0, |piece| piece.ends[1].omega == end.omega);
        if !end.stationary || !joined {
            return None;
        }
        // A piece with a caustic at its far end too is shared between the two zones.
        let room = |piece: &Piece, far: usize| {
            piece.span() * if piece.ends[far].stationary { 0.5 } else { 0.9 }
        };
        let width = before.map_or(f64::INFINITY, |piece| room(piece, 0)).min(room(after, 1));
        if width < LEAST_WIDTH * end.slowness {
            return None;
        }
        let mut pieces: Vec<Piece> = before.into_iter().chain([after]).cloned().collect();
        pieces.sort_by(|a, b| b.sign().total_cmp(&a.sign()));
        pieces
            .iter_mut()
            .flat_map(|piece| &mut piece.ends)
            .filter(|e| e.omega == end.omega)
            .for_each(|end| end.uncap());
        let mut caustic = Self {
            pieces,
            omega: end.omega,
            slowness: end.slowness,
            wavenumber: after.wave.branch.wavenumber(end.omega).k,
            lit: after.sign(),
            width,
            at_caustic: Shape::default(),
            in_shadow: Shape::default(),
            shadow_scale: width,
        };
        caustic.continue_into_shadow();
        Some(caustic)
    }

    pub fn is_front(&self) -> bool {
        self.pieces.len() == 1
    }

    /// Nearer the caustic than this, differences between the roots drown in rounding error.
    fn least_depth(&self) -> f64 {
        self.width * if self.is_front() { 1e-8 } else { 5e-4 }
    }

    fn continue_into_shadow(&mut self) {
        let (least, step) = (self.least_depth(), 0.02 * self.width);
        let near = self.shape_of_roots(least);
        // The front's amplitude goes as the square root of the depth, and has no trend to follow.
        let far = if self.is_front() { near } else { self.shape_of_roots(least + step) };
        self.at_caustic = near.mix(&far, -least / step);
        // Level off before the amplitude has trebled or the stretch has changed by half.
        let doubling = (near.even.norm() + far.even.norm()) / (far.even - near.even).norm();
        let halving = 0.5 * near.stretch / (far.stretch - near.stretch).abs();
        self.shadow_scale = self.width.min(step * doubling.max(1.0)).min(step * halving);
        self.in_shadow = near.mix(&far, -(least + self.shadow_scale) / step);
    }

    fn shape_of_roots(&self, depth: f64) -> Shape {
        let slowness = self.slowness + self.lit * depth;
        let first = self.pieces[0].root(slowness);
        let second = self.pieces.get(1).map(|piece| piece.root(slowness));
        let half_gap = second.map_or(first.phase, |other| 0.5 * (first.phase - other.phase));
        let root_z = (1.5 * half_gap.abs()).cbrt().max(f64::MIN_POSITIVE.sqrt());
        let stretch = root_z * root_z / depth;
        let mapped =
            |root: &super::pieces::Root| root.spectrum * (2.0 * root_z / root.curvature).sqrt();
        let Some(second) = second else {
            return Shape { stretch, decay: first.decay, even: mapped(&first), ..Shape::default() };
        };
        let tangent = self.omega * slowness - self.wavenumber;
        Shape {
            stretch,
            chirp: (0.5 * (first.phase + second.phase) - tangent) / (depth * depth),
            decay: 0.5 * (first.decay + second.decay),
            split: 0.5 * (first.decay - second.decay) / root_z,
            even: 0.5 * (mapped(&first) + mapped(&second)),
            odd: 0.5 * (mapped(&first) - mapped(&second)) / root_z,
        }
    }

    /// The shape at a depth in slowness into the lit side; a negative depth is in the shadow.
    pub fn shape(&self, depth: f64) -> Shape {
        if depth >= self.least_depth() { self.shape_of_roots(depth) } else { self.continued(depth) }
    }

    /// The shape in the shadow, or within rounding error of the caustic.
    #[inline]
    pub fn continued(&self, depth: f64) -> Shape {
        let scaled = depth / self.shadow_scale;
        let levelling = (1.0 + scaled * scaled).recip();
        let shape = self.at_caustic.mix(&self.in_shadow, -scaled * levelling.sqrt());
        Shape { chirp: shape.chirp * levelling, ..shape }
    }

    /// The zone's value at `depth` on a path of `length`, over the carrier exp(i(ω t − k x)).
    ///
    /// `power` is length^(2/3), and `canonical` gives [`canonical`] or a table of it.
    #[inline]
    pub fn envelope(
        &self,
        shape: &Shape,
        depth: f64,
        (length, power): (f64, f64),
        canonical: impl Fn(f64) -> [Complex64; 2],
    ) -> Complex64 {
        let z = shape.stretch * depth;
        let zeta = power * z;
        let fading = |fraction| 1.0 - smoothstep(BLEND_START, 1.0, fraction);
        let weight = fading(zeta.abs() / ZONE_REACH) * fading(depth / self.width);
        let [mut f0, mut f1] = canonical(zeta.clamp(-ZONE_REACH, ZONE_REACH)).map(|f| f * weight);
        // The integrals run over all frequencies. So near the source, where the whole zone spans
        // less than a unit of ζ, they are cut down to the band that the pieces really have.
        let extent = (power * shape.stretch * self.width).min(1.0);
        (f0, f1) = (f0 * extent.sqrt(), f1 * extent * extent.sqrt());
        if zeta > 0.0 && weight < 1.0 {
            let root = zeta.sqrt();
            let size = (1.0 - weight) * (PI / root).sqrt();
            let ray = Complex64::from_polar(size, 2.0 / 3.0 * zeta * root - FRAC_PI_4);
            f0 += if self.is_front() { ray } else { ray + ray.conj() };
            f1 += (ray - ray.conj()) * root;
        }
        if self.is_front() && self.lit < 0.0 {
            f0 = f0.conj();
        }

        // The mean and the half difference of the two roots' attenuations, the latter over √z.
        let loss = length * shape.decay.max(0.0);
        let slope = length * shape.split;
        let y = slope * z.abs().sqrt();
        let (mean, difference) = if y.abs() < 1e-6 {
            ((-loss).exp(), slope * (-loss).exp())
        } else if z > 0.0 {
            let (weak, strong) = ((-y - loss).min(0.0).exp(), (y - loss).min(0.0).exp());
            (0.5 * (strong + weak), 0.5 * (strong - weak) * slope / y)
        } else {
            (y.cos() * (-loss).exp(), y.sin() * (-loss).exp() * slope / y)
        };
        let even = shape.even * mean - shape.odd * (z * difference);
        let odd = shape.odd * mean - shape.even * difference;
        let chirp = Complex64::cis(length * shape.chirp * depth * depth);
        chirp * (even * f0 / power.sqrt() + odd * f1 / power)
    }
}

/// f₀ and f₁, for the front or for an extremum.
pub fn canonical(front: bool, zeta: f64) -> [Complex64; 2] {
    let (value, slope) = one_sided_airy(zeta);
    if front {
        [value - front_tail(zeta), Complex64::ZERO]
    } else {
        [(2.0 * value.re).into(), Complex64::new(0.0, -2.0 * slope.re)]
    }
}

/// The end-point term at the front: any smooth function that tends to i/ζ serves, since the
/// front's zone adds the remainder.
pub fn front_tail(zeta: f64) -> Complex64 {
    Complex64::new(0.0, zeta / (1.0 + zeta * zeta))
}
