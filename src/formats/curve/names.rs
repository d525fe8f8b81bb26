//! The words by which files of curves name their columns and their waves.

use crate::data::curve::WaveType;
use crate::formats::text::Heading;

pub const FREQUENCY: &[&str] = &["f", "freq*", "omega"];
pub const PERIOD: &[&str] = &["t", "per", "period*"];
pub const WAVELENGTH: &[&str] = &["wavelength*", "lambda", "wl"];
pub const VELOCITY: &[&str] =
    &["c", "u", "v", "vr", "vph", "vg", "vel", "velocit*", "speed", "phase*", "group*"];
pub const SLOWNESS: &[&str] = &["slow*"];
pub const GROUP: &[&str] = &["u", "vg", "group*"];
pub const DEVIATION: &[&str] = &["std*", "velstd", "sd", "sigma", "dev*", "err*", "uncert*"];
pub const LOWER_BOUND: &[&str] = &["low*", "min"];
pub const UPPER_BOUND: &[&str] = &["up", "upper", "high", "max"];
pub const WAVE: &[&str] = &["wave", "type"];
pub const MODE: &[&str] = &["mode"];

/// The initials that may stand for a wave's name.
const INITIALS: [&str; 2] = ["r", "l"];

pub fn is_heading(heading: &Heading) -> bool {
    [FREQUENCY, PERIOD, WAVELENGTH, VELOCITY, SLOWNESS].iter().any(|names| heading.has(names))
}

/// Whether the column qualifies another: `velocity_std` is no velocity.
pub fn is_uncertainty(heading: &Heading) -> bool {
    [DEVIATION, LOWER_BOUND, UPPER_BOUND].iter().any(|names| heading.has(names))
}

/// Whether the column is a velocity or a slowness.
pub fn is_value(heading: &Heading) -> bool {
    (heading.has(VELOCITY) || heading.has(SLOWNESS)) && !is_uncertainty(heading)
}

/// The wave with this name or initial, in either case.
pub fn wave_named(name: &str) -> Option<WaveType> {
    let name = name.to_lowercase();
    let is_initial = INITIALS.contains(&name.as_str());
    let fits = |full: &str| full == name || (is_initial && full.starts_with(&name));
    WaveType::NAMES.into_iter().find(|(full, _)| fits(full)).map(|(_, wave)| wave)
}
