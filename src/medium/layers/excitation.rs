//! How strongly a point source drives a mode, and a receiver feels it (Aki & Richards, 2002, 7.4).

use super::field::Field;
use super::mode::State;
use super::stack::Stack;
use crate::base::numeric::tensor::{Tensor, Vector, tensor_along, vector_along};
use crate::data::mechanism::Mechanism;
use crate::data::motion::{Direction, Quantity};
use crate::medium::modes::{Point, Waveguide};
use num_complex::Complex64;
use std::f64::consts::PI;

/// A part of a source below this fraction of its greatest is only the rounding of a rotation.
const ROUNDING: f64 = 1e-13;

/// A source and a line of receivers.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Survey {
    pub mechanism: Mechanism,
    /// m.
    pub source_depth: f64,
    /// m.
    pub receiver_depth: f64,
    /// Of the receivers at positive distances, in degrees clockwise from north.
    pub azimuth: f64,
    /// The one that a sum of modes is for: that of the first component.
    pub direction: Direction,
    pub quantity: Quantity,
    /// The length along the line that a strain rate is averaged over, or zero for a point. m.
    pub gauge_length: f64,
}

/// Its ghost cancels it.
pub const MUTE_EXPLOSION: &str =
    "an explosion on a fluid's free surface radiates nothing; give it a depth";

/// A source's force and moment, in the axes radial, transverse and down.
#[derive(Clone, Copy, Debug)]
pub struct Radiator {
    pub force: Vector,
    pub moment: Tensor,
}

impl Radiator {
    /// Whether it is an explosion, as far as the rounding of a rotation lets that be seen.
    pub fn is_burst(&self) -> bool {
        let [[m_rr, m_rt, m_rd], [_, m_tt, m_td], [_, _, m_dd]] = self.moment;
        let shears = [m_rr - m_dd, m_tt - m_dd, m_rt, m_rd, m_td];
        shears.iter().all(|shear| shear.abs() < ROUNDING * m_dd.abs())
    }

    /// The source's work on the conjugate mode, f · u* + M : ∇u*, for a wavevector that points
    /// ahead. The real part is even in the wavevector, and the imaginary part odd.
    fn work(&self, love: bool, field: &Field) -> Complex64 {
        let Field { u, w, along, across, vertical, shear } = *field;
        let [f_r, f_t, f_d] = self.force;
        let [[m_rr, m_rt, m_rd], [_, m_tt, m_td], [_, _, m_dd]] = self.moment;
        if love {
            Complex64::new(f_t * u + m_td * shear, m_rt * along)
        } else {
            let normal = m_rr * along + m_tt * across + m_dd * vertical;
            Complex64::new(f_d * w + normal, -(f_r * u + m_rd * shear))
        }
    }
}

impl Survey {
    /// The source as the receivers see it. What is only rounding error becomes zero, so that a
    /// node of the radiation pattern is silent.
    pub fn radiator(&self) -> Radiator {
        let (sin, cos) = self.azimuth.to_radians().sin_cos();
        let axes = [[cos, sin, 0.0], [-sin, cos, 0.0], [0.0, 0.0, 1.0]];
        let force = self.mechanism.force();
        let moment = self.mechanism.moment();

        // A source has a force or a moment, never both.
        let parts = force.iter().chain(moment.as_flattened());
        let greatest = parts.map(|part| part.abs()).fold(0.0, f64::max);
        let clean = |part: f64| if part.abs() < ROUNDING * greatest { 0.0 } else { part };
        Radiator {
            force: vector_along(&axes, &force).map(clean),
            moment: tensor_along(&axes, &moment).map(|row| row.map(clean)),
        }
    }

    /// The amplitude of one mode's displacement times |dω/dk|, for a wavevector that points ahead
    /// and behind. Depths are those of the flat stack. Horizontal motion is along the axes of the
    /// receivers at positive distances. `mass` is the mode's ∫ρ|u|² dz.
    pub fn excitation(
        &self,
        radiator: &Radiator,
        stack: &Stack,
        source: State,
        receiver: State,
        mass: f64,
        point: Point,
    ) -> [Complex64; 2] {
        let work = radiator.work(stack.love, &Field::new(stack, point, self.source_depth, source));
        let receiver = Field::new(stack, point, self.receiver_depth, receiver);
        let omega = point.omega;
        let (k, _) = stack.true_wavenumber(point.k);

        // The far field of the Hankel function, less the factors that every branch gets:
        // −i √(2k/π) / (2ω ∫ρ|u|² dz), which a path then divides by √x.
        let i = Complex64::I;
        let spreading = -i * (2.0 * k / PI).sqrt() / (2.0 * omega * mass);

        [1.0, -1.0].map(|side| {
            let felt = match self.direction {
                Direction::Z => Complex64::from(-receiver.w),
                Direction::R => i * side * receiver.u,
                Direction::T => Complex64::from(receiver.u),
            };
            spreading * felt * Complex64::new(work.re, side * work.im)
        })
    }
}
