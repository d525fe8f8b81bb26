//! The limits on a search for modes.

use super::Waveguide;
use crate::base::digits::brief;
use crate::base::error::{Result, refuse};
use crate::base::setting::Setting;
use crate::data::band::Band;
use std::f64::consts::TAU;

/// The most modes at one frequency, however few the layers.
pub const MOST_MODES: usize = 2000;
/// Bounds modes² × layers, which the time for tracing grows with: about two minutes.
const MOST_WORK: f64 = 1e8;
/// In that bound, each frequency to be solved adds this many modes to one factor of modes².
const FREQUENCY_COST: f64 = 0.1;

/// Checks a search for the first `most` modes, at so many frequencies in `band`.
///
/// # Errors
/// If it would take hours or gigabytes, or rounding error would defeat it.
pub fn check_work(
    guide: &dyn Waveguide,
    band: Band,
    most: usize,
    frequencies: usize,
) -> Result<()> {
    if band.low < guide.lowest_frequency() {
        refuse!(
            "below {} Hz the waves are too long for so thin a body to be solved accurately; \
             raise the frequencies, or check the units",
            brief(guide.lowest_frequency() / TAU)
        );
    }

    if band.high > guide.highest_frequency() {
        refuse!(
            "above {} Hz the layers are too many wavelengths thick for this solver's mesh; \
             lower the frequencies, or leave {} at its default",
            brief(guide.highest_frequency() / TAU),
            Setting::Solver
        );
    }

    let all = guide.trapped_at(band.high);
    let modes = all.min(most) as f64;
    let work = (modes + FREQUENCY_COST * frequencies as f64) * modes * guide.size() as f64;
    if modes > MOST_MODES as f64 || work > MOST_WORK {
        refuse!(
            "there are {all} modes at {} Hz, too many to solve in {} layers; \
             ask for fewer modes or lower frequencies",
            brief(band.high / TAU),
            guide.size()
        );
    }
    Ok(())
}
