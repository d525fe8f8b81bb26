//! Computes a section as pixels, and leaves them on the device.

use super::kernel::{TileKernel, stride_of};
use super::pixel::{FADE_END, FADE_START, Pixel, Show};
use crate::base::error::Result;
use crate::base::gpu::Gpu;
use crate::base::numeric::{extent, smoothstep};
use crate::data::geometry::Geometry;
use crate::data::tile::runs;
use crate::synth::asymptotic::gpu::upload::Uploaded;
use crate::synth::exact::quadrature::Node;
use crate::synth::plan::Formula;
use crate::synth::wavefield::Wavefield;
use crate::synth::{asymptotic, exact};
use std::f64::consts::TAU;
use std::sync::Arc;

/// `exact` is submitted this many rows at a time on a software driver, where the window's own
/// drawing waits behind it.
const SOFTWARE_ROWS: usize = 96;
/// Frequencies whose spectrum is below this fraction of the greatest are too faint to see.
const VISIBLE_FRACTION: f64 = 1e-3;

/// What is kept of a formula from one picture to the next.
enum Prepared {
    Tables(Arc<Uploaded>),
    /// Their weights depend on the pixel, so each picture uploads them anew.
    Nodes(Arc<Vec<Node>>),
}

/// A formula on the device, ready for any view within the range that it was made for.
pub struct Painter {
    gpu: Gpu,
    wavefield: Wavefield,
    prepared: Prepared,
    /// Hz and turns per metre, wherever the waves are strong enough to see.
    visible: Vec<(f64, f64)>,
}

impl Painter {
    /// The wavefield's amplitudes should be near 1, since they will be squared in f32.
    pub fn new(gpu: &Gpu, wavefield: &Wavefield, formula: &Formula) -> Self {
        let prepared = match formula {
            Formula::Asymptotic(_, tables) => {
                Prepared::Tables(Arc::new(Uploaded::new(gpu, tables)))
            }
            Formula::Exact(nodes) => Prepared::Nodes(nodes.clone()),
        };
        let strong = wavefield.strong_waves(VISIBLE_FRACTION).into_iter();
        let visible = strong.map(|(omega, wavenumber)| (omega / TAU, wavenumber.k / TAU)).collect();
        Self { gpu: gpu.clone(), wavefield: wavefield.clone(), prepared, visible }
    }

    /// Fills `planes` with the resolved part of each row, then with the squared envelope of the
    /// rest. Rows are padded to a multiple of four, and `tile` has room for a plane. Gives up, with
    /// `false`, once `abandon` says so.
    ///
    /// # Errors
    /// If the device fails.
    pub fn paint(
        &self,
        geometry: &Geometry,
        spacing: f64,
        [planes, tile]: [&wgpu::Buffer; 2],
        abandon: &dyn Fn() -> bool,
    ) -> Result<bool> {
        let gpu = &self.gpu;
        let rows = geometry.traces();
        let row_bytes = stride_of(geometry) * size_of::<f32>();
        let pixel =
            Pixel { dt: geometry.dt, spacing, reduction_slowness: geometry.reduction_slowness };
        let in_parts = gpu.is_software() && matches!(self.prepared, Prepared::Nodes(_));
        let most_rows = if in_parts { SOFTWARE_ROWS } else { rows };

        for (plane, show) in [Show::Resolved, Show::Unresolved].into_iter().enumerate() {
            if rows == 0 || !self.has_any(pixel, show) {
                let bytes = (rows * row_bytes) as u64;
                let mut encoder = gpu.encoder();
                encoder.clear_buffer(planes, plane as u64 * bytes, Some(bytes));
                encoder.submit();
                continue;
            }
            let mut kernel = self.kernel(geometry, pixel, show);
            let tile_rows = kernel.most_traces(geometry).clamp(1, most_rows);

            for run in runs(0..rows, tile_rows) {
                if abandon() {
                    return Ok(false);
                }
                let place = (plane * rows + run.start) * row_bytes;
                let bytes = run.len() * row_bytes;
                let mut encoder = gpu.encoder();
                kernel.encode(&mut encoder, geometry, run, tile);
                encoder.copy_buffer_to_buffer(tile, 0, planes, place as u64, bytes as u64);
                encoder.submit();
                gpu.wait()?;
            }
        }
        Ok(true)
    }

    /// Whether any visible wave has a share in this part of the picture.
    fn has_any(&self, pixel: Pixel, show: Show) -> bool {
        let waves = self.visible.iter();
        let (least, most) =
            extent(waves.map(|&(frequency, wavenumber)| lost(pixel, frequency, wavenumber)));
        if show == Show::Resolved { least < 1.0 } else { most > 0.0 }
    }

    fn kernel(&self, geometry: &Geometry, pixel: Pixel, show: Show) -> Box<dyn TileKernel> {
        match &self.prepared {
            Prepared::Tables(tables) => {
                let mut cells = asymptotic::gpu::cells::Cells::new(&self.gpu, tables.clone());
                cells.show = show;
                cells.pixel = pixel;
                Box::new(cells)
            }
            Prepared::Nodes(nodes) => {
                let nodes: Vec<Node> =
                    nodes.iter().filter_map(|node| shown_part(node, pixel, show)).collect();
                let mut cells =
                    exact::gpu::cells::Cells::new(&self.gpu, &self.wavefield, geometry, &nodes);
                cells.power = show == Show::Unresolved;
                Box::new(cells)
            }
        }
    }
}

/// How much of a wave is too fine to show, from Hz and turns per metre.
/// The twin of `pixel_cycles` and `shown` in `shaders/pixels.wgsl`.
fn lost(pixel: Pixel, frequency: f64, wavenumber: f64) -> f64 {
    let cycles_in_time = frequency * pixel.dt;
    let cycles_in_space = (wavenumber - frequency * pixel.reduction_slowness) * pixel.spacing;
    smoothstep(FADE_START, FADE_END, cycles_in_time.hypot(cycles_in_space))
}

/// The node, weighted by its share in this part of the picture, if it has any.
fn shown_part(node: &Node, pixel: Pixel, show: Show) -> Option<Node> {
    let lost = lost(pixel, node.frequency, node.wavenumber);
    let share = if show == Show::Resolved { 1.0 - lost } else { lost };
    (share > 0.0).then(|| Node { weight: node.weight * share, ..*node })
}
