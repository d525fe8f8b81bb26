//! The `[source]` table.

use super::context::Context;
use super::document::WAVELET_KEYS;
use super::keys::{GREATEST, Key, Keys};
use super::series;
use super::survey::SOURCE_KEYS;
use crate::base::digits::brief;
use crate::base::error::Result;
use crate::base::name::shown;
use crate::data::band::Band;
use crate::data::source::{Source, Wavelet};
use crate::formats::spectrum;
use std::f64::consts::{PI, TAU};

/// A Ricker wavelet has died away this many periods before its peak.
const RICKER_LEAD: f64 = 1.5;
/// Cutting at Nyquist's frequency gets a warning if the spectrum beyond exceeds this of its peak.
const AUDIBLE_CUT: f64 = 0.02;
/// The least width of a band or a Gaussian, as a share of its frequency. An f64 still tells
/// millions of frequencies apart within it.
const NARROWEST: f64 = 1e-9;
/// The most rows of a tabled spectrum, which bounds the work of searching it.
const MOST_ROWS: usize = 100_000;
/// The greatest amplitude in one, which leaves room in f32 for the other factors on a trace.
const MOST_AMPLITUDE: f64 = 1e20;

/// One choice of `wavelet`.
#[derive(Clone, Copy)]
struct Kind {
    keys: &'static [&'static str],
    /// It is given the section's sample interval, s.
    read: fn(&Keys<'_>, f64, &mut Context) -> Result<Wavelet>,
}

const KINDS: [(&str, Kind); 5] = [
    ("gaussian", Kind { keys: &["frequency", "width"], read: gaussian }),
    ("ricker", Kind { keys: &["frequency"], read: ricker }),
    ("table", Kind { keys: &["file", "columns"], read: table }),
    ("step", Kind { keys: &["duration"], read: step }),
    ("series", Kind { keys: &["file", "dt"], read: series }),
];

/// The source's spectrum and delay. Its band is cut to what a sample interval of `dt` s can hold.
pub fn read(keys: &Keys<'_>, dt: f64, context: &mut Context) -> Result<Source> {
    let common = [&["wavelet", "delay", "band"], SOURCE_KEYS].concat();
    keys.allow(&[&common, WAVELET_KEYS].concat())?;
    let wavelet_key = keys.get("wavelet");
    let is_of_pulse = |name: &&str| *name != "duration" && keys.get(name).is_present();
    let is_implied = context.event.is_some() && !WAVELET_KEYS.iter().any(is_of_pulse);
    let wavelet = if is_implied && !wavelet_key.is_present() {
        step(keys, dt, context)?
    } else {
        let kind = wavelet_key.choice(&KINDS)?;
        keys.allow_own("wavelet", &[&common, kind.keys].concat())?;
        (kind.read)(keys, dt, context)?
    };

    let lead = match (&context.event, &wavelet) {
        (Some(event), _) => event.time_shift,
        (_, Wavelet::Ricker { frequency }) => RICKER_LEAD / frequency,
        (_, Wavelet::Step { duration, .. }) => 0.5 * duration,
        _ => 0.0,
    };
    let delay = keys.get("delay").or(lead, Key::time)?;
    let band = sampled_band(keys, &wavelet, dt, context)?;
    // A step's wavelet is its rate.
    let derivatives = if wavelet.is_step() { -1 } else { 0 };
    Ok(Source { band, wavelet, delay, derivatives })
}

fn gaussian(keys: &Keys<'_>, _: f64, _: &mut Context) -> Result<Wavelet> {
    let frequency = keys.get("frequency").within(0.0..=GREATEST)?;
    let width_key = keys.get("width");
    // At a frequency of zero, the range below would let a width of zero pass.
    width_key.positive()?;
    let width = width_key.within(NARROWEST * frequency..=GREATEST)?;
    Ok(Wavelet::Gaussian { frequency, width })
}

fn ricker(keys: &Keys<'_>, _: f64, _: &mut Context) -> Result<Wavelet> {
    Ok(Wavelet::Ricker { frequency: keys.get("frequency").positive()? })
}

/// An event's own step may be too sharp for the samples, and is then filtered as a record is.
fn step(keys: &Keys<'_>, dt: f64, context: &mut Context) -> Result<Wavelet> {
    let key = keys.get("duration");
    let Some(event) = context.event.as_ref().filter(|_| !key.is_present()) else {
        return Ok(Wavelet::Step { duration: key.positive()?, cutoff: f64::INFINITY });
    };
    let duration = 2.0 * event.half_duration;
    let whole = Wavelet::Step { duration, cutoff: f64::INFINITY };
    let nyquist = PI / dt;
    let fits = whole.amplitude(nyquist) <= AUDIBLE_CUT;
    Ok(if fits { whole } else { Wavelet::Step { duration, cutoff: nyquist } })
}

fn series(keys: &Keys<'_>, dt: f64, context: &mut Context) -> Result<Wavelet> {
    Ok(Wavelet::Series(series::read(keys, dt, context)?.into()))
}

fn table(keys: &Keys<'_>, _: f64, context: &mut Context) -> Result<Wavelet> {
    let key = keys.get("file");
    let path = key.path()?;
    let mut rows = context.read_table(keys, |reader, path| spectrum::read(path, reader))?;
    rows.sort_by(|(a, _), (b, _)| a.total_cmp(b));
    if let Some(fault) = spectrum_fault(&rows) {
        return Err(key.fault(format!("the spectrum in {} {fault}", shown(&path))));
    }
    Ok(Wavelet::Table(rows.into()))
}

/// What is wrong with sorted rows of frequency and amplitude. It completes "the spectrum …".
fn spectrum_fault(rows: &[(f64, f64)]) -> Option<String> {
    if !(2..=MOST_ROWS).contains(&rows.len()) {
        return Some(format!("must have from 2 to {MOST_ROWS} rows"));
    }
    if rows.iter().any(|(frequency, _)| !(0.0..=GREATEST).contains(frequency)) {
        return Some(format!("has a frequency outside 0 to {GREATEST:e} Hz"));
    }
    if rows.iter().any(|(_, amplitude)| !(0.0..=MOST_AMPLITUDE).contains(amplitude)) {
        return Some(format!("has an amplitude outside 0 to {MOST_AMPLITUDE:e}"));
    }
    if rows.iter().all(|&(_, amplitude)| amplitude == 0.0) {
        return Some("has no amplitude but zero".into());
    }
    if rows.array_windows().any(|[(frequency, _), (next, _)]| frequency == next) {
        return Some("has two rows at one frequency".into());
    }
    None
}

/// Where two bands overlap, if the wavelet has energy there.
fn live_overlap(wavelet: &Wavelet, band: Band, other: Band) -> Option<Band> {
    band.overlap(other).filter(|&overlap| wavelet.peak(overlap) > 0.0)
}

/// The part of the wavelet's spectrum that the key `band` asks for.
fn asked_band(key: &Key<'_>, wavelet: &Wavelet) -> Result<Band> {
    let [low, high] = key.numbers("[low, high] in Hz")?;
    if low < 0.0 || high - low <= NARROWEST * high {
        return Err(key.fault("the band is empty; give [low, high] in Hz, with 0 ≤ low < high"));
    }

    let support = wavelet.support();
    live_overlap(wavelet, Band::new(TAU * low, TAU * high), support).ok_or_else(|| {
        key.fault(format!("the source has no energy in this band; it spans {}", support.show()))
    })
}

/// The source's band, up to Nyquist's frequency.
fn sampled_band(
    keys: &Keys<'_>,
    wavelet: &Wavelet,
    dt: f64,
    context: &mut Context,
) -> Result<Band> {
    let key = keys.get("band");
    let wanted = key.or(wavelet.support(), |key| asked_band(key, wavelet))?;
    let nyquist = PI / dt;
    let limit = format!("the Nyquist frequency of {} Hz", brief(nyquist / TAU));
    let remedy = format!("make time.dt at most {} s", brief(PI / wanted.high));

    let Some(band) = live_overlap(wavelet, wanted, Band::new(0.0, nyquist)) else {
        let blamed = if key.is_present() { key } else { keys.get("wavelet") };
        let wanted = wanted.show();
        return Err(blamed.fault(format!("the source ({wanted}) lies above {limit}; {remedy}")));
    };

    let is_cut = wanted.high > nyquist
        && wavelet.peak(Band::new(nyquist, wanted.high)) > AUDIBLE_CUT * wavelet.peak(wanted);
    if is_cut {
        context.warnings.push(format!(
            "the source reaches past {limit} and is cut there; to keep all of it, {remedy}"
        ));
    }
    Ok(band)
}
