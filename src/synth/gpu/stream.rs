//! Runs a kernel on the GPU, tile by tile, and reads each tile back while the next is computed.

use super::kernel::{TileKernel, stride_of};
use crate::base::error::Result;
use crate::base::gpu::math::MOST_ROWS;
use crate::base::gpu::{Gpu, Reading};
use crate::data::geometry::Geometry;
use crate::data::tile::{Emit, Tile, runs};
use crate::synth::asymptotic::gpu::upload::Uploaded;
use crate::synth::plan::Formula;
use crate::synth::wavefield::Wavefield;
use crate::synth::{asymptotic, exact};
use std::ops::Range;
use std::sync::Arc;

/// Buffers that each hold one tile.
#[derive(Clone)]
struct Buffers {
    output: wgpu::Buffer,
    /// The host reads one while the device fills the other.
    staging: [wgpu::Buffer; 2],
}

/// One formula on the GPU.
pub struct Stream {
    gpu: Gpu,
    kernel: Box<dyn TileKernel>,
    /// Kept from call to call.
    buffers: Option<Buffers>,
}

impl Stream {
    pub fn new(gpu: &Gpu, wavefield: &Wavefield, geometry: &Geometry, formula: &Formula) -> Self {
        let kernel: Box<dyn TileKernel> = match formula {
            Formula::Asymptotic(_, tables) => {
                let uploaded = Arc::new(Uploaded::new(gpu, tables));
                Box::new(asymptotic::gpu::cells::Cells::new(gpu, uploaded))
            }
            Formula::Exact(nodes) => {
                Box::new(exact::gpu::cells::Cells::new(gpu, wavefield, geometry, nodes))
            }
        };
        Self::with_kernel(gpu, kernel)
    }

    pub fn with_kernel(gpu: &Gpu, kernel: Box<dyn TileKernel>) -> Self {
        Self { gpu: gpu.clone(), kernel, buffers: None }
    }

    /// Computes the tiles and leaves them on the device.
    ///
    /// # Errors
    /// If the device fails.
    pub fn compute(
        &mut self,
        geometry: &Geometry,
        traces: Range<usize>,
        tile_cells: usize,
    ) -> Result<()> {
        let tile_traces = self.tile_traces(geometry, traces.len(), tile_cells);
        let buffers = self.buffers(tile_bytes(geometry, tile_traces));

        for run in runs(traces, tile_traces) {
            self.gpu.check()?;
            let mut encoder = self.gpu.encoder();
            self.kernel.encode(&mut encoder, geometry, run, &buffers.output);
            encoder.submit();
        }
        self.gpu.wait()
    }

    /// Emits each tile while the next is being computed.
    ///
    /// # Errors
    /// If the device or `emit` fails.
    pub fn stream(
        &mut self,
        geometry: &Geometry,
        traces: Range<usize>,
        tile_cells: usize,
        emit: &mut Emit<'_>,
    ) -> Result<()> {
        let tile_traces = self.tile_traces(geometry, traces.len(), tile_cells);
        let Buffers { output, staging } = self.buffers(tile_bytes(geometry, tile_traces));
        let gpu = &self.gpu;

        let mut scratch = Vec::new();
        let mut hand_over = |traces: Range<usize>, reading: Reading| {
            reading.finish(|rows| {
                emit(Tile { traces, samples: without_padding(geometry, rows, &mut scratch) })
            })
        };

        let mut waiting = None;
        for (run, staging) in runs(traces, tile_traces).zip(staging.iter().cycle()) {
            gpu.check()?;
            let mut encoder = gpu.encoder();
            self.kernel.encode(&mut encoder, geometry, run.clone(), &output);
            let bytes = tile_bytes(geometry, run.len());
            let reading = encoder.read(&output, staging, bytes);
            if let Some((traces, earlier)) = waiting.replace((run, reading)) {
                hand_over(traces, earlier)?;
            }
        }
        if let Some((traces, last)) = waiting {
            hand_over(traces, last)?;
        }
        Ok(())
    }

    /// How many of `traces` go in one tile.
    fn tile_traces(&self, geometry: &Geometry, traces: usize, tile_cells: usize) -> usize {
        let most = self.kernel.most_traces(geometry).min(MOST_ROWS).min(traces);
        (tile_cells / stride_of(geometry)).min(most).max(1)
    }

    /// Buffers of at least this size.
    fn buffers(&mut self, bytes: usize) -> Buffers {
        self.buffers.take_if(|buffers| buffers.output.size() < bytes as u64);
        let make = || Buffers {
            output: self.gpu.workspace("tile", bytes),
            staging: [self.gpu.staging(bytes), self.gpu.staging(bytes)],
        };
        self.buffers.get_or_insert_with(make).clone()
    }
}

fn tile_bytes(geometry: &Geometry, traces: usize) -> usize {
    traces * stride_of(geometry) * size_of::<f32>()
}

/// The traces in a kernel's output, end to end. They are copied only if its rows are padded.
fn without_padding<'a>(
    geometry: &Geometry,
    rows: &'a [f32],
    scratch: &'a mut Vec<f32>,
) -> &'a [f32] {
    let stride = stride_of(geometry);
    if stride == geometry.samples {
        return rows;
    }
    scratch.clear();
    for row in rows.chunks(stride) {
        scratch.extend_from_slice(&row[..geometry.samples]);
    }
    scratch
}
