//! Pixels of a section that stay on the GPU.

use super::prepared::Showing;
use super::rows::Rows;
use super::spares::{Loan, Spares};
use super::view::{Framing, View};
use crate::base::error::Result;
use crate::base::gpu::Access::{Read, Uniform, Write};
use crate::base::gpu::{Gpu, Work, math};
use crate::figure::level::{PEAK_OVER_MEAN, section_level};

/// The floats in a `vec4f`. Rows are padded to a multiple of it.
const QUAD: usize = 4;
/// The arithmetic that finding the levels takes for each pixel of a row.
const LEVEL_OPERATIONS: usize = 20;
/// A row's level is kept within this factor of the picture's, so that squared envelopes fit f32.
const LEVEL_RANGE: f32 = 1e12;

pub struct Picture {
    pub showing: Showing,
    pub view: View,
    pub rows: Rows,
    pub columns: usize,
    /// The pixels from top to bottom of the view.
    pub height: usize,
    /// Every row's resolved part, then every row's squared envelope.
    pub planes: Loan,
    /// What each row is drawn relative to, then what the whole picture is.
    pub levels: Loan,
    /// For wiggles: each trace's baseline, then for each row of pixels the nearest trace.
    pub baselines: Loan,
}

/// `Shape` in `shaders/levels.wgsl`.
#[derive(Clone, Copy, bytemuck::Pod, bytemuck::Zeroable)]
#[repr(C)]
pub struct Shape {
    pub columns: u32,
    /// The cells from row to row.
    pub stride: u32,
    pub rows: u32,
    padding: u32,
}

impl Picture {
    /// Its planes and levels are yet to be filled.
    pub fn new(spares: &Spares, framing: &Framing, rows: Rows) -> Self {
        let plane_cells = rows.count() * framing.width.next_multiple_of(QUAD);
        let baselines = spares.lend(rows.count() + framing.height);
        if rows.are_wiggles() && rows.count() > 0 {
            // The shader measures this list, so it fills the buffer.
            let length = baselines.size() as usize / size_of::<f32>();
            let list = baselines_of(framing, &rows, length);
            spares.gpu.queue.write_buffer(&baselines, 0, bytemuck::cast_slice(&list));
        }
        Self {
            planes: spares.lend(2 * plane_cells),
            levels: spares.lend(rows.count() + 1),
            baselines,
            showing: Showing::Section,
            view: framing.view,
            rows,
            columns: framing.width,
            height: framing.height,
        }
    }

    fn stride(&self) -> usize {
        self.columns.next_multiple_of(QUAD)
    }

    pub fn plane_cells(&self) -> usize {
        self.rows.count() * self.stride()
    }

    pub fn shape(&self) -> Shape {
        Shape {
            columns: self.columns as u32,
            stride: self.stride() as u32,
            rows: self.rows.count() as u32,
            padding: 0,
        }
    }

    /// Finds the levels from the planes.
    ///
    /// # Errors
    /// If the device has failed, or has dropped any of the picture's work.
    pub fn measure(&self, gpu: &Gpu) -> Result<()> {
        let mut encoder = gpu.encoder();
        let buffers = [&*self.planes, &*self.levels];
        for (entry, invocations) in [("row_levels", self.rows.count()), ("picture_level", 1)] {
            let kernel = gpu.kernel(entry, 0, &[Uniform, Read, Write], levels_shader);
            let work = Work::new(invocations, 1, self.columns * LEVEL_OPERATIONS);
            kernel.dispatch(&mut encoder, &self.shape(), &buffers, work);
        }
        encoder.submit();
        gpu.wait()
    }

    /// Fills the planes from rows of resolved amplitude and envelope that are already normalized.
    pub fn upload(&self, gpu: &Gpu, pixels: &[[f32; 2]]) {
        self.write(gpu, pixels, &vec![1.0; self.rows.count()]);
    }

    /// The same for rows that are each relative to a level of their own, which the display can
    /// then normalize either way.
    pub fn upload_with_levels(&self, gpu: &Gpu, pixels: &[[f32; 2]], levels: &[f32]) {
        let common = section_level(levels.iter().copied());
        let relative = |&level: &f32| (level / common).clamp(LEVEL_RANGE.recip(), LEVEL_RANGE);
        let levels: Vec<f32> = levels.iter().map(relative).collect();
        self.write(gpu, pixels, &levels);
    }

    /// Each row is relative to its own of `levels`, and those to the whole picture's.
    fn write(&self, gpu: &Gpu, pixels: &[[f32; 2]], levels: &[f32]) {
        let mut planes = vec![0.0; 2 * self.plane_cells()];
        let (resolved, squared) = planes.split_at_mut(self.plane_cells());
        let rows = resolved.chunks_mut(self.stride()).zip(squared.chunks_mut(self.stride()));
        for (((resolved, squared), row), level) in rows.zip(pixels.chunks(self.columns)).zip(levels)
        {
            for ((resolved, squared), [signed, envelope]) in
                resolved.iter_mut().zip(squared).zip(row)
            {
                *resolved = signed * level;
                *squared = (envelope * level).powi(2);
            }
        }
        gpu.queue.write_buffer(&self.planes, 0, bytemuck::cast_slice(&planes));

        let levels = [levels, &[1.0]].concat();
        gpu.queue.write_buffer(&self.levels, 0, bytemuck::cast_slice(&levels));
    }
}

fn levels_shader() -> String {
    let shader = include_str!("../../shaders/levels.wgsl");
    format!("{}const PEAK_OVER_MEAN = {PEAK_OVER_MEAN:?};\n{shader}", math::prelude())
}

/// What [`Picture::baselines`] holds, to this length. A baseline is in pixels from the top.
fn baselines_of(framing: &Framing, rows: &Rows, length: usize) -> Vec<f32> {
    let baseline = |&distance: &f64| {
        ((1.0 - framing.view.distance.fraction(distance)) * framing.height as f64) as f32
    };
    let lines: Vec<f32> = rows.distances.iter().map(baseline).collect();
    let nearest = (0..length - lines.len()).map(|row| nearest_line(&lines, row as f32) as f32);
    lines.iter().copied().chain(nearest).collect()
}

/// The index of the nearest to `row` of these rising lines.
fn nearest_line(lines: &[f32], row: f32) -> usize {
    let next = lines.partition_point(|&line| line < row).min(lines.len() - 1);
    if next > 0 && row - lines[next - 1] < lines[next] - row { next - 1 } else { next }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::base::gpu::portable;
    use crate::synth::gpu::layout::size_and_offset;

    #[test]
    fn the_shader_is_portable_and_matches_the_host() {
        let found = size_and_offset(&portable([levels_shader()])[0], "Shape", "rows");
        assert_eq!(found, (size_of::<Shape>(), std::mem::offset_of!(Shape, rows)));
    }
}
