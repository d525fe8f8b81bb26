//! The response in every cell of a mesh, weighted for the sum over k.

use crate::base::error::Result;
use crate::base::memory::Pages;
use crate::base::numeric::complex_lanes::{Lanes, Packed};
use crate::base::numeric::simd::LANES;
use crate::base::progress::Progress;
use crate::medium::response::cpu::{Cell, Responder};
use crate::synth::complete::mesh::Mesh;
use crate::synth::complete::wavenumbers::Node;
use fearless_simd::prelude::*;
use fearless_simd::{Level, dispatch};
use rayon::prelude::*;
use std::ops::Range;

/// A thread takes at least this many blocks of nodes, which is some 20 µs of work.
const LEAST_BLOCKS: usize = 4;

/// One term at sixteen nodes and sixteen frequencies.
pub type Square = [Packed; LANES];

/// The squares of a run of bands. A band has one for each term in each block of sixteen nodes,
/// shared and then tail.
pub struct Table {
    pub bands: Range<usize>,
    /// Where each band's squares start, and the last one's end.
    starts: Vec<usize>,
    squares: Pages<Square>,
}

impl Table {
    /// # Errors
    /// If the work is cancelled.
    pub fn new(
        mesh: &Mesh,
        bands: Range<usize>,
        level: Level,
        progress: &Progress,
    ) -> Result<Self> {
        let mut starts = vec![0];
        let mut count = 0;
        for band in &mesh.bands[bands.clone()] {
            count += band.nodes() / LANES * mesh.terms.list.len();
            starts.push(count);
        }

        let mut squares = Pages::zeroed(count);
        let mut rest = &mut *squares;
        let mut parts = Vec::new();
        for (band, ends) in bands.clone().zip(starts.windows(2)) {
            let part;
            (part, rest) = rest.split_at_mut(ends[1] - ends[0]);
            parts.push((band, part));
        }
        let parts = parts.into_par_iter().with_max_len(1);
        parts.try_for_each(|(band, part)| evaluate_band(mesh, band, part, level, progress))?;
        Ok(Self { bands, starts, squares })
    }

    /// Each band's number and squares.
    pub fn each(&self) -> impl Iterator<Item = (usize, &[Square])> {
        let parts = self.starts.windows(2).map(|ends| &self.squares[ends[0]..ends[1]]);
        self.bands.clone().zip(parts)
    }
}

fn evaluate_band(
    mesh: &Mesh,
    index: usize,
    table: &mut [Square],
    level: Level,
    progress: &Progress,
) -> Result<()> {
    let band = &mesh.bands[index];
    let responder = Responder::new(&mesh.column, &mesh.route, &mesh.terms, mesh.omegas(index));
    let bodies = mesh.body_wavenumbers(band);
    let unit = mesh.route.wavenumber;
    let terms = mesh.terms.list.len();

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
    })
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
