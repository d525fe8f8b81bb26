//! The frequencies that an image spans by default.

use super::shot::Shot;
use crate::base::digits::brief;
use crate::base::error::{Result, refuse};
use crate::base::numeric::{extent, geomspace};

/// A band whose bottom is above this fraction of its top counts as empty.
const NARROWEST: f64 = 0.999;

/// The spectrum is surveyed from this many cycles in the window, since fewer are only a drift,
const LEAST_CYCLES: f64 = 1.5;
/// or in a very short window from this fraction of the Nyquist frequency,
const HIGHEST_START: f64 = 0.2;
/// to this fraction, about where a recorder's anti-alias filter begins,
const SURVEY_END: f64 = 0.8;
/// in this many geometric steps: under a tenth apart over three decades.
const SURVEY_STEPS: usize = 96;

/// The band holds the frequencies whose amplitude is at least this fraction of the peak,
const LIVELY: f64 = 0.01;
/// with about a step of the survey to spare on each side.
const ROOM_BELOW: f64 = 0.9;
const ROOM_ABOVE: f64 = 1.1;
/// White noise is lively all the way up, and would leave few steps for the waves. So the band ends
/// by this multiple of the peak's frequency, or by this many cycles in the window if that is more.
const MOST_OVER_PEAK: f64 = 8.0;
const MOST_CYCLES: f64 = 150.0;

/// The `bounds` up to the Nyquist frequency, or with none the band in which the shots have energy.
///
/// # Errors
/// If the bounds hold no frequency that the shots sample.
pub fn lively_band(shots: &[Shot], bounds: Option<(f64, f64)>) -> Result<(f64, f64)> {
    let (nyquist, _) = extent(shots.iter().map(Shot::nyquist));
    let Some((low, high)) = bounds else {
        return Ok(survey(shots, nyquist));
    };
    if low >= NARROWEST * nyquist.min(high) {
        refuse!("the band is empty, or lies above the Nyquist frequency of {} Hz", brief(nyquist));
    }
    Ok((low, high.min(nyquist)))
}

fn survey(shots: &[Shot], nyquist: f64) -> (f64, f64) {
    let (duration, _) = extent(shots.iter().map(Shot::duration));
    let start = (LEAST_CYCLES / duration).min(HIGHEST_START * nyquist);
    let frequencies: Vec<f64> = geomspace(start, SURVEY_END * nyquist, SURVEY_STEPS).collect();

    let mut amplitudes = vec![0.0; SURVEY_STEPS];
    for shot in shots {
        for (sum, amplitude) in amplitudes.iter_mut().zip(shot.amplitudes(&frequencies)) {
            *sum += amplitude;
        }
    }

    let (_, greatest) = extent(amplitudes.iter().copied());
    let lively = (0..SURVEY_STEPS).filter(|&step| amplitudes[step] >= LIVELY * greatest);
    let (low, high) = extent(lively.map(|step| frequencies[step]));

    let loudest = (0..SURVEY_STEPS).max_by(|&a, &b| amplitudes[a].total_cmp(&amplitudes[b]));
    let peak = loudest.map_or(high, |step| frequencies[step]);
    let ceiling = (MOST_OVER_PEAK * peak).max(MOST_CYCLES / duration);
    (ROOM_BELOW * low, (ROOM_ABOVE * high).min(ceiling))
}
