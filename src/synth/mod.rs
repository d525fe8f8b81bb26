//! Turns a wavefield into traces, on one of three back ends.

pub mod asymptotic;
pub mod exact;
pub mod gpu;
mod host;
pub mod method;
pub mod plan;
mod probe;
#[cfg(test)]
mod tests;
pub mod wavefield;

use crate::base::backend::Device;
use crate::base::error::{ErrorKind, Result};
use crate::data::geometry::Geometry;
use crate::data::tile::{Emit, TILE_CELLS};
use asymptotic::terms::terms_of;
use fearless_simd::Level;
use gpu::stream::Stream;
use host::TraceKernel;
use plan::{Formula, Plan};
use std::ops::Range;
use wavefield::Wavefield;

enum Kernel {
    Host(Box<dyn TraceKernel>),
    Gpu(Box<Stream>),
}

/// A plan's kernels, ready on a device.
pub struct Synthesizer<'a> {
    pub device: Device,
    /// Set if the GPU failed and the CPU took over.
    pub warning: Option<String>,
    wavefield: &'a Wavefield,
    geometry: &'a Geometry,
    plan: &'a Plan,
    kernels: Vec<Kernel>,
    tile_cells: usize,
}

impl<'a> Synthesizer<'a> {
    pub fn new(
        device: Device,
        wavefield: &'a Wavefield,
        geometry: &'a Geometry,
        plan: &'a Plan,
    ) -> Result<Self> {
        let (kernels, tile_cells) = (Vec::new(), TILE_CELLS);
        let mut ready =
            Self { device, warning: None, wavefield, geometry, plan, kernels, tile_cells };
        ready.prepare()?;
        Ok(ready)
    }

    fn prepare(&mut self) -> Result<()> {
        let (wavefield, geometry) = (self.wavefield, self.geometry);
        let kernel = |formula: &Formula| {
            let host: Box<dyn TraceKernel> = match (&self.device, formula.clone()) {
                (Device::Gpu { gpu, .. }, _) => {
                    return Ok(Kernel::Gpu(Box::new(Stream::new(
                        gpu, wavefield, geometry, formula,
                    ))));
                }
                (&Device::Cpu(level), Formula::Asymptotic(_, tables)) => {
                    Box::new(asymptotic::cpu::Asymptotic { tables, level })
                }
                (&Device::Cpu(level), Formula::Exact(nodes)) => {
                    Box::new(exact::cpu::Exact::new(wavefield, geometry, &nodes, level))
                }
                (Device::Reference, Formula::Asymptotic(formula, _)) => {
                    let terms = terms_of(wavefield, formula)?;
                    Box::new(asymptotic::reference::Asymptotic {
                        wavefield: wavefield.clone(),
                        terms,
                    })
                }
                (Device::Reference, Formula::Exact(nodes)) => {
                    Box::new(exact::reference::Exact { wavefield: wavefield.clone(), nodes })
                }
            };
            Ok(Kernel::Host(host))
        };
        self.kernels = self.plan.formulas.iter().map(kernel).collect::<Result<_>>()?;
        Ok(())
    }

    /// Emits these traces in tiles, in order.
    pub fn stream(&mut self, traces: Range<usize>, emit: &mut Emit<'_>) -> Result<()> {
        let mut done = traces.start;
        let outcome = self.plan.runs(self.geometry, traces.clone()).into_iter().try_for_each(
            |(formula, run)| {
                let emit: &mut Emit<'_> = &mut |tile| {
                    if !crate::base::numeric::simd::all_finite(tile.samples) {
                        return Err(crate::Error::input("the amplitudes overflow float32; weaken the source, or move the receivers away from it"));
                    }
                    done = tile.traces.end;

                    emit(tile)
                };
                match &mut self.kernels[formula] {
                    Kernel::Host(kernel) => {
                        host::stream(&**kernel, self.geometry, run, self.tile_cells, emit)
                    }
                    Kernel::Gpu(kernel) => kernel.stream(self.geometry, run, self.tile_cells, emit),
                }
            },
        );
        match (outcome, &self.device) {
            (Err(error), Device::Gpu { fall_back: true, .. })
                if error.kind() == ErrorKind::Device =>
            {
                self.warning =
                    Some(format!("{error}; the CPU computed the traces from {} on", done + 1));
                self.device = Device::Cpu(Level::new());
                self.prepare()?;
                self.stream(done..traces.end, emit)
            }
            (outcome, _) => outcome,
        }
    }

    /// Computes these traces into the device's own memory, which for the host is `cells`.
    pub fn fill(&mut self, traces: Range<usize>, cells: &mut [f32]) -> Result<()> {
        for (formula, run) in self.plan.runs(self.geometry, traces.clone()) {
            let place = |trace: usize| (trace - traces.start) * self.geometry.samples;
            let cells = &mut cells[place(run.start)..place(run.end)];
            match &mut self.kernels[formula] {
                Kernel::Host(kernel) => host::fill(&**kernel, self.geometry, run, cells),
                Kernel::Gpu(kernel) => kernel.compute(self.geometry, run, self.tile_cells)?,
            }
        }
        Ok(())
    }
}
