//! The sum over k: a product of the receivers' rows with the table.
//! The twin of `shaders/hankel.wgsl`.

use super::rows::{GROUP, NodeBlock, RUN_BLOCKS, Rows, blocks};
use super::table::{Square, Table};
use crate::base::numeric::complex_lanes::{Lanes, Packed};
use crate::base::numeric::simd::{LANES, has_wide_registers};
use crate::medium::response::terms::Term;
use crate::synth::complete::line::Feet;
use crate::synth::complete::mesh::Mesh;
use fearless_simd::prelude::*;
use fearless_simd::{Level, dispatch};

/// The rows whose sums fit in the registers, where those are narrow or few.
const NARROW_ROWS: usize = 2;

/// A band's sixteen frequencies, for each receiver of a group.
pub type GroupSums = [Packed; GROUP];

/// The nodes of a mesh, as the sums read them.
pub struct Hankel {
    shared: Vec<NodeBlock>,
    tails: Vec<Vec<NodeBlock>>,
    level: Level,
}

impl Hankel {
    pub fn new(mesh: &Mesh, level: Level) -> Self {
        let tails = mesh.bands.iter().map(|band| blocks(mesh, &band.tail)).collect();
        Self { shared: blocks(mesh, &mesh.shared), tails, level }
    }

    /// The spectra of some receivers in a table's bands. They run by band,
    /// then by group, then by sensor. No receiver's sum depends on its company.
    pub fn sums(
        &self,
        mesh: &Mesh,
        table: &Table,
        receivers: &[Feet],
        rows: &mut Vec<Rows>,
    ) -> Vec<GroupSums> {
        let groups = receivers.len().div_ceil(GROUP);
        let sensors = mesh.column.sensors.len();
        let terms = &mesh.terms.list;
        rows.resize_with(groups, Rows::default);
        let mut sums = vec![GroupSums::default(); table.bands.len() * groups * sensors];

        let fill = |rows: &mut [Rows], run: &[NodeBlock]| {
            for (rows, group) in rows.iter_mut().zip(receivers.chunks(GROUP)) {
                dispatch!(self.level, simd => rows.fill(simd, mesh, run, group));
            }
        };
        let add = |rows: &[Rows], squares: &[Square], sums: &mut [GroupSums]| {
            dispatch!(self.level, simd => add_run(simd, terms, rows, squares, sums));
        };

        let shared_blocks = |band: usize| mesh.bands[band].shared / LANES;
        let most = table.bands.clone().map(shared_blocks).max().unwrap_or(0);
        for (first, run) in (0..).step_by(RUN_BLOCKS).zip(self.shared[..most].chunks(RUN_BLOCKS)) {
            fill(rows, run);
            let each = table.each().zip(sums.chunks_mut(groups * sensors));
            for ((band, squares), sums) in
                each.filter(|((band, _), _)| shared_blocks(*band) > first)
            {
                add(rows, &squares[first * terms.len()..shared_blocks(band) * terms.len()], sums);
            }
        }

        for ((band, squares), sums) in table.each().zip(sums.chunks_mut(groups * sensors)) {
            let squares =
                squares[shared_blocks(band) * terms.len()..].chunks(RUN_BLOCKS * terms.len());
            for (run, squares) in self.tails[band].chunks(RUN_BLOCKS).zip(squares) {
                fill(rows, run);
                add(rows, squares, sums);
            }
        }
        sums
    }
}

/// Adds one run of one band to every group's sums. `squares` starts at the run.
#[inline(always)]
fn add_run<S: Simd>(
    simd: S,
    terms: &[Term],
    rows: &[Rows],
    squares: &[Square],
    sums: &mut [GroupSums],
) {
    let sensors = sums.len() / rows.len();
    for (index, term) in terms.iter().enumerate() {
        let squares = &squares[index..];
        for (rows, sums) in rows.iter().zip(sums.chunks_mut(sensors)) {
            let sums = &mut sums[term.sensor];
            if has_wide_registers(simd) {
                add_term::<S, GROUP>(simd, rows, term.order, squares, terms.len(), sums);
            } else {
                add_term::<S, NARROW_ROWS>(simd, rows, term.order, squares, terms.len(), sums);
            }
        }
    }
}

/// Adds one term, whose squares are `stride` apart, for `ROWS` receivers at a time.
#[inline(always)]
fn add_term<S: Simd, const ROWS: usize>(
    simd: S,
    rows: &Rows,
    order: usize,
    squares: &[Square],
    stride: usize,
    sums: &mut GroupSums,
) {
    for first in (0..GROUP).step_by(ROWS) {
        let mut parts = [Lanes::real(simd, 0.0); ROWS];
        for (patch, square) in
            rows.patches[order][..rows.live].iter().zip(squares.iter().step_by(stride))
        {
            for (node, values) in square.iter().enumerate() {
                let values = values.load(simd);
                for (row, part) in parts.iter_mut().enumerate() {
                    *part = values.scale_add(patch.0[first + row][node], *part);
                }
            }
        }
        for (sum, part) in sums[first..].iter_mut().zip(parts) {
            *sum = (sum.load(simd) + part).pack();
        }
    }
}
