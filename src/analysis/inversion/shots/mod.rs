//! Shots as data: the phases of their spectra, which the complete wavefield is fitted to.

mod air;
mod clipping;
mod comparison;
mod lines;
mod phases;
#[cfg(test)]
mod tests;
pub mod tones;
mod verdict;
mod weights;

pub use comparison::Comparison;
pub use phases::Phases;
pub use verdict::ShotFit;

use super::limits::{RESOLVED_FRACTION, Reach};
use super::options::SiteOptions;
use super::range;
use crate::analysis::masw::options::MaswOptions;
use crate::base::backend::Backend;
use crate::base::digits::to_digits;
use crate::base::error::{Result, refuse};
use crate::base::setting::Setting;
use crate::data::gather::Gather;
use crate::data::model::Model;
use lines::Spreads;
use tones::{Detail, FULL, Spectra};
use verdict::Verdict;

/// The near field and leaking waves reach below half the longest wavelength, but by no more than
/// this factor.
const MOST_DEEPENING: f64 = 2.0;

/// Records, made ready to be fitted.
pub struct Shots {
    pub spreads: Spreads,
    spectra: Spectra,
    /// Where the models' velocities hold, Hz.
    pub reference: f64,
    imaging: MaswOptions,
}

impl Shots {
    /// # Errors
    /// If the records hold no usable shot, or no frequency with signal; or if the work is
    /// cancelled.
    pub fn new(records: &[Gather], options: &SiteOptions) -> Result<Self> {
        if options.search.sphere || options.search.radius.is_some() {
            refuse!("shots are fitted on flat ground; a sphere is only for curves");
        }
        let imaging = MaswOptions {
            band: options.band,
            window: options.window,
            backend: Backend::Cpu,
            progress: options.progress.silent(),
            ..MaswOptions::default()
        };
        imaging.check(f64::INFINITY)?;
        let spreads = Spreads::new(records, options.wave, &imaging)?;
        let spectra = Spectra::new(&spreads, options.band);
        let middle = || to_digits(spectra.middle_frequency(), 2);
        let reference = options.search.reference_frequency.unwrap_or_else(middle);

        let shots = Self { spreads, spectra, reference, imaging };
        if shots.phases(FULL).tones.len() < tones::LEAST_TONES {
            refuse!(
                "the waves stand above the noise at too few frequencies to fit; stack more blows, \
                 or widen {} and {}",
                Setting::Band,
                Setting::Window
            );
        }
        Ok(shots)
    }

    pub fn phases(&self, detail: Detail) -> Phases {
        self.spectra.phases(&self.spreads, detail, self.reference)
    }

    /// The velocities of the slowest ridges, and the wavelengths of all, up to the greatest offset.
    pub fn reach(&self) -> Reach {
        let (shortest, _) = Reach::of(&self.spreads.ridges).wavelengths;
        let wavelengths = (shortest, self.spreads.farthest());
        Reach { wavelengths, ..Reach::of(&self.spreads.slowest) }
    }

    /// All that the shots say of a model, and of the `ensemble` round it.
    pub fn judge(&self, phases: &Phases, model: &Model, ensemble: &[Model]) -> Verdict {
        let mut verdict = verdict::judge(&self.spreads, phases, model);
        let deepest = (RESOLVED_FRACTION * self.spreads.farthest())
            .min(MOST_DEEPENING * verdict.resolved_depth);
        verdict.resolved_depth = range::agreed_depth(ensemble, verdict.resolved_depth, deepest);
        verdict.warnings.splice(..0, self.spreads.warnings.iter().cloned());
        verdict
    }

    /// # Errors
    /// If the work is cancelled.
    pub fn compare(&self, phases: &Phases, model: &Model) -> Result<Comparison> {
        Comparison::new(&self.spreads, phases, model, &self.imaging)
    }
}
