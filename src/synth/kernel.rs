//! A kernel on either kind of device, and where its traces go.

use super::gpu::stream::Stream;
use super::host::{self, TraceKernel};
use crate::base::error::Result;
use crate::data::geometry::Geometry;
use crate::data::tile::Emit;
use std::ops::Range;

/// One formula, ready on one back end.
pub enum Kernel {
    Host(Box<dyn TraceKernel>),
    Gpu(Box<Stream>),
}

/// Takes the rows that kernels compute. Its callers give them in order.
pub struct Outlet<'a, 'b> {
    pub rows: &'a Geometry,
    pub tile_cells: usize,
    pub end: End<'a, 'b>,
}

pub enum End<'a, 'b> {
    Tiles(&'a mut Emit<'b>),
    /// The device's own memory. For the host that is `cells`, which start at the row `first`.
    Memory {
        first: usize,
        cells: &'a mut [f32],
    },
}

impl Outlet<'_, '_> {
    /// # Errors
    /// If the device fails, or whatever takes the tiles does.
    pub fn take(&mut self, kernel: &mut Kernel, run: Range<usize>) -> Result<()> {
        match kernel {
            Kernel::Host(kernel) => self.take_from_host(&**kernel, run),
            Kernel::Gpu(stream) => self.take_from_gpu(stream, run),
        }
    }

    /// # Errors
    /// If whatever takes the tiles fails.
    pub fn take_from_host(&mut self, kernel: &dyn TraceKernel, run: Range<usize>) -> Result<()> {
        match &mut self.end {
            End::Tiles(emit) => host::stream(kernel, self.rows, run, self.tile_cells, emit),
            End::Memory { first, cells } => {
                let place = |row: usize| (row - *first) * self.rows.samples;
                let cells = &mut cells[place(run.start)..place(run.end)];
                host::fill(kernel, self.rows, run, cells);
                Ok(())
            }
        }
    }

    /// # Errors
    /// As for [`Self::take`].
    pub fn take_from_gpu(&mut self, stream: &mut Stream, run: Range<usize>) -> Result<()> {
        match &mut self.end {
            End::Tiles(emit) => stream.stream(self.rows, run, self.tile_cells, emit),
            End::Memory { .. } => stream.compute(self.rows, run, self.tile_cells),
        }
    }
}
