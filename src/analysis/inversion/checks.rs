//! What every inversion checks in its curve, and does to its best model.

use crate::base::digits::{brief, to_digits};
use crate::base::error::{Result, refuse};
use crate::base::numeric::extent;
use crate::base::setting::Setting;
use crate::data::curve::{CurvePoint, HIGHEST_FREQUENCY, VelocityKind, WaveType};
use crate::data::layer::Layer;
use std::ops::{Range, RangeInclusive};

/// This bounds the time that an inversion takes.
const MOST_POINTS: usize = 5000;
/// Even one layer over a half-space has five unknowns.
const LEAST_POINTS: usize = 5;
/// The highest frequency over the lowest. In a narrower band every point senses the same depths.
const LEAST_BANDWIDTH: f64 = 1.1;

/// Hz: far to each side of any elastic wave that is measured.
const FREQUENCIES: RangeInclusive<f64> = 1e-6..=HIGHEST_FREQUENCY;
/// m/s: from below the softest mud to beyond diamond, so that most curves in km/s are refused.
const SLOWEST: f64 = 5.0;
const FASTEST: f64 = 2e4;
/// Every mode below a point's has to be solved too, so their number is bounded.
const MOST_MODES: usize = 100;

/// A group velocity is a little below the phase velocity that sets the wavelength.
const PHASE_OVER_GROUP: f64 = 1.1;
/// The best model is rounded to this many digits, which is more than any curve fixes.
const MODEL_DIGITS: usize = 6;
/// A coordinate outside this range counts as lying on its bound.
const OFF_THE_BOUNDS: Range<f64> = 1e-3..0.999;

/// The phase velocities, if the group velocities beside them would have the curve refused, as those
/// of a table of many modes may.
pub fn without_unfit_groups(curve: &[CurvePoint]) -> Option<Vec<CurvePoint>> {
    let (phase, group): (Vec<CurvePoint>, Vec<CurvePoint>) =
        curve.iter().partition(|point| point.kind == VelocityKind::Phase);
    let is_unfit = curve.len() > MOST_POINTS || !group.iter().all(is_possible);
    (is_unfit && phase.len() >= LEAST_POINTS).then_some(phase)
}

/// `is_alone` is whether there are no shots beside it.
pub fn check_curve(curve: &[CurvePoint], is_alone: bool) -> Result<()> {
    if is_alone && curve.len() < LEAST_POINTS {
        refuse!(
            "a curve of {} points is too few to resolve a profile; \
             it needs at least {LEAST_POINTS}, over as wide a band as there is",
            curve.len()
        );
    }
    if curve.len() > MOST_POINTS {
        refuse!("the curve has over {MOST_POINTS} points, which is the limit; thin it out");
    }
    if !curve.iter().all(is_possible) {
        refuse!(
            "every point needs a positive frequency, a mode under {MOST_MODES} and a velocity \
             from {SLOWEST} to {FASTEST} m/s; check whether the units are m or km"
        );
    }

    let (lowest, highest) = extent(curve.iter().map(|point| point.frequency));
    if is_alone && highest < LEAST_BANDWIDTH * lowest {
        refuse!(
            "the curve spans only {} to {} Hz, too narrow a band to resolve a profile",
            brief(lowest),
            brief(highest)
        );
    }
    if !curve.iter().all(|point| matches!(point.wave, WaveType::Rayleigh | WaveType::Love)) {
        refuse!("only Rayleigh and Love waves can be inverted");
    }
    Ok(())
}

fn is_possible(point: &CurvePoint) -> bool {
    FREQUENCIES.contains(&point.frequency)
        && (SLOWEST..=FASTEST).contains(&point.velocity)
        && point.deviation.is_none_or(|deviation| deviation > 0.0)
        && point.mode < MOST_MODES
}

/// The point with its phase velocity, or a guess at that.
pub fn as_phase(point: &CurvePoint) -> CurvePoint {
    let factor = if point.kind == VelocityKind::Group { PHASE_OVER_GROUP } else { 1.0 };
    CurvePoint { velocity: factor * point.velocity, kind: VelocityKind::Phase, ..*point }
}

pub fn rounded(layer: &Layer) -> Layer {
    let round = |value: f64| if value.is_finite() { to_digits(value, MODEL_DIGITS) } else { value };
    let Layer { thickness, vp, vs, density, qp, qs } = *layer;
    Layer::new(round(thickness), round(vp), round(vs), round(density)).with_q(round(qp), round(qs))
}

/// A warning if one of these layers, each with the coordinate of its vs, lies on its bound.
pub fn pressed_bounds(velocities: &[(usize, f64)]) -> Option<String> {
    let (pressed, _) =
        velocities.iter().find(|(_, fraction)| !OFF_THE_BOUNDS.contains(fraction))?;
    Some(format!(
        "the vs of layer {} lies on its bound, so the data do not fix it; \
         or else the bounds ({}) are too narrow",
        pressed + 1,
        Setting::VsBounds
    ))
}
