//! Computes a section as pixels, and leaves them on the device.

use super::kernel::TileKernel;
use super::pixel::{Pixel, RESOLVED, Show};
use crate::base::error::Result;
use crate::base::gpu::Gpu;
use crate::base::numeric::smoothstep;
use crate::data::geometry::Geometry;
use crate::data::tile::runs;
use crate::synth::asymptotic::gpu as asymptotic;
use crate::synth::exact::gpu as exact;
use crate::synth::exact::quadrature::Node;
use crate::synth::plan::Formula;
use crate::synth::wavefield::Wavefield;
use std::f64::consts::TAU;
use std::sync::Arc;

/// `exact` is submitted this many rows at a time on a software driver, where the window's own
/// drawing waits behind it.
const SOFTWARE_ROWS: usize = 96;

impl Pixel {
    /// How much of a wave is too fine to show, from Hz and turns per metre.
    fn lost(&self, frequency: f64, wavenumber: f64) -> f64 {
        let cycles = (frequency * self.dt)
            .hypot((wavenumber - frequency * self.reduction_slowness) * self.spacing);
        smoothstep(RESOLVED.0, RESOLVED.1, cycles)
    }
}

enum Uploaded {
    Tables(Arc<asymptotic::Uploaded>),
    Nodes(Arc<Vec<Node>>),
}

/// A formula on the device, ready for any view within the range that it was made for.
pub struct Painter {
    gpu: Gpu,
    wavefield: Wavefield,
    uploaded: Uploaded,
    /// Hz and turns per metre, wherever the waves are strong enough to see.
    visible: Vec<(f64, f64)>,
}

impl Painter {
    /// The wavefield's amplitudes should be near 1, since they will be squared in f32.
    pub fn new(gpu: &Gpu, wavefield: &Wavefield, formula: &Formula) -> Self {
        let uploaded = match formula {
            Formula::Asymptotic(_, tables) => {
                Uploaded::Tables(asymptotic::Uploaded::new(gpu, tables).into())
            }
            Formula::Exact(nodes) => Uploaded::Nodes(nodes.clone()),
        };
        let strong = wavefield.strong_waves(1e-3).into_iter();
        let visible = strong.map(|(omega, wavenumber)| (omega / TAU, wavenumber.k / TAU)).collect();
        Self { gpu: gpu.clone(), wavefield: wavefield.clone(), uploaded, visible }
    }

    fn kernel(&self, geometry: &Geometry, pixel: Pixel, show: Show) -> Box<dyn TileKernel> {
        match &self.uploaded {
            Uploaded::Tables(tables) => {
                let mut cells = asymptotic::Cells::new(&self.gpu, tables.clone(), geometry);
                (cells.show, cells.pixel) = (show, pixel);
                Box::new(cells)
            }
            Uploaded::Nodes(nodes) => {
                let part = |node: &Node| {
                    let lost = pixel.lost(node.frequency, node.wavenumber);
                    let share = if show == Show::Resolved { 1.0 - lost } else { lost };
                    (share > 0.0).then(|| Node { weight: node.weight * share, ..*node })
                };
                let mut cells = exact::Cells::new(
                    &self.gpu,
                    &self.wavefield,
                    geometry,
                    &nodes.iter().filter_map(part).collect::<Vec<_>>(),
                );
                cells.power = show == Show::Unresolved;
                Box::new(cells)
            }
        }
    }

    /// Fills `planes` with the resolved part of each row, then with the squared envelope of the
    /// rest. Rows are padded to a multiple of four. Gives up, with `false`, once `abandon` says so.
    pub fn paint(
        &self,
        geometry: &Geometry,
        spacing: f64,
        planes: &wgpu::Buffer,
        abandon: &dyn Fn() -> bool,
    ) -> Result<bool> {
        let (gpu, rows) = (&self.gpu, geometry.traces());
        let pixel =
            Pixel { dt: geometry.dt, spacing, reduction_slowness: geometry.reduction_slowness };
        let (least, most) = crate::base::numeric::extent(
            self.visible.iter().map(|&(frequency, wavenumber)| pixel.lost(frequency, wavenumber)),
        );
        for (plane, show, needed) in
            [(0, Show::Resolved, least < 1.0), (1, Show::Unresolved, most > 0.0)]
        {
            if !needed || rows == 0 {
                continue;
            }
            let mut kernel = self.kernel(geometry, pixel, show);
            let in_parts = gpu.is_software() && matches!(self.uploaded, Uploaded::Nodes(_));
            let size = kernel.most_traces().clamp(1, if in_parts { SOFTWARE_ROWS } else { rows });
            let row_bytes = kernel.stride() * size_of::<f32>();
            let tile = gpu.workspace("picture tile", size * row_bytes);
            for run in runs(0..rows, size) {
                if abandon() {
                    return Ok(false);
                }
                let mut encoder = gpu.encoder("picture");
                kernel.encode(&mut encoder, geometry, run.clone(), &tile);
                let (place, bytes) =
                    ((plane * rows + run.start) * row_bytes, run.len() * row_bytes);
                encoder.copy_buffer_to_buffer(&tile, 0, planes, place as u64, bytes as u64);
                gpu.wait(Some(gpu.submit(encoder)))?;
            }
        }
        Ok(true)
    }
}
