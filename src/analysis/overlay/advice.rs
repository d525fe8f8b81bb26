//! Says why a synthetic does not fit its record, where that can be told.

use super::synthetic::Terms;
use crate::base::digits::{brief, to_digits};
use crate::base::setting::Setting;
use crate::data::fit::{Fit, Likeness};
use crate::data::header::Header;
use crate::data::mechanism::Mechanism;
use crate::data::motion::Quantity;
use crate::data::section::Section;
use crate::formats::sac::stated_quantity;
use crate::medium::caveats;
use crate::medium::layers::Layers;
use crate::scene::Scene;
use crate::scene::render::Report;
use crate::signal::waveform::Waveform;

/// A median correlation under this is poor: the synthetic explains under a quarter of the energy.
const POOR_CORRELATION: f64 = 0.5;
/// Sites and models put a median amplitude off by a few times. More than this is another unit.
const ABSURD_RATIO: f64 = 20.0;
/// A guess is judged by its correlation, less this for each tenfold error in amplitude, up to an
/// absurd one. A quarter of a cycle's shift passes for a derivative, but not in size.
const COST_OF_DECADE: f64 = 0.2;
/// It must beat the scene by half of what that lacks of a correlation of 1, within these limits.
const LEAST_GAIN: f64 = 0.02;
const CLEAR_GAIN: f64 = 0.1;
/// Within this many of the longest waves, the body waves and the near field that modes lack are
/// not yet apart from the surface waves.
const NEAR_WAVELENGTHS: f64 = 10.0;
/// So few whole numbers may be chance.
const LEAST_COUNTED: usize = 16;

const MOTIONS: [Quantity; 3] = [Quantity::Displacement, Quantity::Velocity, Quantity::Acceleration];

/// What a record might be, if it is not what the scene gives.
#[derive(Clone, Copy)]
pub enum Guess {
    /// This quantity, which is so many more derivatives in time.
    Quantity(Quantity, i32),
    Reversed,
}

impl Guess {
    /// The synthetic of such a record.
    pub fn apply(self, synthetic: &Waveform) -> Waveform {
        let Self::Quantity(_, derivatives) = self else { return synthetic.scaled(-1.0) };
        let once = if derivatives > 0 { Waveform::derivative } else { Waveform::integral };
        (0..derivatives.abs()).fold(synthetic.clone(), |so_far, _| once(&so_far))
    }
}

/// What is known of a record and its synthetic, besides their fits.
pub struct Evidence<'a> {
    scene: &'a Scene,
    section: &'a Section,
    terms: Terms,
    /// Whether some trace holds only whole numbers, and if so, whether its header has a gain.
    counts: Option<bool>,
    /// For each of some traces: its fit under each of [`Self::guesses`].
    tried: Vec<Vec<Option<Likeness>>>,
}

impl<'a> Evidence<'a> {
    pub fn new(scene: &'a Scene, section: &'a Section, terms: Terms) -> Self {
        Self { scene, section, terms, counts: None, tried: Vec::new() }
    }

    /// The layers, if the overlay is of an earthquake: by its record or by its mechanism.
    fn earthquake(&self) -> Option<&'a Layers> {
        let layers = self.scene.medium.layers()?;
        (self.terms.is_of_stations || layers.survey.mechanism.is_earthquake()).then_some(layers)
    }

    /// Those worth trying. A shot's source is too little known to tell them apart.
    pub fn guesses(&self) -> Vec<Guess> {
        let Some(own) = self.earthquake().map(|layers| layers.survey.quantity) else {
            return Vec::new();
        };
        let others = MOTIONS.into_iter().filter(|&other| other != own && !own.is_scalar());
        let guess = |other: Quantity| {
            Guess::Quantity(other, other.time_derivatives() - own.time_derivatives())
        };
        others.map(guess).chain([Guess::Reversed]).collect()
    }

    /// Takes a trace as it was stored, and its fits under the guesses if those were tried.
    pub fn add(&mut self, header: &Header, raw: &[f32], tried: &[Option<Likeness>]) {
        let is_whole = || raw.iter().all(|value| value.fract() == 0.0);
        let is_live = || raw.len() >= LEAST_COUNTED && raw.iter().any(|value| value.abs() > 1.0);
        if self.counts.is_none() && is_whole() && is_live() {
            self.counts = Some(header.channel.as_ref().is_some_and(|own| own.scale.is_some()));
        }
        if !tried.is_empty() {
            self.tried.push(tried.into());
        }
    }

    /// Adds its warnings, and says whether the record is in other units than the synthetic.
    pub fn advise(&self, fits: &[Fit], report: &Report, warnings: &mut Vec<String>) -> bool {
        let medians = Fit::medians(fits);
        let of_scene = [self.of_pulse(), self.of_azimuth(), self.of_clock()];
        let is_explained = of_scene.iter().any(Option::is_some);
        warnings.extend(of_scene.into_iter().flatten());
        warnings.extend(self.of_modes(report));
        let filtered = self.scene.medium.layers().zip(self.terms.band);
        warnings.extend(filtered.and_then(|(layers, band)| caveats::of_band(layers, band)));

        let stated = [self.of_quantity(), self.of_counts()];
        let is_stated = stated.iter().any(Option::is_some);
        warnings.extend(stated.into_iter().flatten());
        let Some(medians) = medians else {
            warnings.push("no fit is measured, since the record or the synthetic is zero".into());
            return false;
        };

        // A pulse is itself much like a step's derivative.
        let guessed = self.best_guess(fits).filter(|_| !is_stated && self.of_pulse().is_none());
        warnings.extend(guessed.map(|(guess, under)| of_guess(guess, medians, under)));
        let ratio = guessed.map_or(medians.ratio, |(_, under)| under.ratio);
        if self.earthquake().is_some() && is_absurd(ratio) && !is_stated {
            warnings.push(self.of_ratio(medians.ratio));
        }
        if medians.correlation < POOR_CORRELATION && guessed.is_none() {
            warnings.push(self.of_correlation(medians, report, is_explained || is_stated));
        }
        let looks_other = matches!(guessed, Some((Guess::Quantity(..), _)));
        is_absurd(medians.ratio) || looks_other || self.of_quantity().is_some()
    }

    fn of_pulse(&self) -> Option<String> {
        let is_moment = !matches!(self.earthquake()?.survey.mechanism, Mechanism::Force(_));
        (is_moment && !self.scene.source.wavelet.is_step()).then(|| {
            "the source's moment is a pulse that returns to zero, but a fault slips and stays, so \
             a real earthquake will not fit; use source.wavelet = \"step\", or source.event"
                .into()
        })
    }

    fn of_azimuth(&self) -> Option<String> {
        self.earthquake()?;
        (self.scene.courses.is_empty() && !self.scene.states("receivers.azimuth")).then(|| {
            "not every trace has an azimuth, so all are taken to lie north of the source; give \
             the places in the headers or in receivers.stations, or set receivers.azimuth"
                .into()
        })
    }

    fn of_clock(&self) -> Option<String> {
        self.earthquake()?;
        let is_adrift = |header: &Header| header.date().is_some() && header.origin().is_none();
        let headers = self.section.listed_headers();
        (self.scene.event.is_none() && headers.iter().any(is_adrift)).then(|| {
            "the headers give no origin time, so the source is put at their reference time or \
             first sample; give source.event, whose time is then used"
                .into()
        })
    }

    /// The report has a warning of its own wherever the omission was measured.
    fn of_modes(&self, report: &Report) -> Option<String> {
        let layers = self.earthquake().filter(|_| report.is_sum_of_modes)?;
        let geometry = &self.scene.geometry;
        let (nearest, _) = geometry.distances.nearest_and_farthest();
        let wavelet = &self.scene.source.wavelet;
        let lowest = match self.terms.band {
            Some((low, _)) => low,
            None if wavelet.is_step() => 0.0,
            None => wavelet.dominant_frequency(),
        };
        let is_near = nearest * lowest < NEAR_WAVELENGTHS * layers.model.half_space().vs;
        let has_choice = self.scene.problem(geometry).is_ok();
        (report.omitted.is_none() && is_near && has_choice).then(|| {
            format!(
                "a sum of modes has no P waves, leaking modes or near field, and so omits much at \
                 {} from the source; method = \"complete\" has them all",
                self.scene.units.show_length(nearest)
            )
        })
    }

    fn of_quantity(&self) -> Option<String> {
        let own = self.scene.medium.layers()?.survey.quantity;
        let of_section = Some(self.section.quantity).filter(|own| own.unit().is_some());
        let stated =
            of_section.or_else(|| stated_quantity(self.section.listed_headers().first()?))?;
        (stated != own).then(|| {
            format!(
                "the record is {}, by its headers, and the synthetic is {}; \
                 set receivers.quantity = \"{}\"",
                stated.words(),
                own.words(),
                stated.name()
            )
        })
    }

    fn of_counts(&self) -> Option<String> {
        let quantity = self.scene.medium.layers()?.survey.quantity;
        let unit = quantity.unit()?;
        let lead = match self.counts? {
            false => "the record is in counts, since its samples are whole numbers",
            true => "the record is in counts, with only its headers' gains applied",
        };
        Some(format!(
            "{lead}, and the synthetic is {} in {unit}; amplitudes and phases compare only once \
             the instrument's response is removed",
            quantity.words()
        ))
    }

    /// The one that fits clearly better than the scene does, if any does, with its medians.
    fn best_guess(&self, fits: &[Fit]) -> Option<(Guess, Likeness)> {
        let score = |found: Likeness| {
            let decades = found.ratio.log10().abs().min(ABSURD_RATIO.log10());
            found.correlation - COST_OF_DECADE * decades
        };
        let own = Fit::medians(&fits[..self.tried.len()])?;
        let least = score(own) + (0.5 * (1.0 - own.correlation)).clamp(LEAST_GAIN, CLEAR_GAIN);
        let least_correlation = own.correlation.max(POOR_CORRELATION + CLEAR_GAIN);
        let with_medians = |(place, guess): (usize, Guess)| {
            Some((guess, Likeness::medians(self.tried.iter().filter_map(|own| own[place]))?))
        };
        let guesses = self.guesses().into_iter().enumerate().filter_map(with_medians);
        let good = guesses.filter(|&(_, under)| under.correlation > least_correlation);
        let best = good.max_by(|(_, a), (_, b)| score(*a).total_cmp(&score(*b)));
        best.filter(|&(_, under)| score(under) > least)
    }

    fn of_ratio(&self, ratio: f64) -> String {
        let unit = self.scene.section().quantity.unit().unwrap_or_default();
        let has_gains = self.section.listed_headers().iter().any(|own| own.gain().abs() != 1.0);
        let gains = if has_gains { "its headers' gains may be stale, or " } else { "" };
        format!(
            "the record is {} times the synthetic, as a median; {gains}it may be in counts, or in \
             nm or cm, and not in {unit}; or else the source's size is wrong, which is in N m",
            brief(to_digits(ratio, 2))
        )
    }

    fn of_correlation(&self, medians: Likeness, report: &Report, is_explained: bool) -> String {
        let Terms { band, max_shift, .. } = self.terms;
        let mut causes = Vec::new();
        if is_explained {
            causes.push("see the warnings above".to_owned());
        }
        let choice = if band.is_some() { "lower" } else { "give" };
        causes.push(format!("a model fits only the longer periods, so {choice} {}", Setting::Band));
        if max_shift == 0.0 || medians.shift.abs() == max_shift {
            causes.push(format!("the waves may be early or late, so raise {}", Setting::MaxShift));
        }
        if report.is_sum_of_modes && self.earthquake().is_some() {
            causes.push("modes lack the body waves, so try method = \"complete\"".into());
        }
        causes.push("check the model, the source and the time zero".into());
        format!("the median correlation is only {:.2}: {}", medians.correlation, causes.join("; "))
    }
}

fn is_absurd(ratio: f64) -> bool {
    !(ABSURD_RATIO.recip()..=ABSURD_RATIO).contains(&ratio)
}

/// `under` are the medians under the guess.
fn of_guess(guess: Guess, medians: Likeness, under: Likeness) -> String {
    let gain = format!(
        "which would make the median correlation {:.2}, from {:.2}",
        under.correlation, medians.correlation
    );
    match guess {
        Guess::Quantity(quantity, _) => format!(
            "the record looks like {0}, {gain}; if it is, set receivers.quantity = \"{0}\"",
            quantity.name()
        ),
        Guess::Reversed => format!(
            "the record looks like the synthetic upside down, {gain}; \
             check the signs of the mechanism and of the sensors"
        ),
    }
}
