//! The response at sixteen frequencies and one wavenumber, in f32.
//! The twin of `shaders/response.wgsl`.

pub(super) mod matrix;
pub(super) mod sweep;

use super::column::Column;
use super::route::{Action, Route};
use super::terms::{ACROSS, ALONG, DOWN, READINGS, Terms};
use crate::base::numeric::complex_lanes::{Lanes, Packed};
use crate::base::numeric::simd::LANES;
use fearless_simd::prelude::*;
use matrix::{Matrix, Pair};
use num_complex::Complex64;
use sweep::{Medium, Sweep, Waves};

/// A stratum at the sixteen frequencies.
struct Stored {
    p_square: Packed,
    s_square: Packed,
    rigidity: Packed,
    inertia: Packed,
    love_factor: f32,
}

/// A column at sixteen frequencies.
pub struct Responder<'a> {
    column: &'a Column,
    route: &'a Route,
    terms: &'a Terms,
    strata: Vec<Stored>,
    has_sh: bool,
}

/// A wavenumber, with the unit that its own sums are done in. Both are in the route's unit.
#[derive(Clone, Copy)]
pub struct Cell {
    pub k: f32,
    pub unit: f32,
    /// See [`Route::first_felt`].
    pub first_step: usize,
}

/// The source's depth or the receivers', with what lies on its side away from the other.
#[derive(Clone, Copy)]
struct End<S: Simd> {
    /// The traction there is this times the displacement.
    traction: Matrix<S>,
    sh_traction: Lanes<S>,
}

/// The displacement at the source's depth under unit loads at the receivers'.
struct Green<S: Simd> {
    motion: Matrix<S>,
    sh_motion: Lanes<S>,
    source: End<S>,
    receiver: End<S>,
}

impl<'a> Responder<'a> {
    pub fn new(
        column: &'a Column,
        route: &'a Route,
        terms: &'a Terms,
        omegas: [Complex64; LANES],
    ) -> Self {
        let dispersions = omegas.map(|omega| column.dispersion(omega));
        let store = |index: usize| {
            let materials: [_; LANES] = std::array::from_fn(|lane| {
                route.material(column, index, omegas[lane], dispersions[lane])
            });
            Stored {
                p_square: Packed::from_fn(|lane| materials[lane].p_square),
                s_square: Packed::from_fn(|lane| materials[lane].s_square),
                rigidity: Packed::from_fn(|lane| materials[lane].rigidity),
                inertia: Packed::from_fn(|lane| materials[lane].inertia),
                love_factor: column.strata[index].love_factor(),
            }
        };
        let strata = (0..column.strata.len()).map(store).collect();
        Self { column, route, terms, strata, has_sh: terms.needs_sh() }
    }

    /// The readings that [`Terms`] weighs, in the cell's unit.
    #[inline(always)]
    pub fn readings<S: Simd>(&self, simd: S, cell: Cell) -> [Lanes<S>; READINGS] {
        let k = cell.k / cell.unit;
        let green = self.green(simd, cell);
        let zero = Lanes::real(simd, 0.0);
        let mut readings = [zero; READINGS];

        let medium = self.medium(simd, self.column.source.stratum, cell);
        let [along, down] = self.loads(simd, green.receiver, cell);
        for (place, load) in [(ALONG, along), (DOWN, down)] {
            let motion = green.motion.apply(load);
            let own = self.read(medium, motion, green.source.traction.apply(motion), k);
            readings[place..][..own.len()].copy_from_slice(&own);
        }

        if self.has_sh && self.terms.is_moment {
            let compliance = (medium.rigidity * medium.love_factor).recip();
            readings[ACROSS] = green.sh_motion * k;
            readings[ACROSS + 1] = green.source.sh_traction * green.sh_motion * compliance;
        } else if self.has_sh {
            readings[ACROSS] = green.sh_motion;
        }
        readings
    }

    #[inline(always)]
    fn medium<S: Simd>(&self, simd: S, stratum: usize, cell: Cell) -> Medium<S> {
        let stored = &self.strata[stratum];
        let scale = (cell.unit * cell.unit).recip();
        Medium {
            p_square: stored.p_square.load(simd) * scale,
            s_square: stored.s_square.load(simd) * scale,
            rigidity: stored.rigidity.load(simd),
            inertia: stored.inertia.load(simd) * scale,
            love_factor: stored.love_factor,
        }
    }

    #[inline(always)]
    fn green<S: Simd>(&self, simd: S, cell: Cell) -> Green<S> {
        let k = cell.k / cell.unit;
        let mut sweep = Sweep::new(simd, self.has_sh);
        let mut lower = End { traction: sweep.impedance, sh_traction: sweep.sh_impedance };
        let mut below_upper = lower;

        for (index, step) in self.route.steps[cell.first_step..].iter().enumerate() {
            let thickness = step.thickness * cell.unit;
            match step.action {
                Action::CrossSolid => {
                    let waves = Waves::new(self.medium(simd, step.stratum, cell), k);
                    if index == 0 {
                        sweep.impedance = waves.impedance;
                        sweep.sh_impedance = waves.sh_impedance;
                    } else {
                        sweep.cross_solid(&waves, thickness);
                    }
                }
                Action::CrossFluid => {
                    sweep.cross_fluid(self.medium(simd, step.stratum, cell), k, thickness);
                }
                Action::Slip => sweep.slip(simd),
                Action::Lower => {
                    lower = End::over(&sweep);
                    sweep.is_between = true;
                }
                Action::Upper => {
                    below_upper = End::over(&sweep);
                    let Sweep { transfer, sh_transfer, .. } = sweep;
                    sweep = Sweep { transfer, sh_transfer, ..Sweep::new(simd, self.has_sh) };
                }
            }
        }

        // The second sweep ran with depth reversed.
        let upper = End { traction: sweep.impedance.mirrored(), sh_traction: sweep.sh_impedance };
        let stiffness = upper.traction - below_upper.traction;
        let is_source_lower = self.route.is_source_lower;
        let upper_level = if is_source_lower { self.column.receiver } else { self.column.source };
        let compliance = if self.column.is_in_fluid(upper_level) {
            Matrix::diagonal(Lanes::real(simd, 0.0), stiffness.zz.recip())
        } else {
            stiffness.inverse()
        };

        let motion = sweep.transfer * compliance;
        let mut sh_motion = sweep.sh_transfer;
        if self.has_sh {
            sh_motion = sh_motion * (upper.sh_traction - below_upper.sh_traction).recip();
        }
        if is_source_lower {
            Green { motion, sh_motion, source: lower, receiver: upper }
        } else {
            Green { motion: motion.transposed(), sh_motion, source: upper, receiver: lower }
        }
    }

    /// The loads whose work is the receiver's U, and its W or its pressure.
    #[inline(always)]
    fn loads<S: Simd>(&self, simd: S, receiver: End<S>, cell: Cell) -> [Pair<S>; 2] {
        let zero = Lanes::real(simd, 0.0);
        let one = Lanes::real(simd, 1.0);
        let Matrix { zx, zz, .. } = receiver.traction;

        let along = if self.column.is_in_fluid(self.column.receiver) {
            let medium = self.medium(simd, self.column.receiver.stratum, cell);
            [zero, fluid_u(medium, zz, cell.k / cell.unit)]
        } else {
            [one, zero]
        };
        [along, if self.terms.is_pressure { [-zx, -zz] } else { [zero, one] }]
    }

    /// The horizontal, the shear and the vertical reading of one field at the source.
    #[inline(always)]
    fn read<S: Simd>(
        &self,
        medium: Medium<S>,
        [u, w]: Pair<S>,
        [shear, normal]: Pair<S>,
        k: f32,
    ) -> [Lanes<S>; 3] {
        let is_fluid = self.column.is_in_fluid(self.column.source);
        let u = if is_fluid { fluid_u(medium, normal, k) } else { u };
        if !self.terms.is_moment {
            return [u, Lanes::real(u.re.simd, 0.0), w];
        }

        let shear_strain = if is_fluid { w * (2.0 * k) } else { shear * medium.rigidity.recip() };
        let inverse_modulus = medium.p_square * medium.inertia.recip();
        let dilatation = medium.rigidity.mul_add(u * (-2.0 * k), normal) * inverse_modulus;
        [u * k, shear_strain, dilatation]
    }
}

impl<S: Simd> End<S> {
    /// The level on top of all that a sweep has crossed.
    #[inline(always)]
    fn over(sweep: &Sweep<S>) -> Self {
        Self { traction: sweep.impedance.negated(), sh_traction: -sweep.sh_impedance }
    }
}

/// A fluid's horizontal motion follows from its pressure: U = −kN/(ρω²).
#[inline(always)]
fn fluid_u<S: Simd>(medium: Medium<S>, normal: Lanes<S>, k: f32) -> Lanes<S> {
    normal * medium.inertia.recip() * -k
}
