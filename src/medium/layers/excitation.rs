//! How strongly a point source drives a mode, and a receiver feels it (Aki & Richards, 2002, 7.4).

use super::mode::{Eigenfunction, Energies};
use super::stack::Stack;
use crate::base::units::EARTH_RADIUS;
use crate::data::mechanism::Mechanism;
use crate::data::motion::{Direction, Quantity};
use crate::medium::modes::Point;
use nalgebra::{Matrix3, Vector3};
use num_complex::Complex64;
use std::f64::consts::PI;

/// A source and a line of receivers.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Survey {
    pub mechanism: Mechanism,
    /// m.
    pub source_depth: f64,
    pub receiver_depth: f64,
    /// Of the receivers at positive distances, in degrees clockwise from north.
    pub azimuth: f64,
    pub direction: Direction,
    pub quantity: Quantity,
}

/// A part of a source below this fraction of its greatest is only the rounding of a rotation.
const ROUNDING: f64 = 1e-13;

/// A source's force and moment, in the axes radial, transverse and down.
pub struct Radiator {
    force: Vector3<f64>,
    moment: Matrix3<f64>,
}

impl Survey {
    /// The source as the receivers see it. What is only rounding error becomes zero, so that a
    /// node of the radiation pattern is silent.
    pub fn radiator(&self) -> Radiator {
        let (sin, cos) = self.azimuth.to_radians().sin_cos();
        let turn = Matrix3::new(cos, sin, 0.0, -sin, cos, 0.0, 0.0, 0.0, 1.0);
        let clean = |value: f64, size: f64| if value.abs() < ROUNDING * size { 0.0 } else { value };
        let force = self.mechanism.force();
        let moment = self.mechanism.moment();
        Radiator {
            force: (turn * force).map(|part| clean(part, force.amax())),
            moment: (turn * moment * turn.transpose()).map(|part| clean(part, moment.amax())),
        }
    }

    /// [`crate::medium::modes::sampled::Properties::excitation`] for one mode's displacement, with depths in the
    /// flat stack. Horizontal motion is along the axes of the receivers at positive distances.
    pub fn excitation(
        &self,
        Radiator { force, moment }: &Radiator,
        stack: &Stack,
        shape: &dyn Eigenfunction,
        energies: &Energies,
        point: Point,
    ) -> [Complex64; 2] {
        let (Point { omega, k }, i) = (point, Complex64::I);
        let Some(slab) = stack.slab_at(self.source_depth) else { return [Complex64::ZERO; 2] };
        let (source, receiver) = (shape.state(self.source_depth), shape.state(self.receiver_depth));
        let strain = source.strain(&stack.slabs[slab], k);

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
            let felt = match self.direction {
                Direction::Z => (-receiver.w).into(),
                Direction::R => i * side * receiver.u,
                Direction::T => Complex64::from(receiver.u),
            };
            spreading * felt * Complex64::new(even, side * odd)
        })
    }
}
