//! Pixels of a section that stay on the GPU.

use super::view::View;
use crate::base::gpu::Access::{Read, Uniform, Write};
use crate::base::gpu::Gpu;
use crate::figure::level::PEAK_OVER_MEAN;
use crate::figure::wiggle::{LEAST_SPACING, SWING};

/// The most rows or columns that are computed; a larger window stretches them.
pub const MOST_PIXELS: usize = 4000;

/// Which distances a picture's rows stand for.
#[derive(Clone, Debug)]
pub struct Rows {
    /// From the top.
    pub distances: Vec<f64>,
    /// For wiggles, how far a trace at its level swings, in the same unit.
    pub swing: Option<f64>,
}

impl Rows {
    pub fn dense(view: View, rows: usize) -> Self {
        Self { distances: view.rows(rows), swing: None }
    }

    /// Those of `count` traces that are in view, thinned to fit `height` pixels, and their
    /// indices. `place` must be monotonic.
    pub fn wiggles(
        view: View,
        height: usize,
        count: usize,
        place: impl Fn(usize) -> f64,
        spacing: f64,
    ) -> (Self, Vec<usize>) {
        let rising = place(0) <= place(count - 1);
        let first_beyond = |limit: f64| {
            let (mut low, mut high) = (0, count);
            while low < high {
                let middle = (low + high) / 2;
                if (place(middle) < limit) == rising { low = middle + 1 } else { high = middle }
            }
            low
        };
        let stride = (3.0 * LEAST_SPACING as f64 * view.distance.length()
            / (height as f64 * spacing))
            .ceil()
            .max(1.0) as usize;
        let reach = 2.0 * spacing * stride as f64;
        let ends = [view.distance.from - reach, view.distance.to + reach].map(first_beyond);
        let inside = ends[0].min(ends[1]).next_multiple_of(stride)..ends[0].max(ends[1]);
        let mut traces: Vec<usize> = inside.step_by(stride).take(MOST_PIXELS).collect();
        traces.sort_by(|&a, &b| place(b).total_cmp(&place(a)));
        (
            Self {
                distances: traces.iter().map(|&trace| place(trace)).collect(),
                swing: Some(SWING * spacing * stride as f64),
            },
            traces,
        )
    }
}

pub struct Picture {
    pub view: View,
    pub rows: Rows,
    pub columns: usize,
    /// The pixels from top to bottom of the view.
    pub height: usize,
    /// Every row's resolved part, then every row's squared envelope.
    pub planes: wgpu::Buffer,
    pub levels: wgpu::Buffer,
    /// See `shaders/display.wgsl`.
    pub baselines: wgpu::Buffer,
}

pub fn levels_shader() -> String {
    format!(
        "{}const PEAK_OVER_MEAN = {PEAK_OVER_MEAN:?};\n{}",
        crate::base::gpu::math::prelude(),
        include_str!("../../shaders/levels.wgsl")
    )
}

impl Picture {
    /// A picture of zeros.
    pub fn new(gpu: &Gpu, view: View, rows: Rows, [columns, height]: [usize; 2]) -> Self {
        let count = rows.distances.len();
        let lines: Vec<f32> = rows
            .distances
            .iter()
            .map(|&x| ((1.0 - view.distance.fraction(x)) * height as f64) as f32)
            .collect();
        let nearest = |row: usize| {
            let above = lines.partition_point(|&line| line < row as f32).min(count - 1);
            let nearer = above > 0 && row as f32 - lines[above - 1] < lines[above] - row as f32;
            (above - usize::from(nearer)) as f32
        };
        // The shader measures this list, so it is padded here as the buffer would be.
        let padded = (count + height).max(64).next_multiple_of(4) - count;
        let baselines: Vec<f32> = match rows.swing {
            Some(_) if count > 0 => lines.iter().copied().chain((0..padded).map(nearest)).collect(),
            _ => Vec::new(),
        };
        Self {
            planes: gpu
                .workspace("planes", 2 * count * columns.next_multiple_of(4) * size_of::<f32>()),
            levels: gpu.workspace("levels", (count + 1) * size_of::<f32>()),
            baselines: gpu.upload("baselines", &baselines),
            view,
            rows,
            columns,
            height,
        }
    }

    /// The width, the cells from row to row, and the rows.
    pub fn shape(&self) -> [u32; 3] {
        [self.columns, self.columns.next_multiple_of(4), self.rows.distances.len()]
            .map(|n| n as u32)
    }

    /// Finds the levels from the planes.
    pub fn measure(&self, gpu: &Gpu) {
        let ([columns, stride, rows], mut encoder) = (self.shape(), gpu.encoder("levels"));
        let shape = gpu.uniform("shape", &[columns, stride, rows, 0]);
        for (entry, invocations) in [("row_levels", rows as usize), ("picture_level", 1)] {
            let kernel = gpu.kernel(entry, 0, &[Uniform, Read, Write], levels_shader);
            kernel.dispatch(
                gpu,
                &mut encoder,
                &[&shape, &self.planes, &self.levels],
                (invocations, 1),
            );
        }
        gpu.submit(encoder);
    }

    /// Fills the planes from rows of resolved amplitude and envelope that are already normalized.
    pub fn upload(&self, gpu: &Gpu, pixels: &[[f32; 2]]) {
        let padding = self.columns.next_multiple_of(4) - self.columns;
        let plane = |part: fn(&[f32; 2]) -> f32| {
            pixels
                .chunks(self.columns)
                .flat_map(move |row| row.iter().map(part).chain(std::iter::repeat_n(0.0, padding)))
        };
        let planes: Vec<f32> =
            plane(|pixel| pixel[0]).chain(plane(|pixel| pixel[1] * pixel[1])).collect();
        gpu.queue.write_buffer(&self.planes, 0, bytemuck::cast_slice(&planes));
        gpu.queue.write_buffer(
            &self.levels,
            0,
            bytemuck::cast_slice(&vec![1f32; self.rows.distances.len() + 1]),
        );
    }
}
