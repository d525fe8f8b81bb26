// Adds the caustics' zones to the samples of a trace that they span.

@group(0) @binding(8) var<storage, read_write> cells: array<f32>;

// Each invocation takes two samples, since the longest trace has more than a dispatch can number.
@compute @workgroup_size(WORKGROUP)
fn add_zones(@builtin(global_invocation_id) id: vec3u, @builtin(workgroup_id) group: vec3u) {
    let lists = trace_arrivals[group.y];
    let zones = share(lists.zones);
    let first = lists.zone_samples.x + 2u * id.x;
    for (var sample = first; sample < min(first + 2u, lists.zone_samples.y); sample++) {
        var sum = 0.0;
        for (var index = zones.x; index < zones.y; index++) {
            let arrival = zone_arrivals[index];
            if sample >= arrival.first && sample < arrival.end {
                let value = zone_value(arrival, sample);
                sum += shown(vec4f(value.x), magnitude(vec4f(value.x), vec4f(value.y)), carrier_cycles(arrival.carrier)).x;
            }
        }
        cells[group.y * batch.stride + sample] += sum;
    }
}
