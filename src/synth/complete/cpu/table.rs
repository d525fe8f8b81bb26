//! The response in every cell of a mesh, weighted for the sum over k.

use crate::base::error::Result;
use crate::base::numeric::complex_lanes::{Lanes, Packed};
use crate::base::numeric::simd::LANES;
use crate::base::progress::Progress;
use crate::medium::response::cpu::{Cell, Responder};
use crate::synth::complete::mesh::Mesh;
use crate::synth::complete::wavenumbers::Node;
use fearless_simd::prelude::*;
use fearless_simd::{Level, dispatch};
use rayon::prelude::*;

/// A thread takes at least this many blocks of nodes, which is some 20 µs of work.
const LEAST_BLOCKS: usize = 4;

/// One term at sixteen nodes and sixteen frequencies.
pub type Square = [Packed; LANES];
/// A band's squares: for each block of sixteen nodes, shared and then tail, one for each term.
pub type BandTable = Vec<Square>;

/// Every band's table.
///
/// # Errors
/// If the work is cancelled.
pub fn tables(mesh: &Mesh, level: Level, progress: &Progress) -> Result<Vec<BandTable>> {
    let bands = (0..mesh.bands.len()).into_par_iter().with_max_len(1);
    bands.map(|band| band_table(mesh, band, level, progress)).collect()
}

/// # Errors
/// If the work is cancelled.
pub fn band_table(
    mesh: &Mesh,
    index: usize,
    level: Level,
    progress: &Progress,
) -> Result<BandTable> {
    let band = &mesh.bands[index];
    let responder = Responder::new(&mesh.column, &mesh.route, &mesh.terms, mesh.omegas(index));
    let bodies = mesh.body_wavenumbers(band);
    let unit = mesh.route.wavenumber;
    let terms = mesh.terms.list.len();

    let mut table = vec![Square::default(); band.nodes() / LANES * terms];
    let shared = mesh.shared[..band.shared].par_chunks(LANES);
    let blocks = shared.chain(band.tail.par_chunks(LANES)).zip(table.par_chunks_mut(terms));
    blocks.with_min_len(LEAST_BLOCKS).try_for_each(|(nodes, squares)| {
        let block = Block {
            mesh,
            responder: &responder,
            slowest: band.slowest / unit,
            first_step: mesh.route.first_felt(&bodies, nodes[0].k / unit),
        };
        dispatch!(level, simd => block.evaluate(simd, nodes, squares));
        progress.check()
    })?;
    Ok(table)
}

/// What the nodes of one block have in common.
struct Block<'a> {
    mesh: &'a Mesh,
    responder: &'a Responder<'a>,
    /// In the route's unit.
    slowest: f64,
    first_step: usize,
}

impl Block<'_> {
    #[inline(always)]
    fn evaluate<S: Simd>(&self, simd: S, nodes: &[Node], squares: &mut [Square]) {
        let terms = &self.mesh.terms;
        for (place, node) in nodes.iter().enumerate() {
            let k = node.k / self.mesh.route.wavenumber;
            let unit = k + self.slowest;
            let cell = Cell { k: k as f32, unit: unit as f32, first_step: self.first_step };
            let readings = self.responder.readings(simd, cell);

            let area = k * node.width / self.mesh.route.wavenumber;
            let derivative = if terms.is_derivative { k } else { 1.0 };
            let factor = (area * derivative / unit.powi(terms.length_power())) as f32;
            for (term, square) in terms.list.iter().zip(squares.iter_mut()) {
                let mut sum = Lanes::real(simd, 0.0);
                for (reading, weight) in readings.iter().zip(term.weights) {
                    sum = reading.scale_add(weight, sum);
                }
                square[place] = (sum * factor).pack();
            }
        }
    }
}
