//! The complete wavefield of layers, by integration over wavenumber at complex frequencies.
//!
//! The response of the layers is tabled once, on a mesh that the scene fixes. Each trace is then a
//! sum over the table with its own Bessel functions, and a Fourier series.

pub mod cpu;
pub mod fineness;
pub mod gpu;
mod history;
mod line;
mod measure;
mod mesh;
mod probes;
pub mod problem;
pub mod reference;
mod refine;
mod silence;
mod smoothness;
#[cfg(test)]
mod tests;
mod wavenumbers;

use crate::base::cost::{Cost, Task};
use crate::base::error::{Result, refuse};
use crate::base::gpu::Gpu;
use crate::base::progress::Progress;
use crate::data::geometry::Geometry;
use crate::synth::host::{self, TraceKernel};
use crate::synth::lattice::layout::{Lattice, mean_cost};
use cpu::Transforms;
use cpu::table::Table;
use fearless_simd::Level;
use fineness::Fineness;
use mesh::{Mesh, REMEDY};
use problem::Problem;
use std::sync::Arc;

/// The complex numbers in a table, which then takes 1.6 GB.
const MOST_VALUES: f64 = 2e8;
/// The layers crossed in all its cells, which then take two cores some minutes.
const MOST_CROSSINGS: f64 = 5e10;
/// The table's values times the receivers, which then take two cores a day.
const MOST_PRODUCTS: f64 = 5e15;

/// A problem with its mesh.
#[derive(Clone)]
pub struct Complete {
    pub problem: Problem,
    pub fineness: Fineness,
    mesh: Arc<Mesh>,
    /// The CPU's table, once it has been made, with the transforms to the problem's time axis.
    kernel: Option<cpu::Kernel>,
}

impl Complete {
    /// Makes the mesh, and evaluates nothing yet.
    ///
    /// # Errors
    /// If the work would be beyond a limit, or a Q is too low.
    pub fn new(problem: &Problem, fineness: Fineness) -> Result<Self> {
        let complete = Self::of_any_size(problem, fineness)?;
        complete.check_size()?;
        Ok(complete)
    }

    /// Enough for probes, which keep no table.
    fn of_any_size(problem: &Problem, fineness: Fineness) -> Result<Self> {
        let mesh = Mesh::new(problem, fineness)?.into();
        Ok(Self { problem: problem.clone(), fineness, mesh, kernel: None })
    }

    fn check_size(&self) -> Result<()> {
        let mesh = &self.mesh;
        let values = mesh.values();
        if values > MOST_VALUES {
            refuse!(
                "the complete wavefield would need a table of {values:.1e} values, and the limit \
                 is {MOST_VALUES:.0e}; ask for fewer components at a time, {REMEDY}"
            );
        }
        if mesh.crossings() > MOST_CROSSINGS {
            refuse!(
                "the complete wavefield would cross a layer {:.1e} times, and the limit is \
                 {MOST_CROSSINGS:.0e}; merge thin layers, {REMEDY}",
                mesh.crossings()
            );
        }
        Ok(())
    }

    fn check_receivers(&self) -> Result<()> {
        let receivers = self.problem.geometry.traces() as f64;
        let most = MOST_PRODUCTS / self.mesh.values().max(1.0);
        if receivers > most {
            refuse!(
                "the complete wavefield of this scene serves at most {most:.1e} receivers; use \
                 fewer, {REMEDY}"
            );
        }
        Ok(())
    }

    /// Makes the CPU's table, unless it is there already.
    ///
    /// # Errors
    /// If the work is cancelled.
    pub fn evaluate(&mut self, progress: &Progress) -> Result<()> {
        if self.kernel.is_none() {
            self.kernel = Some(self.cpu_kernel(&self.problem.geometry, Level::new(), progress)?);
        }
        Ok(())
    }

    /// The layers that are crossed in evaluating the table, to which its cost is proportional.
    pub fn crossings(&self) -> f64 {
        self.mesh.crossings()
    }

    #[cfg(feature = "viewer")]
    pub fn table_bytes(&self) -> f64 {
        self.mesh.values() * size_of::<[f32; 2]>() as f64
    }

    /// That of evaluating the table.
    pub fn table_cost(&self) -> Cost {
        Task::Crossing.times(self.crossings())
    }

    /// That of making all the problem's traces from the table.
    pub fn cells_cost(&self) -> Cost {
        let geometry = &self.problem.geometry;
        let rows = geometry.with_sensors(self.problem.sensors());
        let direct = cpu::receiver_cost(&self.mesh, geometry);
        mean_cost(direct, self.lattice(geometry), &rows) * rows.traces() as f64
    }

    /// The lattice that serves these receivers, if they are dense.
    pub fn lattice(&self, geometry: &Geometry) -> Option<Lattice> {
        smoothness::lattice(&self.mesh, geometry, self.fineness.residual())
    }

    /// Distances that stand for all the receivers, the nearest and the farthest among them.
    pub fn probes(&self) -> Vec<f64> {
        probes::distances(&self.mesh, &self.problem.geometry)
    }

    /// The traces at a few distances, on the CPU. No table is kept for them.
    ///
    /// # Errors
    /// If the work is cancelled.
    pub fn traces(&self, distances: &[f64], progress: &Progress) -> Result<Vec<f32>> {
        let geometry = self.problem.geometry.with_distances(distances);
        if self.kernel.is_some() {
            return self.cells(&geometry, progress);
        }
        Transforms::new(&self.mesh, &geometry, Level::new()).without_table(distances, progress)
    }

    /// Any cells within the problem's distances and before its last time, on the CPU. They run by
    /// receiver, then by sensor.
    ///
    /// # Errors
    /// If the work is cancelled.
    pub fn cells(&self, geometry: &Geometry, progress: &Progress) -> Result<Vec<f32>> {
        let kernel = self.cpu_kernel(geometry, Level::new(), progress)?;
        Ok(self.collect(&kernel, geometry))
    }

    /// The traces at a few distances, by the reference.
    ///
    /// # Errors
    /// As for [`reference::Kernel::new`].
    pub fn reference_traces(&self, distances: &[f64]) -> Result<Vec<f32>> {
        let kernel = reference::Kernel::new(&self.problem)?;
        Ok(self.collect(&kernel, &self.problem.geometry.with_distances(distances)))
    }

    fn collect(&self, kernel: &dyn TraceKernel, geometry: &Geometry) -> Vec<f32> {
        let rows = geometry.with_sensors(self.problem.sensors());
        let mut cells = vec![0.0; rows.traces() * rows.samples];
        host::fill(kernel, &rows, 0..rows.traces(), &mut cells);
        cells
    }

    /// # Errors
    /// If the work is cancelled.
    pub fn cpu_kernel(
        &self,
        geometry: &Geometry,
        level: Level,
        progress: &Progress,
    ) -> Result<cpu::Kernel> {
        let mesh = &self.mesh;
        let transforms = || Arc::new(Transforms::new(mesh, geometry, level));
        Ok(match &self.kernel {
            Some(kernel) if kernel.transforms.serve(geometry, level) => kernel.clone(),
            Some(kernel) => cpu::Kernel { transforms: transforms(), table: kernel.table.clone() },
            None => {
                let table = || Table::new(mesh, 0..mesh.bands.len(), level, progress);
                let (table, transforms) = rayon::join(table, transforms);
                cpu::Kernel { transforms, table: table?.into() }
            }
        })
    }

    /// # Errors
    /// If the device fails.
    pub fn gpu_kernel(&self, gpu: &Gpu) -> Result<gpu::cells::Cells> {
        gpu::cells::Cells::new(gpu, &self.mesh, &self.problem.geometry)
    }

    /// What a user might not expect of the traces.
    pub fn warnings(&self) -> Vec<String> {
        silence::warnings(&self.mesh, &self.problem.geometry)
    }
}
