//! Evaluates a mesh's table on the device, where it stays.

use super::{layout, shaders};
use crate::base::error::Result;
use crate::base::gpu::Access::{Read, Uniform, Write};
use crate::base::gpu::math::Quantizer;
use crate::base::gpu::{Encoder, Gpu, Work};
use crate::base::numeric::simd::LANES;
use crate::data::tile::runs;
use crate::medium::response::column::Level;
use crate::synth::complete::mesh::Mesh;
use crate::synth::complete::wavenumbers::Node;
use num_complex::Complex64;
use std::array::from_fn;
use std::f64::consts::TAU;
use std::ops::Range;

/// A row of the table: one term at one node, for a band's frequencies.
const ROW_BYTES: usize = LANES * size_of::<[f32; 2]>();
/// The rows in one buffer, unless a single band has more: 64 MiB.
const CHUNK_ROWS: usize = 1 << 19;
/// The bands whose materials are on the device at once.
const BANDS_AT_ONCE: usize = 32;
/// The arithmetic of one cell's step through one layer.
const STEP_OPERATIONS: usize = 500;

/// A run of bands whose table fits one buffer.
pub struct Chunk {
    pub bands: Range<usize>,
    /// The shared nodes that these bands use, and then their tails.
    pub nodes: wgpu::Buffer,
    pub node_count: usize,
    /// The most nodes of any of the bands.
    pub longest: usize,
    pub layouts: wgpu::Buffer,
    pub table: wgpu::Buffer,
}

pub struct Table {
    pub chunks: Vec<Chunk>,
    pub terms: wgpu::Buffer,
    /// Splits distances, in metres.
    pub quantizer: Quantizer,
}

impl Table {
    /// # Errors
    /// If the device fails.
    pub fn new(gpu: &Gpu, mesh: &Mesh) -> Result<Self> {
        let terms = gpu.upload("terms", &terms(mesh));
        let quantizer = Quantizer::covering([mesh.farthest]);
        let evaluator = Evaluator::new(gpu, mesh, &terms);

        let mut chunks = Vec::new();
        for bands in chunk_bands(mesh) {
            let (nodes, layouts) = lay_out(mesh, bands.clone(), quantizer);
            let rows = layouts.iter().map(|band| band.nodes as usize).sum::<usize>();
            let chunk = Chunk {
                bands: bands.clone(),
                nodes: gpu.upload("nodes", &nodes),
                node_count: nodes.len(),
                longest: layouts.iter().map(|band| band.nodes as usize).max().unwrap_or(0),
                layouts: gpu.upload("bands", &layouts),
                table: gpu.workspace("table", rows * mesh.terms.list.len() * ROW_BYTES),
            };
            for some in runs(bands.clone(), BANDS_AT_ONCE) {
                let mut encoder = gpu.encoder();
                for index in some {
                    evaluator.evaluate(&mut encoder, &chunk, index, layouts[index - bands.start]);
                }
                encoder.submit();
                gpu.check()?;
            }
            chunks.push(chunk);
        }
        gpu.wait()?;
        Ok(Self { chunks, terms, quantizer })
    }
}

/// The bands of each chunk.
fn chunk_bands(mesh: &Mesh) -> Vec<Range<usize>> {
    let mut chunks: Vec<Range<usize>> = Vec::new();
    let mut filled = 0;
    for (index, band) in mesh.bands.iter().enumerate() {
        let rows = band.nodes() * mesh.terms.list.len();
        filled += rows;
        match chunks.last_mut() {
            Some(chunk) if filled <= CHUNK_ROWS => chunk.end += 1,
            _ => {
                chunks.push(index..index + 1);
                filled = rows;
            }
        }
    }
    chunks
}

/// A chunk's nodes, and where each band finds its own and its table.
fn lay_out(
    mesh: &Mesh,
    bands: Range<usize>,
    quantizer: Quantizer,
) -> (Vec<layout::Node>, Vec<layout::Band>) {
    let unit = mesh.route.wavenumber;
    let pack = |node: &Node| layout::Node {
        k: (node.k / unit) as f32,
        area: (node.k * node.width / (unit * unit)) as f32,
        excess: (node.excess / unit) as f32,
        unit_phase: quantizer.unit_phase(node.k / TAU),
    };
    let bands = &mesh.bands[bands];
    let shared = bands.iter().map(|band| band.shared).max().unwrap_or(0);
    let mut nodes: Vec<layout::Node> = mesh.shared[..shared].iter().map(pack).collect();

    let mut layouts = Vec::new();
    let mut rows = 0;
    for band in bands {
        layouts.push(layout::Band {
            prefix: band.shared as u32,
            tail_start: nodes.len() as u32,
            nodes: band.nodes() as u32,
            table_start: rows as u32,
        });
        nodes.extend(band.tail.iter().map(pack));
        rows += band.nodes() * mesh.terms.list.len();
    }
    (nodes, layouts)
}

fn terms(mesh: &Mesh) -> Vec<layout::Term> {
    let packed = mesh.terms.list.iter().map(|term| layout::Term {
        low: from_fn(|reading| term.weights[reading]),
        high: from_fn(|reading| term.weights[term.weights.len() / 2 + reading]),
        sensor: term.sensor as u32,
        order: term.order as u32,
        unused: [0; 2],
    });
    packed.collect()
}

/// Dispatches the response, band by band.
struct Evaluator<'a> {
    gpu: &'a Gpu,
    mesh: &'a Mesh,
    terms: &'a wgpu::Buffer,
    steps: wgpu::Buffer,
}

impl<'a> Evaluator<'a> {
    fn new(gpu: &'a Gpu, mesh: &'a Mesh, terms: &'a wgpu::Buffer) -> Self {
        let steps = mesh.route.steps.iter().map(|step| layout::Step {
            action: step.action as u32,
            stratum: step.stratum as u32,
            thickness: step.thickness,
            love_factor: mesh.column.strata[step.stratum].love_factor(),
        });
        let steps = gpu.upload("steps", &steps.collect::<Vec<_>>());
        Self { gpu, mesh, terms, steps }
    }

    fn evaluate(&self, encoder: &mut Encoder, chunk: &Chunk, index: usize, band: layout::Band) {
        let bindings = [Uniform, Read, Read, Read, Read, Write];
        let kernel = self.gpu.kernel("respond", 0, &bindings, shaders::response);
        let materials = encoder.upload(&self.materials(index));
        let buffers = [&chunk.nodes, &self.steps, &materials, self.terms, &chunk.table];

        // The source and the receiver cost about one step more.
        let operations = (self.mesh.route.steps.len() + 1) * STEP_OPERATIONS;
        let work = Work::new(band.nodes as usize * LANES, 1, operations);
        kernel.dispatch(encoder, &self.cells(index, band), &buffers, work);
    }

    /// Each stratum at each of a band's frequencies.
    fn materials(&self, band: usize) -> Vec<layout::Material> {
        let Mesh { column, route, .. } = self.mesh;
        let omegas = self.mesh.omegas(band).map(|omega| (omega, column.dispersion(omega)));
        let pair = |value: Complex64| [value.re as f32, value.im as f32];

        let mut materials = Vec::new();
        for stratum in 0..column.strata.len() {
            for (omega, dispersion) in omegas {
                let material = route.material(column, stratum, omega, dispersion);
                materials.push(layout::Material {
                    p_square: pair(material.p_square),
                    s_square: pair(material.s_square),
                    rigidity: pair(material.rigidity),
                    inertia: pair(material.inertia),
                });
            }
        }
        materials
    }

    fn cells(&self, index: usize, band: layout::Band) -> layout::Cells {
        let Mesh { column, route, terms, .. } = self.mesh;
        let site = |level: Level| layout::Site {
            stratum: level.stratum as u32,
            is_fluid: column.is_in_fluid(level).into(),
            love_factor: column.strata[level.stratum].love_factor(),
            unused: 0,
        };
        layout::Cells {
            source: site(column.source),
            receiver: site(column.receiver),
            band,
            steps: route.steps.len() as u32,
            lower_step: route.lower_step() as u32,
            terms: terms.list.len() as u32,
            is_source_lower: route.is_source_lower.into(),
            has_sh: terms.needs_sh().into(),
            is_moment: terms.is_moment.into(),
            is_pressure: terms.is_pressure.into(),
            is_derivative: terms.is_derivative.into(),
            slowest: (self.mesh.bands[index].slowest / route.wavenumber) as f32,
            unused: 0,
        }
    }
}
