//! The response in plain f64, by the global matrix (Knopoff, 1964).
//!
//! It uses no impedance, no reciprocity and no algebra of Bessel orders. The source is a jump in
//! displacement and traction, and the orders come from sampling the direction of the plane wave.

mod system;

use super::column::{Column, Sensor};
use crate::base::numeric::bessel::ORDERS;
use crate::base::numeric::tensor::{tensor_along, vector_along};
use num_complex::Complex64;
use std::f64::consts::TAU;
use system::{Slab, State, Wave, solve};

/// More than twice the highest order, so that none is aliased.
const DIRECTIONS: usize = 2 * ORDERS;
const I: Complex64 = Complex64::I;
const ZERO: Complex64 = Complex64::ZERO;

/// A stratum at one frequency.
#[derive(Clone, Copy)]
struct Elastic {
    is_solid: bool,
    /// ρω², μ and λ + 2μ.
    inertia: Complex64,
    rigidity: Complex64,
    modulus: Complex64,
    /// The rigidity that SH waves feel.
    love_rigidity: Complex64,
}

/// The direction ψ of a plane wave, from the radial axis.
#[derive(Clone, Copy)]
struct Heading {
    cos: f64,
    sin: f64,
    /// Its share in each order. The mean of exp(ikx cos ψ) cos mψ over ψ is iᵐ Jₘ(kx).
    weights: [Complex64; ORDERS],
}

impl Heading {
    fn new(index: usize) -> Self {
        let angle = TAU * index as f64 / DIRECTIONS as f64;
        let weight = |order: usize| {
            let share = if order == 0 { 1.0 } else { 2.0 } / DIRECTIONS as f64;
            I.powu(order as u32) * share * (order as f64 * angle).cos()
        };
        Self { cos: angle.cos(), sin: angle.sin(), weights: std::array::from_fn(weight) }
    }
}

/// A column at one frequency.
pub struct Response<'a> {
    column: &'a Column,
    strata: Vec<Elastic>,
    headings: [Heading; DIRECTIONS],
}

impl<'a> Response<'a> {
    pub fn new(column: &'a Column, omega: Complex64) -> Self {
        let dispersion = column.dispersion(omega);
        let mut strata = Vec::new();
        for stratum in &column.strata {
            let layer = stratum.layer;
            let vp = layer.vp * (1.0 + dispersion / layer.qp);
            let vs = layer.vs * (1.0 + dispersion / layer.qs);
            strata.push(Elastic {
                is_solid: !layer.is_fluid(),
                inertia: layer.density * omega * omega,
                rigidity: layer.density * vs * vs,
                modulus: layer.density * vp * vp,
                love_rigidity: stratum.love_density * vs * vs,
            });
        }
        Self { column, strata, headings: std::array::from_fn(Heading::new) }
    }

    /// For each sensor and then each order m, the factor on Jₘ(kx) k dk/2π. Strain over a gauge is
    /// left as displacement.
    pub fn orders(&self, k: f64) -> Vec<Complex64> {
        let in_plane = self.transmit(k, |elastic| elastic.in_plane_waves(k), true);
        let across = self.transmit(k, |elastic| elastic.sh_waves(k), false);

        let [of_p_sv, of_sh] = self.column.unflattening;
        let sensors = &self.column.sensors;
        let mut orders = vec![ZERO; sensors.len() * ORDERS];
        for &Heading { cos, sin, weights } in &self.headings {
            let [in_plane_jump, across_jump] = self.jumps(k, cos, sin);
            let [along, down, _, normal] = respond(&in_plane, in_plane_jump).map(|u| u * of_p_sv);
            let sideways = respond(&across, across_jump)[0] * of_sh;
            let motion = [along * cos - sideways * sin, along * sin + sideways * cos, down];

            for (sensor, orders) in sensors.iter().zip(orders.chunks_mut(ORDERS)) {
                let value = match *sensor {
                    Sensor::Pressure => -normal,
                    Sensor::Strain { gauge: 0.0 } => I * k * cos * motion[0],
                    Sensor::Strain { .. } => motion[0],
                    Sensor::Motion(component) => motion
                        .iter()
                        .zip(self.column.axis(component))
                        .map(|(u, part)| u * part)
                        .sum(),
                };
                for (sum, weight) in orders.iter_mut().zip(weights) {
                    *sum += value * weight;
                }
            }
        }
        orders
    }

    /// The state at the receivers for a unit jump at the source in each part of the state.
    fn transmit(
        &self,
        k: f64,
        waves: impl Fn(&Elastic) -> Vec<Wave>,
        is_in_plane: bool,
    ) -> [State; 4] {
        let Column { source, receiver, .. } = *self.column;
        let mut slabs = Vec::new();
        for (index, (stratum, elastic)) in self.column.strata.iter().zip(&self.strata).enumerate() {
            let stiffness =
                if elastic.is_solid { elastic.rigidity } else { elastic.modulus }.norm();
            let whole = Slab {
                top: stratum.top,
                bottom: stratum.bottom,
                is_solid: elastic.is_solid,
                stress: stiffness * (k + (elastic.inertia.norm() / stiffness).sqrt()),
                waves: waves(elastic),
            };
            if index == source.stratum {
                slabs.push(Slab { bottom: source.depth, ..whole.clone() });
                slabs.push(Slab { top: source.depth, ..whole });
            } else {
                slabs.push(whole);
            }
        }
        let holder = receiver.stratum + usize::from(receiver.depth > source.depth);
        solve(&slabs, is_in_plane, source.stratum + 1, holder, receiver.depth)
    }

    /// The jumps from above the source to below it, for P–SV and for SH waves that travel at an
    /// angle from the radial axis. A moment is a glut of stress (Backus & Mulcahy, 1976).
    fn jumps(&self, k: f64, cos: f64, sin: f64) -> [State; 2] {
        let axes = [[cos, sin, 0.0], [-sin, cos, 0.0], [0.0, 0.0, 1.0]];
        let [f_x, f_y, f_z] = vector_along(&axes, &self.column.radiator.force);
        let [[m_xx, m_xy, m_xz], [_, _, m_yz], [_, _, m_zz]] =
            tensor_along(&axes, &self.column.radiator.moment);
        let Elastic { is_solid, inertia, rigidity, modulus, love_rigidity } =
            self.strata[self.column.source.stratum];

        let opening = m_zz / modulus;
        if !is_solid {
            let squeezed = (k * k * (m_xx - m_zz) + I * k * f_x) / inertia;
            return [[ZERO, opening + squeezed, ZERO, 2.0 * I * k * m_xz - f_z], [ZERO; 4]];
        }
        let lambda = modulus - 2.0 * rigidity;
        [
            [m_xz / rigidity, opening, I * k * (m_xx - lambda * opening) - f_x, (-f_z).into()],
            [m_yz / love_rigidity, ZERO, I * k * m_xy - f_y, ZERO],
        ]
    }
}

impl Elastic {
    /// P and S waves, down and up, from their potentials.
    fn in_plane_waves(&self, k: f64) -> Vec<Wave> {
        let lambda = self.modulus - 2.0 * self.rigidity;
        let wave = |slope: Complex64, u_x: Complex64, u_z: Complex64| {
            let shear = self.rigidity * (slope * u_x + I * k * u_z);
            let normal = self.modulus * slope * u_z + lambda * I * k * u_x;
            Wave { slope, state: [u_x, u_z, shear, normal] }
        };

        let p = (k * k - self.inertia / self.modulus).sqrt();
        let mut waves = Vec::from([-p, p].map(|slope| wave(slope, I * k, slope)));
        if self.is_solid {
            let s = (k * k - self.inertia / self.rigidity).sqrt();
            waves.extend([-s, s].map(|slope| wave(slope, -slope, I * k)));
        } else {
            // The same, without the rounding of two large terms.
            waves.iter_mut().for_each(|wave| wave.state[3] = -self.inertia);
        }
        waves
    }

    fn sh_waves(&self, k: f64) -> Vec<Wave> {
        if !self.is_solid {
            return Vec::new();
        }
        let s = (k * k - self.inertia / self.rigidity).sqrt();
        let wave =
            |slope| Wave { slope, state: [1.0.into(), ZERO, self.love_rigidity * slope, ZERO] };
        vec![wave(-s), wave(s)]
    }
}

fn respond(to_unit_jumps: &[State; 4], jump: State) -> State {
    std::array::from_fn(|part| {
        to_unit_jumps.iter().zip(jump).map(|(unit, size)| unit[part] * size).sum()
    })
}
