//! The motion of a free surface under a plane wave, with no formula of the library's.

use crate::support::*;
use nalgebra::{Matrix2, Vector2};
use num_complex::Complex64;
use std::f64::consts::TAU;
use wavetrain::BodyWave;

/// The ground of Shieh (1995), in m/s.
pub const VP: f64 = 600.0;
pub const VS: f64 = 140.0;
/// The Ricker wavelet's peak, and the sampling interval.
pub const PEAK_HZ: f64 = 30.0;
pub const DT: f64 = 0.001;
/// Documented, without noise: the angle's error in degrees, and the unit wavelet's in any sample.
pub const ANGLE_ERROR: f64 = 1e-4;
pub const WAVELET_ERROR: f64 = 2e-5;
/// At five times its peak, the wavelet's spectrum has fallen to 1e-9 of its height.
const HIGHEST_HZ: usize = 150;

/// A plane wave of unit amplitude.
#[derive(Clone, Copy)]
struct PlaneWave {
    /// Its motion, up and away from the source.
    z: Complex64,
    r: Complex64,
    /// Its upward slowness.
    q: Complex64,
}

/// Z and R for a unit wave, from the two reflections that free the surface of traction.
pub fn response(wave: BodyWave, angle: f64) -> [Complex64; 2] {
    let speed = if wave == BodyWave::P { VP } else { VS };
    let p = Complex64::from(angle.to_radians().sin() / speed);
    let [qp, qs] = [VP, VS].map(|speed| (1.0 / (speed * speed) - p * p).sqrt().conj());
    let [up_p, down_p] = [qp, -qp].map(|q| PlaneWave { z: q * VP, r: p * VP, q });
    let [up_s, down_s] = [qs, -qs].map(|q| PlaneWave { z: -p * VS, r: q * VS, q });

    // Hooke's law, without the factors that all the waves share.
    let traction = |PlaneWave { z, r, q }| {
        let shear = r * q + z * p;
        let normal = (r * p + z * q) * (VP * VP) - r * p * (2.0 * VS * VS);
        Vector2::new(shear, normal)
    };
    let incident = if wave == BodyWave::P { up_p } else { up_s };
    let reflections = Matrix2::from_columns(&[traction(down_p), traction(down_s)]);
    let sizes = -reflections.try_inverse().unwrap() * traction(incident);
    [
        incident.z + sizes[0] * down_p.z + sizes[1] * down_s.z,
        incident.r + sizes[0] * down_p.r + sizes[1] * down_s.r,
    ]
}

/// Z and R at these times from the centre of the incident wavelet, summed in steps of 1 Hz.
pub fn records(wave: BodyWave, angle: f64, times: &[f64]) -> [Vec<f64>; 2] {
    let sample = |gain: Complex64, time: f64| {
        let term = |frequency: f64| {
            let turned = gain * Complex64::cis(TAU * frequency * time);
            2.0 * ricker_spectrum(PEAK_HZ, frequency) * turned.re
        };
        (1..HIGHEST_HZ).map(|frequency| term(frequency as f64)).sum()
    };
    response(wave, angle).map(|gain| times.iter().map(|&time| sample(gain, time)).collect())
}
