//! What a point source does to the ground.

use crate::base::numeric::tensor::{Tensor, Vector};
use std::array::from_fn;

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
