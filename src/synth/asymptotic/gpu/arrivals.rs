//! Puts one tile's arrivals on the device.

use super::layout::{self, EDGE_FALLING, EDGE_FRONT, EDGE_RISING};
use super::upload::{PackedRoots, PackedZone, Uploaded};
use crate::base::gpu::Encoder;
use crate::base::gpu::math::{Ramp, fixed_turns};
use crate::data::geometry::Geometry;
use crate::data::tile::runs;
use crate::synth::asymptotic::caustic::PathLength;
use crate::synth::asymptotic::edge::Spreading;
use crate::synth::asymptotic::tables::arrivals::{
    Arrivals, Carrier, EdgeArrival, RootArrival, ZoneArrival,
};
use crate::synth::asymptotic::tables::fit::TABLE_SPAN;
use rayon::prelude::*;
use std::f64::consts::TAU;
use std::ops::Range;

/// The traces that a thread takes at once, so that sharing them out costs little.
const THREAD_TRACES: usize = 64;

/// The most that any one trace of a tile has.
pub struct Most {
    pub roots: usize,
    pub edges: usize,
    pub zones: usize,
    /// Samples from the start of its first zone to the end of its last.
    pub zone_samples: usize,
}

/// A tile's arrivals, on the device.
pub struct TileArrivals {
    /// Where each trace's arrivals lie in the other three.
    pub lists: wgpu::Buffer,
    pub roots: wgpu::Buffer,
    pub edges: wgpu::Buffer,
    pub zones: wgpu::Buffer,
    pub most: Most,
}

impl TileArrivals {
    /// Finds them on all threads. The buffers last as long as the encoder.
    pub fn new(
        encoder: &mut Encoder,
        uploaded: &Uploaded,
        geometry: &Geometry,
        traces: Range<usize>,
    ) -> Self {
        let runs: Vec<_> = runs(traces, THREAD_TRACES).collect();
        let parts = runs.into_par_iter().map(|run| Packed::find(uploaded, geometry, run));
        let all = Packed::joined(&parts.collect::<Vec<_>>());

        let longest = |range: fn(&layout::TraceArrivals) -> [u32; 2]| {
            let lengths = all.lists.iter().map(range).map(|[first, end]| (end - first) as usize);
            lengths.max().unwrap_or(0)
        };
        Self {
            lists: encoder.upload(&all.lists),
            roots: encoder.upload(&all.roots),
            edges: encoder.upload(&all.edges),
            zones: encoder.upload(&all.zones),
            most: Most {
                roots: longest(|list| list.roots),
                edges: longest(|list| list.edges),
                zones: longest(|list| list.zones),
                zone_samples: longest(|list| list.zone_samples),
            },
        }
    }
}

/// The arrivals of a run of traces, as the shaders read them.
#[derive(Default)]
struct Packed {
    lists: Vec<layout::TraceArrivals>,
    roots: Vec<layout::RootArrival>,
    edges: Vec<layout::EdgeArrival>,
    zones: Vec<layout::ZoneArrival>,
}

impl Packed {
    fn find(uploaded: &Uploaded, geometry: &Geometry, traces: Range<usize>) -> Self {
        let mut packed = Self::default();
        let Self { lists, roots, edges, zones } = &mut packed;
        let mut found = Arrivals::default();

        for trace in traces {
            uploaded.tables.find_arrivals(geometry, geometry.distances.get(trace), &mut found);
            let zone_samples = samples_spanned(&found.zones);
            lists.push(layout::TraceArrivals {
                roots: append(roots, found.roots.iter().map(|each| root(uploaded, each))),
                edges: append(edges, found.edges.iter().map(|each| edge(uploaded, each))),
                zones: append(zones, found.zones.iter().map(|each| zone(uploaded, each))),
                zone_samples: [zone_samples.start as u32, zone_samples.end as u32],
            });
        }
        packed
    }

    fn joined(parts: &[Self]) -> Self {
        let after = |range: [u32; 2], earlier: usize| range.map(|index| index + earlier as u32);
        let mut all = Self::default();
        for part in parts {
            all.lists.extend(part.lists.iter().map(|list| layout::TraceArrivals {
                roots: after(list.roots, all.roots.len()),
                edges: after(list.edges, all.edges.len()),
                zones: after(list.zones, all.zones.len()),
                zone_samples: list.zone_samples,
            }));
            all.roots.extend_from_slice(&part.roots);
            all.edges.extend_from_slice(&part.edges);
            all.zones.extend_from_slice(&part.zones);
        }
        all
    }
}

/// Appends `items`, and returns the half-open range that they take up.
fn append<T>(list: &mut Vec<T>, items: impl Iterator<Item = T>) -> [u32; 2] {
    let first = list.len();
    list.extend(items);
    [first as u32, list.len() as u32]
}

fn samples_spanned(zones: &[ZoneArrival]) -> Range<usize> {
    let first = zones.iter().map(|zone| zone.samples.start).min().unwrap_or(0);
    let end = zones.iter().map(|zone| zone.samples.end).max().unwrap_or(0);
    first..end
}

fn root(uploaded: &Uploaded, arrival: &RootArrival) -> layout::RootArrival {
    let PackedRoots { guide, base_phase, quantizer } = uploaded.roots[arrival.table];
    let table = &uploaded.tables.roots[arrival.table];
    layout::RootArrival {
        first: arrival.samples.start as u32,
        end: arrival.samples.end as u32,
        guide,
        position: Ramp::new(arrival.position, arrival.step.min(f64::from(TABLE_SPAN))),
        phase: fixed_turns(base_phase * arrival.length + arrival.turns),
        unit_phase: quantizer.unit_phase(arrival.length),
        length: arrival.length as f32,
        log_gain: arrival.log_gain as f32,
        base_phase: base_phase as f32,
        unit: quantizer.unit as f32,
        least_slowness: table.least_slowness as f32,
        slowness_step: table.scale().recip() as f32,
    }
}

fn edge(uploaded: &Uploaded, arrival: &EdgeArrival) -> layout::EdgeArrival {
    let edge = &uploaded.tables.edges[arrival.edge];
    layout::EdgeArrival {
        first: arrival.samples.start as u32,
        end: arrival.samples.end as u32,
        jump: arrival.jump as u32,
        kind: match edge.spreading {
            Spreading::Fresnel { curvature } if curvature < 0.0 => EDGE_FALLING,
            Spreading::Fresnel { .. } => EDGE_RISING,
            Spreading::Front { .. } => EDGE_FRONT,
        },
        carrier: carrier(arrival.carrier, &arrival.samples, edge.omega, edge.wavenumber),
        profile_step: arrival.profile_step as f32,
        amplitude: arrival.amplitude as f32,
    }
}

fn zone(uploaded: &Uploaded, arrival: &ZoneArrival) -> layout::ZoneArrival {
    let PackedZone { first_row, level } = uploaded.zones[arrival.zone];
    let caustic = &uploaded.tables.zones[arrival.zone].caustic;
    layout::ZoneArrival {
        first: arrival.samples.start as u32,
        end: arrival.samples.end as u32,
        rows: first_row,
        front: if caustic.is_front() { caustic.lit as f32 } else { 0.0 },
        carrier: carrier(arrival.carrier, &arrival.samples, caustic.omega, caustic.wavenumber),
        depth_step: (arrival.depth_step / caustic.width) as f32,
        shadow_scale: (caustic.shadow_scale / caustic.width) as f32,
        length: arrival.length as f32,
        power: PathLength::new(arrival.length).power as f32,
        gain: (arrival.gain * level) as f32,
    }
}

fn carrier(
    carrier: Carrier,
    samples: &Range<usize>,
    omega: f64,
    wavenumber: f64,
) -> layout::Carrier {
    // Lags count from a sample near the arrival, so that f32 holds them best where they are least.
    let origin = (carrier.arrival as usize).clamp(samples.start, samples.end);
    layout::Carrier {
        phase: Ramp::of_turns(carrier.turns, carrier.step),
        origin: origin as u32,
        lag: (origin as f64 - carrier.arrival) as f32,
        frequency: (omega / TAU) as f32,
        wavenumber: (wavenumber / TAU) as f32,
    }
}
