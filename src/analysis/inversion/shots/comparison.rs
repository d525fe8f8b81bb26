//! A shot beside the model's synthetic, as traces and as images.

use super::lines::{Line, Spreads};
use super::phases::Phases;
use crate::analysis::masw::image::DispersionImage;
use crate::analysis::masw::image_of;
use crate::analysis::masw::options::MaswOptions;
use crate::analysis::masw::shot::Shot;
use crate::analysis::masw::spectra::Series;
use crate::base::error::Result;
use crate::base::numeric::{extent, peak, smoothstep};
use crate::data::model::Model;
use crate::figure::results::report::Traces;
use crate::medium::response::surface::{self, Contour};
use num_complex::Complex64;
use std::f64::consts::TAU;

/// Damping takes this many nepers in the period of the transform, so that nothing wraps round,
const PERIOD_NEPERS: f64 = 7.0;
/// and at most this many in the time that is kept, since undoing it magnifies every error.
const KEPT_NEPERS: f64 = 3.0;
/// Both records fade out over this ratio of frequencies, on each side of the fitted band.
const FADE: f64 = 1.4;
/// The samples in a cycle of the highest frequency.
const CYCLE_SAMPLES: f64 = 8.0;
/// The source and the traces' gains are each fitted this many times, in turn.
const ROUNDS: usize = 3;
/// The traces are shown until the synthetic's last has fallen for good to this fraction of its
/// peak.
const FADED: f64 = 0.15;
/// There is this much room after that.
const TIME_ROOM: f64 = 1.15;

/// Each pair is the record's, and then the synthetic's.
#[derive(Debug)]
pub struct Comparison {
    pub title: String,
    /// In the band that was fitted.
    pub traces: [Traces; 2],
    pub images: [DispersionImage; 2],
}

impl Comparison {
    /// For the first line that has a part in the `phases`.
    ///
    /// # Errors
    /// If the work is cancelled.
    pub fn new(
        spreads: &Spreads,
        phases: &Phases,
        model: &Model,
        imaging: &MaswOptions,
    ) -> Result<Self> {
        let line = phases.runs().map(|run| run.line).min().unwrap_or(0);
        let Line { blow, shot } = &spreads.lines[line];
        let blow = &spreads.blows[*blow];
        let (low, high) = extent(phases.tones.iter().map(|tone| tone.omega.re / TAU));
        let damping = shot.damping();

        let step = damping / PERIOD_NEPERS;
        let top = (FADE * high).min(shot.nyquist());
        let frequencies: Vec<f64> =
            (1..=(top / step) as usize).map(|bin| bin as f64 * step).collect();
        let recorded = shot.damped_spectra(&frequencies, damping);
        let synthetic = with_source(fields(spreads, line, phases, model, &frequencies), &recorded);

        let (start, _) = extent(shot.traces.iter().map(|trace| trace.start));
        let dt = (CYCLE_SAMPLES * top).recip();
        let count = (shot.duration().min(KEPT_NEPERS / damping) / dt) as usize + 2;
        let gain =
            |own: f64| smoothstep(low / FADE, low, own) * (1.0 - smoothstep(top / FADE, top, own));
        let clock = Clock { start, dt, count, damping };
        let [recorded, synthetic] = [recorded, synthetic].map(|spectra| {
            let column = |trace: usize| {
                frequencies
                    .iter()
                    .zip(&spectra)
                    .map(move |(&own, row)| (own, gain(own) * row[trace]))
            };
            Vec::from_iter((0..shot.offsets.len()).map(|trace| clock.samples(column(trace))))
        });

        let options = MaswOptions { band: Some((low, high)), ..imaging.clone() };
        let of_record = image_of(std::slice::from_ref(shot), blow.wave(), &options)?;
        let options = MaswOptions {
            frequencies: Some(of_record.frequencies.clone()),
            velocities: Some(of_record.velocities.clone()),
            ..options
        };
        let of_synthetic = image_of(&[clock.shot(shot, &synthetic)], blow.wave(), &options)?;

        let last = &synthetic[synthetic.len() - 1];
        let ends = last.iter().rposition(|sample| f64::from(sample.abs()) > FADED).unwrap_or(count);
        let end = start + dt * (TIME_ROOM * (ends + 1) as f64).min(count as f64);
        let traces = [recorded, synthetic].map(|samples| Traces {
            offsets: shot.offsets.clone(),
            times: (start, end),
            dt,
            samples,
        });
        Ok(Self { title: shot.title.clone(), traces, images: [of_record, of_synthetic] })
    }
}

/// The model's field along a line, with the line's damping: for each frequency and then each trace.
fn fields(
    spreads: &Spreads,
    line: usize,
    phases: &Phases,
    model: &Model,
    frequencies: &[f64],
) -> Vec<Vec<Complex64>> {
    let Line { blow, shot } = &spreads.lines[line];
    let survey = spreads.blows[*blow].survey;
    let damping = shot.damping();
    let omega = |frequency: f64| Complex64::new(TAU * frequency, -damping);

    // One contour serves each octave.
    let mut fields = Vec::with_capacity(frequencies.len());
    for octave in frequencies.chunk_by(|a, b| a.log2().floor() == b.log2().floor()) {
        let contour = Contour::new(survey, shot.offsets.clone(), omega(octave[0]), spreads.soil());
        let field =
            |&own: &f64| surface::field(&contour, model.layers(), omega(own), phases.reference);
        fields.extend(octave.iter().map(field));
    }
    fields
}

/// The fields times the source's spectrum and the traces' gains that bring them nearest to the
/// record, by least squares. Both are for each frequency and then each trace.
fn with_source(
    mut fields: Vec<Vec<Complex64>>,
    recorded: &[Vec<Complex64>],
) -> Vec<Vec<Complex64>> {
    let size = |rows: &[Vec<Complex64>], trace: usize| {
        rows.iter().map(|row| row[trace].norm_sqr()).sum::<f64>().sqrt().max(f64::MIN_POSITIVE)
    };
    let sizes: Vec<f64> = (0..recorded[0].len()).map(|trace| size(recorded, trace)).collect();
    for _ in 0..ROUNDS {
        for trace in 0..sizes.len() {
            let gain = size(&fields, trace).recip();
            fields.iter_mut().for_each(|row| row[trace] *= gain);
        }
        for (field, record) in fields.iter_mut().zip(recorded) {
            let pairs = field.iter().zip(record).zip(&sizes);
            let product: Complex64 =
                pairs.map(|((own, seen), size)| own.conj() * seen / size).sum();
            let power: f64 = field.iter().map(Complex64::norm_sqr).sum();
            let source = product / power.max(f64::MIN_POSITIVE);
            field.iter_mut().for_each(|own| *own *= source);
        }
    }
    fields
}

/// The times of the samples, s, and the damping of their spectra, 1/s.
struct Clock {
    start: f64,
    dt: f64,
    count: usize,
    damping: f64,
}

impl Clock {
    /// The trace that has these values at these frequencies, with a peak of 1.
    fn samples(&self, spectrum: impl Iterator<Item = (f64, Complex64)>) -> Vec<f32> {
        let mut sums = vec![0.0; self.count];
        for (frequency, value) in spectrum {
            let step = (Complex64::new(self.damping, TAU * frequency) * self.dt).exp();
            let mut wave = value * Complex64::cis(TAU * frequency * self.start);
            for sum in &mut sums {
                *sum += wave.re;
                wave *= step;
            }
        }
        let scale = peak(sums.iter().copied());
        sums.into_iter().map(|sum| (sum / scale) as f32).collect()
    }

    /// A shot like another, with these traces.
    fn shot(&self, like: &Shot, traces: &[Vec<f32>]) -> Shot {
        let Self { start, dt, .. } = *self;
        let series =
            |samples: &Vec<f32>| Series { start, dt, samples: samples.clone(), scale: 1.0 };
        let mut shot = like.clone();
        shot.traces = traces.iter().map(series).collect();
        shot.leads.fill(None);
        shot
    }
}
