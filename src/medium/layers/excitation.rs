//! How strongly a point source drives a mode, and a receiver feels it (Aki & Richards, 2002, 7.4).

use super::mode::{Eigenfunction, Energies};
use super::stack::Stack;
use crate::base::units::EARTH_RADIUS;
use crate::data::motion::{Component, Quantity};
use crate::medium::modes::Point;
use nalgebra::{Matrix3, Vector3};
use num_complex::Complex64;
use std::f64::consts::PI;

/// A point source. Axes are north, east and down.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Mechanism {
    /// N.
    Force(Vector3<f64>),
    /// N m.
    Moment(Matrix3<f64>),
}

impl Mechanism {
    /// From `[nn, ee, dd, ne, nd, ed]`.
    pub fn tensor([nn, ee, dd, ne, nd, ed]: [f64; 6]) -> Self {
        Self::Moment(Matrix3::new(nn, ne, nd, ne, ee, ed, nd, ed, dd))
    }

    /// A double couple from a fault's angles in degrees, as Aki & Richards define them.
    pub fn fault(strike: f64, dip: f64, rake: f64, moment: f64) -> Self {
        let [(sin_strike, cos_strike), (sin_dip, cos_dip), (sin_rake, cos_rake)] =
            [strike, dip, rake].map(|a| a.to_radians().sin_cos());
        let along = Vector3::new(cos_strike, sin_strike, 0.0);
        let up_dip = Vector3::new(cos_dip * sin_strike, -cos_dip * cos_strike, -sin_dip);
        let normal = Vector3::new(-sin_dip * sin_strike, sin_dip * cos_strike, -cos_dip);
        let slip = along * cos_rake + up_dip * sin_rake;
        Self::Moment((slip * normal.transpose() + normal * slip.transpose()) * moment)
    }

    /// The force and the moment in the axes radial, transverse and down. What is only rounding
    /// error becomes zero, so that a node of the radiation pattern is silent.
    fn toward(self, azimuth: f64) -> (Vector3<f64>, Matrix3<f64>) {
        let (sin, cos) = azimuth.to_radians().sin_cos();
        let turn = Matrix3::new(cos, sin, 0.0, -sin, cos, 0.0, 0.0, 0.0, 1.0);
        let clean = |value: f64, size: f64| if value.abs() < 1e-13 * size { 0.0 } else { value };
        match self {
            Self::Force(force) => {
                ((turn * force).map(|f| clean(f, force.amax())), Matrix3::zeros())
            }
            Self::Moment(moment) => (
                Vector3::zeros(),
                (turn * moment * turn.transpose()).map(|m| clean(m, moment.amax())),
            ),
        }
    }
}

/// A source and a line of receivers.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Survey {
    pub mechanism: Mechanism,
    /// m.
    pub source_depth: f64,
    pub receiver_depth: f64,
    /// Of the receivers at positive distances, in degrees clockwise from north.
    pub azimuth: f64,
    pub component: Component,
    pub quantity: Quantity,
}

impl Survey {
    /// [`crate::medium::modes::sampled::Properties::excitation`] for one mode's displacement, with depths in the
    /// flat stack. Horizontal motion is along the axes of the receivers at positive distances.
    pub fn excitation(
        &self,
        stack: &Stack,
        shape: &dyn Eigenfunction,
        energies: &Energies,
        point: Point,
    ) -> [Complex64; 2] {
        let (Point { omega, k }, i) = (point, Complex64::I);
        let Some(slab) = stack.slab_at(self.source_depth) else { return [Complex64::ZERO; 2] };
        let (source, receiver) = (shape.state(self.source_depth), shape.state(self.receiver_depth));
        let ((force, moment), strain) =
            (self.mechanism.toward(self.azimuth), source.strain(&stack.slabs[slab], k));

        // The source's work on the conjugate mode: one part is even in the wavevector, one odd.
        let (even, odd) = match stack.love {
            true => (force.y * source.u + moment.m23 * strain.shear, moment.m12 * k * source.u),
            false => (
                force.z * source.w + moment.m11 * k * source.u + moment.m33 * strain.vertical,
                -(force.x * source.u + moment.m13 * strain.shear),
            ),
        };
        // The far field of the Hankel function, less the factors that every branch gets.
        let spreading = -i * (2.0 * k / (PI * EARTH_RADIUS)).sqrt() / (2.0 * omega * energies.mass);

        [1.0, -1.0].map(|side| {
            let felt = match self.component {
                Component::Z => (-receiver.w).into(),
                Component::R => i * side * receiver.u,
                Component::T => Complex64::from(receiver.u),
            };
            spreading * felt * Complex64::new(even, side * odd)
        })
    }
}
