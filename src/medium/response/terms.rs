//! The response as a sum of Bessel functions: Σₘ ∫ Tₘ(k) Jₘ(kx) k dk / 2π.
//!
//! By reciprocity, a trace is the work of the source on the field that a unit load at the receiver
//! makes. Each Tₘ is a real combination of eight readings of that field at the source's depth:
//!
//! | reading | for a force | for a moment |
//! |---|---|---|
//! | horizontal | U, or V | kU, or kV |
//! | vertical | W | the dilatation |
//! | shear | | S/μ, or τ/μ |
//!
//! There are three under a load along the wave, three under a load downward (or of pressure), and
//! two under a load across it. The orders follow from summing plane waves over their direction ψ,
//! in which the mean of exp(ikx cos ψ) cos mψ is iᵐ Jₘ(kx).

use super::column::{Column, Sensor};
use crate::base::numeric::bessel::ORDERS;
use crate::medium::layers::excitation::Radiator;
use std::array::from_fn;

pub const READINGS: usize = 8;
/// Where each load's readings begin: horizontal, shear, and then any vertical one.
pub const ALONG: usize = 0;
pub const DOWN: usize = 3;
pub const ACROSS: usize = 6;

/// A weight below this share of the source is only the rounding of a rotation.
const ROUNDING: f64 = 1e-13;

/// A weight for each reading.
type Weights = [f64; READINGS];
/// Weights for each order.
type Series = [Weights; ORDERS];

/// One order of one sensor.
#[derive(Clone, Copy, Debug)]
pub struct Term {
    pub sensor: usize,
    pub order: usize,
    pub weights: [f32; READINGS],
}

/// The terms that are not zero, for a source of unit strength.
#[derive(Clone, Debug)]
pub struct Terms {
    /// Sensor by sensor.
    pub list: Vec<Term>,
    /// The source's greatest part, N or N m.
    pub strength: f64,
    pub is_moment: bool,
    pub is_pressure: bool,
    /// Whether each term is to be multiplied by k, for the strain at a point.
    pub is_derivative: bool,
}

impl Terms {
    /// Unless `is_derivative`, strain is left as displacement, to be differenced over the gauge.
    pub fn new(column: &Column, is_derivative: bool) -> Self {
        let Radiator { force, moment } = column.radiator;
        let parts = force.iter().chain(moment.as_flattened());
        let strength = parts.map(|part| part.abs()).fold(0.0, f64::max);
        let [radial, transverse, down] = along_axes(column);

        let mut list = Vec::new();
        for (sensor, &kind) in column.sensors.iter().enumerate() {
            let series = match kind {
                Sensor::Pressure => down,
                Sensor::Strain { .. } if is_derivative => derivative(&radial),
                Sensor::Strain { .. } => radial,
                Sensor::Motion(component) => {
                    let [r, t, d] = column.axis(component);
                    from_fn(|m| mix([(r, radial[m]), (t, transverse[m]), (d, down[m])]))
                }
            };
            for (order, weights) in series.into_iter().enumerate() {
                let is_live = |weight: f64| weight.abs() > ROUNDING * strength;
                if weights.into_iter().any(is_live) && !column.is_source_mute() {
                    let weights = from_fn(|reading| {
                        let scale = column.unflattening[usize::from(reading >= ACROSS)];
                        (scale * weights[reading] / strength) as f32
                    });
                    list.push(Term { sensor, order, weights });
                }
            }
        }
        Self {
            list,
            strength,
            is_moment: force == [0.0; 3],
            is_pressure: column.sensors == [Sensor::Pressure],
            is_derivative,
        }
    }

    /// The Bessel functions that are needed, from order 0.
    pub fn orders(&self) -> usize {
        self.list.iter().map(|term| term.order + 1).max().unwrap_or(0)
    }

    pub fn needs_sh(&self) -> bool {
        self.list.iter().any(|term| term.weights[ACROSS..] != [0.0; READINGS - ACROSS])
    }

    /// The response goes as a length to this power: 1 for a force's motion, and one less for each
    /// derivative that a moment or a pressure takes.
    pub fn length_power(&self) -> i32 {
        1 - i32::from(self.is_moment) - i32::from(self.is_pressure)
    }
}

/// The parts of a source's work on one load's field, by how they vary with ψ.
#[derive(Default)]
struct Harmonics {
    constant: Weights,
    /// The first harmonic: cos ψ and sin ψ.
    first: [Weights; 2],
    /// The second: cos 2ψ and sin 2ψ.
    second: [Weights; 2],
}

impl Harmonics {
    fn new(&Radiator { force, moment }: &Radiator, load: usize) -> Self {
        let [f_r, f_t, f_d] = force;
        let [[m_rr, m_rt, m_rd], [_, m_tt, m_td], [_, _, m_dd]] = moment;
        let weights = |own: [f64; 3]| -> Weights {
            from_fn(|reading| *own.get(reading.wrapping_sub(load)).unwrap_or(&0.0))
        };

        let mean = 0.5 * (m_rr + m_tt);
        let difference = 0.5 * (m_rr - m_tt);
        Self {
            constant: weights([m_dd - mean, 0.0, f_d + m_dd]),
            first: [weights([f_r, m_rd, 0.0]), weights([f_t, m_td, 0.0])],
            second: [weights([-difference, 0.0, 0.0]), weights([-m_rt, 0.0, 0.0])],
        }
    }
}

/// The radial, the transverse and the downward motion.
fn along_axes(column: &Column) -> [Series; 3] {
    let along = Harmonics::new(&column.radiator, ALONG);
    let down = Harmonics::new(&column.radiator, DOWN);
    let across = if column.carries_sh() {
        Harmonics::new(&column.radiator, ACROSS)
    } else {
        Harmonics::default()
    };

    let none = [0.0; READINGS];
    // The cosines move R and the sines T. In T, P–SV and SH waves change places.
    let horizontal = |part: usize, constant: Weights, own: &Harmonics, other: &Harmonics| {
        [
            mix([(0.5, own.first[part]), (0.5, other.first[part])]),
            mix([(-1.0, constant), (-0.5, own.second[part]), (-0.5, other.second[part])]),
            mix([(-0.5, own.first[part]), (0.5, other.first[part])]),
            mix([(0.5, own.second[part]), (-0.5, other.second[part])]),
            none,
        ]
    };
    [
        horizontal(0, along.constant, &along, &across),
        horizontal(1, none, &across, &along),
        [down.constant, down.first[0], mix([(-1.0, down.second[0])]), none, none],
    ]
}

/// The derivative in kx, by Jₘ′ = (Jₘ₋₁ − Jₘ₊₁)/2 and J₀′ = −J₁.
fn derivative(series: &Series) -> Series {
    let at = |order: usize| series.get(order).copied().unwrap_or_default();
    from_fn(|order| {
        let share_from_below = if order == 1 { -1.0 } else { -0.5 };
        mix([(0.5, at(order + 1)), (share_from_below, at(order.wrapping_sub(1)))])
    })
}

fn mix<const N: usize>(parts: [(f64, Weights); N]) -> Weights {
    from_fn(|reading| parts.iter().map(|(factor, weights)| factor * weights[reading]).sum())
}
