//! The modes of any waveguide at given frequencies.

use super::layers::Solver;
use super::layers::guide::Guide;
use super::layers::stack::Stack;
use super::modes::search::{Crossing, modes_at};
use super::modes::stretch::stretches;
use super::modes::work::MOST_MODES;
use super::modes::{Point, Waveguide};
use crate::base::digits::brief;
use crate::base::error::{Result, refuse};
use crate::base::numeric::extent;
use crate::data::band::Band;
use crate::data::curve::WaveType;
use crate::data::mode::Mode;
use crate::data::model::Model;
use rayon::prelude::*;
use std::collections::{HashMap, HashSet};
use std::f64::consts::TAU;
use std::ops::RangeInclusive;

/// Hz: far beyond both the Earth's slowest oscillation and the highest ultrasound.
const FREQUENCIES: RangeInclusive<f64> = 1e-9..=1e12;
/// Cut-offs are sought from this fraction of the highest frequency, or from the lowest if less,
const SCAN_START: f64 = 1e-4;
/// up to this multiple of the highest, since a mode that folds back reaches under its cut-off.
const SCAN_END: f64 = 1.5;
/// A cut-off under this fraction of the lowest frequency is none: mode 0 of a thin plate or a thin
/// layer can be lost in rounding error at the very start of the scan.
const LEAST_CUTOFF: f64 = 1e-3;
/// A thread describes at least this many modes, since one is too little work to hand over.
const LEAST_BATCH: usize = 64;
/// Modes are described this many at a time, so that the list of those waiting stays small.
const MOST_WAITING: usize = 1 << 16;
/// Modes are counted at this many of the frequencies, which gives their sum to about 1%.
const COUNTED_FREQUENCIES: usize = 100;

/// Which modes to find, and how.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct ModeSearch {
    /// For layers: [`WaveType::Rayleigh`], the default, or [`WaveType::Love`].
    pub wave: WaveType,
    /// The most modes at each frequency, slowest first. The default is all.
    pub modes: usize,
    /// For layers.
    pub solver: Solver,
}

impl Default for ModeSearch {
    fn default() -> Self {
        Self::new(WaveType::Rayleigh)
    }
}

impl ModeSearch {
    /// All modes of this family, by the exact solver.
    pub fn new(wave: WaveType) -> Self {
        Self { wave, modes: usize::MAX, solver: Solver::Exact }
    }

    /// Only the slowest `modes`.
    pub fn first(self, modes: usize) -> Self {
        Self { modes, ..self }
    }

    /// By this solver.
    pub fn by(self, solver: Solver) -> Self {
        Self { solver, ..self }
    }

    /// The waveguides that this search solves: one, or for Love waves one to each run of solids.
    ///
    /// # Errors
    /// If the wave is neither Rayleigh nor Love.
    pub(crate) fn guides(self, model: &Model) -> Result<Vec<Box<dyn Guide>>> {
        let love = match self.wave {
            WaveType::Rayleigh => false,
            WaveType::Love => true,
            other => refuse!("layers carry rayleigh and love waves, not {other} waves"),
        };
        Ok(Stack::all(model, love).into_iter().map(|stack| self.solver.guide(stack)).collect())
    }
}

/// From Hz to rad/s.
///
/// # Errors
/// If a frequency is not one that modes are solved at.
pub fn angular(frequencies: &[f64]) -> Result<Vec<f64>> {
    if let Some(&odd) = frequencies.iter().find(|frequency| !FREQUENCIES.contains(frequency)) {
        refuse!("a mode's frequency must be positive, from 1e-9 to 1e12 Hz, not {}", brief(odd));
    }
    Ok(frequencies.iter().map(|frequency| TAU * frequency).collect())
}

/// The `most` slowest modes of one family at these frequencies (Hz), mode by mode. `describe`
/// gives what only the waveguide knows.
///
/// # Errors
/// As for [`angular`] and [`modes_at`].
pub fn family_modes(
    guide: &dyn Waveguide,
    wave: WaveType,
    frequencies: &[f64],
    most: usize,
    describe: impl Fn(Point) -> Mode + Sync,
) -> Result<Vec<Mode>> {
    let omegas = angular(frequencies)?;
    let found = modes_at(guide, &omegas, most)?;
    let Some(orders) = found.iter().flatten().map(|crossing| crossing.order + 1).max() else {
        return Ok(Vec::new());
    };
    let cutoffs = cutoffs(guide, &omegas, orders);

    let numbers = 0..found.iter().map(Vec::len).max().unwrap_or(0);
    let mut places = numbers.flat_map(|number| {
        found.iter().zip(frequencies).filter_map(move |(crossings, &frequency)| {
            Some((number, frequency, *crossings.get(number)?))
        })
    });
    let mode = |&(number, frequency, Crossing { point, order }): &(usize, f64, Crossing)| Mode {
        wave,
        number,
        frequency,
        phase_velocity: guide.phase_velocity(point),
        cutoff: cutoffs[order],
        ..describe(point)
    };

    let mut modes = Vec::with_capacity(found.iter().map(Vec::len).sum());
    loop {
        let waiting: Vec<_> = places.by_ref().take(MOST_WAITING).collect();
        if waiting.is_empty() {
            return Ok(modes);
        }
        modes.par_extend(waiting.par_iter().with_min_len(LEAST_BATCH).map(&mode));
    }
}

/// The modes of several guides as one family: numbered by phase velocity at each frequency, up to
/// the `most` slowest, and mode by mode in the order of `frequencies`.
pub fn merged(mut of_guides: Vec<Vec<Mode>>, frequencies: &[f64], most: usize) -> Vec<Mode> {
    if of_guides.len() == 1 {
        return of_guides.remove(0);
    }
    let mut by_frequency: HashMap<u64, Vec<Mode>> = HashMap::new();
    for mut modes in of_guides {
        // A frequency may be asked for twice.
        let mut seen = HashSet::new();
        modes.retain(|mode| seen.insert((mode.number, mode.frequency.to_bits())));
        for mode in modes {
            by_frequency.entry(mode.frequency.to_bits()).or_default().push(mode);
        }
    }
    for modes in by_frequency.values_mut() {
        modes.sort_by(|a, b| a.phase_velocity.total_cmp(&b.phase_velocity));
    }

    let count = by_frequency.values().map(Vec::len).max().unwrap_or(0).min(most);
    let numbered = |number: usize, frequency: &f64| {
        Some(Mode { number, ..*by_frequency.get(&frequency.to_bits())?.get(number)? })
    };
    let of_number = |number| frequencies.iter().filter_map(move |each| numbered(number, each));
    (0..count).flat_map(of_number).collect()
}

/// About how many modes [`family_modes`] gives, without finding them. It is 0 if that refuses the
/// frequencies, or the modes at one of them.
pub fn count_modes(guide: &dyn Waveguide, frequencies: &[f64], most: usize) -> usize {
    let Ok(mut omegas) = angular(frequencies) else { return 0 };
    omegas.sort_by(f64::total_cmp);
    let count_at = |omega: f64| guide.trapped_at(omega).min(most);
    if omegas.last().is_none_or(|&highest| count_at(highest) > MOST_MODES) {
        return 0;
    }

    let runs = omegas.chunks(omegas.len().div_ceil(COUNTED_FREQUENCIES));
    runs.map(|run| run.len() * count_at(run[run.len() / 2])).sum()
}

/// The frequency (Hz) at which each of the first `orders` curves begins, or 0 if it has no cut-off.
fn cutoffs(guide: &dyn Waveguide, omegas: &[f64], orders: usize) -> Vec<f64> {
    let (lowest, highest) = extent(omegas.iter().copied());
    let scan = Band::new(lowest.min(SCAN_START * highest), SCAN_END * highest);

    let mut cutoffs = vec![0.0; orders];
    // In reverse, so that a curve's first stretch has the last word.
    for stretch in stretches(guide, scan, orders).iter().rev() {
        let omega = guide.ceiling().frequency(stretch.from);
        let has_none = !stretch.cut_off || omega < LEAST_CUTOFF * lowest;
        cutoffs[stretch.order] = if has_none { 0.0 } else { omega / TAU };
    }
    cutoffs
}
