//! Turns a wavefield into traces, on one of three back ends.

mod cpu;
pub mod gpu;
mod host;
pub mod plan;
mod probe;
mod reference;
#[cfg(test)]
mod tests;

use crate::error::{ErrorKind, Result};
use crate::gather::{Emit, TILE_CELLS};
use crate::geometry::Geometry;
use crate::gpu::Gpu;
use crate::tables::arrivals::terms_of;
use crate::wavefield::Wavefield;
use fearless_simd::Level;
use host::TraceKernel;
use plan::{Formula, Plan};
use std::ops::Range;

/// Below this many cells, the CPU is done before a GPU has started up.
const WORTH_A_GPU: f64 = 1e8;

/// What does the arithmetic.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Backend {
    /// A hardware GPU if there is one and the job is worth its start-up, else `Cpu`.
    #[default]
    Auto,
    /// Any wgpu adapter, a software one included. It is an error if there is none.
    Gpu,
    /// SIMD on all threads.
    Cpu,
    /// The plain formulas in f64. Slow; it checks the others.
    Reference,
}

impl Backend {
    pub(crate) const NAMES: [(&str, Self); 4] = [
        ("auto", Self::Auto),
        ("gpu", Self::Gpu),
        ("cpu", Self::Cpu),
        ("reference", Self::Reference),
    ];

    /// The name that `--backend` takes.
    pub fn name(self) -> &'static str {
        Self::NAMES[self as usize].0
    }
}

/// A back end that has been found and opened.
#[derive(Clone, Debug)]
pub enum Device {
    /// With `fall_back`, the CPU takes over if the GPU fails.
    Gpu {
        gpu: Gpu,
        fall_back: bool,
    },
    Cpu(Level),
    Reference,
}

impl Device {
    /// Opens a back end for a job of about `cells`. Naming an adapter asks for it, even under `Auto`.
    pub fn open(backend: Backend, adapter: Option<&str>, cells: f64) -> Result<Self> {
        let cpu = Self::Cpu(Level::new());
        Ok(match backend {
            Backend::Cpu => cpu,
            Backend::Reference => Self::Reference,
            Backend::Gpu => Self::Gpu { gpu: Gpu::find(adapter)?, fall_back: false },
            Backend::Auto if adapter.is_some() => {
                Self::Gpu { gpu: Gpu::find(adapter)?, fall_back: true }
            }
            Backend::Auto if cells < WORTH_A_GPU => cpu,
            Backend::Auto => {
                let adapters = crate::gpu::adapters(&crate::gpu::instance());
                let hardware =
                    adapters.iter().filter(|each| !crate::gpu::is_software(&each.get_info()));
                let opened = hardware.map(Gpu::open).find_map(Result::ok);
                opened.map_or(cpu, |gpu| Self::Gpu { gpu, fall_back: true })
            }
        })
    }

    pub fn backend(&self) -> Backend {
        match self {
            Self::Gpu { .. } => Backend::Gpu,
            Self::Cpu(_) => Backend::Cpu,
            Self::Reference => Backend::Reference,
        }
    }

    pub fn name(&self) -> String {
        let threads = match rayon::current_num_threads() {
            1 => "1 thread".into(),
            count => format!("{count} threads"),
        };
        match self {
            Self::Gpu { gpu, .. } => crate::gpu::describe(&gpu.info),
            Self::Cpu(_) => format!("{}, {threads}", crate::numeric::simd::instruction_set()),
            Self::Reference => format!("f64, {threads}"),
        }
    }
}

enum Kernel {
    Host(Box<dyn TraceKernel>),
    Gpu(Box<gpu::Stream>),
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
                    return Ok(Kernel::Gpu(Box::new(gpu::Stream::new(
                        gpu, wavefield, geometry, formula,
                    ))));
                }
                (&Device::Cpu(level), Formula::Asymptotic(_, tables)) => {
                    Box::new(cpu::Asymptotic { tables, level })
                }
                (&Device::Cpu(level), Formula::Exact(nodes)) => {
                    Box::new(cpu::Exact::new(wavefield, geometry, &nodes, level))
                }
                (Device::Reference, Formula::Asymptotic(formula, _)) => {
                    let terms = terms_of(wavefield, formula)?;
                    Box::new(reference::Asymptotic { wavefield: wavefield.clone(), terms })
                }
                (Device::Reference, Formula::Exact(nodes)) => {
                    Box::new(reference::Exact { wavefield: wavefield.clone(), nodes })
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
