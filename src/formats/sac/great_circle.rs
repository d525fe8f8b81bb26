//! The way from a station to an event, on a sphere.

/// Degrees.
#[derive(Clone, Copy)]
pub struct Site {
    pub latitude: f64,
    pub longitude: f64,
}

#[derive(Clone, Copy)]
pub struct GreatCircle {
    /// Radians.
    pub arc: f64,
    /// Degrees from north, at the station.
    pub back_azimuth: f64,
}

impl GreatCircle {
    pub fn between(station: Site, event: Site) -> Self {
        let from = station.latitude.to_radians();
        let to = event.latitude.to_radians();
        let (sin, cos) = (event.longitude.to_radians() - station.longitude.to_radians()).sin_cos();

        // The unit vector to the event in the station's frame, from latitude φ₁ to φ₂:
        //   east  = cos φ₂ sin Δλ
        //   north = cos φ₁ sin φ₂ − sin φ₁ cos φ₂ cos Δλ
        //   up    = sin φ₁ sin φ₂ + cos φ₁ cos φ₂ cos Δλ
        let east = to.cos() * sin;
        let north = from.cos() * to.sin() - from.sin() * to.cos() * cos;
        let up = from.sin() * to.sin() + from.cos() * to.cos() * cos;
        Self {
            arc: east.hypot(north).atan2(up),
            back_azimuth: east.atan2(north).to_degrees().rem_euclid(360.0),
        }
    }
}
