//! The result of an inversion, as a table, a figure and files.

use super::fit::POOR_FIT;
use crate::base::digits::brief;
use crate::base::error::Result;
use crate::base::numeric::{extent, linspace};
use crate::base::units::Units;
use crate::data::curve::CurvePoint;
use crate::data::model::Model;
use crate::figure::output::{Figure, write_with_figure};
use crate::figure::results::inversion::{self as drawing, Profiles};
use crate::figure::results::lines::Abscissa;
use crate::formats::model;
use crate::formats::output::{self, Extensions, FIGURES, Written};
use std::path::Path;

/// The depth that building codes average vs over, m.
pub const VS30_DEPTH: f64 = 30.0;
/// The spread is given at every twentieth of the resolved depth.
const SPREAD_DEPTHS: usize = 21;

/// What [`invert`](crate::invert) finds.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Inversion {
    /// The best model.
    pub model: Model,
    /// Other models that fit as well, given the uncertainties.
    pub ensemble: Vec<Model>,
    /// The best model's velocity at each point of the curve, m/s; `None` where it lacks that mode.
    pub predicted: Vec<Option<f64>>,
    /// The RMS of the residuals over the velocities.
    pub misfit: f64,
    /// The RMS of the residuals over their deviations: 1 or less is a fit within the uncertainty.
    pub normalized_misfit: f64,
    /// The depth below the ground or sea bed that the data resolve, m.
    pub resolved_depth: f64,
    /// The time-averaged S velocity of the top 30 m, m/s.
    pub vs30: f64,
    /// Its least and greatest value in the ensemble, m/s.
    pub vs30_range: (f64, f64),
    /// How many models had their curves computed.
    pub models_evaluated: usize,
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

    /// The profiles, and their curves beside the data.
    pub fn figure(&self) -> Figure {
        let title =
            format!("{}: {}, misfit {:.2}%", self.title, self.headline(), 100.0 * self.misfit);
        let profiles = Profiles {
            best: &self.model,
            ensemble: &self.ensemble,
            resolved_depth: self.resolved_depth,
            abscissa: Abscissa::new(self.is_crustal),
        };
        Figure::new(drawing::draw(&title, self.units, &self.curve, &profiles))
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
        if let Some(scatter) = scatter {
            self.warnings.push(format!(
                "no model fits the curve within its deviations, so {:.2}% of each velocity was \
                 added to them; if the points do not scatter that much, try more layers",
                100.0 * scatter
            ));
        } else if self.normalized_misfit > POOR_FIT {
            self.warnings.push(format!(
                "the best model misses the curve by {} times its uncertainty; \
                 try more layers or wider bounds, and check that the picks are of one mode",
                to_a_tenth(self.normalized_misfit)
            ));
        }

        // A velocity for each layer, and a thickness for each but the half-space.
        let unknowns = 2 * layers - 1;
        if self.curve.len() < unknowns {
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
