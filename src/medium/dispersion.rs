//! The modes of any medium at given frequencies.

use super::layers::Solver;
use super::layers::guide::Guide;
use super::modes::search::modes_at;
use super::modes::trace::stretches;
use super::modes::{Point, Waveguide};
use crate::base::digits::brief;
use crate::base::error::{Result, refuse};
use crate::data::band::Band;
use crate::data::curve::WaveType;
use crate::data::mode::Mode;
use crate::data::model::Model;
use rayon::prelude::*;
use std::f64::consts::TAU;

/// Hz.
const FREQUENCIES: std::ops::RangeInclusive<f64> = 1e-9..=1e12;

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

    pub(crate) fn guide(self, model: &Model) -> Result<Box<dyn Guide>> {
        match self.wave {
            WaveType::Rayleigh | WaveType::Love => {
                Ok(self.solver.guide(model, self.wave == WaveType::Love))
            }
            other => refuse!("layers carry rayleigh and love waves, not {other} waves"),
        }
    }
}

pub fn angular(frequencies: &[f64]) -> Result<Vec<f64>> {
    if let Some(&odd) = frequencies.iter().find(|f| !FREQUENCIES.contains(f)) {
        refuse!("a mode's frequency must be positive, from 1e-9 to 1e12 Hz, not {}", brief(odd));
    }
    Ok(frequencies.iter().map(|f| TAU * f).collect())
}

/// The modes of one family, mode by mode. `describe` gives what only the waveguide knows.
pub fn family(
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
    let (lowest, highest) = crate::base::numeric::extent(omegas);
    let starts = stretches(guide, Band::new(lowest.min(1e-4 * highest), 1.5 * highest), orders);
    let mut cutoffs = vec![0.0; orders];
    // Mode 0 of a thin plate or a thin layer can be lost in rounding at the very start of the scan.
    let real = |omega: f64| if omega < 1e-3 * lowest { 0.0 } else { omega / TAU };
    starts.iter().rev().for_each(|start| {
        cutoffs[start.order] = if start.cut_off { real(start.from * guide.ceiling()) } else { 0.0 }
    });

    let places =
        (0..orders.max(found.iter().map(Vec::len).max().unwrap_or(0))).flat_map(|number| {
            found.iter().zip(frequencies).filter_map(move |(modes, &frequency)| {
                Some((number, frequency, *modes.get(number)?))
            })
        });
    let mode =
        |&(number, frequency, crossing): &(usize, f64, crate::medium::modes::search::Crossing)| {
            let phase_velocity = crossing.point.omega / crossing.point.k;
            Mode {
                wave,
                number,
                frequency,
                phase_velocity,
                cutoff: cutoffs[crossing.order],
                ..describe(crossing.point)
            }
        };
    Ok(places.collect::<Vec<_>>().par_iter().with_min_len(64).map(mode).collect())
}
