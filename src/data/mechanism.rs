//! What a point source does to the ground.

use crate::base::numeric::tensor::{Tensor, Vector};
use std::array::from_fn;

/// log₁₀ of the moment in N m at magnitude zero, and its rise with each unit (IASPEI's standard).
const MAGNITUDE_ZERO: f64 = 9.1;
const MAGNITUDE_SLOPE: f64 = 1.5;

/// The scalar moment of a moment magnitude, N m.
pub fn moment_of(magnitude: f64) -> f64 {
    10f64.powf(MAGNITUDE_SLOPE * magnitude + MAGNITUDE_ZERO)
}

/// A point source. Its axes are north, east and down, and the wavelet is its history.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Mechanism {
    /// A force `[north, east, down]`, N.
    Force([f64; 3]),
    /// A double couple. The angles are in degrees, as Aki & Richards (2002) define them.
    Fault {
        /// Clockwise from north, with the fault dipping to the right.
        strike: f64,
        /// Down from the horizontal, 0 to 90.
        dip: f64,
        /// Of the hanging wall's slip, from the strike; 90 is a thrust.
        rake: f64,
        /// N m.
        moment: f64,
    },
    /// A moment tensor `[nn, ee, dd, ne, nd, ed]`, N m.
    MomentTensor([f64; 6]),
    /// An isotropic moment, N m.
    Explosion(f64),
}

impl Mechanism {
    /// Whether it is a fault's, whose waves differ from one azimuth to another.
    pub(crate) fn is_earthquake(self) -> bool {
        matches!(self, Self::Fault { .. } | Self::MomentTensor(_))
    }

    /// The moment magnitude, if it has a moment.
    pub(crate) fn magnitude(self) -> Option<f64> {
        let moment = self.scalar_moment();
        (moment > 0.0).then(|| (moment.log10() - MAGNITUDE_ZERO) / MAGNITUDE_SLOPE)
    }

    /// √(M : M / 2), which for a double couple is its moment. N m.
    pub(crate) fn scalar_moment(self) -> f64 {
        let squares: f64 = self.moment().as_flattened().iter().map(|part| part * part).sum();
        (0.5 * squares).sqrt()
    }

    /// The same pattern with another scalar moment, N m. It must have one.
    pub(crate) fn with_moment(self, moment: f64) -> Self {
        let [[nn, ne, nd], [_, ee, ed], [_, _, dd]] = self.moment();
        let factor = moment / self.scalar_moment();
        Self::MomentTensor([nn, ee, dd, ne, nd, ed].map(|part| factor * part))
    }

    /// N.
    pub(crate) fn force(self) -> Vector {
        if let Self::Force(force) = self { force } else { [0.0; 3] }
    }

    /// N m.
    pub(crate) fn moment(self) -> Tensor {
        match self {
            Self::Force(_) => [[0.0; 3]; 3],
            Self::Fault { strike, dip, rake, moment } => double_couple(strike, dip, rake, moment),
            Self::MomentTensor([nn, ee, dd, ne, nd, ed]) => {
                [[nn, ne, nd], [ne, ee, ed], [nd, ed, dd]]
            }
            Self::Explosion(moment) => [[moment, 0.0, 0.0], [0.0, moment, 0.0], [0.0, 0.0, moment]],
        }
    }
}

/// M = M₀ (s nᵀ + n sᵀ), for the unit slip s and the fault's normal n.
fn double_couple(strike: f64, dip: f64, rake: f64, moment: f64) -> Tensor {
    let (sin_strike, cos_strike) = strike.to_radians().sin_cos();
    let (sin_dip, cos_dip) = dip.to_radians().sin_cos();
    let (sin_rake, cos_rake) = rake.to_radians().sin_cos();

    let along = [cos_strike, sin_strike, 0.0];
    let up_dip = [cos_dip * sin_strike, -cos_dip * cos_strike, -sin_dip];
    let normal = [-sin_dip * sin_strike, sin_dip * cos_strike, -cos_dip];
    let slip: Vector = from_fn(|axis| along[axis] * cos_rake + up_dip[axis] * sin_rake);
    from_fn(|i| from_fn(|j| (slip[i] * normal[j] + normal[i] * slip[j]) * moment))
}
