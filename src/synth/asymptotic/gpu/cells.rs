//! Records the dispatches that sum a tile's arrivals.

use super::arrivals::TileArrivals;
use super::layout;
use super::shaders::{self, BUNDLE, STRIP, ZONE_SAMPLES};
use super::upload::Uploaded;
use crate::base::gpu::Access::{self, Read, Uniform, Write};
use crate::base::gpu::{Gpu, Kernel};
use crate::data::geometry::Geometry;
use crate::synth::gpu::kernel::{QUAD, TileKernel, stride_of};
use crate::synth::gpu::pixel::{Pixel, Show};
use std::ops::Range;
use std::sync::Arc;

/// A trace's arrivals of each kind in one dispatch. Mesa's software drivers stop an invocation's
/// loops silently after 65,535 iterations in all.
const BATCH: usize = 24;
/// The arrivals of a tile. At up to 64 bytes each, their buffers stay within 32 MiB.
const TILE_ARRIVALS: usize = 1 << 19;
/// The arrivals times the samples of a tile, which keeps one submission short.
const TILE_TERMS: usize = 1 << 28;
/// The bindings of `shaders/arrivals.wgsl`, then the output.
const BINDINGS: [Access; 9] = [Uniform, Read, Read, Read, Read, Read, Read, Read, Write];

/// Computes the cells of a section.
pub struct Cells {
    gpu: Gpu,
    uploaded: Arc<Uploaded>,
    /// Whether to run `shaders/strips.wgsl` in place of `shaders/cells.wgsl`.
    pub strips: bool,
    pub show: Show,
    pub pixel: Pixel,
}

/// What all the dispatches of one tile share.
struct Shared<'a> {
    rows: usize,
    samples: usize,
    stride: usize,
    arrivals: TileArrivals,
    output: &'a wgpu::Buffer,
}

impl Cells {
    pub fn new(gpu: &Gpu, uploaded: Arc<Uploaded>) -> Self {
        // Strips are tuned for lavapipe. Other software drivers run the kernel for cards.
        let strips = gpu.is_software() && gpu.info.backend == wgpu::Backend::Vulkan;
        Self { gpu: gpu.clone(), uploaded, strips, show: Show::Value, pixel: Pixel::default() }
    }

    /// Writes the roots and edges. The first dispatch stores a whole batch, and the others add.
    fn sum_in_quads(&self, encoder: &mut wgpu::CommandEncoder, tile: &Shared<'_>) {
        let most = &tile.arrivals.most;
        let invocations = (tile.stride / QUAD, tile.rows);

        self.dispatch(encoder, &self.sum_cells(false), tile, 0, invocations);
        for skip in (BATCH..most.roots.max(most.edges)).step_by(BATCH) {
            self.dispatch(encoder, &self.sum_cells(true), tile, skip, invocations);
        }
    }

    /// The same in strips, where the first dispatch stores only one root of each trace.
    fn sum_in_strips(&self, encoder: &mut wgpu::CommandEncoder, tile: &Shared<'_>) {
        let most = &tile.arrivals.most;
        let invocations = (tile.stride.div_ceil(STRIP) * BUNDLE, tile.rows.div_ceil(BUNDLE));
        let bytes = tile.rows * tile.stride * size_of::<f32>();

        encoder.clear_buffer(tile.output, 0, Some(bytes as u64));
        self.dispatch(encoder, &self.sum_cells(false), tile, 0, invocations);
        for skip in (0..most.roots.saturating_sub(1).max(most.edges)).step_by(BATCH) {
            self.dispatch(encoder, &self.sum_cells(true), tile, skip, invocations);
        }
    }

    fn add_zones(&self, encoder: &mut wgpu::CommandEncoder, tile: &Shared<'_>) {
        let most = &tile.arrivals.most;
        let invocations = (most.zone_samples.div_ceil(ZONE_SAMPLES), tile.rows);

        for skip in (0..most.zones).step_by(BATCH) {
            let source = || shaders::zone_cells(self.show);
            let kernel = self.gpu.kernel("add_zones", self.show as usize, &BINDINGS, source);
            self.dispatch(encoder, &kernel, tile, skip, invocations);
        }
    }

    fn sum_cells(&self, accumulate: bool) -> Kernel {
        let Self { show, strips, .. } = *self;
        // A number of its own for each source, under which the device keeps the compiled kernel.
        let variant = 4 * show as usize + 2 * usize::from(strips) + usize::from(accumulate);
        let source = || shaders::cells(show, strips, accumulate);
        self.gpu.kernel("sum_cells", variant, &BINDINGS, source)
    }

    /// Runs a kernel on the batch that follows each trace's first `skip` arrivals.
    fn dispatch(
        &self,
        encoder: &mut wgpu::CommandEncoder,
        kernel: &Kernel,
        tile: &Shared<'_>,
        skip: usize,
        invocations: (usize, usize),
    ) {
        let batch = layout::Batch {
            traces: tile.rows as u32,
            samples: tile.samples as u32,
            stride: tile.stride as u32,
            skip: skip as u32,
            count: BATCH as u32,
            dt: self.pixel.dt as f32,
            spacing: self.pixel.spacing as f32,
            reduction_slowness: self.pixel.reduction_slowness as f32,
        };
        let buffers = [
            &self.gpu.uniform("batch", &batch),
            &tile.arrivals.lists,
            &tile.arrivals.roots,
            &tile.arrivals.edges,
            &tile.arrivals.zones,
            &self.uploaded.intervals,
            &self.uploaded.guides,
            &self.uploaded.zone_rows,
            tile.output,
        ];
        kernel.dispatch(&self.gpu, encoder, &buffers, invocations);
    }
}

impl TileKernel for Cells {
    fn most_traces(&self, geometry: &Geometry) -> usize {
        let arrivals = self.uploaded.tables.most_arrivals().max(1);
        (TILE_ARRIVALS / arrivals).min(TILE_TERMS / (arrivals * stride_of(geometry)))
    }

    fn encode(
        &mut self,
        encoder: &mut wgpu::CommandEncoder,
        geometry: &Geometry,
        traces: Range<usize>,
        output: &wgpu::Buffer,
    ) {
        let tile = Shared {
            rows: traces.len(),
            samples: geometry.samples,
            stride: stride_of(geometry),
            arrivals: TileArrivals::new(&self.gpu, &self.uploaded, geometry, traces),
            output,
        };
        if self.strips {
            self.sum_in_strips(encoder, &tile);
        } else {
            self.sum_in_quads(encoder, &tile);
        }
        self.add_zones(encoder, &tile);
    }
}
