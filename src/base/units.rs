//! The two unit systems that users write in. Inside, everything is SI.

use super::digits::brief;
use super::error::{Result, refuse};
use std::f64::consts::PI;

/// The international foot, m.
pub(crate) const FOOT: f64 = 0.3048;
/// The radius of a sphere with 111.12 km to the degree, m.
pub const EARTH_RADIUS: f64 = 111_120.0 * 180.0 / PI;

/// No elastic wave is faster (diamond: 18 km/s), with room for earth flattening. m/s.
pub(crate) const FASTEST_VELOCITY: f64 = 5e4;
/// Far below any elastic wave in the ground, so that only a mistake is refused. m/s.
const SLOWEST_VELOCITY: f64 = 1e-2;

/// The units of lengths, velocities and densities in files, flags and figures.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Units {
    /// m, m/s and kg/m³.
    #[default]
    Metres,
    /// km, km/s and g/cm³.
    Kilometres,
}

impl Units {
    pub(crate) const NAMES: [(&str, Self); 2] = [("m", Self::Metres), ("km", Self::Kilometres)];

    /// The factor from these units to SI. It is the same for length, velocity and density.
    pub(crate) fn to_si(self) -> f64 {
        match self {
            Self::Metres => 1.0,
            Self::Kilometres => 1000.0,
        }
    }

    pub(crate) fn length(self) -> &'static str {
        match self {
            Self::Metres => "m",
            Self::Kilometres => "km",
        }
    }

    pub(crate) fn velocity(self) -> String {
        format!("{}/s", self.length())
    }

    pub(crate) fn density(self) -> &'static str {
        match self {
            Self::Metres => "kg/m³",
            Self::Kilometres => "g/cm³",
        }
    }

    /// A length in metres, written in these units.
    pub(crate) fn show_length(self, metres: f64) -> String {
        format!("{} {}", brief(metres / self.to_si()), self.length())
    }

    /// A velocity in m/s, written in these units.
    pub(crate) fn show_velocity(self, metres_per_second: f64) -> String {
        format!("{}/s", self.show_length(metres_per_second))
    }

    /// Converts a wave velocity to m/s, and refuses one that no material has.
    pub(crate) fn checked_velocity(self, value: f64) -> Result<f64> {
        if value <= 0.0 || value.is_nan() {
            refuse!("a velocity must be positive, not {}", brief(value));
        }

        let si = value * self.to_si();
        if !(SLOWEST_VELOCITY..=FASTEST_VELOCITY).contains(&si) {
            refuse!(
                "{} is no seismic velocity; check whether the units are m or km",
                self.show_velocity(si)
            );
        }
        Ok(si)
    }
}
