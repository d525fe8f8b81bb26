//! Turns a wavefield into traces, on one of three back ends.

pub mod asymptotic;
pub mod exact;
pub mod gpu;
mod host;
pub mod method;
pub mod mixer;
pub mod plan;
mod probe;
#[cfg(test)]
mod tests;
pub mod wavefield;

use crate::base::backend::Device;
use crate::base::error::{ErrorKind, Result, refuse};
use crate::base::numeric::simd::all_finite;
use crate::data::geometry::Geometry;
use crate::data::tile::{Emit, TILE_CELLS};
use asymptotic::terms::terms_of;
use gpu::stream::Stream;
use host::TraceKernel;
use plan::{Formula, Plan};
use std::ops::Range;
use wavefield::Wavefield;

/// One formula, ready on one back end.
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
    /// One for each of the plan's formulas.
    kernels: Vec<Kernel>,
    tile_cells: usize,
}

impl<'a> Synthesizer<'a> {
    /// # Errors
    /// If the reference, which makes its own set-up, refuses the wavefield.
    pub fn new(
        device: Device,
        wavefield: &'a Wavefield,
        geometry: &'a Geometry,
        plan: &'a Plan,
    ) -> Result<Self> {
        let mut synthesizer = Self {
            device,
            warning: None,
            wavefield,
            geometry,
            plan,
            kernels: Vec::new(),
            tile_cells: TILE_CELLS,
        };
        synthesizer.prepare()?;
        Ok(synthesizer)
    }

    fn prepare(&mut self) -> Result<()> {
        let kernels = self.plan.formulas.iter().map(|formula| self.kernel(formula));
        self.kernels = kernels.collect::<Result<_>>()?;
        Ok(())
    }

    fn kernel(&self, formula: &Formula) -> Result<Kernel> {
        let Self { wavefield, geometry, .. } = *self;
        let on_host: Box<dyn TraceKernel> = match (&self.device, formula) {
            (Device::Gpu { gpu, .. }, _) => {
                let stream = Stream::new(gpu, wavefield, geometry, formula);
                return Ok(Kernel::Gpu(Box::new(stream)));
            }
            (&Device::Cpu(level), Formula::Asymptotic(_, tables)) => {
                Box::new(asymptotic::cpu::Asymptotic { tables: tables.clone(), level })
            }
            (&Device::Cpu(level), Formula::Exact(nodes)) => {
                Box::new(exact::cpu::Exact::new(wavefield, geometry, nodes, level))
            }
            (Device::Reference, &Formula::Asymptotic(formula, _)) => {
                let terms = terms_of(wavefield, formula)?;
                Box::new(asymptotic::reference::Asymptotic { wavefield: wavefield.clone(), terms })
            }
            (Device::Reference, Formula::Exact(_)) => {
                Box::new(exact::reference::Exact::new(wavefield, geometry)?)
            }
        };
        Ok(Kernel::Host(on_host))
    }

    /// Emits these traces in tiles, in order.
    ///
    /// # Errors
    /// If a sample overflows, if `emit` fails, or if the GPU does and the CPU may not take over.
    pub fn stream(&mut self, traces: Range<usize>, emit: &mut Emit<'_>) -> Result<()> {
        let mut next_trace = traces.start;
        let outcome = self.stream_unchecked(traces.clone(), &mut |tile| {
            if !all_finite(tile.samples) {
                refuse!(
                    "the amplitudes overflow float32; weaken the source, or move the receivers \
                     away from it"
                );
            }
            next_trace = tile.traces.end;
            emit(tile)
        });

        let may_fall_back = matches!(self.device, Device::Gpu { fall_back: true, .. });
        match outcome {
            Err(error) if may_fall_back && error.kind() == ErrorKind::Device => {
                let number = next_trace + 1;
                self.warning =
                    Some(format!("{error}; the CPU computed the traces from {number} on"));
                self.device = Device::cpu();
                self.prepare()?;
                self.stream(next_trace..traces.end, emit)
            }
            outcome => outcome,
        }
    }

    /// Emits whatever the present device computes, finite or not.
    fn stream_unchecked(&mut self, traces: Range<usize>, emit: &mut Emit<'_>) -> Result<()> {
        let Self { geometry, tile_cells, .. } = *self;
        for (formula, run) in self.plan.runs(geometry, traces) {
            match &mut self.kernels[formula] {
                Kernel::Host(kernel) => host::stream(&**kernel, geometry, run, tile_cells, emit)?,
                Kernel::Gpu(kernel) => kernel.stream(geometry, run, tile_cells, emit)?,
            }
        }
        Ok(())
    }

    /// Computes these traces into the device's own memory, which for the host is `cells`.
    ///
    /// # Errors
    /// If the GPU fails.
    pub fn fill(&mut self, traces: Range<usize>, cells: &mut [f32]) -> Result<()> {
        let place = |trace: usize| (trace - traces.start) * self.geometry.samples;
        for (formula, run) in self.plan.runs(self.geometry, traces.clone()) {
            let cells = &mut cells[place(run.start)..place(run.end)];
            match &mut self.kernels[formula] {
                Kernel::Host(kernel) => host::fill(&**kernel, self.geometry, run, cells),
                Kernel::Gpu(kernel) => kernel.compute(self.geometry, run, self.tile_cells)?,
            }
        }
        Ok(())
    }
}
