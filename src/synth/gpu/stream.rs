//! The GPU path: tiles computed by the shaders, and read back while the next one runs.

use super::kernel::TileKernel;
use crate::base::error::Result;
use crate::base::gpu::math::MOST_ROWS;
use crate::base::gpu::{Gpu, Reading};
use crate::data::geometry::Geometry;
use crate::data::tile::{Emit, Tile, runs};
use crate::synth::asymptotic::gpu as asymptotic;
use crate::synth::exact::gpu as exact;
use crate::synth::plan::Formula;
use crate::synth::wavefield::Wavefield;
use std::ops::Range;

pub struct Stream {
    gpu: Gpu,
    kernel: Box<dyn TileKernel>,
    /// The output and two read-back buffers, kept from call to call.
    buffers: Option<[wgpu::Buffer; 3]>,
}

impl Stream {
    pub fn new(gpu: &Gpu, wavefield: &Wavefield, geometry: &Geometry, formula: &Formula) -> Self {
        let kernel: Box<dyn TileKernel> = match formula {
            Formula::Asymptotic(_, tables) => Box::new(asymptotic::Cells::new(
                gpu,
                asymptotic::Uploaded::new(gpu, tables).into(),
                geometry,
            )),
            Formula::Exact(nodes) => Box::new(exact::Cells::new(gpu, wavefield, geometry, nodes)),
        };
        Self { gpu: gpu.clone(), kernel, buffers: None }
    }

    /// A software adapter that runs the variant of the shader that cards do.
    #[cfg(test)]
    pub fn as_on_a_card(
        gpu: &Gpu,
        geometry: &Geometry,
        tables: &std::sync::Arc<crate::synth::asymptotic::tables::Tables>,
    ) -> Self {
        let mut kernel = Box::new(asymptotic::Cells::new(
            gpu,
            asymptotic::Uploaded::new(gpu, tables).into(),
            geometry,
        ));
        kernel.strips = false;
        Self { gpu: gpu.clone(), kernel, buffers: None }
    }

    /// The traces in a tile, and buffers that hold one.
    fn tiling(&mut self, traces: usize, tile_cells: usize) -> (usize, [wgpu::Buffer; 3]) {
        let most = self.kernel.most_traces().min(MOST_ROWS).min(traces);
        let size = (tile_cells / self.kernel.stride()).min(most).max(1);
        let bytes = size * self.kernel.stride() * size_of::<f32>();
        self.buffers.take_if(|buffers| buffers[0].size() < bytes as u64);
        let gpu = &self.gpu;
        let make = || [gpu.workspace("tile", bytes), gpu.staging(bytes), gpu.staging(bytes)];
        (size, self.buffers.get_or_insert_with(make).clone())
    }

    /// Computes the tiles and leaves them on the device.
    pub fn compute(
        &mut self,
        geometry: &Geometry,
        traces: Range<usize>,
        tile_cells: usize,
    ) -> Result<()> {
        let (size, [output, ..]) = self.tiling(traces.len(), tile_cells);
        let mut before = None;
        for run in runs(traces, size) {
            let mut encoder = self.gpu.encoder("tile");
            self.kernel.encode(&mut encoder, geometry, run, &output);
            if let Some(earlier) = before.replace(self.gpu.submit(encoder)) {
                self.gpu.wait(Some(earlier))?;
            }
        }
        self.gpu.wait(None)
    }

    pub fn stream(
        &mut self,
        geometry: &Geometry,
        traces: Range<usize>,
        tile_cells: usize,
        emit: &mut Emit<'_>,
    ) -> Result<()> {
        let (size, [output, staging @ ..]) = self.tiling(traces.len(), tile_cells);
        let (gpu, stride) = (&self.gpu, self.kernel.stride());
        let mut packed = Vec::new();
        let mut hand_over = |(traces, reading): (Range<usize>, Reading)| {
            reading.finish(gpu, |samples| {
                if stride == geometry.samples {
                    return emit(Tile { traces, samples });
                }
                packed.clear();
                samples
                    .chunks(stride)
                    .for_each(|row| packed.extend_from_slice(&row[..geometry.samples]));
                emit(Tile { traces, samples: &packed })
            })
        };
        let mut waiting = None;
        for (run, staging) in runs(traces, size).zip(staging.iter().cycle()) {
            gpu.check()?;
            let mut encoder = gpu.encoder("tile");
            self.kernel.encode(&mut encoder, geometry, run.clone(), &output);
            let reading =
                gpu.start_reading(encoder, &output, staging, run.len() * stride * size_of::<f32>());
            waiting.replace((run, reading)).map_or(Ok(()), &mut hand_over)?;
        }
        waiting.map_or(Ok(()), hand_over)
    }
}
