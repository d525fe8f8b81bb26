//! The motion along any azimuth, from two horizontal sensors.

use crate::base::digits::brief;
use crate::base::error::{Result, refuse};
use crate::base::setting::Setting;
use crate::data::channel::HORIZONTAL;
use crate::data::header::{Header, seconds};

/// The letters that headers give the first and the second horizontal.
pub const NORTHERLY: &str = "N1Y";
pub const EASTERLY: &str = "E2X";
/// Horizontals closer than 30° to one line would double the noise when they are separated.
const LEAST_DETERMINANT: f64 = 0.5;
/// A sensor that is tilted by more degrees than this records a twentieth of another axis.
const MOST_TILT: f64 = 3.0;
/// Sample intervals that differ by less than this fraction differ only by float32's rounding.
const DT_TOLERANCE: f64 = 1e-6;
/// Components may be sampled this fraction of a sample apart, as headers round their times.
const LAG_TOLERANCE: f64 = 0.05;

/// The header's letter, for messages.
pub fn letter(header: &Header) -> char {
    header.component().unwrap_or('?')
}

/// The caller's back-azimuth, or else that of the first header which has one. Degrees.
pub fn back_azimuth(given: Option<f64>, headers: &[&Header]) -> Result<f64> {
    if given.is_some_and(|degrees| !degrees.is_finite()) {
        refuse!("{} must be a finite angle", Setting::BackAzimuth);
    }
    let in_headers = || headers.iter().find_map(|header| header.back_azimuth());
    let Some(back_azimuth) = given.or_else(in_headers) else {
        refuse!(
            "the headers give no back-azimuth, which turns N and E into R and T; \
             supply it in degrees with {}",
            Setting::BackAzimuth
        );
    };
    Ok(back_azimuth)
}

/// The way that a letter points, in degrees from north. Only R and T ask for the back-azimuth.
pub fn azimuth_of(letter: char, back_azimuth: impl FnOnce() -> Result<f64>) -> Result<f64> {
    Ok(match letter {
        'N' | 'Y' => 0.0,
        'E' | 'X' => 90.0,
        'R' => back_azimuth()? + 180.0,
        'T' => back_azimuth()? + 270.0,
        _ => refuse!(
            "the headers do not say which way components 1 and 2 point; \
             if north and east, say so with {}",
            Setting::Components
        ),
    })
}

/// A horizontal sensor's direction: the header's, or else what its letter means.
pub fn azimuth(header: &Header, back_azimuth: impl FnOnce() -> Result<f64>) -> Result<f64> {
    check_tilt(header, &[HORIZONTAL])?;
    match header.channel.as_ref().and_then(|channel| channel.azimuth) {
        Some(azimuth) => Ok(azimuth),
        None => azimuth_of(letter(header), back_azimuth),
    }
}

/// Refuses a sensor whose inclination is none of those that its letter allows.
pub fn check_tilt(header: &Header, allowed: &[f64]) -> Result<()> {
    let stated = header.channel.as_ref().and_then(|channel| channel.inclination);
    if let Some(inclination) = stated
        && allowed.iter().all(|angle| (inclination - angle).abs() > MOST_TILT)
    {
        refuse!(
            "the headers put component {} at {}° from the vertical; rotate it upright first, \
             or if they are wrong, name the components with {}",
            letter(header),
            brief(inclination),
            Setting::Components
        );
    }
    Ok(())
}

/// The weights of sensors along α and β that give the motion along τ:
///   u(τ) = [u(α) sin(β − τ) + u(β) sin(τ − α)] / sin(β − α)
pub fn weights([alpha, beta]: [f64; 2], tau: f64) -> Result<[f64; 2]> {
    let sine = |degrees: f64| degrees.to_radians().sin();
    let determinant = sine(beta - alpha);
    if determinant.abs() < LEAST_DETERMINANT {
        refuse!(
            "the headers give the two horizontal components nearly one direction; \
             name them with {}",
            Setting::Components
        );
    }
    Ok([sine(beta - tau) / determinant, sine(tau - alpha) / determinant])
}

/// Refuses components whose samples do not fall at the times of the first one's.
pub fn check_sampling(headers: &[&Header]) -> Result<()> {
    let first = headers[0];
    for other in &headers[1..] {
        let apart = first.date().zip(other.date()).map_or(0.0, |(a, b)| seconds(b - a));
        if apart.abs() > LAG_TOLERANCE * first.dt {
            refuse!(
                "{} and {} have origin times {} s apart; give one event",
                letter(first),
                letter(other),
                brief(apart.abs())
            );
        }

        let lag = (other.start - first.start) / first.dt;
        let is_between = (lag - lag.round()).abs() > LAG_TOLERANCE;
        if (other.dt / first.dt - 1.0).abs() > DT_TOLERANCE || is_between {
            refuse!(
                "the sampling is unequal: {} has dt = {} s from {} s, but {} has {} s from {} s; \
                 resample them alike",
                letter(first),
                brief(first.dt),
                first.start,
                letter(other),
                brief(other.dt),
                other.start
            );
        }
    }
    Ok(())
}
