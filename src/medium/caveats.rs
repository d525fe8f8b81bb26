//! Warnings of modes and sections that a real body would not have to within 1%.

use super::layers::Layers;
use super::layers::limits::LEAST_RAYLEIGH_DEGREE;
use super::layers::stack::Stack;
use super::modes::Waveguide;
use crate::base::digits::{brief, to_digits};
use crate::base::numeric::extent;
use crate::data::mode::{Caveat, Mode};
use crate::data::model::Model;
use crate::data::motion::Component;
use crate::data::source::Source;
use std::f64::consts::TAU;

/// A section is judged at the frequency that has this share of its source's energy below it.
const LOW_SHARE: f64 = 0.25;
/// That frequency is rough, so its period is given to this many digits.
const PERIOD_DIGITS: usize = 2;
/// Down to this fraction of a sphere's radius, a Rayleigh wave's amplitudes hold to about 3%.
const DEEPEST_SURVEY: f64 = 1.0 / 6.0;
/// Gravity rules floating ice up to at least this multiple of the lowest frequency that can be
/// solved, if the ice is 5 cm thick or more.
const USEFUL_OVER_SOLVABLE: f64 = 10.0;

impl Caveat {
    const ALL: [Self; 3] = [Self::TooLong, Self::TooDeep, Self::Gravity];

    /// The cause, and the remedy.
    fn reason(self) -> &'static str {
        match self {
            Self::TooLong => {
                "such waves are too long for a flattened sphere with no gravity; \
                 use shorter periods, or a normal-mode program"
            }
            Self::TooDeep => {
                "they reach into the half-space, which on a sphere is neither curved nor a core; \
                 give deeper layers, or use shorter periods or fewer modes"
            }
            Self::Gravity => {
                "gravity, which is left out, helps to restore a floating solid; \
                 use higher frequencies"
            }
        }
    }
}

/// A warning for each caveat that some of these modes have.
pub fn of_modes(modes: &[Mode]) -> Vec<String> {
    let of_caveat = |caveat: Caveat| {
        let concerned = modes.iter().filter(|mode| mode.caveat == Some(caveat));
        let lowest_number = concerned.clone().map(|mode| mode.number).min()?;
        let (shortest, longest) = extent(concerned.clone().map(|mode| mode.frequency.recip()));
        let periods = if shortest == longest {
            brief(longest)
        } else {
            format!("{} to {}", brief(shortest), brief(longest))
        };
        Some(format!(
            "{} of the {} modes may be over 1% off, from number {lowest_number} up and at \
             {periods} s: {}",
            concerned.count(),
            modes.len(),
            caveat.reason()
        ))
    };
    Caveat::ALL.into_iter().filter_map(of_caveat).collect()
}

/// The warnings for a section, judged by its fundamental mode and its depths.
pub fn of_section(layers: &Layers, source: &Source) -> Vec<String> {
    let Layers { model, survey, components, .. } = layers;
    if !may_have_caveats(model) {
        return Vec::new();
    }
    let of_periods =
        low_frequency(source).and_then(|omega| of_frequency(layers, omega, "the source's energy"));
    let depth = survey.source_depth.max(survey.receiver_depth);
    let is_deep = model.radius().is_some_and(|radius| depth > DEEPEST_SURVEY * radius);
    let is_under_the_layers = model.tops().last().is_some_and(|top| depth > top);
    let of_depths = if is_deep && is_under_the_layers {
        Some(
            "the source or the receivers are deep in the half-space, which is neither curved nor \
             a core, so the section may be wholly wrong; check the depths and their units",
        )
    } else {
        (is_deep && !is_love_only(components)).then_some(
            "the source or the receivers are deeper than a sixth of the radius, where flattening \
             may put amplitudes over 3% off; a normal-mode program has them",
        )
    };
    of_periods.into_iter().chain(of_depths.map(String::from)).collect()
}

/// A warning for traces that are filtered to this band, Hz.
pub fn of_band(layers: &Layers, (low, high): (f64, f64)) -> Option<String> {
    let frequency = low + LOW_SHARE * (high - low);
    of_frequency(layers, TAU * frequency, "the band")
}

/// A warning if the fundamental mode has a caveat at `omega`, below which a quarter of `what` lies.
fn of_frequency(
    Layers { model, components, .. }: &Layers,
    omega: f64,
    what: &str,
) -> Option<String> {
    if !may_have_caveats(model) {
        return None;
    }
    let reason = model.caveat_at(is_love_only(components), omega)?.reason();
    let period = brief(to_digits(TAU / omega, PERIOD_DIGITS));
    Some(format!(
        "a quarter of {what} lies beyond {period} s, where velocities may be over 1% off: {reason}"
    ))
}

fn may_have_caveats(model: &Model) -> bool {
    model.is_spherical() || model.has_buried_fluid()
}

fn is_love_only(components: &[Component]) -> bool {
    components.iter().all(|&component| component == Component::T)
}

/// About the lowest frequency at which the fundamental Rayleigh wave can do without a caveat, Hz.
/// It is zero for flat ground on which nothing floats.
pub fn lowest_useful_frequency(model: &Model) -> f64 {
    let of_sphere = model.radius().map_or(0.0, |radius| {
        // Such a wave feels the ground down to about half its length.
        let wavelength = TAU * radius / LEAST_RAYLEIGH_DEGREE;
        model.average_vs(0.5 * wavelength) / wavelength
    });
    let solvable = Stack::new(model, false).lowest_frequency() / TAU;
    of_sphere.max(USEFUL_OVER_SOLVABLE * solvable)
}

/// The frequency with [`LOW_SHARE`] of the wavelet's energy below it, rad/s.
fn low_frequency(Source { wavelet, band, .. }: &Source) -> Option<f64> {
    let mut energy = 0.0;
    let mut rising = Vec::new();
    for &[low, high] in wavelet.scan_frequencies(*band).array_windows() {
        let middle = 0.5 * (low + high);
        energy += wavelet.amplitude(middle).powi(2) * (high - low);
        rising.push((middle, energy));
    }
    let (omega, _) = rising.into_iter().find(|&(_, below)| below > LOW_SHARE * energy)?;
    Some(omega)
}
