// One cell of a dispersion image: the traces' spectra at one frequency, each advanced by its
// travel time at one velocity, and summed.

// The velocities, and the traces.
@group(0) @binding(0) var<uniform> shape: vec2u;
@group(0) @binding(1) var<storage> offsets: array<f32>;
@group(0) @binding(2) var<storage> slownesses: array<f32>;
@group(0) @binding(3) var<storage> frequencies: array<f32>;
// For each frequency, then each trace.
@group(0) @binding(4) var<storage> weights: array<vec2f>;
@group(0) @binding(5) var<storage, read_write> image: array<f32>;

@compute @workgroup_size(WORKGROUP)
fn phase_shift(@builtin(global_invocation_id) id: vec3u) {
    if id.x >= shape.x {
        return;
    }
    let wavenumber = frequencies[id.y] * slownesses[id.x];
    var sum = vec2f();
    for (var trace = 0u; trace < shape.y; trace++) {
        sum += complex_product(weights[id.y * shape.y + trace], cis_turns(wavenumber * offsets[trace]));
    }
    image[id.y * shape.x + id.x] = length(sum);
}
