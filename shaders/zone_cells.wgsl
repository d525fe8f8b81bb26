// Adds the caustics' zones to the samples of a trace that they span. Each invocation takes
// ZONE_SAMPLES of them, which the host declares.

@group(0) @binding(4) var<storage, read_write> cells: array<f32>;

fn zone_shown(arrival: ZoneArrival, sample: u32) -> f32 {
    let value = zone_value(arrival, sample);
    let envelope = magnitude(vec4f(value.x), vec4f(value.y));
    return shown(vec4f(value.x), envelope, carrier_cycles(arrival.carrier)).x;
}

@compute @workgroup_size(WORKGROUP)
fn add_zones(@builtin(global_invocation_id) id: vec3u, @builtin(workgroup_id) group: vec3u) {
    let lists = trace_arrivals[group.y];
    let zones = share(lists.zones);
    let first = lists.zone_samples.x + ZONE_SAMPLES * id.x;
    let end = min(first + ZONE_SAMPLES, lists.zone_samples.y);

    for (var sample = first; sample < end; sample++) {
        var sum = 0.0;
        for (var index = zones.x; index < zones.y; index++) {
            let arrival = zone_arrivals[index];
            if sample >= arrival.first && sample < arrival.end {
                sum += zone_shown(arrival, sample);
            }
        }
        cells[group.y * batch.stride + sample] += sum;
    }
}
