//! The exact integral on the CPU: evaluate the nodes, spread them over bins, and transform.

mod nodes;
mod spread;
mod transform;

use super::grid::Grid;
use super::quadrature::Node;
use super::scale::Scale;
use crate::data::geometry::Geometry;
use crate::synth::host::TraceKernel;
use crate::synth::wavefield::Wavefield;
use fearless_simd::{Level, dispatch};
use nodes::{Nodes, Parts};
use spread::{Spreader, Sums};
use std::ops::Range;
use transform::TraceFft;

/// Traces that are spread together, and so share the kernel's weights. Each one's sums are the
/// same as if it were alone.
const GROUP: usize = 4;
/// With more nodes, a group's values would not stay in cache.
const MOST_GROUPED_NODES: usize = 50_000;
/// The FFT is quick at lengths that are one of these times a power of two.
const FFT_FACTORS: [usize; 3] = [2, 3, 9];
/// The least such power of two. It keeps every length even, so that Nyquist's frequency has a bin.
const LEAST_FFT_POWER: usize = 16;

/// `exact`.
pub struct Exact {
    level: Level,
    wavefield: Wavefield,
    /// The traces that are spread together.
    group: usize,
    nodes: Nodes,
    spreader: Spreader,
    transform: TraceFft,
}

impl Exact {
    /// The shortest length from `least` on that the FFT is quick at.
    pub fn fft_length(least: usize) -> usize {
        let with_factor = |factor: usize| {
            least.div_ceil(factor).next_power_of_two().max(LEAST_FFT_POWER) * factor
        };
        FFT_FACTORS.map(with_factor).into_iter().fold(usize::MAX, usize::min)
    }

    /// `nodes` are in order of frequency, and below Nyquist's.
    pub fn new(wavefield: &Wavefield, geometry: &Geometry, nodes: &[Node], level: Level) -> Self {
        let highest = nodes.last().map_or(0.0, |node| node.frequency);
        let grid = Grid::new(geometry, highest, Self::fft_length);
        let scale = Scale::of(nodes);
        Self {
            level,
            wavefield: wavefield.clone(),
            group: if nodes.len() <= MOST_GROUPED_NODES { GROUP } else { 1 },
            nodes: Nodes::new(nodes, &grid, scale),
            spreader: Spreader::new(nodes, &grid),
            transform: TraceFft::new(grid, scale),
        }
    }
}

impl TraceKernel for Exact {
    fn fill(&self, geometry: &Geometry, traces: Range<usize>, cells: &mut [f32]) {
        let Self { level, nodes, spreader, transform, .. } = self;
        let group = self.group.min(traces.len().max(1));
        let empty = Sums {
            nodes: Parts::zeros(nodes.padded_count()),
            bins: Parts::zeros(spreader.stored_bins()),
            gain: 0.0,
        };
        let mut sums = vec![empty; group];
        let mut paths = Vec::new();
        let mut scratch = transform.scratch();

        let groups = cells.chunks_mut(group * geometry.samples);
        for (first, cells) in traces.step_by(group).zip(groups) {
            let sums = &mut sums[..cells.len() / geometry.samples];
            for (trace, sums) in (first..).zip(&mut *sums) {
                paths.clear();
                paths.extend(self.wavefield.paths(geometry, geometry.distances.get(trace)));
                sums.gain =
                    dispatch!(*level, simd => nodes.evaluate(simd, &paths, &mut sums.nodes));
            }

            let (whole, rest) = sums.as_chunks_mut::<GROUP>();
            for traces in whole {
                dispatch!(*level, simd => spreader.spread(simd, traces));
            }
            for trace in rest {
                dispatch!(*level, simd => spreader.spread(simd, std::array::from_mut(trace)));
            }

            for (sums, out) in sums.iter().zip(cells.chunks_exact_mut(geometry.samples)) {
                dispatch!(*level, simd => transform.write(simd, sums, &mut scratch, out));
            }
        }
    }
}
