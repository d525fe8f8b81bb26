//! The figure of an inversion: a page for a report if it had shots, and else its curves.

use super::profile::Inversion;
use super::range::VS30_DEPTH;
use super::shots::Comparison;
use crate::base::digits::{brief, to_digits};
use crate::base::error::{Result, cause_of};
use crate::data::site_class::Code;
use crate::figure::canvas::Canvas;
use crate::figure::output::Figure;
use crate::figure::results::inversion::{self as drawing, Profiles};
use crate::figure::results::lines::Abscissa;
use crate::figure::results::report::Report;
use crate::medium::dispersion::ModeSearch;

/// More of the model's modes than this would hide the images,
const MOST_MODES: usize = 4;
/// and more shots would leave no room for the warnings.
const MOST_SHOTS: usize = 4;

impl Inversion {
    /// The profiles, and their curves beside the data. With shots it is a page for a report: Vs30,
    /// the profiles, and the first shot beside its synthetic, as traces and as images.
    pub fn figure(&self) -> Figure {
        let page = self.comparison.as_ref().and_then(|comparison| self.page(comparison).ok());
        Figure::new(page.unwrap_or_else(|| {
            let misfit = 100.0 * self.misfit;
            let title = format!("{}: {}, misfit {misfit:.2}%", self.title, self.headline());
            drawing::draw(&title, self.units, &self.curve, &self.profiles())
        }))
    }

    fn profiles(&self) -> Profiles<'_> {
        Profiles {
            best: &self.model,
            ensemble: &self.ensemble,
            resolved_depth: self.resolved_depth,
            least_depth: if self.comparison.is_some() { VS30_DEPTH } else { 0.0 },
            abscissa: Abscissa::new(self.is_crustal),
        }
    }

    fn page(&self, comparison: &Comparison) -> Result<Canvas> {
        let [recorded, synthetic] = &comparison.images;
        let search = ModeSearch::new(recorded.wave).first(MOST_MODES);
        let report = Report {
            title: &self.title,
            units: self.units,
            profiles: self.profiles(),
            vs30: self.vs30,
            vs30_range: self.vs30_range,
            facts: self.facts(),
            notes: self.warnings.iter().map(|warning| format!("• {}", cause_of(warning))).collect(),
            shot: &comparison.title,
            traces: &comparison.traces,
            images: [recorded.grid()?, synthetic.grid()?],
            modes: self.model.modes(&recorded.frequencies, search).unwrap_or_default(),
            curve: &self.curve,
        };
        Ok(report.draw())
    }

    fn facts(&self) -> Vec<String> {
        let classes = [(Code::Nehrp, self.nehrp_class()), (Code::Eurocode8, self.eurocode_class())];
        let named = |(code, class): (Code, Option<_>)| Some(format!("{}: {}", code.name(), class?));
        let mut facts: Vec<String> = classes.into_iter().filter_map(named).collect();

        let depth = self.units.show_length(to_digits(self.resolved_depth, 2));
        let reference = self.model.reference_frequency().map(brief);
        let holds = reference.map(|frequency| format!("; velocities hold at {frequency} Hz"));
        facts.push(format!("Resolved to {depth}{}", holds.unwrap_or_default()));
        if self.shots.len() <= MOST_SHOTS {
            facts.extend(
                self.shots.iter().map(|shot| format!("Misfit {:.3}: {}", shot.misfit, shot.title)),
            );
        } else {
            facts.push(format!("Misfit {:.3}, over {} shots", self.misfit, self.shots.len()));
        }
        facts
    }
}
