// One pass of Stockham's inverse FFT over every row. Each invocation moves four values.
// The twin of the FFT in src/synth/exact/cpu/transform.rs.

struct Butterflies {
    // Bins in a row: a power of two.
    length: u32,
    // The length of the transforms that earlier passes have finished.
    done: u32,
    // 4, or 2 in a last pass.
    radix: u32,
    // Pads the uniform to 16 bytes.
    unused: u32,
}

@group(0) @binding(0) var<uniform> butterflies: Butterflies;
@group(0) @binding(1) var<storage> input: array<vec2f>;
@group(0) @binding(2) var<storage, read_write> output: array<vec2f>;

fn times_i(a: vec2f) -> vec2f {
    return vec2f(-a.y, a.x);
}

@compute @workgroup_size(WORKGROUP)
fn fft_pass(@builtin(global_invocation_id) id: vec3u) {
    let quarter = butterflies.length / 4u;
    if id.x >= quarter {
        return;
    }

    let row = id.y * butterflies.length;
    let a = input[row + id.x];
    let b = input[row + id.x + quarter];
    let c = input[row + id.x + 2u * quarter];
    let d = input[row + id.x + 3u * quarter];

    // The place within a finished transform, and its twiddle factor.
    let k = id.x & (butterflies.done - 1u);
    let w = cis_turns(f32(k) / f32(butterflies.radix * butterflies.done));

    var results: array<vec2f, 4>;
    var at = row + id.x;
    var step = quarter;
    if butterflies.radix == 4u {
        let w2 = complex_product(w, w);
        let wb = complex_product(w, b);
        let wc = complex_product(w2, c);
        let wd = complex_product(complex_product(w, w2), d);
        results = array(
            a + wc + (wb + wd),
            a - wc + times_i(wb - wd),
            a + wc - (wb + wd),
            a - wc - times_i(wb - wd),
        );
        at = row + 4u * (id.x - k) + k;
        step = butterflies.done;
    } else {
        // Two butterflies, a quarter of a turn apart.
        let wc = complex_product(w, c);
        let wd = complex_product(times_i(w), d);
        results = array(a + wc, b + wd, a - wc, b - wd);
    }

    output[at] = results[0];
    output[at + step] = results[1];
    output[at + 2u * step] = results[2];
    output[at + 3u * step] = results[3];
}
