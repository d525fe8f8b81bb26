//! The `[source]` table.

use super::context::Context;
use super::keys::{Key, Keys};
use crate::base::digits::brief;
use crate::base::error::Result;
use crate::data::band::Band;
use crate::data::source::{Source, Wavelet};
use std::f64::consts::{PI, TAU};

/// A Ricker wavelet has died away this many periods before its peak.
const RICKER_LEAD: f64 = 1.5;
/// Cutting at Nyquist's frequency gets a warning if the spectrum beyond exceeds this of its peak.
const AUDIBLE_CUT: f64 = 0.02;
const MOST_ROWS: usize = 100_000;

pub fn read(keys: &Keys<'_>, dt: f64, context: &mut Context) -> Result<Source> {
    type Reader = fn(&Keys<'_>, &mut Context) -> Result<Wavelet>;
    let readers: [(&str, (&[&str], Reader)); 3] = [
        (
            "gaussian",
            (&["frequency", "width"], |keys, _| {
                let frequency = keys.get("frequency").within(0.0..=1e12)?;
                keys.get("width").positive()?;
                Ok(Wavelet::Gaussian {
                    frequency,
                    width: keys.get("width").within(1e-9 * frequency..=1e12)?,
                })
            }),
        ),
        (
            "ricker",
            (&["frequency"], |keys, _| {
                Ok(Wavelet::Ricker { frequency: keys.get("frequency").positive()? })
            }),
        ),
        ("table", (&["file"], |keys, context| table(&keys.get("file"), context))),
    ];
    let common = [&["wavelet", "delay", "band"], super::survey::SOURCE_KEYS].concat();
    keys.allow(&[&common[..], &["frequency", "width", "file"]].concat())?;
    let (own, reader) = keys.get("wavelet").choice(&readers)?;
    keys.allow_own("wavelet", &[&common[..], own].concat())?;
    let wavelet = reader(keys, context)?;
    let lead =
        if let Wavelet::Ricker { frequency } = wavelet { RICKER_LEAD / frequency } else { 0.0 };
    let delay = keys.get("delay").optional(|key| key.within(super::layout::TIMES))?.unwrap_or(lead);
    Ok(Source { band: band(keys, &wavelet, dt, context)?, wavelet, delay, derivatives: 0 })
}

fn table(key: &Key<'_>, context: &mut Context) -> Result<Wavelet> {
    let path = key.path()?;
    let mut rows = crate::formats::spectrum::read(&path).map_err(|error| key.locate(error))?;
    rows.sort_by(|a, b| a.0.total_cmp(&b.0));
    let fault = match () {
        () if !(2..=MOST_ROWS).contains(&rows.len()) => {
            format!("must have from 2 to {MOST_ROWS} rows")
        }
        () if rows.iter().any(|row| !(0.0..=1e12).contains(&row.0)) => {
            "has a frequency outside 0 to 1e12 Hz".into()
        }
        () if rows.iter().any(|row| !(0.0..=1e20).contains(&row.1)) => {
            "has an amplitude outside 0 to 1e20".into()
        }
        () if rows.iter().all(|row| row.1 == 0.0) => "has no amplitude but zero".into(),
        () if rows.windows(2).any(|pair| pair[0].0 == pair[1].0) => {
            "has two rows at one frequency".into()
        }
        () => {
            context.inputs.push(path);
            return Ok(Wavelet::Table(rows.into()));
        }
    };
    Err(key.fault(format!("the spectrum in {} {fault}", path.display())))
}

fn band(keys: &Keys<'_>, wavelet: &Wavelet, dt: f64, context: &mut Context) -> Result<Band> {
    let (key, support) = (keys.get("band"), wavelet.support());
    let mut wanted = support;
    if let Some([low, high]) = key.optional(|key| key.numbers("[low, high] in Hz"))? {
        if low < 0.0 || high - low <= 1e-9 * high {
            return Err(key.fault("the band is empty; give [low, high] in Hz, with 0 ≤ low < high"));
        }
        let inside = Band::new(TAU * low, TAU * high)
            .overlap(support)
            .filter(|band| wavelet.peak(*band) > 0.0);
        wanted = inside.ok_or_else(|| {
            key.fault(format!("the source has no energy in this band; it spans {}", support.show()))
        })?;
    }
    let nyquist = PI / dt;
    let remedy = format!("make time.dt at most {} s", brief(PI / wanted.high));
    let Some(band) =
        wanted.overlap(Band::new(0.0, nyquist)).filter(|band| wavelet.peak(*band) > 0.0)
    else {
        let message = format!(
            "the source ({}) lies above the Nyquist frequency of {} Hz; {remedy}",
            wanted.show(),
            brief(nyquist / TAU)
        );
        return Err(if key.is_present() { key } else { keys.get("wavelet") }.fault(message));
    };
    if wanted.high > nyquist
        && wavelet.peak(Band::new(nyquist, wanted.high)) > AUDIBLE_CUT * wavelet.peak(wanted)
    {
        context.warnings.push(format!(
            "the source reaches past the Nyquist frequency of {} Hz and is cut there; to keep all of it, {remedy}",
            brief(nyquist / TAU)
        ));
    }
    Ok(band)
}
