//! Records the dispatches for a tile: the Bessel functions, the sum over k, and the series in time.

use super::table::{Chunk, Table};
use super::{layout, shaders};
use crate::base::error::Result;
use crate::base::gpu::Access::{Read, Uniform, Write};
use crate::base::gpu::math::{MOST_ROWS, fixed_turns};
use crate::base::gpu::{Encoder, Gpu, Work};
use crate::base::numeric::simd::LANES;
use crate::data::geometry::Geometry;
use crate::data::tile::runs;
use crate::synth::complete::mesh::Mesh;
use crate::synth::complete::wavenumbers::taper_end;
use crate::synth::gpu::kernel::{QUAD, TileKernel, stride_of};
use std::array::from_fn;
use std::f64::consts::TAU;
use std::ops::Range;
use std::sync::Arc;

/// The nodes that one dispatch sums for each term. Mesa's software drivers stop an invocation's
/// loops silently after 65,535 turns.
const RUN_NODES: usize = 8192;
/// The Bessel functions of a tile, and its sums, each take at most this, or one quad's share.
const WORK_BYTES: usize = 1 << 25;
/// The complex products of a tile, which bound the wait for it.
const TILE_PRODUCTS: f64 = 2e9;
/// The invocations in a row of the dispatch of Bessel functions.
const ROW_WIDTH: usize = 4096;
/// The invocations that share a band in the sum over k.
const HALVES: usize = 2;
/// The arithmetic of an invocation: for its Bessel functions; for each node of each term in the sum
/// over k; for weighing a sum; and for each frequency of the series.
const BESSEL_OPERATIONS: usize = 1500;
const NODE_OPERATIONS: usize = 140;
const WEIGH_OPERATIONS: usize = 200;
const SERIES_OPERATIONS: usize = 90;

/// Computes the cells of a section.
pub struct Cells {
    gpu: Gpu,
    mesh: Arc<Mesh>,
    /// Its distances are not used.
    time_axis: Geometry,
    table: Table,
    spectrum: wgpu::Buffer,
    instants: wgpu::Buffer,
    /// The Bessel functions and the sums, kept from tile to tile, and the quads that they hold.
    work: Option<([wgpu::Buffer; 2], usize)>,
}

impl Cells {
    /// # Errors
    /// If the device fails.
    pub fn new(gpu: &Gpu, mesh: &Arc<Mesh>, geometry: &Geometry) -> Result<Self> {
        let spectrum = mesh.spectrum_at(geometry.start).map(|it| [it.re as f32, it.im as f32]);
        let instant = |quad: usize| {
            let sample = |lane: usize| (quad * QUAD + lane).min(geometry.samples - 1);
            let times = from_fn(|lane| sample(lane) as f64 * geometry.dt);
            delays(mesh, times, from_fn(|lane| mesh.undamping(geometry, sample(lane)) as f32))
        };
        let instants: Vec<_> = (0..geometry.samples.div_ceil(QUAD)).map(instant).collect();

        Ok(Self {
            gpu: gpu.clone(),
            mesh: mesh.clone(),
            time_axis: geometry.with_distances(&[]),
            table: Table::new(gpu, mesh)?,
            spectrum: gpu.upload("spectrum", &spectrum.collect::<Vec<_>>()),
            instants: gpu.upload("instants", &instants),
            work: None,
        })
    }

    fn sensors(&self) -> usize {
        self.mesh.column.sensors.len()
    }

    fn frequencies(&self) -> usize {
        self.mesh.bands.len() * LANES
    }

    /// The feet of each receiver.
    fn ends(&self) -> usize {
        if self.mesh.line.gauge > 0.0 { 2 } else { 1 }
    }

    /// The bytes of one quad's Bessel functions, and of its sums.
    fn quad_bytes(&self) -> [usize; 2] {
        let nodes = self.table.chunks.iter().map(|chunk| chunk.node_count).max().unwrap_or(0);
        let values = [nodes * self.mesh.terms.orders(), 2 * self.sensors() * self.frequencies()];
        values.map(|count| count * size_of::<[f32; QUAD]>())
    }

    fn work_buffers(&mut self, quads: usize) -> [wgpu::Buffer; 2] {
        self.work.take_if(|(_, held)| *held < quads);
        let sizes = self.quad_bytes();
        let make = || (sizes.map(|bytes| self.gpu.workspace("transforms", quads * bytes)), quads);
        self.work.get_or_insert_with(make).0.clone()
    }

    /// For each end of a gauge, the feet of each quad.
    fn feet(&self, quads: &[[f64; QUAD]]) -> Vec<layout::Feet> {
        let Mesh { line, route, .. } = &*self.mesh;
        let mut packed = Vec::new();
        for end in 0..self.ends() {
            for distances in quads {
                let feet = distances.map(|distance| line.feet(&self.time_axis, distance)[end]);
                let parts = feet.map(|foot| self.table.quantizer.split(foot.distance.abs()));
                packed.push(layout::Feet {
                    distance: feet.map(|foot| (foot.distance.abs() * route.wavenumber) as f32),
                    whole: parts.map(|(whole, _)| whole as u32),
                    remainder: parts.map(|(_, rest)| rest * route.wavenumber as f32),
                    side: feet.map(|foot| foot.distance.signum() as f32),
                    weight: feet.map(|foot| foot.weight as f32),
                });
            }
        }
        packed
    }

    /// Adds a chunk's bands to the sums of `quads` quads, which have these `feet`.
    fn sum_over_k(
        &self,
        encoder: &mut Encoder,
        chunk: &Chunk,
        (feet, quads): (&wgpu::Buffer, usize),
        [bessels, sums]: &[wgpu::Buffer; 2],
    ) {
        let gpu = &self.gpu;
        let rows = layout::Rows {
            nodes: chunk.node_count as u32,
            quads: quads as u32,
            orders: self.mesh.terms.orders() as u32,
            feet: self.ends() as u32,
            closed: taper_end(self.mesh.taper) as f32,
            width: ROW_WIDTH as u32,
            unused: [0; 2],
        };
        let kernel = gpu.kernel("bessel_rows", 0, &[Uniform, Read, Read, Write], shaders::bessel);
        let height = (chunk.node_count * quads).div_ceil(ROW_WIDTH);
        let work = Work::new(ROW_WIDTH, height, BESSEL_OPERATIONS);
        kernel.dispatch(encoder, &rows, &[&chunk.nodes, feet, bessels], work);

        let bindings = [Uniform, Read, Read, Read, Read, Write];
        let kernel = gpu.kernel("hankel", 0, &bindings, shaders::hankel);
        for nodes in runs(0..chunk.longest, RUN_NODES) {
            let run = layout::Run {
                first_node: nodes.start as u32,
                end_node: nodes.end as u32,
                nodes: rows.nodes,
                quads: rows.quads,
                terms: self.mesh.terms.list.len() as u32,
                sensors: self.sensors() as u32,
                first_frequency: (chunk.bands.start * LANES) as u32,
                frequencies: self.frequencies() as u32,
            };
            let buffers = [&chunk.layouts, &self.table.terms, &chunk.table, bessels, sums];
            let teams = chunk.bands.len() * HALVES * self.sensors();
            let terms = self.mesh.terms.list.len().div_ceil(self.sensors());
            let work = Work::new(quads, teams, nodes.len() * terms * NODE_OPERATIONS);
            kernel.dispatch(encoder, &run, &buffers, work);
        }
    }

    /// The lag and the gain of each quad, for each sensor.
    fn lags(&self, quads: &[[f64; QUAD]]) -> Vec<layout::Delays> {
        let mut lags = Vec::new();
        for distances in quads {
            let times = distances.map(|x| x.abs() * self.time_axis.reduction_slowness);
            for sensor in 0..self.sensors() {
                let gains = distances.map(|x| self.mesh.gain(&self.time_axis, sensor, x));
                lags.push(delays(&self.mesh, times, gains));
            }
        }
        lags
    }
}

/// The phases that four times give each frequency.
fn delays(mesh: &Mesh, times: [f64; QUAD], gain: [f32; QUAD]) -> layout::Delays {
    let phases = |omega: f64| times.map(|time| fixed_turns(omega * time / TAU));
    layout::Delays {
        start: phases(mesh.spectrum.omega(0).re),
        step: phases(mesh.spectrum.step),
        gain,
    }
}

impl TileKernel for Cells {
    fn most_traces(&self, geometry: &Geometry) -> usize {
        let products = self.mesh.values() + self.frequencies() as f64 * geometry.samples as f64;
        let by_time = (TILE_PRODUCTS / products) as usize / QUAD;
        let [bessels, sums] = self.quad_bytes();
        let by_memory = WORK_BYTES / bessels.max(sums).max(1);
        QUAD * by_time.min(by_memory).clamp(1, MOST_ROWS / self.sensors())
    }

    fn encode(
        &mut self,
        encoder: &mut Encoder,
        geometry: &Geometry,
        receivers: Range<usize>,
        output: &wgpu::Buffer,
    ) {
        // The last quad is filled out with the last receiver.
        let distance = |receiver: usize| geometry.distances.get(receiver.min(receivers.end - 1));
        let firsts = receivers.clone().step_by(QUAD);
        let quads: Vec<[f64; QUAD]> =
            firsts.map(|first| from_fn(|lane| distance(first + lane))).collect();

        let work = self.work_buffers(quads.len());
        let [_, sums] = &work;
        encoder.clear_buffer(sums, 0, None);
        let feet = encoder.upload(&self.feet(&quads));
        for chunk in &self.table.chunks {
            self.sum_over_k(encoder, chunk, (&feet, quads.len()), &work);
        }

        let gpu = &self.gpu;
        let shape = layout::Shape {
            frequencies: self.frequencies() as u32,
            sensors: self.sensors() as u32,
            receivers: receivers.len() as u32,
            samples: self.time_axis.samples as u32,
            stride: stride_of(geometry) as u32,
            ..Default::default()
        };
        let lags = encoder.upload(&self.lags(&quads));
        let buffers = [&self.spectrum, &lags, &self.instants, sums, output];
        let bindings = [Uniform, Read, Read, Read, Write, Write];
        let rows = quads.len() * self.sensors();
        let sample_quads = self.time_axis.samples.div_ceil(QUAD);
        let weighing = Work::new(self.frequencies(), rows, WEIGH_OPERATIONS);
        let summing = Work::new(sample_quads, rows, self.frequencies() * SERIES_OPERATIONS);
        for (entry, work) in [("weigh", weighing), ("sum_series", summing)] {
            let kernel = gpu.kernel(entry, 0, &bindings, shaders::series);
            kernel.dispatch(encoder, &shape, &buffers, work);
        }
    }
}
