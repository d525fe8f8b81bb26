//! Nodes and weights for the exact Fourier integral.
//!
//! A plain FFT samples the spectrum evenly, so late energy wraps round and a hard band edge
//! converges slowly. Gauss–Legendre panels do neither: they end at the edges, and are as dense
//! as the lag between any sample and any group arrival demands. [`super::grid`] then sums the
//! nodes at every sample with one FFT, whose size depends on the window alone.

use crate::base::digits::brief;
use crate::base::error::{Result, refuse};
use crate::base::numeric::{extent, gauss, linspace};
use crate::data::band::Band;
use crate::data::geometry::Geometry;
use crate::medium::branch::Heading;
use crate::synth::wavefield::{Path, Wave, Wavefield};
use num_complex::Complex64;
use rayon::prelude::*;
use std::f64::consts::TAU;
use std::ops::Range;

/// Bounds memory, at about 1.5 GB.
pub const MOST_NODES: usize = 12_000_000;
/// The largest rule integrates an oscillation of this many radians to 1e-5.
const PANEL_PHASE: f64 = 86.0;
/// The points that a panel has for its amplitude, before any for its phase.
const LEAST_POINTS: usize = 8;
/// The error allowed in a panel, as a fraction of the integral of the whole amplitude.
const TOLERANCE: f64 = 3e-6;
/// The points of two rules that must agree on a panel's amplitude. They lie to either side of
/// [`LEAST_POINTS`].
const TRIAL_POINTS: [usize; 2] = [6, 9];
/// A wave weaker than this fraction of the strongest may err as much as one of that strength.
const WEAKEST: f64 = 0.3;

/// A panel's phase is judged by the steepest of this many equal steps across it.
const PANEL_STEPS: usize = 6;
/// A band is cut into this many times the parts that its phase needs, so that they do not each
/// fail by a hair.
const SPARE_PARTS: f64 = 1.01;
/// A large band is cut in stages, of at most this many parts, since the lag differs across it.
const MOST_PARTS: usize = 16;
/// The stages of cutting. They end the descent into a singularity, as at a cut-off.
const MOST_STAGES: u32 = 24;
/// A step's displacement may lie mostly in the lowest millionth of its band, so it gets more.
const MOST_STAGES_FOR_STEP: u32 = 48;
/// A smooth amplitude needs some tens of halvings. Rounding error would take them without end.
const MOST_REFINEMENTS: usize = 20_000;

/// Attenuation can leave only a sliver at the band's low end. To find it, the scan closes in on
/// that end, through these powers of ½ of the band's width.
const SLIVER_HALVINGS: Range<i32> = 8..40;
/// A panel may hide a sliver if the attenuation at its ends differs by more than this, in nepers.
const SLIVER_LOSS: f64 = 30.0;

/// The estimate of the nodes sums the phase over this many equal steps of a wave's band,
const ESTIMATE_STEPS: usize = 64;
/// and allows this many panels for its amplitude, besides one for each break in the wavelet.
const ESTIMATE_PANELS: usize = 4;

/// One frequency of one wave.
#[derive(Clone, Copy, Debug)]
pub struct Node {
    /// Hz.
    pub frequency: f64,
    /// Turns per metre.
    pub wavenumber: f64,
    /// 1/m.
    pub decay: f64,
    /// The spectrum times the quadrature weight.
    pub weight: Complex64,
    pub heading: Option<Heading>,
}

/// Nodes that serve every cell of `geometry`, in order of frequency.
///
/// # Errors
/// If there would be more than [`MOST_NODES`], or an amplitude is too rough to integrate.
pub fn nodes(wavefield: &Wavefield, geometry: &Geometry) -> Result<Vec<Node>> {
    let estimate = count_nodes(wavefield, geometry);
    if estimate > MOST_NODES as f64 {
        let has_series = wavefield.waves.iter().any(|wave| wave.wavelet.is_series());
        let last_resort = if has_series { "shorten the series" } else { "use method = \"airy\"" };
        refuse!(
            "the exact integral would need {estimate:.1e} frequencies, and the limit is \
             {MOST_NODES}; shorten the traces, narrow source.band, bring the window to the \
             arrivals with time.reduction_velocity, or {last_resort}"
        );
    }

    let paths = wavefield.extreme_paths(geometry);
    if paths.is_empty() {
        return Ok(Vec::new());
    }
    let mut panels: Vec<Panels<'_>> =
        wavefield.waves.par_iter().map(|wave| Panels::new(wave, &paths, geometry)).collect();
    relax_weak_waves(&mut panels);
    let lists: Vec<Vec<Node>> = panels.into_par_iter().map(Panels::nodes).collect::<Result<_>>()?;

    // The first list grows in place, since it may be most of the memory in use.
    let mut lists = lists.into_iter();
    let mut nodes = lists.next().unwrap_or_default();
    for list in lists {
        nodes.extend(list);
    }
    nodes.sort_by(|a, b| a.frequency.total_cmp(&b.frequency));
    Ok(nodes)
}

/// About how many nodes [`nodes`] gives, without making them.
pub fn count_nodes(wavefield: &Wavefield, geometry: &Geometry) -> f64 {
    let paths = wavefield.extreme_paths(geometry);
    let of_wave = |wave: &Wave| {
        let steps = phase_steps(wave, &paths, geometry.duration(), wave.band, ESTIMATE_STEPS);
        let for_phase = steps.sum::<f64>() * gauss::MOST_POINTS as f64 / PANEL_PHASE;
        let for_amplitude = LEAST_POINTS * (wave.wavelet.breaks(wave.band).len() + ESTIMATE_PANELS);
        for_phase + for_amplitude as f64
    };
    wavefield.waves.iter().map(of_wave).sum()
}

/// The most that the phase of any cell changes across each of `steps` equal parts of `band`.
fn phase_steps<'a>(
    wave: &'a Wave,
    paths: &'a [Path],
    duration: f64,
    band: Band,
    steps: usize,
) -> impl Iterator<Item = f64> + 'a {
    let step = band.width() / steps as f64;
    let (first_lag, last_lag) = wave.wavelet.lags();
    let mut before = wave.branch.wavenumber(band.low).k;

    linspace(band.low, band.high, steps + 1).skip(1).map(move |omega| {
        let k = wave.branch.wavenumber(omega).k;
        let change = k - before;
        before = k;

        // Δω·t − Δk·x is greatest at one end of a trace or the other, with t counted from the
        // opposite end of the wavelet.
        let span = duration + (last_lag - first_lag);
        let on_path = |path: &Path| {
            let at_start = step * (path.start - last_lag) - change * path.length;
            at_start.abs().max((at_start + step * span).abs())
        };
        paths.iter().map(on_path).fold(0.0, f64::max)
    })
}

/// What errors on one path are measured against.
#[derive(Clone, Copy)]
struct Total {
    /// m.
    length: f64,
    /// The integral of the attenuated amplitude's size.
    integral: f64,
}

/// Raises each wave's totals to at least [`WEAKEST`] of the strongest wave's.
fn relax_weak_waves(waves: &mut [Panels<'_>]) {
    for path in 0..2 {
        let strongest = waves.iter().map(|wave| wave.totals[path].integral).fold(0.0, f64::max);
        for wave in waves.iter_mut() {
            let total = &mut wave.totals[path];
            total.integral = total.integral.max(WEAKEST * strongest);
        }
    }
}

/// Cuts one wave's band into panels.
struct Panels<'a> {
    wave: &'a Wave,
    paths: &'a [Path],
    /// s.
    duration: f64,
    /// On the shortest path, and on the longest.
    totals: [Total; 2],
    /// The greatest amplitude before attenuation.
    peak: f64,
    /// The greatest amplitude of the wavelet, if it is a series.
    series_level: Option<f64>,
    /// How often a panel was halved for its amplitude's sake.
    refinements: usize,
}

impl<'a> Panels<'a> {
    fn new(wave: &'a Wave, paths: &'a [Path], geometry: &Geometry) -> Self {
        let sliver =
            SLIVER_HALVINGS.map(|power| wave.band.low + wave.band.width() * 0.5f64.powi(power));
        let mut scan: Vec<f64> = wave.scan_frequencies().into_iter().chain(sliver).collect();
        scan.sort_by(f64::total_cmp);

        let total = |length: f64| {
            let part = |pair: &[f64]| {
                (pair[1] - pair[0]) * attenuated(wave, 0.5 * (pair[0] + pair[1]), length).norm()
            };
            Total { length, integral: scan.windows(2).map(part).sum() }
        };
        let (shortest, longest) = extent(paths.iter().map(|path| path.length));

        Self {
            wave,
            paths,
            duration: geometry.duration(),
            totals: [total(shortest), total(longest)],
            peak: scan.iter().map(|&omega| wave.spectrum(omega).norm()).fold(0.0, f64::max),
            series_level: wave.wavelet.is_series().then(|| wave.wavelet.peak(wave.band)),
            refinements: 0,
        }
    }

    /// The nodes of the whole wave.
    fn nodes(mut self) -> Result<Vec<Node>> {
        let mut nodes = Vec::new();
        for pair in self.wave.wavelet.breaks(self.wave.band).windows(2) {
            self.cover(Band::new(pair[0], pair[1]), 0, &mut nodes)?;
        }
        Ok(nodes)
    }

    /// Adds the nodes of a band, which has come of this many stages of cutting.
    fn cover(&mut self, band: Band, stage: u32, nodes: &mut Vec<Node>) -> Result<()> {
        let steps = phase_steps(self.wave, self.paths, self.duration, band, PANEL_STEPS);
        let phase = PANEL_STEPS as f64 * steps.fold(0.0, f64::max);

        let most_stages =
            if self.wave.starts_at_singularity() { MOST_STAGES_FOR_STEP } else { MOST_STAGES };
        let parts = if stage >= most_stages {
            1
        } else if phase > PANEL_PHASE {
            ((SPARE_PARTS * phase / PANEL_PHASE).ceil() as usize).min(MOST_PARTS)
        } else if self.totals.iter().all(|&total| self.resolves_amplitude(band, total)) {
            1
        } else {
            self.refinements += 1;
            2
        };
        if self.refinements > MOST_REFINEMENTS {
            refuse!(
                "a wave's amplitude is too rough to integrate near {} Hz; narrow source.band, or \
                 check the units",
                brief(band.low / TAU)
            );
        }

        if parts == 1 {
            self.add_panel(band, phase, nodes);
            return Ok(());
        }
        let borders: Vec<f64> = linspace(band.low, band.high, parts + 1).collect();
        for pair in borders.windows(2) {
            self.cover(Band::new(pair[0], pair[1]), stage + 1, nodes)?;
        }
        Ok(())
    }

    /// Adds one rule across a band, with enough points for this many radians.
    fn add_panel(&self, band: Band, phase: f64, nodes: &mut Vec<Node>) {
        let for_phase = (gauss::MOST_POINTS - LEAST_POINTS) as f64 * (phase / PANEL_PHASE).min(1.0);
        let rule = gauss::rule(LEAST_POINTS + for_phase.ceil() as usize, band.low, band.high);

        let branch = &self.wave.branch;
        nodes.extend(rule.map(|(omega, weight)| Node {
            frequency: omega / TAU,
            wavenumber: branch.wavenumber(omega).k / TAU,
            decay: branch.decay(omega),
            weight: self.wave.spectrum(omega) * weight,
            heading: branch.heading(),
        }));
    }

    /// Whether a small rule integrates the amplitude on one path as well as a larger one does.
    fn resolves_amplitude(&self, band: Band, total: Total) -> bool {
        let allowed = TOLERANCE * total.integral;

        // Both rules would miss a sliver that survives between an end and the first node.
        let loss = |omega| self.wave.branch.decay(omega) * total.length;
        let (least, most) = extent([loss(band.low), loss(band.high)]);
        let bound = self.peak * (-least).exp() * band.width();
        if most - least > SLIVER_LOSS && bound > allowed {
            return false;
        }

        let [small, large] = TRIAL_POINTS.map(|points| -> Complex64 {
            let rule = gauss::rule(points, band.low, band.high);
            let term = |(omega, weight)| self.smooth_part(omega, total.length) * weight;
            rule.map(term).sum()
        });
        (small - large).norm() <= allowed
    }

    /// The amplitude at the end of a path of `length`, as far as the panels must be cut for it.
    /// A series' spectrum is a sum of lags, which the phase allows for, so a constant stands in.
    fn smooth_part(&self, omega: f64, length: f64) -> Complex64 {
        let Some(level) = self.series_level else { return attenuated(self.wave, omega, length) };
        self.wave.response(omega) * (level * (-self.wave.branch.decay(omega) * length).exp())
    }
}

/// The spectrum at the end of a path of `length`.
fn attenuated(wave: &Wave, omega: f64, length: f64) -> Complex64 {
    wave.spectrum(omega) * (-wave.branch.decay(omega) * length).exp()
}
