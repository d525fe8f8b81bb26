// From the sums over k to samples: `weigh` brings in the source, and `sum_series` adds up the
// Fourier series. Together they are the twin of src/synth/complete/cpu/chirp.rs.

struct Shape {
    frequencies: u32,
    sensors: u32,
    receivers: u32,
    samples: u32,
    // The cells from one receiver's traces to the next one's.
    stride: u32,
    unused: u32,
    also_unused: vec2u,
}

// Four receivers or four samples, each with a phase that grows from frequency to frequency.
struct Delays {
    start: vec4u,
    step: vec4u,
    gain: vec4f,
}

@group(0) @binding(0) var<uniform> shape: Shape;
// At the time of the first sample of a trace at no distance.
@group(0) @binding(1) var<storage> spectrum: array<vec2f>;
// The lag and the gain of each quad of receivers, for each sensor.
@group(0) @binding(2) var<storage> lags: array<Delays>;
// The time of each quad of samples, and what undoes the damping there.
@group(0) @binding(3) var<storage> instants: array<Delays>;
// By quad of receivers, then sensor, then frequency.
@group(0) @binding(4) var<storage, read_write> sums: array<Quad>;
@group(0) @binding(5) var<storage, read_write> cells: array<f32>;

@compute @workgroup_size(WORKGROUP)
fn weigh(@builtin(global_invocation_id) id: vec3u) {
    if id.x >= shape.frequencies {
        return;
    }
    let lag = lags[id.y];
    let source = Quad(vec4f(spectrum[id.x].x), vec4f(spectrum[id.x].y));
    let factor = quad_product(source, unit_quad(lag.start + lag.step * id.x));
    let at = id.y * shape.frequencies + id.x;
    sums[at] = quad_product(sums[at], factor);
}

// Writes four samples of one trace, or as many as it has left.
fn write(receiver: u32, sensor: u32, first: u32, values: vec4f) {
    if receiver >= shape.receivers {
        return;
    }
    let at = receiver * shape.stride + sensor * shape.samples + first;
    for (var index = 0u; index < min(4u, shape.samples - first); index++) {
        cells[at + index] = values[index];
    }
}

// An invocation has four samples of four receivers.
@compute @workgroup_size(WORKGROUP)
fn sum_series(@builtin(global_invocation_id) id: vec3u, @builtin(workgroup_id) team: vec3u) {
    let first = 4u * id.x;
    if first >= shape.samples {
        return;
    }
    let instant = instants[id.x];
    let turn = unit_quad(instant.step);

    // A column for each receiver.
    var traces: mat4x4f;
    for (var band = 0u; band < shape.frequencies; band += BAND) {
        // The phase is made anew for each band, before the error of its turning has grown.
        var wave = unit_quad(instant.start + instant.step * band);
        for (var frequency = band; frequency < band + BAND; frequency++) {
            let sum = sums[team.y * shape.frequencies + frequency];
            traces[0] += sum.re.x * wave.re - sum.im.x * wave.im;
            traces[1] += sum.re.y * wave.re - sum.im.y * wave.im;
            traces[2] += sum.re.z * wave.re - sum.im.z * wave.im;
            traces[3] += sum.re.w * wave.re - sum.im.w * wave.im;
            wave = quad_product(wave, turn);
        }
    }

    let receiver = 4u * (team.y / shape.sensors);
    let sensor = team.y % shape.sensors;
    let gain = lags[team.y].gain;
    write(receiver, sensor, first, traces[0] * instant.gain * gain.x);
    write(receiver + 1u, sensor, first, traces[1] * instant.gain * gain.y);
    write(receiver + 2u, sensor, first, traces[2] * instant.gain * gain.z);
    write(receiver + 3u, sensor, first, traces[3] * instant.gain * gain.w);
}
