//! Places the reference's panels, by halving.
//!
//! A panel is kept once the rule can follow the phase of every cell across it, and its two halves
//! give the same integral as it does.

use super::rule::{PANEL_PHASE, Panel};
use crate::base::error::{Result, refuse};
use crate::data::band::Band;
use crate::data::geometry::Geometry;
use crate::synth::wavefield::{Path, Wave, Wavefield};
use num_complex::Complex64;
use rayon::prelude::*;
use std::sync::atomic::{AtomicUsize, Ordering};

/// Halving a panel may change its integral by this fraction of the integral of the integrand's
/// size over all waves. It is below the rounding error of an f32 sample.
const TOLERANCE: f64 = 1e-8;
/// The fractions of the way across a panel at which the phase's rate of change is sampled.
const PHASE_CHECKS: [f64; 4] = [0.05, 0.35, 0.65, 0.95];
/// Ends the descent into a jump, at a panel whose share of its stretch is below [`TOLERANCE`].
const MOST_HALVINGS: u32 = 30;
/// The panels of all waves. At 32 bytes each they take 128 MiB.
const MOST_PANELS: usize = 1 << 22;

/// Each wave's panels, fit for every cell of `geometry`.
///
/// # Errors
/// If there would be more than [`MOST_PANELS`].
pub fn place(wavefield: &Wavefield, geometry: &Geometry) -> Result<Vec<Vec<Panel>>> {
    let waves = &wavefield.waves;
    let mut paths = wavefield.extreme_paths(geometry);
    paths.sort_by(|a, b| a.length.total_cmp(&b.length));
    let (Some(&shortest), Some(&longest)) = (paths.first(), paths.last()) else {
        return Ok(vec![Vec::new(); waves.len()]);
    };

    let placer = Placer {
        paths,
        duration: geometry.duration(),
        trials: [Trial::new(waves, shortest), Trial::new(waves, longest)],
        placed: AtomicUsize::new(0),
    };
    let of_wave = |wave: &Wave| {
        let mut panels = Vec::new();
        for stretch in stretches(wave) {
            placer.cover(wave, stretch, 0, &mut panels)?;
        }
        Ok(panels)
    };
    waves.par_iter().map(of_wave).collect()
}

/// One panel for each part of the wave's band on which its wavelet is smooth.
fn stretches(wave: &Wave) -> Vec<Panel> {
    let breaks = wave.wavelet.breaks(wave.band);
    breaks.windows(2).map(|pair| Panel::whole(Band::new(pair[0], pair[1]))).collect()
}

/// A cell on which a panel's halves must agree with it: the first sample of a path.
struct Trial {
    path: Path,
    /// About the integral of the integrand's size, over all waves.
    size: f64,
}

impl Trial {
    fn new(waves: &[Wave], path: Path) -> Self {
        let mut size = 0.0;
        for wave in waves {
            for term in stretches(wave).into_iter().flat_map(|stretch| stretch.terms(wave)) {
                size += term.value(&path, 0.0).norm();
            }
        }
        Self { path, size }
    }
}

struct Placer {
    /// They bound the paths of every trace.
    paths: Vec<Path>,
    /// Of a trace, s.
    duration: f64,
    /// On the shortest path and on the longest, which attenuation shapes most differently.
    trials: [Trial; 2],
    /// The panels so far, of all waves.
    placed: AtomicUsize,
}

impl Placer {
    /// Adds `panel` to `panels`, or else what its halves come to.
    fn cover(
        &self,
        wave: &Wave,
        panel: Panel,
        halvings: u32,
        panels: &mut Vec<Panel>,
    ) -> Result<()> {
        if halvings < MOST_HALVINGS && self.is_too_wide(wave, panel) {
            for half in panel.halves() {
                self.cover(wave, half, halvings + 1, panels)?;
            }
            return Ok(());
        }

        if self.placed.fetch_add(1, Ordering::Relaxed) >= MOST_PANELS {
            refuse!(
                "the reference would need more than {MOST_PANELS} panels for the exact integral; \
                 shorten the traces, narrow source.band, or use another back end"
            );
        }
        panels.push(panel);
        Ok(())
    }

    fn is_too_wide(&self, wave: &Wave, panel: Panel) -> bool {
        self.phase_across(wave, panel) > PANEL_PHASE || self.halves_disagree(wave, panel)
    }

    /// The radians that any cell's phase would turn across the panel, at its steepest.
    /// The phase ωt − kx changes with ω at the rate t − k′x, the lag behind the group's arrival.
    /// Each sample of a series arrives in its own turn.
    fn phase_across(&self, wave: &Wave, panel: Panel) -> f64 {
        let (begins, ends) = wave.wavelet.lags();
        let mut steepest: f64 = 0.0;
        for u in PHASE_CHECKS {
            let (omega, slope) = panel.frequency_at(u);
            let slowness = wave.branch.wavenumber(omega).slowness;
            for path in &self.paths {
                let first_lag = path.start - ends - slowness * path.length;
                let last_lag = first_lag + self.duration + (ends - begins);
                steepest = steepest.max(slope * first_lag.abs().max(last_lag.abs()));
            }
        }
        steepest
    }

    fn halves_disagree(&self, wave: &Wave, panel: Panel) -> bool {
        let [first, second] = panel.halves();
        let whole: Vec<_> = panel.terms(wave).collect();
        let halves: Vec<_> = first.terms(wave).chain(second.terms(wave)).collect();

        self.trials.iter().any(|Trial { path, size }| {
            let coarse: Complex64 = whole.iter().map(|term| term.value(path, 0.0)).sum();
            let fine: Complex64 = halves.iter().map(|term| term.value(path, 0.0)).sum();
            // The estimate of the size can miss a sliver that attenuation leaves, and underflow.
            let size = size.max(fine.norm()).max(f64::MIN_POSITIVE / TOLERANCE);
            (coarse - fine).norm() > TOLERANCE * size
        })
    }
}
