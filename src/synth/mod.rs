//! Turns a wavefield into traces, on one of three back ends.

pub mod asymptotic;
pub mod complete;
mod cost;
pub mod exact;
pub mod gpu;
mod host;
mod kernel;
pub mod lattice;
pub mod method;
pub mod mixer;
pub mod plan;
mod probe;
#[cfg(test)]
mod tests;
pub mod wavefield;

use crate::base::backend::Device;
use crate::base::error::{Error, ErrorKind, Result, refuse};
use crate::base::numeric::simd::all_finite;
use crate::base::progress::Progress;
use crate::data::geometry::Geometry;
use crate::data::tile::{Emit, TILE_CELLS};
use asymptotic::terms::terms_of;
use complete::Complete;
use gpu::stream::Stream;
use host::TraceKernel;
use kernel::{End, Kernel, Outlet};
use lattice::Interpolator;
use lattice::layout::Lattice;
use plan::{Formula, Plan};
use std::ops::Range;
use wavefield::Wavefield;

/// What the kernels are made from.
#[derive(Clone, Copy)]
enum Work<'a> {
    Modes(&'a Wavefield, &'a Plan),
    Complete(&'a Complete, &'a Progress),
}

/// Kernels that are ready on a device.
pub struct Synthesizer<'a> {
    pub device: Device,
    /// Set if the GPU failed and the CPU took over.
    pub warning: Option<String>,
    work: Work<'a>,
    /// A row holds a receiver's traces, of which there are `sensors`.
    rows: Geometry,
    sensors: usize,
    /// One for each of a plan's formulas, or the complete wavefield's.
    kernels: Vec<Kernel>,
    /// Stands before the first of them, if the section is dense.
    interpolator: Option<Interpolator>,
    tile_cells: usize,
}

impl<'a> Synthesizer<'a> {
    /// For one sum of modes.
    ///
    /// # Errors
    /// If the reference, which makes its own set-up, refuses the wavefield.
    pub fn new(
        device: Device,
        wavefield: &'a Wavefield,
        geometry: &Geometry,
        plan: &'a Plan,
    ) -> Result<Self> {
        Self::prepared(device, Work::Modes(wavefield, plan), geometry, 1)
    }

    /// For the complete wavefield, which gives all of a receiver's traces at once.
    ///
    /// # Errors
    /// If the work is cancelled, or the GPU fails and the CPU may not take over.
    pub fn complete(
        device: Device,
        complete: &'a Complete,
        progress: &'a Progress,
    ) -> Result<Self> {
        let problem = &complete.problem;
        Self::prepared(
            device,
            Work::Complete(complete, progress),
            &problem.geometry,
            problem.sensors(),
        )
    }

    fn prepared(
        device: Device,
        work: Work<'a>,
        geometry: &Geometry,
        sensors: usize,
    ) -> Result<Self> {
        let mut synthesizer = Self {
            device,
            warning: None,
            work,
            rows: geometry.with_sensors(sensors),
            sensors,
            kernels: Vec::new(),
            interpolator: None,
            tile_cells: TILE_CELLS,
        };
        if let Err(error) = synthesizer.prepare() {
            synthesizer.fall_back(error, 0)?;
        }
        Ok(synthesizer)
    }

    fn prepare(&mut self) -> Result<()> {
        self.kernels = match self.work {
            Work::Modes(wavefield, plan) => {
                let kernels = plan.formulas.iter().map(|formula| self.kernel(wavefield, formula));
                kernels.collect::<Result<_>>()?
            }
            Work::Complete(complete, progress) => vec![self.complete_kernel(complete, progress)?],
        };
        let width = self.rows.samples;
        let ready = |lattice| Interpolator::new(&self.device, lattice, width / self.sensors, width);
        self.interpolator = self.lattice().and_then(ready);
        Ok(())
    }

    fn lattice(&self) -> Option<Lattice> {
        match self.work {
            Work::Modes(wavefield, plan) => match &plan.formulas[0] {
                Formula::Exact(nodes) => exact::smoothness::lattice(wavefield, &self.rows, nodes),
                Formula::Asymptotic(..) => None,
            },
            Work::Complete(complete, _) => complete.lattice(&complete.problem.geometry),
        }
    }

    /// Lets the CPU take over from this receiver on, if `error` is the GPU's and that is allowed.
    fn fall_back(&mut self, error: Error, receiver: usize) -> Result<()> {
        let may_fall_back = matches!(self.device, Device::Gpu { fall_back: true, .. });
        if !may_fall_back || error.kind() != ErrorKind::Device {
            return Err(error);
        }
        let number = receiver * self.sensors + 1;
        self.warning = Some(format!("{error}; the CPU computed the traces from {number} on"));
        self.device = Device::cpu();
        self.prepare()
    }

    fn complete_kernel(&self, complete: &Complete, progress: &Progress) -> Result<Kernel> {
        let problem = &complete.problem;
        Ok(match &self.device {
            Device::Gpu { gpu, .. } => {
                let kernel = Box::new(complete.gpu_kernel(gpu)?);
                Kernel::Gpu(Box::new(Stream::with_kernel(gpu, kernel)))
            }
            &Device::Cpu(level) => {
                Kernel::Host(Box::new(complete.cpu_kernel(&problem.geometry, level, progress)?))
            }
            Device::Reference => Kernel::Host(Box::new(complete::reference::Kernel::new(problem)?)),
        })
    }

    fn kernel(&self, wavefield: &Wavefield, formula: &Formula) -> Result<Kernel> {
        let geometry = &self.rows;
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

    /// Emits the traces of these receivers in tiles, in order.
    ///
    /// # Errors
    /// If a sample overflows, if `emit` fails, or if the GPU does and the CPU may not take over.
    pub fn stream(&mut self, receivers: Range<usize>, emit: &mut Emit<'_>) -> Result<()> {
        let sensors = self.sensors;
        let mut next = receivers.start;
        let outcome = self.deliver(
            receivers.clone(),
            End::Tiles(&mut |mut tile| {
                if !all_finite(tile.samples) {
                    refuse!(
                        "the amplitudes overflow float32; weaken the source, or move the receivers \
                     away from it"
                    );
                }
                next = tile.traces.end;
                tile.traces = tile.traces.start * sensors..next * sensors;
                emit(tile)
            }),
        );

        let Err(error) = outcome else { return Ok(()) };
        self.fall_back(error, next)?;
        self.stream(next..receivers.end, emit)
    }

    /// Cuts the receivers into runs that each have one kernel, and gives its index.
    fn runs(&self, receivers: Range<usize>) -> Vec<(usize, Range<usize>)> {
        match self.work {
            Work::Modes(_, plan) => plan.runs(&self.rows, receivers),
            Work::Complete(..) => vec![(0, receivers)],
        }
    }

    /// Delivers whatever the present device computes, finite or not.
    fn deliver(&mut self, receivers: Range<usize>, end: End<'_, '_>) -> Result<()> {
        let runs = self.runs(receivers);
        let mut outlet = Outlet { rows: &self.rows, tile_cells: self.tile_cells, end };
        for (index, run) in runs {
            let kernel = &mut self.kernels[index];
            match self.interpolator.as_mut().filter(|_| index == 0) {
                Some(interpolator) => interpolator.serve(kernel, run, &mut outlet)?,
                None => outlet.take(kernel, run)?,
            }
        }
        Ok(())
    }

    /// Computes their traces into the device's own memory, which for the host is `cells`.
    /// Nothing is kept from an earlier call, so that it can be timed.
    ///
    /// # Errors
    /// If the GPU fails.
    pub fn fill(&mut self, receivers: Range<usize>, cells: &mut [f32]) -> Result<()> {
        self.interpolator.iter_mut().for_each(Interpolator::forget);
        let first = receivers.start;
        self.deliver(receivers, End::Memory { first, cells })
    }
}
