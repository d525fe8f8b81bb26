//! Uploads the tables of `brune` and `airy`, and each tile's arrivals.

use super::caustic::Shape;
use super::edge::Spreading;
use super::tables::Tables;
use super::tables::arrivals::{Arrivals, Carrier, EdgeArrival, RootArrival, ZoneArrival};
use super::tables::roots::TABLE_SPAN;
use super::tables::zone::{CANONICAL, SHAPE_ROWS};
use crate::base::gpu::math::{Quantizer, Ramp, fixed_turns};
use crate::base::gpu::{Access, Gpu, Kernel};
use crate::data::geometry::Geometry;
use crate::synth::gpu::pixel::{Pixel, Show};
use crate::synth::gpu::shaders::{self, BUNDLE, GUIDE_SHIFT, STRIP};
use crate::synth::gpu::{kernel::TileKernel, layout};
use num_complex::Complex64;
use std::f64::consts::TAU;
use std::ops::Range;
use std::sync::Arc;

/// A trace's arrivals of each kind in one dispatch. Mesa's software drivers stop an invocation's
/// loops silently after 65,535 iterations in all.
pub const BATCH: usize = 24;
/// The bindings of `shaders/arrivals.wgsl`.
const BINDINGS: [Access; 9] = {
    use Access::{Read, Uniform, Write};
    [Uniform, Read, Read, Read, Read, Read, Read, Read, Write]
};

/// The tables, on the device.
pub struct Uploaded {
    tables: Arc<Tables>,
    /// For each root table: its guide's place, its first phase, and the split of the others.
    roots: Vec<(u32, f64, Quantizer)>,
    /// The amplitude that each zone's rows are relative to.
    zone_levels: Vec<f64>,
    /// Intervals, guides and zone rows.
    buffers: [wgpu::Buffer; 3],
}

/// A tile's arrivals, on the device.
struct TileArrivals {
    /// Each trace's lists, then the roots, edges and zones.
    buffers: [wgpu::Buffer; 4],
    /// The most roots, edges and zones of any trace.
    most: [usize; 3],
    /// The most samples that any trace's zones span.
    zone_span: usize,
}

fn pair(a: Complex64, b: Complex64) -> [f32; 4] {
    [a.re, a.im, b.re, b.im].map(|part| part as f32)
}

impl Uploaded {
    pub fn new(gpu: &Gpu, tables: &Arc<Tables>) -> Self {
        let (mut intervals, mut guides, mut roots) = (Vec::new(), Vec::new(), Vec::new());
        for table in &tables.roots {
            let base = table.intervals[0].phase;
            let quantizer =
                Quantizer::covering(table.intervals.iter().map(|each| each.phase - base));
            roots.push((guides.len() as u32, base, quantizer));
            guides.extend((0..TABLE_SPAN >> GUIDE_SHIFT).map(|cell| {
                let before =
                    table.intervals.partition_point(|each| each.end <= cell << GUIDE_SHIFT);
                (intervals.len() + before) as u32
            }));
            intervals.extend(table.intervals.iter().map(|each| {
                let [amplitude, angle] = bytemuck::cast(each.fixed);
                let [decay, mut phase]: [[f32; 4]; 2] = bytemuck::cast(each.per_metre);
                let whole_phase;
                (whole_phase, phase[0]) = quantizer.split(each.phase - base);
                let (start, end, inverse_width) = (each.start, each.end, each.inverse_width as f32);
                layout::Interval {
                    start,
                    end,
                    inverse_width,
                    whole_phase,
                    amplitude,
                    angle,
                    decay,
                    phase,
                }
            }));
        }

        let (mut rows, mut zone_levels): (Vec<[f32; 4]>, _) = (Vec::new(), Vec::new());
        if !tables.zones.is_empty() {
            rows.extend(CANONICAL.iter().map(|&[f0, f1]| pair(f0, f1)));
        }
        for zone in &tables.zones {
            let level = zone.shapes.iter().map(|shape| shape.even.norm()).fold(1e-300, f64::max);
            // Depths become fractions of the zone's width, and phases turns.
            let width = zone.caustic.width;
            let pack = |s: &Shape| {
                let real = [s.stretch * width, s.chirp * width * width / TAU, s.decay, s.split];
                [real.map(|part| part as f32), pair(s.even / level, s.odd / level)]
            };
            rows.extend(zone.shapes.iter().chain([&zone.caustic.in_shadow]).flat_map(pack));
            zone_levels.push(level);
        }
        let buffers = [
            gpu.upload("intervals", &intervals),
            gpu.upload("guides", &guides),
            gpu.upload("zone rows", &rows),
        ];
        Self { tables: tables.clone(), roots, zone_levels, buffers }
    }

    fn arrivals(&self, gpu: &Gpu, geometry: &Geometry, traces: Range<usize>) -> TileArrivals {
        let (mut lists, mut roots, mut edges, mut zones) =
            (Vec::new(), Vec::new(), Vec::new(), Vec::new());
        let (mut found, mut most, mut zone_span) = (Arrivals::default(), [0; 3], 0);
        for trace in traces {
            self.tables.find_arrivals(geometry, geometry.distances.get(trace), &mut found);
            let first = found.zones.iter().map(|zone| zone.samples.start).min().unwrap_or(0);
            let end = found.zones.iter().map(|zone| zone.samples.end).max().unwrap_or(0);
            let counts = [found.roots.len(), found.edges.len(), found.zones.len()];
            let span = |first: usize, count: usize| [first as u32, (first + count) as u32];
            lists.push(layout::TraceArrivals {
                roots: span(roots.len(), counts[0]),
                edges: span(edges.len(), counts[1]),
                zones: span(zones.len(), counts[2]),
                zone_samples: span(first, end - first),
            });
            most = std::array::from_fn(|kind| most[kind].max(counts[kind]));
            zone_span = zone_span.max(end - first);
            roots.extend(found.roots.iter().map(|arrival| self.root(arrival)));
            edges.extend(found.edges.iter().map(|arrival| self.edge(arrival)));
            zones.extend(found.zones.iter().map(|arrival| self.zone(arrival)));
        }
        let buffers = [
            gpu.upload("trace arrivals", &lists),
            gpu.upload("root arrivals", &roots),
            gpu.upload("edge arrivals", &edges),
            gpu.upload("zone arrivals", &zones),
        ];
        TileArrivals { buffers, most, zone_span }
    }

    /// The buffers for [`BINDINGS`].
    fn bind<'a>(
        &'a self,
        uniform: &'a wgpu::Buffer,
        arrivals: &'a TileArrivals,
        output: &'a wgpu::Buffer,
    ) -> Vec<&'a wgpu::Buffer> {
        [uniform]
            .into_iter()
            .chain(&arrivals.buffers)
            .chain(&self.buffers)
            .chain([output])
            .collect()
    }

    fn root(&self, arrival: &RootArrival) -> layout::RootArrival {
        let ((guide, base, quantizer), table) =
            (self.roots[arrival.table], &self.tables.roots[arrival.table]);
        layout::RootArrival {
            first: arrival.samples.start as u32,
            end: arrival.samples.end as u32,
            guide,
            position: Ramp::new(arrival.position, arrival.step.min(f64::from(TABLE_SPAN))),
            phase: fixed_turns(base * arrival.length + arrival.turns),
            unit_phase: quantizer.unit_phase(arrival.length),
            length: arrival.length as f32,
            log_gain: arrival.log_gain as f32,
            base_phase: base as f32,
            unit: quantizer.unit as f32,
            least_slowness: table.least_slowness as f32,
            slowness_step: table.scale().recip() as f32,
        }
    }

    fn edge(&self, arrival: &EdgeArrival) -> layout::EdgeArrival {
        let edge = &self.tables.edges[arrival.edge];
        layout::EdgeArrival {
            first: arrival.samples.start as u32,
            end: arrival.samples.end as u32,
            jump: arrival.jump as u32,
            kind: match edge.spreading {
                Spreading::Fresnel { curvature } => u32::from(curvature < 0.0),
                Spreading::Front { .. } => 2,
            },
            carrier: carrier(arrival.carrier, &arrival.samples, edge.omega, edge.wavenumber),
            profile_step: arrival.profile_step as f32,
            amplitude: arrival.amplitude as f32,
        }
    }

    fn zone(&self, arrival: &ZoneArrival) -> layout::ZoneArrival {
        let caustic = &self.tables.zones[arrival.zone].caustic;
        layout::ZoneArrival {
            first: arrival.samples.start as u32,
            end: arrival.samples.end as u32,
            rows: (CANONICAL.len() + arrival.zone * 2 * (SHAPE_ROWS + 1)) as u32,
            front: if caustic.is_front() { caustic.lit as f32 } else { 0.0 },
            carrier: carrier(arrival.carrier, &arrival.samples, caustic.omega, caustic.wavenumber),
            depth_step: (arrival.depth_step / caustic.width) as f32,
            shadow_scale: (caustic.shadow_scale / caustic.width) as f32,
            length: arrival.length as f32,
            power: arrival.length.cbrt().powi(2) as f32,
            gain: (arrival.gain * self.zone_levels[arrival.zone]) as f32,
        }
    }
}

fn carrier(
    carrier: Carrier,
    samples: &Range<usize>,
    omega: f64,
    wavenumber: f64,
) -> layout::Carrier {
    let origin = (carrier.arrival as usize).clamp(samples.start, samples.end);
    layout::Carrier {
        phase: Ramp::of_turns(carrier.turns, carrier.step),
        origin: origin as u32,
        lag: (origin as f64 - carrier.arrival) as f32,
        frequency: (omega / TAU) as f32,
        wavenumber: (wavenumber / TAU) as f32,
    }
}

/// Computes the cells of a section.
pub struct Cells {
    gpu: Gpu,
    uploaded: Arc<Uploaded>,
    /// Whether to run `strips.wgsl` in place of `cells.wgsl`.
    pub strips: bool,
    pub show: Show,
    pub pixel: Pixel,
    stride: usize,
}

impl Cells {
    pub fn new(gpu: &Gpu, uploaded: Arc<Uploaded>, geometry: &Geometry) -> Self {
        // Strips are tuned for lavapipe. Other software drivers run the kernel for cards.
        let strips = gpu.is_software() && gpu.info.backend == wgpu::Backend::Vulkan;
        let stride = geometry.samples.next_multiple_of(4);
        Self {
            gpu: gpu.clone(),
            uploaded,
            strips,
            show: Show::Value,
            pixel: Pixel::default(),
            stride,
        }
    }
}

impl TileKernel for Cells {
    fn most_traces(&self) -> usize {
        // Bounds the arrivals' buffers, and the terms that one submission evaluates.
        let arrivals = self.uploaded.tables.most_arrivals().max(1);
        ((1 << 19) / arrivals).min((1 << 28) / (arrivals * self.stride))
    }

    fn stride(&self) -> usize {
        self.stride
    }

    fn encode(
        &mut self,
        encoder: &mut wgpu::CommandEncoder,
        geometry: &Geometry,
        traces: Range<usize>,
        output: &wgpu::Buffer,
    ) {
        let (gpu, rows) = (&self.gpu, traces.len());
        let arrivals = self.uploaded.arrivals(gpu, geometry, traces);
        let [roots, edges, zones] = arrivals.most;
        let (strips, show) = (self.strips, self.show);
        let [dt, spacing, reduction_slowness] =
            [self.pixel.dt, self.pixel.spacing, self.pixel.reduction_slowness]
                .map(|value| value as f32);
        if strips {
            encoder.clear_buffer(output, 0, Some((rows * self.stride * size_of::<f32>()) as u64));
        }
        let mut run = |kernel: &Kernel, skip: usize, invocations: (usize, usize)| {
            let [traces, samples, stride, skip, count] =
                [rows, geometry.samples, self.stride, skip, BATCH].map(|n| n as u32);
            let batch = gpu.uniform(
                "batch",
                &layout::Batch {
                    traces,
                    samples,
                    stride,
                    skip,
                    count,
                    dt,
                    spacing,
                    reduction_slowness,
                },
            );
            kernel.dispatch(
                gpu,
                encoder,
                &self.uploaded.bind(&batch, &arrivals, output),
                invocations,
            );
        };
        let sum = |accumulate: bool| {
            let variant = 4 * show as usize + 2 * usize::from(strips) + usize::from(accumulate);
            gpu.kernel("sum_cells", variant, &BINDINGS, || shaders::cells(show, strips, accumulate))
        };
        // In strips the first dispatch takes one root; on a card it takes a whole batch.
        let (invocations, left) = match strips {
            true => (
                (self.stride.div_ceil(STRIP) * BUNDLE, rows.div_ceil(BUNDLE)),
                0..roots.saturating_sub(1).max(edges),
            ),
            false => ((self.stride / 4, rows), BATCH..roots.max(edges)),
        };
        run(&sum(false), 0, invocations);
        for skip in left.step_by(BATCH) {
            run(&sum(true), skip, invocations);
        }
        for skip in (0..zones).step_by(BATCH) {
            let kernel =
                gpu.kernel("add_zones", show as usize, &BINDINGS, || shaders::zone_cells(show));
            run(&kernel, skip, (arrivals.zone_span.div_ceil(2), rows));
        }
    }
}
