//! Knows the sound of the blow, which crosses the spread through the air.

use super::ridge::Ridge;
use std::ops::Range;

/// The speed of sound from −15 to 40 °C, with a breeze either way. m/s.
const SOUND: Range<f64> = 318.0..362.0;
/// Sound does not disperse: this share of a ridge's peaks lie within this fraction of one speed.
const MOST_PEAKS: f64 = 0.8;
const STEADY: f64 = 0.04;

/// The air wave of some shots.
#[derive(Clone, Copy, Debug)]
pub struct AirWave {
    /// m/s.
    pub speed: f64,
    /// The lowest frequency at which it makes a ridge, Hz.
    pub from: f64,
}

pub fn is_like_sound(ridge: &Ridge) -> bool {
    let speed = ridge.middle_velocity();
    let steady = ridge.peaks.iter().filter(|peak| (peak.velocity() / speed - 1.0).abs() < STEADY);
    SOUND.contains(&speed) && steady.count() as f64 >= MOST_PEAKS * ridge.peaks.len() as f64
}

/// Takes the ridges of sound out. The one that starts lowest stays, since sound moves the ground
/// little at low frequencies, and uniform ground may well have its speed.
pub fn remove(ridges: &mut Vec<Ridge>) -> Option<AirWave> {
    let lowest = ridges.iter().map(|ridge| ridge.first().row).min()?;
    let of_air = ridges.extract_if(.., |ridge| ridge.first().row > lowest && is_like_sound(ridge));
    let waves = of_air
        .map(|ridge| AirWave { speed: ridge.middle_velocity(), from: ridge.first().frequency });
    waves.reduce(|best, other| AirWave { from: best.from.min(other.from), ..best })
}
