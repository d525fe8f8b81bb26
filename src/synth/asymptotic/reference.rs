//! The formulas in plain f64, cell by cell. Slow, and the standard for the other back ends.

use super::caustic::{Caustic, ZONE_REACH, canonical};
use super::edge::Edge;
use super::pieces::Piece;
use super::terms::Terms;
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
            let paths: Vec<Path> =
                self.wavefield.paths(geometry, geometry.distances.get(trace)).collect();
            for (sample, cell) in samples.iter_mut().enumerate() {
                let mut sum = Complex64::ZERO;
                for path in &paths {
                    let t = path.start + sample as f64 * geometry.dt;
                    for terms in self.terms.iter().filter(|terms| terms.wave.travels(path)) {
                        sum += wave(terms, path.length, t)
                            * Complex64::from_polar(path.gain, TAU * path.turns);
                    }
                }
                *cell = sum.re as f32;
            }
        }
    }
}

fn wave(terms: &Terms, x: f64, t: f64) -> Complex64 {
    let zones: Vec<_> = terms.caustics.iter().map(|caustic| zone(caustic, x, t)).collect();
    let outside_zones =
        terms.pieces.iter().filter(|(_, near)| near.iter().flatten().all(|&i| zones[i].is_none()));
    let roots: Complex64 = outside_zones.filter_map(|(piece, _)| brune(piece, x, t)).sum();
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
    let power = x.powf(2.0 / 3.0);
    ((power * shape.stretch * depth).abs() < ZONE_REACH).then(|| {
        let envelope =
            caustic.envelope(&shape, depth, (x, power), |z| canonical(caustic.is_front(), z));
        envelope * Complex64::cis(caustic.omega * t - caustic.wavenumber * x)
    })
}

fn edge(edge: &Edge, x: f64, t: f64) -> Complex64 {
    let (lag, rate) = (t - x * edge.slowness, edge.rate(x));
    let profile = edge.profile(rate * lag.abs(), t / x >= edge.slowness);
    let carrier = Complex64::cis(edge.omega * t - edge.wavenumber * x);
    edge.step * rate * profile * (-edge.decay * x).exp() * carrier
}
