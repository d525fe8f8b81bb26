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
use std::cell::Cell;
use std::f64::consts::TAU;

/// Bounds memory, at about 1.5 GB.
pub const MOST_NODES: usize = 12_000_000;
/// The largest rule integrates an oscillation of this many radians to 1e-5.
const PANEL_PHASE: f64 = 86.0;
/// The points that a panel has for its amplitude, before any for its phase.
const LEAST_POINTS: usize = 8;
/// The error allowed in a panel, as a fraction of the integral of the whole amplitude.
const TOLERANCE: f64 = 3e-6;
/// A wave weaker than this fraction of the strongest may err as much as one of that strength.
const WEAKEST: f64 = 0.3;
const MOST_HALVINGS: u32 = 24;
/// A smooth amplitude needs some tens. Rounding error would take them without end.
const MOST_REFINEMENTS: usize = 20_000;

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

impl Node {
    /// The node's term on a path at the time `t` from the source's delay.
    pub fn value(&self, path: &Path, t: f64) -> Complex64 {
        if self.heading.is_some_and(|heading| heading != path.heading) {
            return Complex64::ZERO;
        }
        let turns = self.frequency * t - self.wavenumber * path.length + path.turns;
        self.weight
            * Complex64::from_polar(path.gain * (-self.decay * path.length).exp(), TAU * turns)
    }
}

/// Nodes that serve every cell of `geometry`, in order of frequency.
pub fn nodes(wavefield: &Wavefield, geometry: &Geometry) -> Result<Vec<Node>> {
    let estimate = count_nodes(wavefield, geometry);
    if estimate > MOST_NODES as f64 {
        refuse!(
            "the exact integral would need {estimate:.1e} frequencies, and the limit is \
             {MOST_NODES}; shorten the traces, narrow source.band, bring the window to the \
             arrivals with time.reduction_velocity, or use method = \"airy\""
        );
    }
    let paths = wavefield.extreme_paths(geometry);
    if paths.is_empty() {
        return Ok(Vec::new());
    }
    let mut all: Vec<Panels<'_>> =
        wavefield.waves.par_iter().map(|wave| Panels::new(wave, &paths, geometry)).collect();
    for end in 0..2 {
        let strongest = all.iter().map(|panels| panels.totals[end].1).fold(0.0, f64::max);
        all.iter_mut().for_each(|panels| {
            panels.totals[end].1 = panels.totals[end].1.max(WEAKEST * strongest)
        });
    }
    let of_wave = |panels: Panels<'_>| {
        let mut nodes = Vec::new();
        for pair in panels.wave.wavelet.breaks(panels.wave.band).windows(2) {
            panels.cover(Band::new(pair[0], pair[1]), 0, &mut nodes)?;
        }
        Ok(nodes)
    };
    let lists: Vec<Vec<Node>> = all.into_par_iter().map(of_wave).collect::<Result<_>>()?;
    let mut nodes = lists
        .into_iter()
        .reduce(|mut all, mut more| {
            all.append(&mut more);
            all
        })
        .unwrap_or_default();
    nodes.sort_by(|a, b| a.frequency.total_cmp(&b.frequency));
    Ok(nodes)
}

/// About how many nodes [`nodes`] gives, without making them.
pub fn count_nodes(wavefield: &Wavefield, geometry: &Geometry) -> f64 {
    let paths = wavefield.extreme_paths(geometry);
    let of_wave = |wave: &Wave| {
        let steps = phase_steps(wave, &paths, geometry.duration(), wave.band, 64);
        let for_amplitude = LEAST_POINTS * (wave.wavelet.breaks(wave.band).len() + 4);
        steps.sum::<f64>() * gauss::MOST_POINTS as f64 / PANEL_PHASE + for_amplitude as f64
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
    let mut wavenumbers =
        linspace(band.low, band.high, steps + 1).map(|w| wave.branch.wavenumber(w).k);
    let first = wavenumbers.next().unwrap_or_default();
    wavenumbers.scan(first, move |before, k| {
        let change = k - std::mem::replace(before, k);
        let at_start = paths.iter().map(|path| step * path.start - change * path.length);
        Some(
            at_start
                .map(|phase| phase.abs().max((phase + step * duration).abs()))
                .fold(0.0, f64::max),
        )
    })
}

struct Panels<'a> {
    wave: &'a Wave,
    paths: &'a [Path],
    duration: f64,
    /// The shortest and longest path, each with the integral of the amplitude on it.
    totals: [(f64, f64); 2],
    /// The greatest amplitude before attenuation.
    peak: f64,
    /// How often a panel was halved for its amplitude's sake.
    refinements: Cell<usize>,
}

impl<'a> Panels<'a> {
    fn new(wave: &'a Wave, paths: &'a [Path], geometry: &Geometry) -> Self {
        // Attenuation can leave only a sliver at the low end, so the scan closes in on it.
        let sliver =
            (8..40).map(|halvings| wave.band.low + wave.band.width() * 0.5f64.powi(halvings));
        let mut scan: Vec<f64> = wave.scan_frequencies().into_iter().chain(sliver).collect();
        scan.sort_by(f64::total_cmp);
        let total = |length: f64| {
            let part = |pair: &[f64]| {
                (pair[1] - pair[0]) * attenuated(wave, 0.5 * (pair[0] + pair[1]), length).norm()
            };
            (length, scan.windows(2).map(part).sum())
        };
        let lengths = <[f64; 2]>::from(extent(paths.iter().map(|path| path.length)));
        let peak = scan.iter().map(|&omega| wave.spectrum(omega).norm()).fold(0.0, f64::max);
        Self {
            wave,
            paths,
            duration: geometry.duration(),
            totals: lengths.map(total),
            peak,
            refinements: Cell::new(0),
        }
    }

    fn cover(&self, band: Band, halvings: u32, nodes: &mut Vec<Node>) -> Result<()> {
        const STEPS: usize = 6;
        let steps = phase_steps(self.wave, self.paths, self.duration, band, STEPS);
        let phase = STEPS as f64 * steps.fold(0.0, f64::max);
        let parts = if halvings >= MOST_HALVINGS {
            1
        } else if phase > PANEL_PHASE {
            // Large bands are cut in stages, since the lag differs across them.
            ((1.01 * phase / PANEL_PHASE).ceil() as usize).min(16)
        } else if self.resolves_amplitude(band) {
            1
        } else {
            self.refinements.set(self.refinements.get() + 1);
            2
        };
        if self.refinements.get() > MOST_REFINEMENTS {
            refuse!(
                "a wave's amplitude is too rough to integrate near {} Hz; narrow source.band, or check the units",
                brief(band.low / TAU)
            );
        }
        if parts > 1 {
            let borders: Vec<f64> = linspace(band.low, band.high, parts + 1).collect();
            return borders
                .windows(2)
                .try_for_each(|w| self.cover(Band::new(w[0], w[1]), halvings + 1, nodes));
        }
        let for_phase = (gauss::MOST_POINTS - LEAST_POINTS) as f64 * (phase / PANEL_PHASE).min(1.0);
        let branch = &self.wave.branch;
        let rule = gauss::rule(LEAST_POINTS + for_phase.ceil() as usize, band.low, band.high);
        nodes.extend(rule.map(|(omega, weight)| Node {
            frequency: omega / TAU,
            wavenumber: branch.wavenumber(omega).k / TAU,
            decay: branch.decay(omega),
            weight: self.wave.spectrum(omega) * weight,
            heading: branch.heading(),
        }));
        Ok(())
    }

    /// Whether a small rule integrates the amplitude as well as a larger one does.
    fn resolves_amplitude(&self, band: Band) -> bool {
        self.totals.iter().all(|&(length, total)| {
            let integral = |points| -> Complex64 {
                let rule = gauss::rule(points, band.low, band.high);
                rule.map(|(omega, weight)| attenuated(self.wave, omega, length) * weight).sum()
            };
            let loss = |omega| self.wave.branch.decay(omega) * length;
            // Both rules would miss a sliver that survives between an end and the first node.
            let (least, most) = extent([loss(band.low), loss(band.high)]);
            let bound = self.peak * (-least).exp() * band.width();
            let sliver = most - least > 30.0 && bound > TOLERANCE * total;
            !sliver && (integral(6) - integral(9)).norm() <= TOLERANCE * total
        })
    }
}

fn attenuated(wave: &Wave, omega: f64, length: f64) -> Complex64 {
    wave.spectrum(omega) * (-wave.branch.decay(omega) * length).exp()
}
