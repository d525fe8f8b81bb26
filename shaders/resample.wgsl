// Turns a transformed row into four samples of its trace: divides out the gridding kernel, and
// interpolates if the row is coarser than the trace.
// The twin of src/synth/exact/cpu/transform.rs.

struct Resampling {
    // Bins in a row: a power of two.
    length: u32,
    // The coarse sample at the row's index 0, and the one at the trace's first sample.
    centre: u32,
    margin: u32,
    // Samples of the trace to a coarse one: a power of two.
    upsampling: u32,
    samples: u32,
    // Cells from one trace to the next in the output.
    stride: u32,
    // 1 for the squared envelope in place of the value.
    power: u32,
}

@group(0) @binding(0) var<uniform> resampling: Resampling;
@group(0) @binding(1) var<storage> rows: array<vec2f>;
// The factor on each coarse sample, and on each trace.
@group(0) @binding(2) var<storage> corrections: array<f32>;
@group(0) @binding(3) var<storage> scales: array<f32>;
@group(0) @binding(4) var<storage, read_write> quads: array<vec4f>;

fn coarse_sample(row: u32, sample: u32) -> vec2f {
    // The samples before the centre have wrapped round to the row's end.
    let index = (sample - resampling.centre) & (resampling.length - 1u);
    let correction = corrections[min(sample, arrayLength(&corrections) - 1u)];
    return rows[row * resampling.length + index] * correction;
}

@compute @workgroup_size(WORKGROUP)
fn resample(@builtin(global_invocation_id) id: vec3u) {
    let first = 4u * id.x;
    if first >= resampling.samples {
        return;
    }

    // The coarse sample at or before the first of the four, and their places after it.
    let coarse = first >> firstTrailingBit(resampling.upsampling);
    let places = (f32(first & (resampling.upsampling - 1u)) + LANES) / f32(resampling.upsampling);

    // With no upsampling, each of the four samples is one tap.
    let direct = resampling.upsampling == 1u;
    let taps = select(u32(places.w) + 2u * u32(KERNEL_REACH), 4u, direct);
    var real = vec4f();
    var imaginary = vec4f();
    for (var tap = 0u; tap < taps; tap++) {
        let offsets = places + f32(resampling.margin) - f32(tap);
        let weights = select(gridding_kernel(offsets), vec4f(offsets == vec4f()), direct);
        let value = coarse_sample(id.y, coarse + tap);
        real += weights * value.x;
        imaginary += weights * value.y;
    }

    real *= scales[id.y];
    imaginary *= scales[id.y];
    let power = real * real + imaginary * imaginary;
    quads[(id.y * resampling.stride + first) / 4u] = select(real, power, resampling.power == 1u);
}
