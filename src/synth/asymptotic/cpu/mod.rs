//! The tuned CPU path: SIMD within a trace, threads across traces.

mod carrier;
mod edges;
mod roots;
mod zones;

use super::tables::Tables;
use super::tables::arrivals::Arrivals;
use crate::data::geometry::Geometry;
use crate::synth::host::TraceKernel;
use fearless_simd::{Level, dispatch};
use std::ops::Range;
use std::sync::Arc;

/// `brune` or `airy`, whichever the tables were made for.
pub struct Asymptotic {
    pub tables: Arc<Tables>,
    pub level: Level,
}

impl TraceKernel for Asymptotic {
    fn fill(&self, geometry: &Geometry, traces: Range<usize>, cells: &mut [f32]) {
        let tables = &*self.tables;
        let mut arrivals = Arrivals::default();
        let mut scratch = roots::Scratch::default();

        for (trace, samples) in traces.zip(cells.chunks_exact_mut(geometry.samples)) {
            tables.find_arrivals(geometry, geometry.distances.get(trace), &mut arrivals);
            dispatch!(self.level, simd => {
                roots::write(simd, tables, &arrivals.roots, samples, &mut scratch)
            });
            zones::add(self.level, &tables.zones, &arrivals.zones, samples);
            for arrival in &arrivals.edges {
                let edge = &tables.edges[arrival.edge];
                dispatch!(self.level, simd => edges::add(simd, edge, arrival, samples));
            }
        }
    }
}
