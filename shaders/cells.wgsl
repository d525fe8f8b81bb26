// Sums the roots and edges of a run of 4 · QUADS samples of one trace.
// The host declares QUADS, EDGES and ACCUMULATE.

@group(0) @binding(0) var<uniform> batch: Batch;
@group(0) @binding(8) var<storage, read_write> quads: array<vec4f>;

var<private> sums: array<vec4f, QUADS>;

fn add_root(arrival: RootArrival, first: u32) {
    var sample = max(first, arrival.first);
    let end = min(first + 4u * QUADS, arrival.end);
    while sample < end {
        let root = look_up_root(arrival, sample);
        let count = clamp(root.reach, 1.0, f32(end - sample));
        let from_sample = LANES - f32(sample - first);
        for (var quad = 0u; quad < QUADS; quad++) {
            let steps = from_sample + f32(4u * quad);
            // Lanes outside the interval are clamped, so that nothing overflows, and dropped.
            let inside = clamp(steps, vec4f(), vec4f(count - 1.0));
            let u = root.u + inside * root.u_step;
            let value = exp2(cubic(root.amplitude, u)) * cos_turns(cubic(root.phase, u));
            sums[quad] += select(vec4f(), value, steps == inside);
        }
        sample += u32(count);
    }
}

fn add_edge(arrival: EdgeArrival, first: u32) {
    let turns = to_turns(ramp_at(arrival.carrier.phase, first));
    let step = to_turns(arrival.carrier.phase.step);
    for (var quad = 0u; quad < QUADS; quad++) {
        let envelope = edge_envelope(arrival, first + 4u * quad);
        let phase = turns + (LANES + f32(4u * quad)) * step;
        sums[quad] += envelope[0] * cos_turns(phase) - envelope[1] * cos_turns(phase - 0.25);
    }
}

@compute @workgroup_size(WORKGROUP)
fn sum_cells(@builtin(global_invocation_id) id: vec3u, @builtin(workgroup_id) group: vec3u) {
    let first = id.x * 4u * QUADS;
    if first >= batch.samples {
        return;
    }
    let roots = share(trace_arrivals[group.y].roots, batch);
    for (var index = roots.x; index < roots.y; index++) {
        add_root(root_arrivals[index], first);
    }
    if EDGES {
        let edges = share(trace_arrivals[group.y].edges, batch);
        for (var index = edges.x; index < edges.y; index++) {
            let arrival = edge_arrivals[index];
            if first < arrival.end && arrival.first < first + 4u * QUADS {
                add_edge(arrival, first);
            }
        }
    }
    let at = (group.y * batch.stride + first) / 4u;
    for (var quad = 0u; quad < QUADS; quad++) {
        if ACCUMULATE {
            sums[quad] += quads[at + quad];
        }
        quads[at + quad] = sums[quad];
    }
}
