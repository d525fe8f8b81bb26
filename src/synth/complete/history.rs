//! The source's history, and its spectrum at complex frequencies.
//!
//! Damping in time, by exp(−σt), moves every pole off the path of integration and weakens what
//! wraps round. It needs a history that has a beginning. So the wavelet is taken into time, given
//! one smoothly, damped, and taken back.

use crate::base::digits::brief;
use crate::base::error::{Result, refuse};
use crate::base::numeric::extent;
use crate::data::band::Band;
use crate::data::source::Source;
use num_complex::Complex64;
use rustfft::FftPlanner;
use std::f64::consts::{PI, TAU};

/// The most cycles of the band's highest frequency, from the source's start to the last sample.
pub const MOST_CYCLES: f64 = 6000.0;
/// The history is sampled at this multiple of Nyquist's rate, to leave room for the band to widen.
const OVERSAMPLING: f64 = 1.5;
/// The first transform's period is this many times the stretch that is kept.
const PADDING: f64 = 4.0;
/// A history begins where this share of its energy has passed.
const FAINT_ENERGY: f64 = 1e-8;
/// That share is of the energy up to the last sample, or of this part of all, if that is more.
const LEAST_ENERGY: f64 = 1e-4;
/// It is loud once this share of its energy up to the last sample has passed.
const LOUD_ENERGY: f64 = 0.1;
/// A smooth pulse reaches no farther from its centre than this over its bandwidth.
const PULSE_REACH: f64 = 64.0;
/// A history fades in over at least this much over its bandwidth, and half of its precursor.
const LEAST_FADE: f64 = 14.0;
/// It fades out over this share of the span, after its end, where it can no longer matter.
const FADE_OUT: f64 = 0.4;
/// A fade is half of erfc(x), from this x to its negative: 8e-7 at the ends.
pub const FADE_REACH: f64 = 3.4;
/// Frequencies whose spectrum is below this share of the greatest are left out.
const FAINT_SPECTRUM: f64 = 4e-6;

/// A history that starts and ends. All times are the section's, s.
#[derive(Clone, Debug)]
pub struct History {
    samples: Vec<f64>,
    dt: f64,
    derivatives: i32,
    /// The time of the first sample.
    pub onset: f64,
    /// When it has faded in.
    pub first: f64,
    /// When it has become loud.
    pub loud: f64,
    /// From the onset to the last time that is wanted.
    pub span: f64,
}

/// A damped history's Fourier series. Times count from the onset.
#[derive(Clone, Debug)]
pub struct Spectrum {
    /// rad/s, and 1/s.
    pub step: f64,
    pub damping: f64,
    /// The first frequency, in steps.
    pub first: usize,
    /// The history is the real part of the sum of these times exp(iωt).
    pub values: Vec<Complex64>,
}

impl Spectrum {
    pub fn omega(&self, index: usize) -> Complex64 {
        Complex64::new((self.first + index) as f64 * self.step, -self.damping)
    }
}

/// The cycles of a source's highest frequency up to the time `last`, without any precursor.
pub fn cycles(source: &Source, last: f64) -> f64 {
    let (begin, _) = source.wavelet.lags();
    let length = (last - source.delay - begin).max(PULSE_REACH / source.band.width());
    length * source.band.high / TAU
}

impl History {
    /// For traces that end by the time `last`. Ringing before the wavelet is kept for `precursor`
    /// times their length.
    ///
    /// # Errors
    /// If they are too long.
    pub fn new(source: &Source, last: f64, precursor: f64) -> Result<Self> {
        let cycles = cycles(source, last);
        if cycles > MOST_CYCLES {
            refuse!(
                "from the source to the last sample there are {} cycles of {} Hz, and the complete \
                 wavefield has a limit of {MOST_CYCLES}; end the traces sooner, lower the \
                 source's frequency, or use method = \"exact\" for the surface waves alone",
                brief(cycles.round()),
                brief(source.band.high / TAU)
            );
        }

        // Until the end, times count from the delay.
        let (begin, end) = source.wavelet.lags();
        let length = cycles * TAU / source.band.high;
        let least_fade = LEAST_FADE / source.band.width();
        let fade_before = |first: f64| least_fade.max(0.5 * (begin - first));
        let earliest = begin - precursor * length;
        let start = earliest - fade_before(earliest);
        let longest = (1.0 + FADE_OUT) * (begin + length - start);

        let dt = PI / (OVERSAMPLING * source.band.high);
        let period = (PADDING * longest).max(2.0 * (end - start));
        let mut samples = sample(source, start, dt, (period / dt) as usize);
        let index = |time: f64| ((time - start) / dt) as usize;
        let time = |index: usize| start + index as f64 * dt;

        let wanted = &samples[..index(begin + length)];
        let faint = FAINT_ENERGY * energy(wanted).max(LEAST_ENERGY * energy(&samples));
        let first = time(passing(wanted, faint)).max(earliest);
        let heard = &wanted[..index(last - source.delay).min(wanted.len())];
        let loud = time(passing(heard, LOUD_ENERGY * energy(heard))).max(first);
        let skipped = index(first - fade_before(first));
        let onset = time(skipped);
        let span = (last - source.delay - onset).max(PULSE_REACH / source.band.width());

        samples.drain(..skipped);
        samples.truncate(((1.0 + FADE_OUT) * span / dt) as usize);
        for (index, sample) in samples.iter_mut().enumerate() {
            let since = index as f64 * dt;
            *sample *= fade(1.0 - since / (first - onset)) * fade((since / span - 1.0) / FADE_OUT);
        }
        Ok(Self {
            samples,
            dt,
            derivatives: source.derivatives,
            onset: source.delay + onset,
            first: source.delay + first,
            loud: source.delay + loud,
            span,
        })
    }

    /// With `damping` nepers over the span, and `wrap` over the period.
    pub fn spectrum(&self, damping: f64, wrap: f64) -> Spectrum {
        let damping = damping / self.span;
        let length = quick_length((wrap / damping / self.dt).ceil() as usize);
        let mut bins = vec![Complex64::ZERO; length];
        for (index, (bin, sample)) in bins.iter_mut().zip(&self.samples).enumerate() {
            bin.re = sample * (-damping * index as f64 * self.dt).exp();
        }
        FftPlanner::new().plan_fft_forward(length).process(&mut bins);
        bins.truncate(length / 2);

        let (_, peak) = extent(bins.iter().map(|bin| bin.norm_sqr()));
        let is_strong = |bin: &Complex64| bin.norm_sqr() > FAINT_SPECTRUM.powi(2) * peak;
        let first = bins.iter().position(is_strong).unwrap_or(0);
        let end = bins.iter().rposition(is_strong).map_or(0, |last| last + 1);

        let step = TAU / (length as f64 * self.dt);
        let mut spectrum = Spectrum { step, damping, first, values: Vec::new() };
        for (index, bin) in bins[first..end].iter().enumerate() {
            // A negative frequency adds as much as its positive one.
            let share = if first + index == 0 { 1.0 } else { 2.0 } / length as f64;
            let derivative = (Complex64::I * spectrum.omega(index)).powi(self.derivatives);
            spectrum.values.push(bin * share * derivative);
        }
        spectrum
    }
}

/// At least `count` samples of the wavelet, cut to its band, from the time `start`.
fn sample(source: &Source, start: f64, dt: f64, count: usize) -> Vec<f64> {
    let length = quick_length(count);
    let step = TAU / (length as f64 * dt);
    let mut bins = vec![Complex64::ZERO; length];
    for (index, bin) in bins.iter_mut().enumerate() {
        let omega = index as f64 * step;
        let cell = Band::new(omega - 0.5 * step, omega + 0.5 * step);
        if let Some(inside) = cell.overlap(source.band) {
            let value = source.wavelet.spectrum(omega.clamp(inside.low, inside.high));
            *bin = value * Complex64::from_polar(inside.width() / PI, omega * start);
        }
    }
    FftPlanner::new().plan_fft_inverse(length).process(&mut bins);
    bins.iter().map(|bin| bin.re).collect()
}

fn energy(samples: &[f64]) -> f64 {
    samples.iter().map(|sample| sample * sample).sum()
}

/// The sample by which this much energy has passed.
fn passing(samples: &[f64], energy: f64) -> usize {
    let mut passed = 0.0;
    let has_passed = |sample: &f64| {
        passed += sample * sample;
        passed > energy
    };
    samples.iter().position(has_passed).unwrap_or(samples.len())
}

/// Falls smoothly from 1 to 0, as `share` goes from 0 to 1.
fn fade(share: f64) -> f64 {
    if share <= 0.0 { 1.0 } else { 0.5 * libm::erfc(FADE_REACH * (2.0 * share - 1.0)) }
}

/// The next length with no prime factor above 3, which an FFT takes quickly.
pub fn quick_length(least: usize) -> usize {
    const ODD_PARTS: [usize; 4] = [1, 3, 9, 27];
    let lengths = ODD_PARTS.map(|odd| odd * least.div_ceil(odd).next_power_of_two());
    lengths.into_iter().fold(usize::MAX, usize::min)
}
