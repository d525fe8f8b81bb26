// One cell of a dispersion image: the traces' spectra at one frequency, each advanced by its
// travel time at one velocity, and summed. That is |Σ wⱼ exp(2πi f xⱼ / c)| over the traces j
// (Park, Miller & Xia, 1998).

struct Shape {
    velocities: u32,
    traces: u32,
}

@group(0) @binding(0) var<uniform> shape: Shape;
// From the nearest trace, m.
@group(0) @binding(1) var<storage> offsets: array<f32>;
// s/m.
@group(0) @binding(2) var<storage> slownesses: array<f32>;
// Hz.
@group(0) @binding(3) var<storage> frequencies: array<f32>;
// For each frequency, then each trace.
@group(0) @binding(4) var<storage> weights: array<vec2f>;
// For each frequency, then each velocity.
@group(0) @binding(5) var<storage, read_write> image: array<f32>;

@compute @workgroup_size(WORKGROUP)
fn phase_shift(@builtin(global_invocation_id) id: vec3u) {
    let column = id.x;
    let row = id.y;
    if column >= shape.velocities {
        return;
    }

    // Cycles a metre.
    let wavenumber = frequencies[row] * slownesses[column];
    var sum = vec2f();
    for (var trace = 0u; trace < shape.traces; trace++) {
        let weight = weights[row * shape.traces + trace];
        sum += complex_product(weight, cis_turns(wavenumber * offsets[trace]));
    }
    image[row * shape.velocities + column] = length(sum);
}
