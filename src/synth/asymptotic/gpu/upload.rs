//! Puts the tables of `brune` and `airy` on the device.

use super::layout;
use super::shaders::GUIDE_SHIFT;
use crate::base::gpu::Gpu;
use crate::base::gpu::math::Quantizer;
use crate::synth::asymptotic::caustic::Shape;
use crate::synth::asymptotic::tables::Tables;
use crate::synth::asymptotic::tables::fit::{Interval, TABLE_SPAN};
use crate::synth::asymptotic::tables::roots::RootTable;
use crate::synth::asymptotic::tables::zone::{CANONICAL, ZoneTable};
use num_complex::Complex64;
use std::f64::consts::TAU;
use std::sync::Arc;

/// The level of a silent zone, which must not be zero since its rows are divided by it.
const LEAST_LEVEL: f64 = 1e-300;

/// Where a root table lies on the device, and what its phases are relative to.
#[derive(Clone, Copy)]
pub struct PackedRoots {
    /// The table's first entry in the guides.
    pub guide: u32,
    /// The phase of its first interval, in turns per metre.
    pub base_phase: f64,
    /// Splits the other intervals' phases, less that one.
    pub quantizer: Quantizer,
}

/// Where a zone's table lies on the device, and what its amplitudes are relative to.
#[derive(Clone, Copy)]
pub struct PackedZone {
    pub first_row: u32,
    pub level: f64,
}

/// The tables, on the device.
pub struct Uploaded {
    pub tables: Arc<Tables>,
    /// One for each of the root tables.
    pub roots: Vec<PackedRoots>,
    /// One for each of the zones.
    pub zones: Vec<PackedZone>,
    pub intervals: wgpu::Buffer,
    pub guides: wgpu::Buffer,
    pub zone_rows: wgpu::Buffer,
}

impl Uploaded {
    pub fn new(gpu: &Gpu, tables: &Arc<Tables>) -> Self {
        let mut intervals = Vec::new();
        let mut guides = Vec::new();
        let mut roots = Vec::new();
        for table in &tables.roots {
            roots.push(pack_roots(table, &mut intervals, &mut guides));
        }

        let mut zone_rows = Vec::new();
        if !tables.zones.is_empty() {
            zone_rows.extend(CANONICAL.iter().map(|&[f0, f1]| complex_row(f0, f1)));
        }
        let zones = tables.zones.iter().map(|zone| pack_zone(zone, &mut zone_rows)).collect();

        Self {
            tables: tables.clone(),
            roots,
            zones,
            intervals: gpu.upload("intervals", &intervals),
            guides: gpu.upload("guides", &guides),
            zone_rows: gpu.upload("zone rows", &zone_rows),
        }
    }
}

/// Appends a table's intervals, and its guide to them.
fn pack_roots(
    table: &RootTable,
    intervals: &mut Vec<layout::Interval>,
    guides: &mut Vec<u32>,
) -> PackedRoots {
    let base_phase = table.intervals[0].phase;
    let quantizer = Quantizer::covering(table.intervals.iter().map(|each| each.phase - base_phase));
    let packed = PackedRoots { guide: guides.len() as u32, base_phase, quantizer };

    for top_bits in 0..TABLE_SPAN >> GUIDE_SHIFT {
        let position = top_bits << GUIDE_SHIFT;
        let before = table.intervals.partition_point(|each| each.end <= position);
        guides.push((intervals.len() + before) as u32);
    }
    intervals.extend(table.intervals.iter().map(|each| pack_interval(each, &packed)));
    packed
}

fn pack_interval(interval: &Interval, table: &PackedRoots) -> layout::Interval {
    let [amplitude, angle] = interval.fixed;
    let [decay, mut phase] = interval.per_metre;
    let (whole_phase, rest) = table.quantizer.split(interval.phase - table.base_phase);
    phase[0] = rest;

    layout::Interval {
        start: interval.start,
        end: interval.end,
        inverse_width: interval.inverse_width as f32,
        whole_phase,
        amplitude,
        angle,
        decay,
        phase,
    }
}

/// Appends two rows for each of a zone's shapes, and two for the shape deep in its shadow.
fn pack_zone(zone: &ZoneTable, rows: &mut Vec<[f32; 4]>) -> PackedZone {
    let first_row = rows.len() as u32;
    let level = zone.shapes.iter().map(|shape| shape.even.norm()).fold(LEAST_LEVEL, f64::max);
    let width = zone.caustic.width;

    for shape in zone.shapes.iter().chain([&zone.caustic.in_shadow]) {
        let Shape { stretch, chirp, decay, split, even, odd } = *shape;
        // Depths become fractions of the zone's width, and phases turns.
        let real_row = [stretch * width, chirp * width * width / TAU, decay, split];
        rows.push(real_row.map(|part| part as f32));
        rows.push(complex_row(even / level, odd / level));
    }
    PackedZone { first_row, level }
}

fn complex_row(a: Complex64, b: Complex64) -> [f32; 4] {
    [a.re, a.im, b.re, b.im].map(|part| part as f32)
}
