//! The formulas in plain f64, cell by cell. Slow, and the standard for the other back ends.

use super::caustic::{Caustic, PathLength, ZONE_REACH, canonical};
use super::edge::Edge;
use super::pieces::Piece;
use super::terms::{RootTerm, Terms};
use crate::data::geometry::Geometry;
use crate::synth::host::TraceKernel;
use crate::synth::wavefield::{Path, Wavefield};
use num_complex::Complex64;
use std::f64::consts::TAU;
use std::ops::Range;

/// `brune`, or `airy` if the terms include caustics and edges.
pub struct Asymptotic {
    pub wavefield: Wavefield,
    pub terms: Vec<Terms>,
}

impl TraceKernel for Asymptotic {
    fn fill(&self, geometry: &Geometry, traces: Range<usize>, cells: &mut [f32]) {
        for (trace, samples) in traces.zip(cells.chunks_exact_mut(geometry.samples)) {
            let distance = geometry.distances.get(trace);
            let paths: Vec<Path> = self.wavefield.paths(geometry, distance).collect();
            for (sample, cell) in samples.iter_mut().enumerate() {
                *cell = self.cell(&paths, sample as f64 * geometry.dt) as f32;
            }
        }
    }
}

impl Asymptotic {
    /// The sum over paths and waves, `elapsed` seconds after the trace's first sample.
    fn cell(&self, paths: &[Path], elapsed: f64) -> f64 {
        let mut sum = Complex64::ZERO;
        for path in paths {
            let factor = Complex64::from_polar(path.gain, TAU * path.turns);
            for terms in self.terms.iter().filter(|terms| terms.wave.travels(path)) {
                sum += wave(terms, path.length, path.start + elapsed) * factor;
            }
        }
        sum.re
    }
}

/// One wave, `x` metres along a path and `t` seconds after the source's delay.
fn wave(terms: &Terms, x: f64, t: f64) -> Complex64 {
    let zones: Vec<_> = terms.caustics.iter().map(|caustic| zone(caustic, x, t)).collect();
    let is_outside_zones =
        |root: &&RootTerm| root.zones.iter().flatten().all(|&zone| zones[zone].is_none());
    let roots = terms.roots.iter().filter(is_outside_zones);

    let roots: Complex64 = roots.filter_map(|root| brune(&root.piece, x, t)).sum();
    let edges: Complex64 = terms.edges.iter().map(|each| edge(each, x, t)).sum();
    roots + edges + zones.iter().flatten().sum::<Complex64>()
}

/// Brune's (1962) formula for the root of k′(ω₀) = t/x on this piece, if it has one.
fn brune(piece: &Piece, x: f64, t: f64) -> Option<Complex64> {
    let (least, greatest) = piece.slownesses();
    let root = (least..greatest).contains(&(t / x)).then(|| piece.root(t / x))?;
    let attenuation = (-root.decay * x).exp();
    Some(piece.amplitude(&root) * attenuation / x.sqrt() * Complex64::cis(root.phase * x))
}

/// The uniform approximation, if the cell is in the caustic's zone.
fn zone(caustic: &Caustic, x: f64, t: f64) -> Option<Complex64> {
    let depth = caustic.lit * (t / x - caustic.slowness);
    let shape = (depth < caustic.width).then(|| caustic.shape(depth))?;
    let length = PathLength { metres: x, power: x.powf(2.0 / 3.0) };
    let zeta = length.power * shape.stretch * depth;

    (zeta.abs() < ZONE_REACH).then(|| {
        let functions = |zeta| canonical(caustic.is_front(), zeta);
        let carrier = Complex64::cis(caustic.omega * t - caustic.wavenumber * x);
        caustic.envelope(&shape, depth, length, functions) * carrier
    })
}

/// The wave from a hard end of the band.
fn edge(edge: &Edge, x: f64, t: f64) -> Complex64 {
    let lag = t - x * edge.slowness;
    let rate = edge.rate(x);
    let profile = edge.profile(rate * lag.abs(), t / x >= edge.slowness);
    let carrier = Complex64::cis(edge.omega * t - edge.wavenumber * x);
    edge.step * rate * profile * (-edge.decay * x).exp() * carrier
}
