//! What a free surface does to a plane P or SV wave, and how to undo it (Shieh, 1995).
//!
//! His vertical axis points down, so the terms in Z have the opposite sign here.

use crate::base::error::Result;
use crate::base::units::Units;
use crate::data::layer::Layer;
use num_complex::Complex64;

/// The density does not enter the response. Any that a solid can have serves the check, kg/m³.
const ANY_DENSITY: f64 = 2000.0;
/// ζ and η vanish at grazing incidence. As divisors they count as at least this.
const LEAST_DIVISOR: f64 = 1e-12;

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

/// The parts of Shieh's formulas, for a wave of horizontal slowness p.
struct Terms {
    /// χ = vs/vp.
    chi: f64,
    /// vs p: the sine of the S wave's angle.
    sine: f64,
    /// ζ = √(χ² − vs² p²). Beyond the critical angle it is imaginary, with the sign that makes
    /// the P wave fade with depth.
    zeta: Complex64,
    /// η = √(1 − vs² p²): the cosine of the S wave's angle.
    eta: f64,
    /// 1 − 2 vs² p²: the cosine of twice that angle.
    double_cosine: f64,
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
        let vp = units.checked_velocity(vp)?;
        let vs = units.checked_velocity(vs)?;
        Layer::new(0.0, vp, vs, ANY_DENSITY).check_material(units)?;
        Ok(Self { vp, vs })
    }

    /// The angle beyond which an SV wave reflects no P wave, and is shifted in phase.
    pub fn critical_angle(&self) -> f64 {
        (self.vs / self.vp).asin().to_degrees()
    }

    /// The horizontal slowness of a wave at this angle, s/m.
    pub fn slowness(&self, wave: BodyWave, angle: f64) -> f64 {
        let velocity = match wave {
            BodyWave::P => self.vp,
            BodyWave::Sv => self.vs,
        };
        angle.to_radians().sin() / velocity
    }

    fn terms(&self, wave: BodyWave, angle: f64) -> Terms {
        let chi = self.vs / self.vp;
        let sine = self.vs * self.slowness(wave, angle);
        Terms {
            chi,
            sine,
            zeta: Complex64::from((chi - sine) * (chi + sine)).sqrt().conj(),
            eta: (1.0 - sine * sine).max(0.0).sqrt(),
            double_cosine: 1.0 - 2.0 * sine * sine,
        }
    }

    /// Z and R at the surface for a wave of unit amplitude: Shieh's equations (1) to (4).
    ///
    /// Beyond the critical angle they are complex, and hold for positive frequencies with the time
    /// factor exp(+iωt).
    pub fn response(&self, wave: BodyWave, angle: f64) -> [Complex64; 2] {
        let Terms { chi, sine, zeta, eta, double_cosine } = self.terms(wave, angle);

        // Rayleigh's function, Shieh's R₀.
        let rayleigh = double_cosine * double_cosine + 4.0 * sine * sine * zeta * eta;
        if rayleigh == Complex64::ZERO {
            return [rayleigh; 2];
        }

        let numerators = match wave {
            BodyWave::P => [2.0 * zeta * double_cosine / chi, 4.0 * sine / chi * zeta * eta],
            BodyWave::Sv => [-4.0 * sine * zeta * eta, (2.0 * eta * double_cosine).into()],
        };
        numerators.map(|numerator| numerator / rayleigh)
    }

    /// The weights on Z and R whose sum is the incident wave: Shieh's equations (11) to (14).
    /// They grow without bound toward 90°.
    pub fn inverse_filter(&self, wave: BodyWave, angle: f64) -> [f64; 2] {
        let Terms { chi, sine, zeta, eta, double_cosine } = self.terms(wave, angle);
        match wave {
            BodyWave::P => [0.5 * chi * double_cosine / zeta.re.max(LEAST_DIVISOR), chi * sine],
            BodyWave::Sv => [-sine, 0.5 * double_cosine / eta.max(LEAST_DIVISOR)],
        }
    }

    /// The direction of [`Self::response`], as a unit vector, even where that vanishes.
    pub(crate) fn polarization(&self, wave: BodyWave, angle: f64) -> [Complex64; 2] {
        let Terms { sine, zeta, eta, double_cosine, .. } = self.terms(wave, angle);

        // The response, without the factor that Z and R share.
        let [z, r]: [Complex64; 2] = match wave {
            BodyWave::P => [double_cosine.into(), (2.0 * sine * eta).into()],
            BodyWave::Sv => [-2.0 * sine * zeta, double_cosine.into()],
        };
        let size = z.norm().hypot(r.norm());
        if size > 0.0 { [z / size, r / size] } else { [Complex64::ZERO, Complex64::ONE] }
    }

    /// A P wave's true angle from the apparent one of its particle motion: Shieh's equation (18).
    /// `None` if no P wave moves the ground so flatly.
    pub fn true_p_angle(&self, apparent: f64) -> Option<f64> {
        // sin θ = (vp/vs) sin(φ/2).
        let sine = (0.5 * apparent).to_radians().sin() * self.vp / self.vs;
        let angle = sine.asin().to_degrees();
        angle.is_finite().then_some(angle)
    }
}
