// Sums the roots and edges of four samples of one trace. This is the kernel for cards:
// neighbouring invocations write neighbouring addresses, once. The host declares ACCUMULATE.

@group(0) @binding(6) var<storage, read_write> quads: array<vec4f>;

// One root at the four samples from `first` on, which may lie in several intervals.
fn root_quad(arrival: RootArrival, first: u32) -> vec4f {
    var sum = vec4f();
    var sample = max(first, arrival.first);
    let end = min(first + 4u, arrival.end);
    while sample < end {
        let root = look_up_root(arrival, sample);
        let count = clamp(root.reach, 1.0, f32(end - sample));
        sum = root_values(root, LANES - f32(sample - first), count, sum);
        sample += u32(count);
    }
    return sum;
}

@compute @workgroup_size(WORKGROUP)
fn sum_cells(@builtin(global_invocation_id) id: vec3u) {
    let first = 4u * id.x;
    if first >= batch.samples {
        return;
    }

    var sum = vec4f();
    let roots = share(trace_arrivals[id.y].roots);
    for (var index = roots.x; index < roots.y; index++) {
        sum += root_quad(root_arrivals[index], first);
    }

    let edges = share(trace_arrivals[id.y].edges);
    for (var index = edges.x; index < edges.y; index++) {
        let arrival = edge_arrivals[index];
        if first < arrival.end && arrival.first < first + 4u {
            sum += edge_values(arrival, first);
        }
    }

    let at = (id.y * batch.stride + first) / 4u;
    if ACCUMULATE {
        sum += quads[at];
    }
    quads[at] = sum;
}
