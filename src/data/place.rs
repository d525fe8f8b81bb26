//! Where a source or a receiver is.

use geographiclib_rs::{Geodesic, InverseGeodesic};
use std::ops::RangeInclusive;

/// A planet whose radius lies between the Earth's polar and equatorial ones is the Earth. m.
const EARTH_RADII: RangeInclusive<f64> = 6.35e6..=6.39e6;

/// Where a source or a receiver is, as far as a record says.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Place {
    /// Seen from above.
    pub position: Option<Position>,
    /// Above sea level or the survey's datum, m.
    pub elevation: Option<f64>,
    /// Below the surface, m.
    pub depth: Option<f64>,
}

/// Two horizontal coordinates.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Position {
    /// On a map or a survey's own grid.
    Map {
        /// Along the line, or to the east, m.
        x: f64,
        /// Across the line, or to the north, m.
        y: f64,
    },
    /// On the globe.
    Globe {
        /// Degrees north.
        latitude: f64,
        /// Degrees east.
        longitude: f64,
    },
}

/// The shortest way between two positions on a sphere.
#[derive(Clone, Copy)]
pub struct GreatCircle {
    /// Radians.
    pub arc: f64,
    /// Degrees from north, where it starts.
    pub azimuth: f64,
}

/// The shortest way from a source to a receiver.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Course {
    /// m.
    pub distance: f64,
    /// At the source, in degrees from north.
    pub azimuth: f64,
    /// At the receiver, toward the source.
    pub back_azimuth: f64,
}

impl Course {
    /// The way that R points at the receiver, in degrees from north.
    pub fn radial(self) -> f64 {
        opposite(self.back_azimuth)
    }
}

/// The other way than this azimuth, from 0 to 360 degrees.
pub fn opposite(azimuth: f64) -> f64 {
    (azimuth + 180.0).rem_euclid(360.0)
}

impl Place {
    /// `None` if nothing is known of it.
    pub(crate) fn known(self) -> Option<Self> {
        (self != Self::default()).then_some(self)
    }
}

impl Position {
    /// `None` unless the angles, in degrees, can be a latitude and a longitude.
    pub(crate) fn on_globe(latitude: f64, longitude: f64) -> Option<Self> {
        let is_on_globe = latitude.abs() <= 90.0 && longitude.abs() <= 360.0;
        is_on_globe.then_some(Self::Globe { latitude, longitude })
    }

    /// On the WGS 84 ellipsoid, as catalogues and data centres measure it, unless a `radius` (m) is
    /// that of another planet. `None` unless both are on the globe.
    pub(crate) fn course_to(self, other: Self, radius: Option<f64>) -> Option<Course> {
        let Self::Globe { latitude: from, longitude: from_longitude } = self else { return None };
        let Self::Globe { latitude: to, longitude: to_longitude } = other else { return None };
        let planet = match radius.filter(|radius| !EARTH_RADII.contains(radius)) {
            Some(radius) => Geodesic::new(radius, 0.0),
            None => Geodesic::wgs84(),
        };
        let (distance, leaving, arriving, _arc): (f64, f64, f64, f64) =
            planet.inverse(from, from_longitude, to, to_longitude);
        let azimuth = leaving.rem_euclid(360.0);
        Some(Course { distance, azimuth, back_azimuth: opposite(arriving) })
    }

    /// `None` unless both are on the globe.
    pub(crate) fn great_circle_to(self, other: Self) -> Option<GreatCircle> {
        let Self::Globe { latitude: from, longitude: from_longitude } = self else { return None };
        let Self::Globe { latitude: to, longitude: to_longitude } = other else { return None };
        let from = from.to_radians();
        let to = to.to_radians();
        let (sin, cos) = (to_longitude.to_radians() - from_longitude.to_radians()).sin_cos();

        // The unit vector to the other position in this one's frame, from latitude φ₁ to φ₂:
        //   east  = cos φ₂ sin Δλ
        //   north = cos φ₁ sin φ₂ − sin φ₁ cos φ₂ cos Δλ
        //   up    = sin φ₁ sin φ₂ + cos φ₁ cos φ₂ cos Δλ
        let east = to.cos() * sin;
        let north = from.cos() * to.sin() - from.sin() * to.cos() * cos;
        let up = from.sin() * to.sin() + from.cos() * to.cos() * cos;
        Some(GreatCircle {
            arc: east.hypot(north).atan2(up),
            azimuth: east.atan2(north).to_degrees().rem_euclid(360.0),
        })
    }
}
