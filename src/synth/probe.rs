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

/// A probe keeps its trace's energy in at most this many stretches of time, to bound its memory.
const STRETCHES: usize = 512;

/// How the formula fares on one trace.
pub struct Probe {
    /// m.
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

/// √(error / energy). Any error on a silent trace counts as 100%.
fn ratio(error: f64, energy: f64) -> f64 {
    if error > 0.0 && energy > 0.0 {
        (error / energy).sqrt()
    } else if error > 0.0 {
        1.0
    } else {
        0.0
    }
}

/// The CPU kernels of the formula and of the integral.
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

    /// The samples in each stretch.
    fn stretch(&self) -> usize {
        self.geometry.samples.div_ceil(STRETCHES)
    }

    /// The distances must lie within the range that the tables and nodes were made for.
    pub fn probe(&self, distances: &[f64]) -> Vec<Probe> {
        let geometry = self.geometry.with_distances(distances);
        (0..distances.len()).into_par_iter().map(|trace| self.measure(&geometry, trace)).collect()
    }

    fn measure(&self, geometry: &Geometry, trace: usize) -> Probe {
        let samples_by = |kernel: &dyn TraceKernel| {
            let mut samples = vec![0.0; geometry.samples];
            kernel.fill(geometry, trace..trace + 1, &mut samples);
            samples
        };
        let asymptotic = samples_by(&self.asymptotic);
        let exact = samples_by(&self.exact);

        let square = |value: f32| f64::from(value).powi(2);
        let energy_of = |stretch: &[f32]| stretch.iter().copied().map(square).sum();
        Probe {
            distance: geometry.distances.get(trace),
            error: asymptotic.iter().zip(&exact).map(|(a, b)| square(a - b)).sum(),
            energy: exact.chunks(self.stretch()).map(energy_of).collect(),
        }
    }

    /// An estimate from above of the misfit at any distance between two probes.
    ///
    /// A trace between them sees no slowness that neither sees, and every one that both do. So
    /// each probe's whole error is set against only the energy that the other shares.
    pub fn misfit_between(&self, a: &Probe, b: &Probe) -> f64 {
        self.misfit_where_shared(a, b).max(self.misfit_where_shared(b, a))
    }

    /// The error of `own`, over its energy at the slownesses that `other` sees too.
    fn misfit_where_shared(&self, own: &Probe, other: &Probe) -> f64 {
        let paths = |probe: &Probe| self.wavefield.paths(self.geometry, probe.distance);
        let mut from = 0.0;
        let mut to = f64::INFINITY;
        for (path, theirs) in paths(own).zip(paths(other)) {
            // The stretch of `own` that has the slowness of the time t in the other's window.
            let stretch_at = |t: f64| {
                let own_time = (theirs.start + t) / theirs.length * path.length - path.start;
                own_time / (self.geometry.dt * self.stretch() as f64)
            };
            from = stretch_at(0.0).max(from);
            to = stretch_at(self.geometry.duration() + self.geometry.dt).min(to);
        }

        let shared = own.energy.iter().take(to as usize).skip(from.ceil() as usize).sum();
        if shared > 0.0 { ratio(own.error, shared) } else { f64::INFINITY }
    }
}
