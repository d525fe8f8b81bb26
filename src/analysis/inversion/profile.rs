//! The result of an inversion, as a table, a figure and files.

use super::curves::{Curves, POOR_FIT, deviation};
use super::limits::Reach;
use super::range::{self, VS30_DEPTH};
use super::shots::{Comparison, ShotFit};
use crate::base::digits::brief;
use crate::base::error::Result;
use crate::base::numeric::{extent, linspace};
use crate::base::units::Units;
use crate::data::curve::CurvePoint;
use crate::data::mode::Mode;
use crate::data::model::Model;
use crate::data::site_class::{Code, SiteClass};
use crate::figure::output::write_with_figure;
use crate::formats::model;
use crate::formats::output::{self, Extensions, FIGURES, Written};
use crate::medium::caveats;
use std::path::Path;
use std::sync::Arc;

/// The spread is given at every twentieth of the resolved depth.
const SPREAD_DEPTHS: usize = 21;

/// A range of Vs30 that is wider than this fraction of it is warned of.
const WIDE_RANGE: f64 = 0.25;

/// What [`invert`](crate::invert) and [`invert_site`](crate::invert_site) find.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Inversion {
    /// The best model.
    pub model: Model,
    /// Other models that fit as well, given the uncertainties.
    pub ensemble: Vec<Model>,
    /// The best model's velocity at each point of the curve, m/s; `None` where it lacks that mode.
    pub predicted: Vec<Option<f64>>,
    /// For a curve alone, the RMS of the residuals over the velocities. With shots, what
    /// [`ShotFit::misfit`] is for one.
    pub misfit: f64,
    /// The RMS of the residuals over their deviations: 1 or less is a fit within the uncertainty.
    /// They are the curve's if there is one, and else those of the shots' phases.
    pub normalized_misfit: f64,
    /// The depth below the ground or sea bed that the data resolve, m.
    pub resolved_depth: f64,
    /// The time-averaged S velocity of the top 30 m, m/s.
    pub vs30: f64,
    /// The least and the greatest that the data allow, m/s.
    pub vs30_range: (f64, f64),
    /// How many models were compared with the data.
    pub models_evaluated: usize,
    /// How the best model fits each shot.
    pub shots: Vec<ShotFit>,
    /// Reasons for doubt.
    pub warnings: Vec<String>,
    /// The heading of the figure.
    pub title: String,
    /// The units of the figure and the table. The default is metres.
    pub units: Units,
    /// What was fitted.
    pub(super) curve: Vec<CurvePoint>,
    /// Whether its waves are all far too long to resolve a site.
    pub(super) is_crustal: bool,
    /// The first shot beside its synthetic.
    pub(super) comparison: Option<Arc<Comparison>>,
}

/// The S velocity at one depth, in the best model and across the ensemble.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct VsSpread {
    /// From the surface, which may be the sea's. m.
    pub depth: f64,
    /// The best model's, m/s.
    pub vs: f64,
    /// The least and the greatest of any model, m/s.
    pub range: (f64, f64),
}

impl Inversion {
    pub(crate) const EXTENSIONS: Extensions = &[model::EXTENSIONS, FIGURES];

    /// The result that a best model and its ensemble make, as far as the curve decides it.
    ///
    /// # Errors
    /// As for [`Model::modes`].
    pub(super) fn new(
        model: Model,
        ensemble: Vec<Model>,
        curve: &[CurvePoint],
        evaluated: usize,
    ) -> Result<Self> {
        let modes = Curves::new(curve).predict_with_folds(&model, curve)?;
        let velocity =
            |(mode, point): (&Option<Mode>, &CurvePoint)| Some(mode.as_ref()?.velocity(point.kind));
        let predicted: Vec<Option<f64>> = modes.iter().zip(curve).map(velocity).collect();

        // Where a mode is cut off, the half-space's velocity stands in, as it did in the search.
        let rms = |scale: fn(&CurvePoint) -> f64| {
            let fitted = predicted.iter().map(|each| each.unwrap_or(model.half_space().vs));
            let square = |(point, value): (&CurvePoint, f64)| {
                ((value - point.velocity) / scale(point)).powi(2)
            };
            (curve.iter().zip(fitted).map(square).sum::<f64>() / curve.len().max(1) as f64).sqrt()
        };
        let reach = Reach::of(curve);
        Ok(Self {
            misfit: rms(|point| point.velocity),
            normalized_misfit: rms(deviation),
            resolved_depth: reach.resolved_depth(),
            vs30: model.average_vs(VS30_DEPTH),
            vs30_range: extent(
                ensemble.iter().chain([&model]).map(|own| own.average_vs(VS30_DEPTH)),
            ),
            models_evaluated: evaluated,
            shots: Vec::new(),
            warnings: caveats::of_modes(&Vec::from_iter(modes.into_iter().flatten()))
                .into_iter()
                .collect(),
            model,
            ensemble,
            predicted,
            title: "inversion".into(),
            units: Units::default(),
            curve: curve.into(),
            is_crustal: reach.is_crustal(),
            comparison: None,
        })
    }

    /// The site's class under the NEHRP Provisions up to 2015, and ASCE 7-16: A to E, by Vs30
    /// alone. A crust has none.
    pub fn nehrp_class(&self) -> Option<SiteClass> {
        (!self.is_crustal).then(|| SiteClass::of(Code::Nehrp, self.vs30, self.vs30_range))
    }

    /// Its ground type under Eurocode 8 of 2004: A to D by Vs30, or E for 5 to 20 m of soft soil on
    /// rock. A crust has none.
    pub fn eurocode_class(&self) -> Option<SiteClass> {
        (!self.is_crustal).then(|| range::ground_type(&self.model, &self.ensemble, self.vs30_range))
    }

    /// Whether the data miss the 30 m that Vs30 needs: they end above there, or are of the crust.
    pub fn is_vs30_extrapolated(&self) -> bool {
        self.resolved_depth < VS30_DEPTH || self.is_crustal
    }

    /// The chief result in words: Vs30, or for the crust the average vs to the resolved depth,
    /// with its range among the models that fit.
    pub fn headline(&self) -> String {
        if !self.is_crustal {
            let (least, greatest) = self.vs30_range;
            let doubt = if self.is_vs30_extrapolated() { ", extrapolated" } else { "" };
            return format!("Vs30 {:.0} m/s ({least:.0} to {greatest:.0}{doubt})", self.vs30);
        }
        let kilometre = Units::Kilometres.to_si();
        let average = |model: &Model| model.average_vs(self.resolved_depth) / kilometre;
        let (least, greatest) = extent(self.ensemble.iter().chain([&self.model]).map(average));
        format!("average vs {:.2} km/s ({least:.2} to {greatest:.2})", average(&self.model))
    }

    /// The spread at even depths, from the ground or sea bed to the resolved depth.
    pub fn spread(&self) -> Vec<VsSpread> {
        let at = |depth: f64| {
            let vs = |model: &Model| model.layer_at(depth).vs;
            let range = extent(self.ensemble.iter().chain([&self.model]).map(vs));
            VsSpread { depth, vs: vs(&self.model), range }
        };
        let sea_bed = self.model.water_depth();
        linspace(sea_bed, sea_bed + self.resolved_depth, SPREAD_DEPTHS).map(at).collect()
    }

    /// The table of the best model.
    pub fn to_csv(&self) -> String {
        model::to_csv(&self.model, self.units)
    }

    /// Writes the best model as [`Model::write`] does, or the figure as `.png` or `.svg`.
    ///
    /// # Errors
    /// If a path has another extension, or cannot be written.
    pub fn write(&self, paths: &[impl AsRef<Path>]) -> Result<Written> {
        let paths = output::owned(paths);
        output::check(&paths, Self::EXTENSIONS, &[])?;
        let text = |extension: &str| model::to_text(&self.model, extension, self.units);
        let mut written =
            write_with_figure(&paths, || Ok(self.figure()), |end, file| file.print(text(end)))?;
        let mut tables =
            paths.iter().filter(|path| model::EXTENSIONS.contains(&&*output::extension(path)));
        written.warnings.extend(tables.find_map(|path| model::sphere_caveat(&self.model, path)));
        Ok(written)
    }

    /// Adds the reasons to doubt this result, for which `layers` solid ones were sought.
    /// `scatter` is any relative deviation that was added to each point's own.
    pub(super) fn add_warnings(&mut self, layers: usize, scatter: Option<f64>) {
        let to_a_tenth = |value: f64| brief((10.0 * value).round() / 10.0);
        if self.resolved_depth < VS30_DEPTH {
            self.warnings.push(format!(
                "the data resolve only the top {} m, so Vs30 is an extrapolation; \
                 lower frequencies need a longer spread or a heavier source",
                to_a_tenth(self.resolved_depth)
            ));
        }
        let (least, greatest) = self.vs30_range;
        if !self.is_vs30_extrapolated() && greatest - least > WIDE_RANGE * self.vs30 {
            self.warnings.push(format!(
                "the data fix Vs30 only to between {least:.0} and {greatest:.0} m/s; \
                 lower frequencies, more shots, or bounds from a borehole would narrow that"
            ));
        }
        if let Some(scatter) = scatter {
            self.warnings.push(format!(
                "no model fits the curve within its deviations, so {:.2}% of each velocity was \
                 added to them; if the points do not scatter that much, try more layers",
                100.0 * scatter
            ));
        } else if !self.curve.is_empty() && self.normalized_misfit > POOR_FIT {
            self.warnings.push(format!(
                "the best model misses the curve by {} times its uncertainty; \
                 try more layers or wider bounds, and check that the picks are of one mode",
                to_a_tenth(self.normalized_misfit)
            ));
        }

        // A velocity for each layer, and a thickness for each but the half-space.
        let unknowns = 2 * layers - 1;
        if self.shots.is_empty() && self.curve.len() < unknowns {
            self.warnings.push(format!(
                "{} points cannot fix the thicknesses and velocities of {layers} layers; \
                 use fewer layers",
                self.curve.len()
            ));
        }
        if self.predicted.contains(&None) {
            let warning = "at some points the best model does not trap the mode, \
                           and the half-space's velocity stands in for it";
            self.warnings.push(warning.into());
        }
    }
}
