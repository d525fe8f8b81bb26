//! The complete wavefield on the CPU.

mod chirp;
mod hankel;
mod rows;
pub mod table;

use super::line::Feet;
use super::mesh::Mesh;
use crate::base::cost::{Cost, Task};
use crate::base::error::Result;
use crate::base::progress::Progress;
use crate::data::geometry::Geometry;
use crate::data::tile::runs;
use crate::synth::host::TraceKernel;
use chirp::{Chirp, Scratch};
use fearless_simd::Level;
use hankel::{GroupSums, Hankel};
use rayon::prelude::*;
use rows::GROUP;
use std::mem::discriminant;
use std::ops::Range;
use std::sync::Arc;
use table::Table;

/// The receivers that share one pass through the table, which may be too large for any cache.
const BATCH: usize = 8 * GROUP;

/// What one receiver's traces take, once the table is there.
pub fn receiver_cost(mesh: &Mesh, geometry: &Geometry) -> Cost {
    /// A complex transform there and back is as much as this many real ones.
    const REAL_TRANSFORMS: f64 = 4.0;

    let trace = Cost::of_fft(Chirp::length(mesh, geometry)) * REAL_TRANSFORMS
        + Task::Cell.times(geometry.samples as f64);
    Task::Product.times(mesh.values()) + trace * mesh.column.sensors.len() as f64
}

/// The transforms from a mesh's table to traces on one time axis.
pub struct Transforms {
    mesh: Arc<Mesh>,
    /// Its distances are not used.
    time_axis: Geometry,
    hankel: Hankel,
    chirp: Chirp,
    level: Level,
}

impl Transforms {
    pub fn new(mesh: &Arc<Mesh>, geometry: &Geometry, level: Level) -> Self {
        Self {
            mesh: mesh.clone(),
            time_axis: geometry.with_distances(&[]),
            hankel: Hankel::new(mesh, level),
            chirp: Chirp::new(mesh, geometry, level),
            level,
        }
    }

    /// Whether they are those that this time axis and instruction set need.
    pub fn serve(&self, geometry: &Geometry, level: Level) -> bool {
        let is_same_level = discriminant(&self.level) == discriminant(&level);
        is_same_level && self.time_axis == geometry.with_distances(&[])
    }

    /// The traces of a few receivers, in memory that holds only a band for each thread.
    ///
    /// # Errors
    /// If the work is cancelled.
    pub fn without_table(&self, distances: &[f64], progress: &Progress) -> Result<Vec<f32>> {
        let mesh = &*self.mesh;
        let feet = self.feet(distances);
        let band_sums = |rows: &mut _, band: usize| {
            let table = Table::new(mesh, band..band + 1, self.level, progress)?;
            Ok(self.hankel.sums(mesh, &table, &feet, rows))
        };
        let bands = (0..mesh.bands.len()).into_par_iter().with_max_len(1);
        let sums: Vec<Vec<GroupSums>> =
            bands.map_init(Vec::new, band_sums).collect::<Result<_>>()?;

        let mut cells = vec![0.0; distances.len() * self.receiver_cells()];
        self.write(distances, &sums.concat(), &mut self.chirp.scratch(), &mut cells);
        Ok(cells)
    }

    fn receiver_cells(&self) -> usize {
        self.mesh.column.sensors.len() * self.time_axis.samples
    }

    fn feet(&self, distances: &[f64]) -> Vec<Feet> {
        distances.iter().map(|&distance| self.mesh.line.feet(&self.time_axis, distance)).collect()
    }

    /// Turns the sums of [`Hankel::sums`] into traces.
    fn write(
        &self,
        distances: &[f64],
        sums: &[GroupSums],
        scratch: &mut Scratch,
        cells: &mut [f32],
    ) {
        let mesh = &*self.mesh;
        let sensors = &mesh.column.sensors;
        let band_stride = distances.len().div_ceil(GROUP) * sensors.len();

        for (trace, out) in cells.chunks_mut(self.time_axis.samples).enumerate() {
            let receiver = trace / sensors.len();
            let sensor = trace % sensors.len();
            let distance = distances[receiver];
            let lag = distance.abs() * self.time_axis.reduction_slowness;
            let gain = mesh.gain(&self.time_axis, sensor, distance);

            let own = sums.iter().skip(receiver / GROUP * sensors.len() + sensor);
            let own = own.step_by(band_stride).map(|group| &group[receiver % GROUP]);
            self.chirp.write(mesh, own, (lag, gain), scratch, out);
        }
    }
}

/// The transforms, with the table that they read.
#[derive(Clone)]
pub struct Kernel {
    pub transforms: Arc<Transforms>,
    pub table: Arc<Table>,
}

impl TraceKernel for Kernel {
    fn fill(&self, geometry: &Geometry, receivers: Range<usize>, cells: &mut [f32]) {
        let Transforms { mesh, hankel, chirp, .. } = &*self.transforms;
        let mut rows = Vec::new();
        let mut scratch = chirp.scratch();

        let batches = cells.chunks_mut(BATCH * self.transforms.receiver_cells());
        for (batch, cells) in runs(receivers, BATCH).zip(batches) {
            let distances: Vec<f64> = batch.map(|index| geometry.distances.get(index)).collect();
            let feet = self.transforms.feet(&distances);
            let sums = hankel.sums(mesh, &self.table, &feet, &mut rows);
            self.transforms.write(&distances, &sums, &mut scratch, cells);
        }
    }

    fn least_share(&self) -> usize {
        GROUP
    }
}
