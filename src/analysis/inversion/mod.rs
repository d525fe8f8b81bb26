//! From dispersion curves or shots to a shear-velocity profile.
//!
//! A curve alone is fitted by [`search`]. Shots, and whatever the user knows of single layers, need
//! the finer models of [`site`].

mod checks;
mod curves;
mod descent;
mod evolution;
mod ground;
mod limits;
mod objective;
pub mod options;
mod page;
pub mod profile;
mod range;
mod search;
pub mod shots;
mod site;
mod space;
mod walk;

use crate::base::error::{Result, refuse};
use crate::base::progress::Progress;
use crate::base::setting::Setting;
use crate::data::curve::CurvePoint;
use crate::data::gather::Gather;
use crate::data::layer::Layer;
use crate::data::model::Model;
use curves::Curves;
use limits::{Limits, Reach};
use objective::Cube;
use options::{InversionOptions, SiteOptions};
use profile::Inversion;
use space::Space;

/// This bounds the time that an inversion takes.
const MOST_LAYERS: usize = 30;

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
    if options.layers == 0 {
        refuse!("the layers must number from 1 to {MOST_LAYERS}");
    }
    let progress = progress.clone();
    invert_site(&[], curve, &SiteOptions { search: *options, progress, ..SiteOptions::default() })
}

/// Finds a site's layers from its shots, with no picks and no mode numbers, and from any curve
/// beside them.
///
/// The shots are compared with the complete wavefield at their own offsets. They may be of any
/// source positions. Z and R are taken to be of a vertical blow, and T of one across the line.
///
/// ```
/// use wavetrain::{Layer, Method, Model, Scene, SiteOptions, invert_site};
///
/// let soil = Layer::new(8.0, 400.0, 200.0, 1800.0).with_q(40.0, 20.0);
/// let site = Model::new([soil, Layer::new(0.0, 2000.0, 1000.0, 2200.0).with_q(100.0, 60.0)])?;
/// let scene = Scene::builder().layers(&site).method(Method::Complete).ricker(20.0);
/// let shot = scene.spread(6.0, 75.0, 24).time(0.002, 600).build()?.render()?;
///
/// let found = invert_site(&[shot], &[], &SiteOptions::default())?;
/// let (least, greatest) = found.vs30_range;
/// assert!((least..greatest).contains(&site.average_vs(30.0)));
/// assert_eq!(found.nehrp_class().unwrap().best, 'C');
/// # Ok::<(), wavetrain::Error>(())
/// ```
///
/// # Errors
/// As for [`invert`] and [`masw`](crate::masw); if no surface wave stands above the noise; if a
/// record is of pressure or strain; if the bounds contradict each other; or if the work is
/// cancelled.
pub fn invert_site(
    records: &[Gather],
    curve: &[CurvePoint],
    options: &SiteOptions,
) -> Result<Inversion> {
    let phase_only = checks::without_unfit_groups(curve);
    let curve = phase_only.as_deref().unwrap_or(curve);
    checks::check_curve(curve, records.is_empty())?;
    let search = &options.search;
    if search.layers.max(options.bounds.len()) > MOST_LAYERS {
        refuse!("the layers must number from 1 to {MOST_LAYERS}");
    }
    let has_q = search.q.is_some() || options.bounds.iter().any(|layer| layer.qs.is_some());
    if records.is_empty() && search.reference_frequency.is_some() && !has_q {
        refuse!("a reference frequency changes nothing without {}", Setting::Q);
    }

    let is_plain = records.is_empty() && options.bounds.is_empty() && search.water_table.is_none();
    let mut found = if is_plain {
        let layers =
            if search.layers == 0 { InversionOptions::default().layers } else { search.layers };
        invert_curve(curve, &InversionOptions { layers, ..*search }, &options.progress)?
    } else {
        site::invert(records, curve, options)?
    };
    found.warnings.splice(..0, phase_only.is_some().then(|| PHASE_ONLY.into()));
    Ok(found)
}

fn invert_curve(
    curve: &[CurvePoint],
    options: &InversionOptions,
    progress: &Progress,
) -> Result<Inversion> {
    let reach = Reach::of(curve);
    let space = Space::new(Limits::new(options, reach)?)?;

    let mut data = Curves::new(curve);
    let mut found = search::search(&space, &data, options.seed, progress)?;
    // Curves of the crust are often gathered from studies that disagree by far more than their
    // deviations. The boldest few would then set the model, and drown all that is known of rock.
    let scatter = reach.is_crustal().then(|| data.scatter(&space.model(&found.best))).flatten();
    if let Some(scatter) = scatter {
        data = data.widened(scatter);
        let evaluated = found.evaluated;
        found = search::search(&space, &data, options.seed, progress)?;
        found.evaluated += evaluated;
    }

    let finished =
        |layers: &[Layer]| space.limits().checked(layers.iter().map(checks::rounded).collect());
    let mut model = finished(&space.layers(&found.best))?;
    let mut pressed = checks::pressed_bounds(&space.free_velocities(&found.best));
    let mut ensemble: Vec<Model> = found.ensemble.iter().map(|place| space.model(place)).collect();
    let mut wider = None;
    if !space.limits().is_planetary {
        let others = site::alternatives(&model, curve, (options, reach), &progress.silent())?;
        if let Some(typical) = others.typical {
            ensemble.push(std::mem::replace(&mut model, finished(typical.layers())?));
            pressed = None;
        }
        wider = Some(range::of_vs30(&model, reach.resolved_depth(), &others.members, (0.0, 0.0)));
        found.evaluated += others.evaluated;
        ensemble.extend(others.members);
    }

    let mut inversion = Inversion::new(model, ensemble, curve, found.evaluated)?;
    if let Some((least, greatest)) = wider {
        let (low, high) = inversion.vs30_range;
        inversion.vs30_range = (low.min(least), high.max(greatest));
    }
    inversion.warnings.extend(pressed);
    inversion.add_warnings(options.layers, scatter);
    Ok(inversion)
}
