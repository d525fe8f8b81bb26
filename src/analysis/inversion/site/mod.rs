//! From shots, curves and what the user knows, to a site's profile and an honest range.

mod draft;
mod ensemble;
mod evidence;
mod guesses;
mod layering;
mod material;
mod prior;
mod search;

use super::curves::Curves;
use super::limits::{Limits, Reach};
use super::objective::{Cube, Observed, squares};
use super::options::{InversionOptions, SiteOptions};
use super::profile::Inversion;
use super::range::VS30_DEPTH;
use super::shots::Shots;
use super::shots::tones::{COARSE, FULL};
use super::{checks, range};
use crate::base::error::{Result, refuse};
use crate::base::progress::Progress;
use crate::base::setting::Setting;
use crate::data::curve::CurvePoint;
use crate::data::gather::Gather;
use crate::data::model::Model;
use evidence::Evidence;
use layering::Site;
use search::Search;

/// Unless the user bounds them, interfaces may lie this deep, m. So the ground above 30 m can vary
/// even where no wave reaches it.
const DEEP_ENOUGH: f64 = 1.5 * VS30_DEPTH;
/// Each curve is averaged to about this many points, for the coarse data and for the full.
const CURVE_POINTS: [usize; 2] = [8, 24];
/// The members of an ensemble; and of one that only widens that of a curve's own search.
const MEMBERS: usize = 80;
const FURTHER_MEMBERS: usize = 40;
/// The latter fits about this many points of each curve.
const FURTHER_POINTS: usize = 16;
/// A curve's best model is unlikely if its Vs30 lies outside this part of that ensemble. Another
/// fits as well if its χ² is less than this much higher.
const LIKELY: [f64; 2] = [0.025, 0.975];
const AS_GOOD: f64 = 2.0;
/// Up to this multiple of the best χ², a model misses the points by less than they scatter. It
/// must also be within their deviations.
const WITHIN_SCATTER: f64 = 2.0;

/// Fits layers to the shots, if there are any, and to the curve, which has been checked.
pub fn invert(
    records: &[Gather],
    curve: &[CurvePoint],
    options: &SiteOptions,
) -> Result<Inversion> {
    let layers = options.search.layers;
    if layers > 0 && !options.bounds.is_empty() && layers != options.bounds.len() {
        refuse!(
            "{} has {} layers, but {layers} are asked for",
            Setting::Bounds,
            options.bounds.len()
        );
    }
    let shots = (!records.is_empty()).then(|| Shots::new(records, options)).transpose()?;

    let mut search_options = options.search;
    let mut slowest: Vec<CurvePoint> = curve.iter().map(checks::as_phase).collect();
    let mut reach = Reach::of(&slowest);
    if let Some(shots) = &shots {
        search_options.reference_frequency = Some(shots.reference);
        slowest.retain(|point| point.mode == 0);
        slowest.extend(&shots.spreads.slowest);
        reach = reach.with(shots.reach());
    }
    let limits = site_limits(&search_options, reach)?;
    let limits = if shots.is_some() { limits.with_soil() } else { limits };
    let site = Site::new(limits, &options.bounds, shots.is_some())?;

    let [coarse, full] =
        [(COARSE, CURVE_POINTS[0]), (FULL, CURVE_POINTS[1])].map(|(detail, points)| Evidence {
            phases: shots.as_ref().map(|shots| shots.phases(detail)).unwrap_or_default(),
            curves: Curves::new(curve).tempered(points),
        });
    let steps = search::STEPS + MEMBERS + ensemble::POLISHED;
    let mut search = Search::new(&site, options.progress.tally(steps));
    let (valleys, weighted) = search.run(&coarse, &full, &slowest)?;
    let members = ensemble::draw(&mut search, &weighted, &valleys, MEMBERS)?;
    let best = ensemble::most_typical(&mut search, &weighted, &valleys, &members)?;

    let model = site.limits.checked(best.model.layers().iter().map(checks::rounded).collect())?;
    let ensemble: Vec<Model> = members.into_iter().map(|member| member.model).collect();
    let mut found = Inversion::new(model, ensemble, curve, search.evaluated())?;
    let layering = site.layering(best.draft.strata.len());
    found
        .warnings
        .extend(checks::pressed_bounds(&layering.free_velocities(&layering.place(&best.draft))));

    let mut unevenness = (0.0, 0.0);
    if let Some(shots) = &shots {
        let verdict = shots.judge(&full.phases, &found.model, &found.ensemble);
        unevenness = verdict.unevenness;
        found.misfit = full.phases.misfit(&found.model);
        found.resolved_depth = found.resolved_depth.max(verdict.resolved_depth);
        found.shots = verdict.fits;
        found.warnings.splice(..0, verdict.warnings);
        found.comparison = Some(shots.compare(&full.phases, &found.model)?.into());
        if curve.is_empty() {
            let squares = squares(&full.residuals(&found.model));
            found.normalized_misfit = (squares / full.count() as f64).sqrt();
        }
    }
    found.vs30_range =
        range::of_vs30(&found.model, found.resolved_depth, &found.ensemble, unevenness);
    found.add_warnings(best.draft.strata.len(), None);
    Ok(found)
}

/// What more there is to say of a site's curve, once its best model is known.
pub struct Alternatives {
    /// Models that fit about as well, with other interfaces and densities, other ground below, and
    /// errors that the points share.
    pub members: Vec<Model>,
    /// One to take the best model's place, if that follows the curve's errors, or puts unlikely
    /// ground where the curve says little.
    pub typical: Option<Model>,
    pub evaluated: usize,
}

/// # Errors
/// If the work is cancelled.
pub fn alternatives(
    best: &Model,
    curve: &[CurvePoint],
    (options, reach): (&InversionOptions, Reach),
    progress: &Progress,
) -> Result<Alternatives> {
    let site = Site::new(site_limits(options, reach)?, &[], false)?;
    let curves = Curves::new(curve).tempered(FURTHER_POINTS);
    let data = Evidence { phases: Default::default(), curves };
    let mut search = Search::new(&site, progress.tally(FURTHER_MEMBERS + ensemble::POLISHED));
    let valleys = [search.settle(&data, &guesses::like(&site, best), search::STEADY)];
    let drawn = ensemble::draw(&mut search, &data, &valleys, FURTHER_MEMBERS)?;
    let members: Vec<Model> = drawn.iter().map(|member| member.model.clone()).collect();

    let [low, high] = LIKELY.map(|share| range::percentile(&members, VS30_DEPTH, share));
    let is_likely = (low..=high).contains(&Some(best.average_vs(VS30_DEPTH)));
    let is_far_fetched = !is_likely && reach.resolved_depth() < VS30_DEPTH;
    let is_measured = curve.iter().all(|point| point.deviation.is_some());

    let mut typical = None;
    if is_far_fetched || is_measured {
        let found = ensemble::most_typical(&mut search, &data, &valleys, &drawn)?.model;
        let cost = |data: &dyn Observed, model: &Model| squares(&data.residuals(model));
        let points = Curves::new(curve);
        let fits_as_well = cost(&data, &found) < cost(&data, best) + AS_GOOD;
        let scatter = (WITHIN_SCATTER * cost(&points, best)).min(points.count() as f64);
        let is_within_scatter = cost(&points, &found) < scatter;
        typical = (is_within_scatter || (is_far_fetched && fits_as_well)).then_some(found);
    }
    Ok(Alternatives { members, typical, evaluated: search.evaluated() })
}

fn site_limits(options: &InversionOptions, reach: Reach) -> Result<Limits> {
    let mut limits = Limits::new(options, reach)?;
    if options.depths.is_none() {
        limits.depths.high = limits.depths.high.max(DEEP_ENOUGH);
    }
    Ok(limits)
}
