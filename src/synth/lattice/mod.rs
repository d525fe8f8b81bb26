//! Dense sections, interpolated from the traces on a lattice of distances.
//!
//! At any one reduced time, a section is band-limited in distance. So a kernel computes only the
//! knots of a lattice that resolves its shortest wave, and a polynomial through twelve of them
//! gives each receiver's trace. Every stencil is checked first. Where one is rough, as at a kink in
//! the spreading or where the waves leave the window, the kernel computes its receivers itself.

mod cpu;
pub mod gpu;
mod knots;
pub mod layout;
pub mod ruler;
mod stencil;
#[cfg(test)]
mod tests;

use super::gpu::stream::Stream;
use super::host;
use super::kernel::{Kernel, Outlet};
use crate::base::backend::Device;
use crate::base::error::Result;
use fearless_simd::Level;
use knots::Knots;
use layout::{Arm, Lattice};
use rayon::prelude::*;
use std::ops::Range;
use std::sync::Arc;
use stencil::TAPS;

/// What makes traces of the knots.
enum Engine {
    Cpu(Level),
    Gpu(Box<Stream>, gpu::Ring),
}

/// A lattice, ready on a device.
pub struct Interpolator {
    lattice: Arc<Lattice>,
    knots: Knots,
    /// The samples of a trace. A row may hold several traces.
    samples: usize,
    engine: Engine,
}

impl Interpolator {
    /// For rows of `width` cells. `None` on the reference, which computes every trace.
    pub fn new(device: &Device, lattice: Lattice, samples: usize, width: usize) -> Option<Self> {
        let capacity = lattice.most_held(width);
        Self::holding(device, lattice, [samples, width], capacity)
    }

    /// The same, with room for this many knots.
    fn holding(
        device: &Device,
        lattice: Lattice,
        [samples, width]: [usize; 2],
        capacity: usize,
    ) -> Option<Self> {
        let lattice = Arc::new(lattice);
        let engine = match device {
            &Device::Cpu(level) => Engine::Cpu(level),
            Device::Gpu { gpu, .. } => {
                let ring = gpu::Ring::new(gpu, capacity, width);
                let kernel = gpu::Interpolation { lattice: lattice.clone(), ring: ring.clone() };
                Engine::Gpu(Box::new(Stream::with_kernel(gpu, Box::new(kernel))), ring)
            }
            Device::Reference => return None,
        };
        Some(Self { lattice, knots: Knots::new(capacity, width), samples, engine })
    }

    /// Drops the knots that are held, so that a timing includes them.
    pub fn forget(&mut self) {
        self.knots.held = 0..0;
    }

    /// Gives `outlet` the rows of these receivers. `direct` computes the knots, and the receivers
    /// that they do not serve.
    ///
    /// # Errors
    /// If the device or the outlet fails.
    pub fn serve(
        &mut self,
        direct: &mut Kernel,
        receivers: Range<usize>,
        outlet: &mut Outlet<'_, '_>,
    ) -> Result<()> {
        let mut next = receivers.start;
        for arm in &self.lattice.clone().arms {
            let start = arm.receivers.start.max(next);
            let end = arm.receivers.end.min(receivers.end);
            if start >= end {
                continue;
            }
            if next < start {
                outlet.take(direct, next..start)?;
            }
            next = start;
            while next < end {
                next = self.serve_some(direct, arm, next..end, outlet)?;
            }
        }
        if next < receivers.end {
            outlet.take(direct, next..receivers.end)?;
        }
        Ok(())
    }

    /// Serves as many of an arm's receivers as the ring has room for, and gives the next one.
    fn serve_some(
        &mut self,
        direct: &mut Kernel,
        arm: &Arm,
        receivers: Range<usize>,
        outlet: &mut Outlet<'_, '_>,
    ) -> Result<usize> {
        let first = self.lattice.place(receivers.start).knot;
        let last = self.lattice.place(receivers.end - 1).knot;
        let last = last.min(first + self.knots.capacity - TAPS);
        self.hold(direct, arm, first..last + TAPS, outlet)?;

        let Self { lattice, knots, samples, engine } = self;
        let is_smooth = |knot: usize| knots.is_smooth(knot, *samples, lattice.allowed);
        let verdicts: Vec<bool> = (first..last + 1).into_par_iter().map(is_smooth).collect();

        let mut next = receivers.start;
        let mut knot = first;
        for alike in verdicts.chunk_by(bool::eq) {
            knot += alike.len();
            let run = next..lattice.first_from(knot, next..receivers.end);
            next = run.end;
            match &mut *engine {
                _ if run.is_empty() => {}
                _ if !alike[0] => outlet.take(direct, run)?,
                &mut Engine::Cpu(level) => {
                    outlet.take_from_host(&cpu::Interpolation { lattice, knots, level }, run)?;
                }
                Engine::Gpu(stream, _) => outlet.take_from_gpu(stream, run)?,
            }
        }
        Ok(next)
    }

    /// Puts these knots in the ring. A GPU's come back to the host, which checks them.
    fn hold(
        &mut self,
        direct: &mut Kernel,
        arm: &Arm,
        wanted: Range<usize>,
        outlet: &Outlet<'_, '_>,
    ) -> Result<()> {
        let lacking = self.knots.lacking(wanted.clone());
        self.forget();
        for run in lacking {
            let distances: Vec<f64> =
                run.clone().map(|knot| self.lattice.distance(arm, knot)).collect();
            let rows = outlet.rows.with_distances(&distances);
            let cells = self.knots.rows_mut(run.clone());
            match direct {
                Kernel::Host(kernel) => host::fill(&**kernel, &rows, 0..run.len(), cells),
                Kernel::Gpu(stream) => {
                    stream.stream(&rows, 0..run.len(), outlet.tile_cells, &mut |tile| {
                        let first = tile.traces.start * rows.samples;
                        cells[first..][..tile.samples.len()].copy_from_slice(tile.samples);
                        Ok(())
                    })?;
                }
            }
            if let Engine::Gpu(_, ring) = &self.engine {
                ring.write(run.start, cells);
            }
        }
        self.knots.held = wanted;
        Ok(())
    }
}
