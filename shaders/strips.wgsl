// The same sums as cells.wgsl, arranged for drivers that run on a CPU. The host declares STRIP,
// BUNDLE and ACCUMULATE.
//
// There a load costs as much as dozens of sums, so an invocation walks a long strip of one trace
// and looks up each interval once. Its SIMD neighbours walk the same strip of the next traces,
// and so loop alike. Such drivers run a loop's body once more after a test at its top, so these
// loops test at the bottom.

@group(0) @binding(6) var<storage, read_write> quads: array<vec4f>;

// `strip` is a half-open range of samples, and `row` the trace's first quad.
fn walk_root(arrival: RootArrival, strip: vec2u, row: u32) {
    var sample = max(strip.x, arrival.first);
    let end = min(strip.y, arrival.end);
    if sample >= end {
        return;
    }

    // The values of a quad that the last interval left unfinished.
    var unfinished = vec4f();
    loop {
        let root = look_up_root(arrival, sample);
        let count = clamp(root.reach, 1.0, f32(end - sample));
        var steps = LANES - f32(sample % 4u);
        var at = row + sample / 4u;
        loop {
            let values = root_values(root, steps, count, unfinished);
            if ACCUMULATE {
                quads[at] += values;
            } else {
                quads[at] = values;
                unfinished = select(vec4f(), values, steps.w >= count);
            }
            at++;
            steps += 4.0;
            continuing {
                break if steps.x >= count;
            }
        }
        sample += u32(count);
        continuing {
            break if sample >= end;
        }
    }
}

// The same for an edge, which is always added.
fn walk_edge(arrival: EdgeArrival, strip: vec2u, row: u32) {
    // From the start of a quad.
    var sample = max(strip.x, arrival.first) & ~3u;
    let end = min(strip.y, arrival.end);
    if sample >= end {
        return;
    }
    loop {
        quads[row + sample / 4u] += edge_values(arrival, sample);
        sample += 4u;
        continuing {
            break if sample >= end;
        }
    }
}

// Without ACCUMULATE this stores one root of each trace into a cleared output, and nothing else.
@compute @workgroup_size(WORKGROUP)
fn sum_cells(@builtin(global_invocation_id) id: vec3u) {
    let trace = id.y * BUNDLE + id.x % BUNDLE;
    let strip = (id.x / BUNDLE + vec2u(0u, 1u)) * STRIP;
    if strip.x >= batch.samples || trace >= batch.traces {
        return;
    }

    let row = trace * batch.stride / 4u;
    let lists = trace_arrivals[trace];
    if !ACCUMULATE {
        if lists.roots.x < lists.roots.y {
            walk_root(root_arrivals[lists.roots.x], strip, row);
        }
        return;
    }

    // The first root is already stored.
    let roots = share(lists.roots + vec2u(1u, 0u));
    for (var index = roots.x; index < roots.y; index++) {
        walk_root(root_arrivals[index], strip, row);
    }
    let edges = share(lists.edges);
    for (var index = edges.x; index < edges.y; index++) {
        walk_edge(edge_arrivals[index], strip, row);
    }
}
