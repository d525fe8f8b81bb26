//! Shots and curves as one set of data.

use crate::analysis::inversion::curves::Curves;
use crate::analysis::inversion::objective::{Observed, Slopes};
use crate::analysis::inversion::shots::Phases;
use crate::data::model::Model;
use rand_pcg::Pcg64;

/// Either may be empty.
#[derive(Clone)]
pub struct Evidence {
    pub phases: Phases,
    pub curves: Curves,
}

impl Evidence {
    /// The same, for a search that has no model to weight the phases by.
    pub fn guarded(&self) -> Self {
        Self { phases: self.phases.guarded(), curves: self.curves.clone() }
    }

    /// Only this share of the shots' frequencies, from the lowest; and all the curves.
    pub fn lowest(&self, share: f64) -> Self {
        let mut omegas: Vec<f64> = self.phases.tones.iter().map(|tone| tone.omega.re).collect();
        omegas.sort_by(f64::total_cmp);
        let highest = omegas.get((share * omegas.len() as f64) as usize).copied().unwrap_or(0.0);
        let mut lowest = self.clone();
        lowest.phases.tones.retain(|tone| tone.omega.re <= highest);
        lowest
    }

    /// The same, with each phase weighted by how well any of the `models` fits those round it.
    pub fn reweighted(&self, models: &[&Model]) -> Self {
        Self { phases: self.phases.reweighted(models), curves: self.curves.clone() }
    }

    /// What another survey of the same ground might have given.
    pub fn perturbed(&self, random: &mut Pcg64) -> Self {
        Self { phases: self.phases.perturbed(random), curves: self.curves.perturbed(random) }
    }
}

impl Observed for Evidence {
    fn count(&self) -> usize {
        self.phases.count() + self.curves.count()
    }

    fn residuals(&self, model: &Model) -> Vec<f64> {
        let mut residuals = self.phases.residuals(model);
        residuals.extend(self.curves.residuals(model));
        residuals
    }

    fn add_slopes(&self, model: &Model, slopes: &mut Slopes) {
        self.phases.add_slopes(model, slopes);
        self.curves.add_slopes(model, slopes);
    }
}
