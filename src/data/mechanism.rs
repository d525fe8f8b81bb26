//! What a point source does to the ground.

use nalgebra::{Matrix3, Vector3};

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
    pub(crate) fn force(self) -> Vector3<f64> {
        if let Self::Force(force) = self { force.into() } else { Vector3::zeros() }
    }

    /// N m.
    pub(crate) fn moment(self) -> Matrix3<f64> {
        match self {
            Self::Force(_) => Matrix3::zeros(),
            Self::Fault { strike, dip, rake, moment } => double_couple(strike, dip, rake) * moment,
            Self::MomentTensor([nn, ee, dd, ne, nd, ed]) => {
                Matrix3::new(nn, ne, nd, ne, ee, ed, nd, ed, dd)
            }
            Self::Explosion(moment) => Matrix3::identity() * moment,
        }
    }
}

/// M = s nᵀ + n sᵀ, for the unit slip s and the fault's normal n.
fn double_couple(strike: f64, dip: f64, rake: f64) -> Matrix3<f64> {
    let (sin_strike, cos_strike) = strike.to_radians().sin_cos();
    let (sin_dip, cos_dip) = dip.to_radians().sin_cos();
    let (sin_rake, cos_rake) = rake.to_radians().sin_cos();

    let along = Vector3::new(cos_strike, sin_strike, 0.0);
    let up_dip = Vector3::new(cos_dip * sin_strike, -cos_dip * cos_strike, -sin_dip);
    let normal = Vector3::new(-sin_dip * sin_strike, sin_dip * cos_strike, -cos_dip);
    let slip = along * cos_rake + up_dip * sin_rake;
    slip * normal.transpose() + normal * slip.transpose()
}
