//! Each receiver's Bessel functions at a run of nodes. The twin of `shaders/bessel.wgsl`.

use crate::base::numeric::bessel::{ORDERS, bessel};
use crate::base::numeric::simd::{LANES, exp2, polynomial, reduce_turns};
use crate::synth::complete::history::FADE_REACH;
use crate::synth::complete::line::Feet;
use crate::synth::complete::mesh::Mesh;
use crate::synth::complete::wavenumbers::{ERFC, ERFC_SCALE, Node, taper_end};
use fearless_simd::prelude::*;
use fearless_simd::{f32x16, f64x8};
use std::array::from_fn;
use std::f32::consts::LOG2_E;
use std::f64::consts::TAU;

/// The receivers that share each load from the table.
pub const GROUP: usize = 8;
/// The blocks of a run. With a group's rows, a term's squares then stay in the first cache.
pub const RUN_BLOCKS: usize = 12;

/// One order at sixteen nodes, for each receiver of a group.
#[derive(Clone, Copy, Default)]
#[repr(align(64))]
pub struct Patch(pub [[f32; LANES]; GROUP]);

/// Sixteen nodes.
pub struct NodeBlock {
    /// Turns per metre, in two halves.
    turns: [[f64; LANES / 2]; 2],
    /// In the route's unit.
    k: [f32; LANES],
    excess: [f32; LANES],
    is_tail: bool,
}

pub fn blocks(mesh: &Mesh, nodes: &[Node]) -> Vec<NodeBlock> {
    let unit = mesh.route.wavenumber;
    let block = |nodes: &[Node]| NodeBlock {
        turns: from_fn(|half| from_fn(|lane| nodes[half * LANES / 2 + lane].k / TAU)),
        k: from_fn(|lane| (nodes[lane].k / unit) as f32),
        excess: from_fn(|lane| (nodes[lane].excess / unit) as f32),
        is_tail: nodes[LANES - 1].excess > 0.0,
    };
    nodes.chunks(LANES).map(block).collect()
}

/// One group's patches for a run.
#[derive(Clone, Default)]
pub struct Rows {
    pub patches: [[Patch; RUN_BLOCKS]; ORDERS],
    /// The blocks before every taper has closed. Only they are filled.
    pub live: usize,
}

impl Rows {
    #[inline(always)]
    pub fn fill<S: Simd>(&mut self, simd: S, mesh: &Mesh, run: &[NodeBlock], group: &[Feet]) {
        let orders = mesh.terms.orders();
        let closed = taper_end(mesh.taper) as f32;
        self.live = 0;

        for (index, block) in run.iter().enumerate() {
            for (row, feet) in group.iter().enumerate() {
                let mut sums = [f32x16::splat(simd, 0.0); ORDERS];
                for foot in feet {
                    let distance = (foot.distance.abs() * mesh.route.wavenumber) as f32;
                    if foot.weight == 0.0 || block.excess[0] * distance >= closed {
                        continue;
                    }
                    self.live = index + 1;

                    let mut weight = f32x16::splat(simd, foot.weight as f32);
                    if block.is_tail {
                        weight *= fade(f32x16::simd_from(simd, block.excess) * (distance / closed));
                    }
                    let low = f64x8::simd_from(simd, block.turns[0]) * foot.distance.abs();
                    let high = f64x8::simd_from(simd, block.turns[1]) * foot.distance.abs();
                    let y = f32x16::simd_from(simd, block.k) * distance;
                    let values = bessel(y, reduce_turns(low, high), orders);

                    // Odd orders change sign with the distance.
                    for order in 0..ORDERS {
                        sums[order] = values[order].mul_add(weight, sums[order]);
                        weight *= foot.distance.signum() as f32;
                    }
                }
                for (order, sum) in sums.iter().enumerate() {
                    if order < orders {
                        self.patches[order][index].0[row] = **sum;
                    }
                }
            }
            if block.is_tail && self.live <= index {
                break;
            }
        }
    }
}

/// Falls from 1 to 0 as `share` goes from 0 to 1, by half of erfc.
#[inline(always)]
fn fade<S: Simd>(share: f32x16<S>) -> f32x16<S> {
    let reach = FADE_REACH as f32;
    let x = share.min(1.0).mul_sub(2.0 * reach, reach);
    let t = x.abs().mul_add(ERFC_SCALE, 1.0).recip();
    let outer = polynomial(ERFC, t) * t * exp2(x * x * -LOG2_E) * 0.5;
    let value = x.simd_lt(0.0).select(-outer + 1.0, outer);
    share.simd_lt(1.0).select(value, f32x16::splat(share.simd, 0.0))
}
