//! From a dispersion curve to a shear-velocity profile.

mod fit;
pub mod options;
pub mod profile;
mod search;
mod space;

use crate::base::digits::brief;
use crate::base::error::{Result, refuse};
use crate::base::numeric::extent;
use crate::base::progress::Progress;
use crate::base::units::Units;
use crate::data::curve::{CurvePoint, VelocityKind, WaveType};
use crate::data::model::Model;
use fit::Data;
use options::InversionOptions;
use profile::{Inversion, VS30_DEPTH};
use space::Space;

pub const MOST_LAYERS: usize = 30;
pub const MOST_POINTS: usize = 5000;
const LEAST_POINTS: usize = 5;
/// The data resolve down to this fraction of their longest wavelength.
const RESOLVED_FRACTION: f64 = 0.5;

fn check(curve: &[CurvePoint], options: &InversionOptions) -> Result<()> {
    let (lowest, highest) = extent(curve.iter().map(|point| point.frequency));
    let is_sane = |point: &CurvePoint| {
        (1e-6..=1e10).contains(&point.frequency)
            && (5.0..=2e4).contains(&point.velocity)
            && point.deviation.is_none_or(|each| each > 0.0)
            && point.mode < 100
    };
    match () {
        () if curve.len() < LEAST_POINTS => refuse!(
            "a curve of {} points is too few to resolve a profile; it needs at least {LEAST_POINTS}, over as wide a band as there is",
            curve.len()
        ),
        () if curve.len() > MOST_POINTS => {
            refuse!("the curve has over {MOST_POINTS} points, which is the limit; thin it out")
        }
        () if !curve.iter().all(is_sane) => refuse!(
            "every point needs a positive frequency, a mode under 100 and a velocity from 5 to 20000 m/s; check whether the units are m or km"
        ),
        () if highest < 1.1 * lowest => refuse!(
            "the curve spans only {} to {} Hz, too narrow a band to resolve a profile",
            brief(lowest),
            brief(highest)
        ),
        () if curve.iter().any(|point| point.wave > WaveType::Love) => {
            refuse!("only Rayleigh and Love waves can be inverted")
        }
        () if !(1..=MOST_LAYERS).contains(&options.layers) => {
            refuse!("the layers must number from 1 to {MOST_LAYERS}")
        }
        () => Ok(()),
    }
}

/// Finds the layers whose modes fit a curve: Rayleigh and Love, any modes, phase and group
/// velocities, each weighted by its deviation.
///
/// ```
/// use wavetrain::{CurvePoint, InversionOptions, Layer, Model, WaveType, invert};
///
/// let soil = Model::new([Layer::new(6.0, 400.0, 200.0, 1800.0), Layer::new(0.0, 800.0, 400.0, 1900.0)])?;
/// let frequencies: Vec<f64> = (2..20).map(|step| 2.5 * f64::from(step)).collect();
/// let velocities = soil.phase_velocities(WaveType::Rayleigh, &frequencies, 1)?;
/// let curve: Vec<CurvePoint> = frequencies.iter().zip(velocities).map(|(&f, c)| CurvePoint::new(f, c[0])).collect();
/// let mut options = InversionOptions::default();
/// options.layers = 2;
/// assert!((invert(&curve, &options)?.vs30 / soil.average_vs(30.0) - 1.0).abs() < 0.02);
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
/// # Errors
/// As for [`invert`]; and if the work is cancelled.
pub fn invert_with_progress(
    curve: &[CurvePoint],
    options: &InversionOptions,
    progress: &Progress,
) -> Result<Inversion> {
    check(curve, options)?;
    // A group velocity is a little below the phase velocity that sets the wavelength.
    let phase_velocity = |point: &CurvePoint| {
        point.velocity * if point.kind == VelocityKind::Group { 1.1 } else { 1.0 }
    };
    let wavelengths = extent(curve.iter().map(|point| phase_velocity(point) / point.frequency));
    let space = Space::new(options, extent(curve.iter().map(phase_velocity)), wavelengths)?;
    let data = Data::new(curve);
    let found = search::search(&space, &data, options.seed, progress)?;

    let model = Model::new(space.layers(&found.best).iter().map(space::rounded))?;
    let predicted = data.predict_with_folds(&model, curve)?;
    let ceiling = model.layers()[model.layers().len() - 1].vs;
    let rms = |scale: &dyn Fn(&CurvePoint) -> f64| {
        let squares = curve.iter().zip(&predicted).map(|(point, value)| {
            ((value.unwrap_or(ceiling) - point.velocity) / scale(point)).powi(2)
        });
        (squares.sum::<f64>() / curve.len() as f64).sqrt()
    };
    let ensemble: Vec<Model> =
        found.ensemble.iter().map(|place| Model::trusted(space.layers(place))).collect();
    let mut inversion = Inversion {
        misfit: rms(&|point| point.velocity),
        normalized_misfit: rms(&fit::deviation),
        resolved_depth: RESOLVED_FRACTION * wavelengths.1,
        vs30: model.average_vs(VS30_DEPTH),
        vs30_range: extent(
            ensemble.iter().chain([&model]).map(|model| model.average_vs(VS30_DEPTH)),
        ),
        models_evaluated: found.evaluated,
        warnings: space.pressed_bounds(&found.best).into_iter().collect(),
        model,
        ensemble,
        predicted,
        title: "inversion".into(),
        units: Units::default(),
        curve: curve.into(),
    };
    inversion.add_warnings(curve, options);
    Ok(inversion)
}

impl Inversion {
    fn add_warnings(&mut self, curve: &[CurvePoint], options: &InversionOptions) {
        if self.is_vs30_extrapolated() {
            let depth = brief((10.0 * self.resolved_depth).round() / 10.0);
            self.warnings.push(format!("the data resolve only the top {depth} m, so Vs30 is an extrapolation; lower frequencies need a longer spread or a heavier source"));
        }
        if self.normalized_misfit > 2.0 {
            let times = brief((10.0 * self.normalized_misfit).round() / 10.0);
            self.warnings.push(format!("the best model misses the curve by {times} times its uncertainty; try more layers or wider bounds, and check that the picks are of one mode"));
        }
        if curve.len() < 2 * options.layers - 1 {
            self.warnings.push(format!("{} points cannot fix the thicknesses and velocities of {} layers; use fewer layers", curve.len(), options.layers));
        }
        if self.predicted.contains(&None) {
            self.warnings.push("at some points the best model does not trap the mode, and the half-space's velocity stands in for it".into());
        }
    }
}
