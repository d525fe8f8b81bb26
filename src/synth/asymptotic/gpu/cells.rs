//! Records the dispatches that sum a tile's arrivals.

use super::arrivals::TileArrivals;
use super::layout;
use super::shaders::{self, BUNDLE, STRIP, ZONE_SAMPLES};
use super::upload::Uploaded;
use crate::base::gpu::Access::{Read, Uniform, Write};
use crate::base::gpu::{Encoder, Gpu, Work};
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
/// The arrivals times the samples of a tile, which bounds the wait for it.
const TILE_TERMS: usize = 1 << 28;
/// The arithmetic of one sample of a root or an edge, and of a zone.
const ROOT_OPERATIONS: usize = 50;
const ZONE_OPERATIONS: usize = 200;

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
    fn sum_in_quads(&self, encoder: &mut Encoder, tile: &Shared<'_>) {
        let most = &tile.arrivals.most;
        let work = |skip: usize| {
            let arrivals = in_batch(most.roots, skip) + in_batch(most.edges, skip);
            Work::new(tile.stride / QUAD, tile.rows, arrivals * QUAD * ROOT_OPERATIONS)
        };

        self.sum_cells(encoder, tile, None, work(0));
        for skip in (BATCH..most.roots.max(most.edges)).step_by(BATCH) {
            self.sum_cells(encoder, tile, Some(skip), work(skip));
        }
    }

    /// The same in strips, where the first dispatch stores only one root of each trace.
    fn sum_in_strips(&self, encoder: &mut Encoder, tile: &Shared<'_>) {
        let most = &tile.arrivals.most;
        let across = tile.stride.div_ceil(STRIP) * BUNDLE;
        let work = |arrivals: usize| {
            Work::new(across, tile.rows.div_ceil(BUNDLE), arrivals * STRIP * ROOT_OPERATIONS)
        };
        let bytes = tile.rows * tile.stride * size_of::<f32>();

        encoder.clear_buffer(tile.output, 0, Some(bytes as u64));
        self.sum_cells(encoder, tile, None, work(1));
        let other_roots = most.roots.saturating_sub(1);
        for skip in (0..other_roots.max(most.edges)).step_by(BATCH) {
            let arrivals = in_batch(other_roots, skip) + in_batch(most.edges, skip);
            self.sum_cells(encoder, tile, Some(skip), work(arrivals));
        }
    }

    /// Stores the first batch, or adds the one that follows each trace's first `skip` arrivals.
    fn sum_cells(&self, encoder: &mut Encoder, tile: &Shared<'_>, skip: Option<usize>, work: Work) {
        let Self { show, strips, .. } = *self;
        let accumulate = skip.is_some();
        // A number of its own for each source, under which the device keeps the compiled kernel.
        let variant = 4 * show as usize + 2 * usize::from(strips) + usize::from(accumulate);
        let source = || shaders::cells(show, strips, accumulate);
        let bindings = [Uniform, Read, Read, Read, Read, Read, Write];
        let kernel = self.gpu.kernel("sum_cells", variant, &bindings, source);

        let TileArrivals { lists, roots, edges, .. } = &tile.arrivals;
        let Uploaded { intervals, guides, .. } = &*self.uploaded;
        let buffers = [lists, roots, edges, intervals, guides, tile.output];
        kernel.dispatch(encoder, &self.batch(tile, skip.unwrap_or(0)), &buffers, work);
    }

    fn add_zones(&self, encoder: &mut Encoder, tile: &Shared<'_>) {
        let TileArrivals { lists, zones, most, .. } = &tile.arrivals;
        let buffers = [lists, zones, &self.uploaded.zone_rows, tile.output];
        let bindings = [Uniform, Read, Read, Read, Write];

        for skip in (0..most.zones).step_by(BATCH) {
            let source = || shaders::zone_cells(self.show);
            let kernel = self.gpu.kernel("add_zones", self.show as usize, &bindings, source);
            let operations = in_batch(most.zones, skip) * ZONE_SAMPLES * ZONE_OPERATIONS;
            let work = Work::new(most.zone_samples.div_ceil(ZONE_SAMPLES), tile.rows, operations);
            kernel.dispatch(encoder, &self.batch(tile, skip), &buffers, work);
        }
    }

    /// The batch that follows each trace's first `skip` arrivals.
    fn batch(&self, tile: &Shared<'_>, skip: usize) -> layout::Batch {
        layout::Batch {
            traces: tile.rows as u32,
            samples: tile.samples as u32,
            stride: tile.stride as u32,
            skip: skip as u32,
            count: BATCH as u32,
            dt: self.pixel.dt as f32,
            spacing: self.pixel.spacing as f32,
            reduction_slowness: self.pixel.reduction_slowness as f32,
        }
    }
}

/// How many of a trace's `arrivals` are in the batch that follows the first `skip`.
fn in_batch(arrivals: usize, skip: usize) -> usize {
    arrivals.saturating_sub(skip).min(BATCH)
}

impl TileKernel for Cells {
    fn most_traces(&self, geometry: &Geometry) -> usize {
        let arrivals = self.uploaded.tables.most_arrivals().max(1);
        (TILE_ARRIVALS / arrivals).min(TILE_TERMS / (arrivals * stride_of(geometry)))
    }

    fn encode(
        &mut self,
        encoder: &mut Encoder,
        geometry: &Geometry,
        traces: Range<usize>,
        output: &wgpu::Buffer,
    ) {
        let tile = Shared {
            rows: traces.len(),
            samples: geometry.samples,
            stride: stride_of(geometry),
            arrivals: TileArrivals::new(encoder, &self.uploaded, geometry, traces),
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
