//! From a dispersion curve to a shear-velocity profile.

mod descent;
mod evolution;
mod fit;
mod ground;
mod objective;
pub mod options;
pub mod profile;
mod search;
mod space;
mod walk;

use crate::base::digits::{brief, to_digits};
use crate::base::error::{Result, refuse};
use crate::base::numeric::extent;
use crate::base::progress::Progress;
use crate::base::units::Units;
use crate::data::curve::{CurvePoint, HIGHEST_FREQUENCY, VelocityKind, WaveType};
use crate::data::layer::Layer;
use crate::data::mode::Mode;
use crate::data::model::Model;
use crate::medium::caveats;
use fit::Data;
use options::InversionOptions;
use profile::{Inversion, VS30_DEPTH};
use space::Space;
use std::ops::RangeInclusive;

/// These two bound the time that an inversion takes.
const MOST_LAYERS: usize = 30;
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
/// The data resolve down to this fraction of their longest wavelength.
const RESOLVED_FRACTION: f64 = 0.5;
/// A curve with no shorter wave than this is of the crust, and says nothing of the top 30 m. m.
const CRUSTAL_WAVELENGTH: f64 = 1000.0;
/// The best model is rounded to this many digits, which is more than any curve fixes.
const MODEL_DIGITS: usize = 6;

const PHASE_ONLY: &str = "only the phase velocities are fitted, since the group velocities are too \
                          many, or some are near zero or negative";

/// Finds the layers whose modes fit a curve: Rayleigh and Love, any modes, phase and group
/// velocities, each weighted by its deviation.
///
/// ```
/// use wavetrain::{CurvePoint, InversionOptions, Layer, Model, WaveType, invert};
///
/// let soil = Layer::new(6.0, 400.0, 200.0, 1800.0);
/// let site = Model::new([soil, Layer::new(0.0, 800.0, 400.0, 1900.0)])?;
/// let frequencies: Vec<f64> = (2..20).map(|step| 2.5 * f64::from(step)).collect();
/// let velocities = site.phase_velocities(WaveType::Rayleigh, &frequencies, 1)?;
/// let points = frequencies.iter().zip(velocities).map(|(&f, c)| CurvePoint::new(f, c[0]));
/// let curve: Vec<CurvePoint> = points.collect();
///
/// let mut options = InversionOptions::default();
/// options.layers = 2;
/// let found = invert(&curve, &options)?;
/// assert!((found.vs30 / site.average_vs(30.0) - 1.0).abs() < 0.02);
/// # Ok::<(), wavetrain::Error>(())
/// ```
///
/// # Errors
/// If the curve has under 5 points or over 5,000, too narrow a band, an impossible value, or a
/// wave that is neither Rayleigh nor Love; or if the options admit no model.
pub fn invert(curve: &[CurvePoint], options: &InversionOptions) -> Result<Inversion> {
    invert_with_progress(curve, options, &Progress::default())
}

/// [`invert`], which reports the parts of the search that are done, and can be cancelled.
///
/// ```no_run
/// use std::ops::ControlFlow;
/// use wavetrain::{InversionOptions, Progress, Units, invert_with_progress, read_curve};
///
/// let progress = Progress::new(|done, total| {
///     eprintln!("{done} of {total}");
///     ControlFlow::Continue(())
/// });
/// let picks = read_curve("picks.csv", Units::Metres)?;
/// let profile = invert_with_progress(&picks, &InversionOptions::default(), &progress)?;
/// profile.write(&["profile.png", "model.csv"])?;
/// # Ok::<(), wavetrain::Error>(())
/// ```
///
/// # Errors
/// As for [`invert`]; and if the work is cancelled.
pub fn invert_with_progress(
    curve: &[CurvePoint],
    options: &InversionOptions,
    progress: &Progress,
) -> Result<Inversion> {
    let phase_only = without_unfit_groups(curve);
    let curve = phase_only.as_deref().unwrap_or(curve);
    check_curve(curve)?;
    if !(1..=MOST_LAYERS).contains(&options.layers) {
        refuse!("the layers must number from 1 to {MOST_LAYERS}");
    }

    let velocities = extent(curve.iter().map(phase_velocity));
    let wavelengths = extent(curve.iter().map(|point| phase_velocity(point) / point.frequency));
    let space = Space::new(options, velocities, wavelengths)?;
    let (shortest_wavelength, longest_wavelength) = wavelengths;
    let is_crustal = shortest_wavelength > CRUSTAL_WAVELENGTH;

    let mut data = Data::new(curve);
    let mut found = search::search(&space, &data, options.seed, progress)?;
    // Curves of the crust are often gathered from studies that disagree by far more than their
    // deviations. The boldest few would then set the model, and drown all that is known of rock.
    let scatter = is_crustal.then(|| data.scatter(&space.model(&found.best))).flatten();
    if let Some(scatter) = scatter {
        data = data.widened(scatter);
        let evaluated = found.evaluated;
        found = search::search(&space, &data, options.seed, progress)?;
        found.evaluated += evaluated;
    }

    let model = space.checked(space.layers(&found.best).iter().map(rounded).collect())?;
    let ensemble: Vec<Model> = found.ensemble.iter().map(|place| space.model(place)).collect();
    let vs30s = ensemble.iter().chain([&model]).map(|model| model.average_vs(VS30_DEPTH));

    // Where a mode is cut off, the half-space's velocity stands in, as it did in the search.
    let modes = data.predict_with_folds(&model, curve)?;
    let velocity =
        |(mode, point): (&Option<Mode>, &CurvePoint)| Some(mode.as_ref()?.velocity(point.kind));
    let predicted: Vec<Option<f64>> = modes.iter().zip(curve).map(velocity).collect();
    let half_space = model.half_space();
    let fitted: Vec<f64> = predicted.iter().map(|each| each.unwrap_or(half_space.vs)).collect();

    let mut inversion = Inversion {
        misfit: rms_residual(curve, &fitted, |point| point.velocity),
        normalized_misfit: rms_residual(curve, &fitted, fit::deviation),
        resolved_depth: RESOLVED_FRACTION * longest_wavelength,
        vs30: model.average_vs(VS30_DEPTH),
        vs30_range: extent(vs30s),
        models_evaluated: found.evaluated,
        warnings: space.pressed_bounds(&found.best).into_iter().collect(),
        model,
        ensemble,
        predicted,
        title: "inversion".into(),
        units: Units::default(),
        curve: curve.into(),
        is_crustal,
    };
    inversion.warnings.extend(phase_only.is_some().then(|| PHASE_ONLY.into()));
    inversion.add_warnings(options.layers, scatter);
    inversion.warnings.extend(caveats::of_modes(&Vec::from_iter(modes.into_iter().flatten())));
    Ok(inversion)
}

/// The phase velocities, if the group velocities beside them would have the curve refused, as those
/// of a table of many modes may.
fn without_unfit_groups(curve: &[CurvePoint]) -> Option<Vec<CurvePoint>> {
    let (phase, group): (Vec<CurvePoint>, Vec<CurvePoint>) =
        curve.iter().partition(|point| point.kind == VelocityKind::Phase);
    let is_unfit = curve.len() > MOST_POINTS || !group.iter().all(is_possible);
    (is_unfit && phase.len() >= LEAST_POINTS).then_some(phase)
}

fn check_curve(curve: &[CurvePoint]) -> Result<()> {
    if curve.len() < LEAST_POINTS {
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
    if highest < LEAST_BANDWIDTH * lowest {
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

/// The point's phase velocity, or a guess at it. m/s.
fn phase_velocity(point: &CurvePoint) -> f64 {
    match point.kind {
        VelocityKind::Phase => point.velocity,
        VelocityKind::Group => PHASE_OVER_GROUP * point.velocity,
    }
}

fn rounded(layer: &Layer) -> Layer {
    let round = |value: f64| to_digits(value, MODEL_DIGITS);
    let [thickness, vp, vs, density] = fit::parameters(layer).map(round);
    Layer { thickness, vp, vs, density, ..*layer }
}

/// The root mean square of the residuals, each over its point's `scale`.
fn rms_residual(curve: &[CurvePoint], fitted: &[f64], scale: fn(&CurvePoint) -> f64) -> f64 {
    let pairs = curve.iter().zip(fitted);
    let squares = pairs.map(|(point, value)| ((value - point.velocity) / scale(point)).powi(2));
    (squares.sum::<f64>() / curve.len() as f64).sqrt()
}
