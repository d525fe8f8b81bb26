//! The modes of any medium at given frequencies.

use super::Medium;
use super::layers::{Guide, Solver, why_untrapped};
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

fn angular(frequencies: &[f64]) -> Result<Vec<f64>> {
    if let Some(&odd) = frequencies.iter().find(|f| !FREQUENCIES.contains(f)) {
        refuse!("a mode's frequency must be positive, from 1e-9 to 1e12 Hz, not {}", brief(odd));
    }
    Ok(frequencies.iter().map(|f| TAU * f).collect())
}

/// The modes of one family, mode by mode. `describe` gives what only the waveguide knows.
fn family(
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

impl Model {
    /// The phase velocities (m/s) of the slowest `modes` at each frequency (Hz), slowest first.
    ///
    /// A list is shorter where fewer modes are trapped. This is the quick way to a curve;
    /// [`Self::modes`] gives more.
    ///
    /// # Errors
    /// As for [`Self::modes`].
    pub fn phase_velocities(
        &self,
        wave: WaveType,
        frequencies: &[f64],
        modes: usize,
    ) -> Result<Vec<Vec<f64>>> {
        let found = modes_at(&*ModeSearch::new(wave).guide(self)?, &angular(frequencies)?, modes)?;
        Ok(found
            .iter()
            .map(|modes| modes.iter().map(|mode| mode.point.omega / mode.point.k).collect())
            .collect())
    }

    /// Every trapped mode at these frequencies (Hz): all of mode 0, then of mode 1, and so on.
    ///
    /// ```
    /// use wavetrain::{Layer, ModeSearch, Model};
    ///
    /// let poisson = Model::new([Layer::new(0.0, 1000.0 * 3f64.sqrt(), 1000.0, 2000.0)])?;
    /// let mode = poisson.modes(&[5.0], ModeSearch::default())?[0];
    /// assert!((mode.phase_velocity - 919.4).abs() < 0.01);
    /// # Ok::<(), wavetrain::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the wave is neither Rayleigh nor Love, a frequency is not from 1e-9 to 1e12 Hz, or the
    /// modes are too many to find.
    pub fn modes(&self, frequencies: &[f64], search: ModeSearch) -> Result<Vec<Mode>> {
        let guide = search.guide(self)?;
        let stack = guide.stack();
        let ground = stack.tops[stack.slabs.iter().filter(|slab| slab.layer.is_fluid()).count()];
        family(&*guide, search.wave, frequencies, search.modes, |point| {
            let shape = guide.eigenfunction(point);
            let (energies, surface) = (shape.energies(), shape.state(ground));
            let decay = (point.k.powi(2) - (point.omega / stack.parts().1.layer.vs).powi(2)).sqrt();
            Mode {
                group_velocity: energies.group_velocity,
                q: energies.inverse_q.recip(),
                ellipticity: Some(-surface.u / surface.w).filter(|ratio| ratio.is_finite()),
                skin_depth: Some(decay.recip()).filter(|depth| depth.is_finite()),
                ..Mode::default()
            }
        })
    }
}

impl Medium {
    pub(crate) fn modes(&self, frequencies: &[f64], search: ModeSearch) -> Result<Vec<Mode>> {
        match self {
            Self::Layers(layers) => layers.model.modes(frequencies, search),
            Self::Guided { body, inverse_q, .. } => {
                let of_family = |(wave, guide): &(WaveType, Box<dyn Waveguide>)| {
                    let describe = |point| Mode {
                        group_velocity: guide.group_velocity(point),
                        q: inverse_q.recip(),
                        ..Mode::default()
                    };
                    family(&**guide, *wave, frequencies, search.modes, describe)
                };
                Ok(body.families().iter().map(of_family).collect::<Result<Vec<_>>>()?.concat())
            }
            Self::Gaussian(_) | Self::Curve { .. } => Ok(self.prescribed_modes(frequencies)),
        }
    }

    fn prescribed_modes(&self, frequencies: &[f64]) -> Vec<Mode> {
        let (wave, number) =
            if let Self::Curve { label, .. } = self { *label } else { Default::default() };
        let Some(branch) = self.prescribed() else { return Vec::new() };
        let band = Band::new(branch.band().low * (1.0 - 1e-9), branch.band().high * (1.0 + 1e-9));
        let mode = |&frequency: &f64| {
            // At zero frequency, c and Q are limits.
            let omega = (TAU * frequency).max(1e-100);
            let at = branch.wavenumber(omega);
            let q = 0.5 * omega * at.slowness / branch.decay(omega);
            Mode {
                wave,
                number,
                frequency,
                phase_velocity: omega / at.k,
                group_velocity: at.slowness.recip(),
                q,
                ..Mode::default()
            }
        };
        frequencies.iter().filter(|&&frequency| band.contains(TAU * frequency)).map(mode).collect()
    }

    /// Says at which of these frequencies there is no mode, and why.
    pub(crate) fn gaps(
        &self,
        frequencies: &[f64],
        modes: &[Mode],
        wave: WaveType,
    ) -> Option<String> {
        let solved: std::collections::HashSet<u64> =
            modes.iter().map(|mode| mode.frequency.to_bits()).collect();
        let missing: Vec<f64> =
            frequencies.iter().copied().filter(|f| !solved.contains(&f.to_bits())).collect();
        let (low, high) = crate::base::numeric::extent(missing.iter().copied());
        let reason = match self {
            Self::Layers(layers) => why_untrapped(&layers.model, wave == WaveType::Love),
            Self::Guided { body, .. } => body.why_untrapped().into(),
            _ => format!("the curve covers only {}", self.prescribed()?.band().show()),
        };
        let place = match missing.len() {
            0 => return None,
            1 => format!("{} Hz", brief(low)),
            count => {
                format!("{count} of the frequencies, from {} to {} Hz", brief(low), brief(high))
            }
        };
        Some(format!("there is no trapped mode at {place}: {reason}"))
    }
}
