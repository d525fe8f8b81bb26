// What the host uploads for the asymptotic methods; src/synth/asymptotic/gpu/layout.rs repeats the
// structs. The output, binding 8, belongs to the entry point.

// One dispatch's share of the work.
struct Batch {
    traces: u32,
    samples: u32,
    // Cells from one trace to the next in the output.
    stride: u32,
    // Of each trace's arrivals of a kind, this dispatch takes `count` after the first `skip`.
    skip: u32,
    count: u32,
    // For a picture: a pixel's width in s and its height in m, and the reduction in s/m.
    dt: f32,
    spacing: f32,
    reduction_slowness: f32,
}

// Half-open ranges: of the three lists of arrivals, and of the samples that the zones span.
struct TraceArrivals {
    roots: vec2u,
    edges: vec2u,
    zones: vec2u,
    zone_samples: vec2u,
}

// Cubics in u, which runs from 0 to 1 between the positions `start` and `end` of a root's table.
struct Interval {
    start: u32,
    end: u32,
    inverse_width: f32,
    // The phase per metre at u = 0 is the table's first, plus this many units, plus phase.x.
    whole_phase: i32,
    // The binary logarithm of the amplitude, and its angle in turns.
    amplitude: vec4f,
    angle: vec4f,
    // The same per metre of path.
    decay: vec4f,
    phase: vec4f,
}

// A root's table on one path.
struct RootArrival {
    // The half-open range of samples that it reaches.
    first: u32,
    end: u32,
    // Where the table's entries in `guides` start.
    guide: u32,
    // The cell's slowness as a position in the table, from the sample `first` on.
    position: Ramp,
    // The table's first phase and its unit of phase, each times the length.
    phase: u32,
    unit_phase: u32,
    // m, and the binary logarithm of the spreading.
    length: f32,
    log_gain: f32,
    // That phase and unit in turns per metre, and the table's slowness in s/m, for k₀ and ω₀.
    base_phase: f32,
    unit: f32,
    least_slowness: f32,
    slowness_step: f32,
}

// The steady oscillation under an edge's or a zone's envelope.
struct Carrier {
    // From sample 0 on.
    phase: Ramp,
    // The sample `origin` comes `lag` samples after this frequency's group arrives.
    origin: u32,
    lag: f32,
    // Hz, and turns per metre.
    frequency: f32,
    wavenumber: f32,
}

// An edge's wave on one path.
struct EdgeArrival {
    // The half-open range of samples that it reaches.
    first: u32,
    end: u32,
    // The first sample after the jump.
    jump: u32,
    // Fresnel's transition with k″ > 0, or else EDGE_FALLING (k″ < 0) or EDGE_FRONT.
    kind: u32,
    carrier: Carrier,
    // The change in the profile's argument from one sample to the next.
    profile_step: f32,
    amplitude: f32,
}

// A caustic's zone on one path.
struct ZoneArrival {
    // The half-open range of samples that it reaches.
    first: u32,
    end: u32,
    // Where the zone's shapes start in `zone_rows`.
    rows: u32,
    // 0 at an extremum. At the front, the sign of k‴.
    front: f32,
    carrier: Carrier,
    // Depths are fractions of the zone's width.
    depth_step: f32,
    shadow_scale: f32,
    length: f32,
    // length^(2/3).
    power: f32,
    gain: f32,
}

@group(0) @binding(0) var<uniform> batch: Batch;
@group(0) @binding(1) var<storage> trace_arrivals: array<TraceArrivals>;

// What `sum_cells` reads.
@group(0) @binding(2) var<storage> root_arrivals: array<RootArrival>;
@group(0) @binding(3) var<storage> edge_arrivals: array<EdgeArrival>;
@group(0) @binding(4) var<storage> intervals: array<Interval>;
// For the top bits of a position, the first interval that can hold it.
@group(0) @binding(5) var<storage> guides: array<u32>;

// What `add_zones` reads in their place.
@group(0) @binding(2) var<storage> zone_arrivals: array<ZoneArrival>;
// f₀ and f₁ for an extremum and for the front, then two rows for each shape of each zone.
@group(0) @binding(3) var<storage> zone_rows: array<vec4f>;

// This dispatch's part of a trace's list.
fn share(list: vec2u) -> vec2u {
    return vec2u(list.x + batch.skip, min(list.y, list.x + batch.skip + batch.count));
}

// Samples since the carrier's group arrived.
fn lag_at(carrier: Carrier, sample: u32) -> f32 {
    return f32(i32(sample) - i32(carrier.origin)) + carrier.lag;
}
