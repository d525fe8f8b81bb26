//! What a free surface does to a plane P or SV wave, and how to undo it (Shieh, 1995).

use crate::base::error::Result;
use crate::base::units::Units;
use crate::data::layer::Layer;
use num_complex::Complex64;

/// A plane wave that comes up to the surface.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum BodyWave {
    /// Positive along its ray: up and away from the source.
    P,
    /// Positive away from the source when it comes straight up.
    Sv,
}

impl BodyWave {
    pub(crate) const NAMES: [(&str, Self); 2] = [("p", Self::P), ("sv", Self::Sv)];

    /// What figures and headers call it.
    pub(crate) fn label(self) -> &'static str {
        match self {
            Self::P => "P",
            Self::Sv => "SV",
        }
    }
}

/// The surface of a uniform half-space. Angles are in degrees from the vertical, Z is up, and R
/// points away from the source.
///
/// ```
/// use wavetrain::{BodyWave, FreeSurface};
///
/// let ground = FreeSurface::new(600.0, 140.0)?;
/// assert!((ground.critical_angle() - 13.49).abs() < 0.01);
/// assert_eq!(ground.response(BodyWave::P, 0.0)[0].re, 2.0);
/// # Ok::<(), wavetrain::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct FreeSurface {
    pub(crate) vp: f64,
    pub(crate) vs: f64,
}

impl FreeSurface {
    /// From the P and S velocities just under the surface, m/s.
    ///
    /// # Errors
    /// If no solid has them.
    pub fn new(vp: f64, vs: f64) -> Result<Self> {
        Self::in_units(vp, vs, Units::Metres)
    }

    pub(crate) fn in_units(vp: f64, vs: f64, units: Units) -> Result<Self> {
        let (vp, vs) = (units.checked_velocity(vp)?, units.checked_velocity(vs)?);
        Layer::new(0.0, vp, vs, 2000.0).check_material(units).map(|()| Self { vp, vs })
    }

    /// The angle beyond which an SV wave reflects no P wave, and is shifted in phase.
    pub fn critical_angle(&self) -> f64 {
        (self.vs / self.vp).asin().to_degrees()
    }

    /// The horizontal slowness of a wave at this angle, s/m.
    pub fn slowness(&self, wave: BodyWave, angle: f64) -> f64 {
        angle.to_radians().sin() / if wave == BodyWave::P { self.vp } else { self.vs }
    }

    /// Shieh's χ, vs·p, ζ and η.
    fn terms(&self, wave: BodyWave, angle: f64) -> (f64, f64, Complex64, f64) {
        let (chi, sine) = (self.vs / self.vp, self.vs * self.slowness(wave, angle));
        let zeta = Complex64::from((chi - sine) * (chi + sine)).sqrt().conj();
        (chi, sine, zeta, (1.0 - sine * sine).max(0.0).sqrt())
    }

    /// Z and R at the surface for a wave of unit amplitude: Shieh's equations (1) to (4).
    ///
    /// Beyond the critical angle they are complex, and hold for positive frequencies with the time
    /// factor exp(+iωt).
    pub fn response(&self, wave: BodyWave, angle: f64) -> [Complex64; 2] {
        let (chi, sine, zeta, eta) = self.terms(wave, angle);
        let bend = 1.0 - 2.0 * sine * sine;
        let rayleigh = bend * bend + 4.0 * sine * sine * zeta * eta;
        let numerators = match wave {
            BodyWave::P => [2.0 * zeta * bend / chi, 4.0 * sine / chi * zeta * eta],
            BodyWave::Sv => [-4.0 * sine * zeta * eta, (2.0 * eta * bend).into()],
        };
        numerators.map(
            |numerator| if rayleigh == Complex64::ZERO { rayleigh } else { numerator / rayleigh },
        )
    }

    /// The weights on Z and R whose sum is the incident wave: Shieh's equations (11) to (14).
    /// They grow without bound toward 90°.
    pub fn inverse_filter(&self, wave: BodyWave, angle: f64) -> [f64; 2] {
        let (chi, sine, zeta, eta) = self.terms(wave, angle);
        let bend = 1.0 - 2.0 * sine * sine;
        match wave {
            BodyWave::P => [0.5 * chi * bend / zeta.re.max(1e-12), chi * sine],
            BodyWave::Sv => [-sine, 0.5 * bend / eta.max(1e-12)],
        }
    }

    /// The direction of [`Self::response`], as a unit vector, even where that vanishes.
    pub(crate) fn polarization(&self, wave: BodyWave, angle: f64) -> [Complex64; 2] {
        let (_, sine, zeta, eta) = self.terms(wave, angle);
        let bend = Complex64::from(1.0 - 2.0 * sine * sine);
        let [z, r] = if wave == BodyWave::P {
            [bend, (2.0 * sine * eta).into()]
        } else {
            [-2.0 * sine * zeta, bend]
        };
        let size = z.norm().hypot(r.norm());
        if size > 0.0 { [z / size, r / size] } else { [Complex64::ZERO, Complex64::ONE] }
    }

    /// A P wave's true angle from the apparent one of its particle motion: Shieh's equation (18).
    /// `None` if no P wave moves the ground so flatly.
    pub fn true_p_angle(&self, apparent: f64) -> Option<f64> {
        Some(((0.5 * apparent).to_radians().sin() * self.vp / self.vs).asin().to_degrees())
            .filter(|angle| angle.is_finite())
    }
}
