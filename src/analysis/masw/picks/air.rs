//! Knows the sound of the blow, which crosses the spread through the air.

use super::ridge::Ridge;
use crate::base::numeric::extent;
use std::ops::Range;

/// The speed of sound from −15 to 40 °C, with a breeze either way. m/s.
const SOUND: Range<f64> = 318.0..362.0;
/// Sound does not disperse: this share of a ridge's peaks lie within this fraction of one speed.
const MOST_PEAKS: f64 = 0.8;
const STEADY: f64 = 0.04;
/// Layered ground keeps no ridge within this fraction.
const FLAT: f64 = 0.02;

/// The air wave of some shots.
#[derive(Clone, Copy, Debug)]
pub struct AirWave {
    /// m/s.
    pub speed: f64,
    /// The lowest frequency at which it makes a ridge, Hz.
    pub from: f64,
}

pub fn is_like_sound(ridge: &Ridge) -> bool {
    SOUND.contains(&ridge.middle_velocity()) && is_steady(ridge, STEADY)
}

fn is_steady(ridge: &Ridge, within: f64) -> bool {
    let speed = ridge.middle_velocity();
    let steady = ridge.peaks.iter().filter(|peak| (peak.velocity() / speed - 1.0).abs() < within);
    steady.count() as f64 >= MOST_PEAKS * ridge.peaks.len() as f64
}

/// Takes the ridges of sound out.
///
/// Sound seldom moves the ground at the lowest frequencies, and the ground may well have its speed.
/// So the ridge that starts lowest stays, unless it is flatter than any but uniform ground makes
/// it, and a stronger ridge shows that the ground is not uniform.
pub fn remove(ridges: &mut Vec<Ridge>) -> Option<AirWave> {
    let lowest = ridges.iter().map(|ridge| ridge.first().row).min()?;
    let of_ground = ridges.iter().filter(|ridge| !is_like_sound(ridge));
    let (_, strongest) = extent(of_ground.map(Ridge::worth));
    let is_sound = |ridge: &mut Ridge| {
        let is_outdone = is_steady(ridge, FLAT) && ridge.worth() < strongest;
        is_like_sound(ridge) && (ridge.first().row > lowest || is_outdone)
    };

    let wave =
        |ridge: Ridge| AirWave { speed: ridge.middle_velocity(), from: ridge.first().frequency };
    let waves = ridges.extract_if(.., is_sound).map(wave);
    waves.reduce(|best, other| AirWave { from: best.from.min(other.from), ..best })
}
