//! SEG-Y holds times and coordinates as integers, with a scalar that moves their decimal point.

/// The scalar that changes nothing.
pub const UNSCALED: i16 = 1;
/// The sizes of scalar that the standard allows, and 0, which many files have.
const LEGAL_SIZES: [u16; 6] = [0, 1, 10, 100, 1000, 10_000];
/// An error below this fraction of the largest value comes from the arithmetic alone.
const ROUNDING: f64 = 1e-12;

pub fn is_legal(scalar: i16) -> bool {
    LEGAL_SIZES.contains(&scalar.unsigned_abs())
}

/// A value under a scalar: positive ones multiply, negative ones divide, and 0 is 1.
pub fn scaled(value: f64, scalar: i16) -> f64 {
    if scalar < 0 { value / -f64::from(scalar) } else { value * f64::from(scalar.max(1)) }
}

/// The integer that stands for `value` under a scalar.
pub fn unscaled(value: f64, scalar: i16) -> f64 {
    scaled(value, -scalar).round()
}

/// A scalar, and the most by which it changes any of the values that it was chosen for.
#[derive(Clone, Copy)]
pub struct Choice {
    pub scalar: i16,
    pub error: f64,
}

/// The first of `scalars` under which the values are exact, or else the one that errs least.
/// The field holds integers up to `largest`.
pub fn choose(values: impl Iterator<Item = f64> + Clone, scalars: &[i16], largest: f64) -> Choice {
    let negligible = ROUNDING * values.clone().map(f64::abs).fold(1.0, f64::max);

    let mut best = Choice { scalar: UNSCALED, error: f64::INFINITY };
    for &scalar in scalars {
        let errors = values.clone().map(|value| error_of(value, scalar, largest));
        let error = errors.fold(0.0, f64::max);
        if error <= negligible {
            return Choice { scalar, error: 0.0 };
        }
        if error < best.error {
            best = Choice { scalar, error };
        }
    }
    best
}

/// Infinite if the value does not fit.
fn error_of(value: f64, scalar: i16, largest: f64) -> f64 {
    let whole = unscaled(value, scalar);
    if whole.abs() <= largest { (scaled(whole, scalar) - value).abs() } else { f64::INFINITY }
}
