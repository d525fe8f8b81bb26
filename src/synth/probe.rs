//! Measures an asymptotic formula against the exact integral on single traces.

use super::asymptotic::cpu;
use super::asymptotic::tables::Tables;
use super::exact;
use super::exact::quadrature::Node;
use super::host::TraceKernel;
use super::wavefield::Wavefield;
use crate::data::geometry::Geometry;
use fearless_simd::Level;
use rayon::prelude::*;
use std::sync::Arc;

/// A probe keeps its trace's energy in at most this many stretches of time.
const STRETCHES: usize = 512;

pub struct Probe {
    pub distance: f64,
    /// The squared difference from the exact trace.
    error: f64,
    /// The exact trace's energy, stretch by stretch.
    energy: Vec<f64>,
}

impl Probe {
    /// The relative L2 difference.
    pub fn misfit(&self) -> f64 {
        ratio(self.error, self.energy.iter().sum())
    }
}

fn ratio(error: f64, energy: f64) -> f64 {
    match (error > 0.0, energy > 0.0) {
        (false, _) => 0.0,
        (true, false) => 1.0,
        (true, true) => (error / energy).sqrt(),
    }
}

pub struct Prober<'a> {
    wavefield: &'a Wavefield,
    geometry: &'a Geometry,
    asymptotic: cpu::Asymptotic,
    exact: exact::cpu::Exact,
}

impl<'a> Prober<'a> {
    pub fn new(
        wavefield: &'a Wavefield,
        geometry: &'a Geometry,
        tables: &Arc<Tables>,
        nodes: &[Node],
    ) -> Self {
        let asymptotic = cpu::Asymptotic { tables: tables.clone(), level: Level::new() };
        let exact = exact::cpu::Exact::new(wavefield, geometry, nodes, Level::new());
        Self { wavefield, geometry, asymptotic, exact }
    }

    fn stretch(&self) -> usize {
        self.geometry.samples.div_ceil(STRETCHES)
    }

    /// The distances must lie within the range that the tables and nodes were made for.
    pub fn probe(&self, distances: &[f64]) -> Vec<Probe> {
        let geometry = self.geometry.with_distances(distances);
        let one = |(trace, &distance): (usize, &f64)| {
            let [rough, exact] =
                [&self.asymptotic as &dyn TraceKernel, &self.exact].map(|kernel| {
                    let mut samples = vec![0.0; geometry.samples];
                    kernel.fill(&geometry, trace..trace + 1, &mut samples);
                    samples
                });
            let square = |value: f32| f64::from(value).powi(2);
            let error = rough.iter().zip(&exact).map(|(a, b)| square(a - b)).sum();
            let energy =
                exact.chunks(self.stretch()).map(|part| part.iter().map(|&v| square(v)).sum());
            Probe { distance, error, energy: energy.collect() }
        };
        distances.par_iter().enumerate().map(one).collect()
    }

    /// An estimate from above of the misfit at any distance between two probes.
    ///
    /// A trace between them sees no slowness that neither sees, and every one that both do. So
    /// each probe's whole error is set against only the energy that the other shares.
    pub fn misfit_between(&self, a: &Probe, b: &Probe) -> f64 {
        let one_way = |own: &Probe, other: &Probe| {
            let paths = |probe: &Probe| self.wavefield.paths(self.geometry, probe.distance);
            let (mut from, mut to) = (0.0, f64::INFINITY);
            for (path, theirs) in paths(own).zip(paths(other)) {
                let stretch_at = |t: f64| {
                    let own_time = (theirs.start + t) / theirs.length * path.length - path.start;
                    own_time / (self.geometry.dt * self.stretch() as f64)
                };
                from = stretch_at(0.0).max(from);
                to = stretch_at(self.geometry.duration() + self.geometry.dt).min(to);
            }
            let shared = own.energy.iter().take(to as usize).skip(from.ceil() as usize).sum();
            if shared > 0.0 { ratio(own.error, shared) } else { f64::INFINITY }
        };
        one_way(a, b).max(one_way(b, a))
    }
}
