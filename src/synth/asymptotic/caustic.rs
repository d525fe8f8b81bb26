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

use super::pieces::{LOWER, Piece, Root, UPPER};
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
/// The fraction of a piece's slownesses that a zone may take. It stops short of the far end, where
/// the root ends.
const ROOM: f64 = 0.9;
/// The same for a piece with a caustic at each end, which the two zones share.
const SHARED_ROOM: f64 = 0.5;
/// Nearer an extremum than this fraction of the zone's width, the differences between its two
/// roots drown in rounding error.
const LEAST_DEPTH: f64 = 5e-4;
/// The same on a branch that is pieced together from samples. Its k‴ jumps at each of them, and the
/// differences magnify a jump near the extremum into a spike.
const LEAST_PIECED_DEPTH: f64 = 0.02;
/// The same at the front, which has one root and takes no differences.
const LEAST_FRONT_DEPTH: f64 = 1e-8;
/// The shape's trend at the caustic is measured across this fraction of the zone's width.
const TREND_STEP: f64 = 0.02;
/// Below this y, sinh(y)/y and cosh(y) are 1 to within 1e-12.
const NEGLIGIBLE_SPLIT: f64 = 1e-6;

/// A path's length x, with the power of it that turns z into ζ.
#[derive(Clone, Copy, Debug)]
pub struct PathLength {
    pub metres: f64,
    /// x^(2/3).
    pub power: f64,
}

impl PathLength {
    pub fn new(metres: f64) -> Self {
        Self { metres, power: metres.cbrt().powi(2) }
    }
}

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

/// A point where k″ = 0, and the zone of slownesses round it.
pub struct Caustic {
    /// The piece where k″ > 0, then the other. The front has only one.
    pieces: Vec<Piece>,
    /// rad/s.
    pub omega: f64,
    /// s/m.
    pub slowness: f64,
    /// rad/m.
    pub wavenumber: f64,
    /// +1 if greater slownesses are lit, −1 if lesser ones are.
    pub lit: f64,
    /// The greatest depth in slowness of the lit zone, s/m.
    pub width: f64,
    /// The least depth at which the roots give the shape.
    least_depth: f64,
    /// The shape at the caustic, and deep in the shadow. The roots are complex there and a spline
    /// cannot be continued to them, so the lit side's trend is, levelling off over `shadow_scale`.
    pub at_caustic: Shape,
    pub in_shadow: Shape,
    pub shadow_scale: f64,
}

impl Caustic {
    /// The caustic at the upper end of `before` and the lower end of `after`, if one is there.
    pub fn between(before: Option<&Piece>, after: &Piece) -> Option<Self> {
        let end = after.ends[LOWER];
        let joined = match before {
            Some(piece) => piece.ends[UPPER].omega == end.omega,
            None => end.omega == 0.0,
        };
        if !end.stationary || !joined {
            return None;
        }

        let room = |piece: &Piece, far: usize| {
            piece.span() * if piece.ends[far].stationary { SHARED_ROOM } else { ROOM }
        };
        let room_before = before.map_or(f64::INFINITY, |piece| room(piece, LOWER));
        let width = room_before.min(room(after, UPPER));
        if width < LEAST_WIDTH * end.slowness {
            return None;
        }

        let mut pieces: Vec<Piece> = before.into_iter().chain([after]).cloned().collect();
        pieces.sort_by(|a, b| b.sign().total_cmp(&a.sign()));
        for each in pieces.iter_mut().flat_map(|piece| &mut piece.ends) {
            if each.omega == end.omega {
                each.uncap();
            }
        }

        let least_fraction = match before {
            None => LEAST_FRONT_DEPTH,
            Some(piece) if piece.wave.branch.joints().is_empty() => LEAST_DEPTH,
            Some(_) => LEAST_PIECED_DEPTH,
        };
        let mut caustic = Self {
            pieces,
            omega: end.omega,
            slowness: end.slowness,
            wavenumber: after.wave.branch.wavenumber(end.omega).k,
            lit: after.sign(),
            width,
            least_depth: least_fraction * width,
            at_caustic: Shape::default(),
            in_shadow: Shape::default(),
            shadow_scale: width,
        };
        caustic.continue_into_shadow();
        Some(caustic)
    }

    /// Whether this is the front at ω = 0, rather than an extremum.
    pub fn is_front(&self) -> bool {
        self.pieces.len() == 1
    }

    /// The rising depths at which the shape has a corner.
    pub fn corners(&self) -> Vec<f64> {
        let slownesses = self.pieces.iter().flat_map(Piece::corners);
        let depths = slownesses.map(|slowness| self.lit * (slowness - self.slowness));
        let mut corners: Vec<f64> = depths.filter(|&depth| depth > self.least_depth).collect();
        if self.least_depth > LEAST_DEPTH * self.width {
            corners.push(self.least_depth);
        }
        corners.sort_by(f64::total_cmp);
        corners
    }

    fn continue_into_shadow(&mut self) {
        let least = self.least_depth;
        let step = TREND_STEP * self.width;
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

    /// With φ₁ and φ₂ the roots' phases per metre, ⅔ z^(3/2) = (φ₁ − φ₂)/2, and each root's
    /// amplitude maps to spectrum · √(2√z / |k″|) = even ± odd · √z.
    fn shape_of_roots(&self, depth: f64) -> Shape {
        let slowness = self.slowness + self.lit * depth;
        let first = self.pieces[0].root(slowness);
        let second = self.pieces.get(1).map(|piece| piece.root(slowness));

        let half_gap = second.map_or(first.phase, |other| 0.5 * (first.phase - other.phase));
        let root_z = (1.5 * half_gap.abs()).cbrt().max(f64::MIN_POSITIVE.sqrt());
        let stretch = root_z * root_z / depth;
        let mapped = |root: &Root| root.spectrum * (2.0 * root_z / root.curvature).sqrt();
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
        if depth >= self.least_depth {
            self.shape_of_roots(depth)
        } else if depth > 0.0 {
            // The same trend as in the shadow, but straight, so that it meets the roots' shape.
            self.at_caustic.mix(&self.in_shadow, -depth / self.shadow_scale)
        } else {
            self.continued(depth)
        }
    }

    /// The shape in the shadow.
    #[inline]
    pub fn continued(&self, depth: f64) -> Shape {
        let scaled = depth / self.shadow_scale;
        let levelling = (1.0 + scaled * scaled).recip();
        let shape = self.at_caustic.mix(&self.in_shadow, -scaled * levelling.sqrt());
        Shape { chirp: shape.chirp * levelling, ..shape }
    }

    /// The zone's value at `depth` on a path, over the carrier exp(i(ωt − kx)).
    /// The twin of `zone_value` in `shaders/zones.wgsl`.
    ///
    /// `canonical` gives [`canonical`] or a table of it.
    #[inline]
    pub fn envelope(
        &self,
        shape: &Shape,
        depth: f64,
        length: PathLength,
        canonical: impl Fn(f64) -> [Complex64; 2],
    ) -> Complex64 {
        let z = shape.stretch * depth;
        let [f0, f1] = self.functions(shape, depth, length.power, canonical);

        let Attenuation { mean, difference } = Attenuation::new(shape, z, length.metres);
        let even = shape.even * mean - shape.odd * (z * difference);
        let odd = shape.odd * mean - shape.even * difference;

        let chirp = Complex64::cis(length.metres * shape.chirp * depth * depth);
        chirp * (even * f0 / length.power.sqrt() + odd * f1 / length.power)
    }

    /// f₀ and f₁, blended into their large-ζ forms toward the zone's border.
    #[inline(always)]
    fn functions(
        &self,
        shape: &Shape,
        depth: f64,
        power: f64,
        canonical: impl Fn(f64) -> [Complex64; 2],
    ) -> [Complex64; 2] {
        let zeta = power * (shape.stretch * depth);
        let fading = |fraction| 1.0 - smoothstep(BLEND_START, 1.0, fraction);
        let weight = fading(zeta.abs() / ZONE_REACH) * fading(depth / self.width);
        let [f0, f1] = canonical(zeta.clamp(-ZONE_REACH, ZONE_REACH)).map(|f| f * weight);

        // The integrals run over all frequencies. So near the source, where the whole zone spans
        // less than a unit of ζ, they are cut down to the band that the pieces really have.
        let extent = (power * shape.stretch * self.width).min(1.0);
        let mut f0 = f0 * extent.sqrt();
        let mut f1 = f1 * extent * extent.sqrt();

        // For a large ζ each root gives √π · ζ^(−1/4) · exp(±i(⅔ ζ^(3/2) − π/4)).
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
        [f0, f1]
    }
}

/// The two roots' attenuations exp(−loss ∓ y), where y = length · split · √z.
struct Attenuation {
    /// exp(−loss) · cosh y.
    mean: f64,
    /// exp(−loss) · sinh y / √z.
    difference: f64,
}

impl Attenuation {
    #[inline(always)]
    fn new(shape: &Shape, z: f64, length: f64) -> Self {
        let loss = length * shape.decay.max(0.0);
        let slope = length * shape.split;
        let y = slope * z.abs().sqrt();

        if y.abs() < NEGLIGIBLE_SPLIT {
            Self { mean: (-loss).exp(), difference: slope * (-loss).exp() }
        } else if z > 0.0 {
            // Neither root may grow.
            let weak = (-y - loss).min(0.0).exp();
            let strong = (y - loss).min(0.0).exp();
            Self { mean: 0.5 * (strong + weak), difference: 0.5 * (strong - weak) * slope / y }
        } else {
            // In the shadow √z is imaginary.
            Self { mean: y.cos() * (-loss).exp(), difference: y.sin() * (-loss).exp() * slope / y }
        }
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
