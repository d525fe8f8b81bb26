// Four samples of each receiver of a bundle, by Lagrange's polynomial through twelve knots.
// The twin of src/synth/lattice/cpu.rs.

struct RingShape {
    // The knots that the ring has room for, and the quads in a row of it or of the output.
    rows: u32,
    quads: u32,
    unused: vec2u,
}

// Consecutive receivers that lie in one interval.
struct Bundle {
    // Where the first of their knots is in the ring.
    knot_row: u32,
    // Their rows in the output.
    first: u32,
    end: u32,
}

@group(0) @binding(0) var<uniform> ring: RingShape;
@group(0) @binding(1) var<storage> bundles: array<Bundle>;
// How far each receiver is across its interval. It is never 0 or 1.
@group(0) @binding(2) var<storage> shares: array<f32>;
@group(0) @binding(3) var<storage> knots: array<vec4f>;
@group(0) @binding(4) var<storage, read_write> quads: array<vec4f>;

// One quad of four consecutive knots, as columns.
fn four_knots(first_row: u32, quad: u32) -> mat4x4f {
    let places = (first_row + vec4u(0u, 1u, 2u, 3u)) % ring.rows * ring.quads + quad;
    return mat4x4f(knots[places.x], knots[places.y], knots[places.z], knots[places.w]);
}

// The barycentric form, on the first four knots, the middle four and the last four.
fn interpolated(early: mat4x4f, middle: mat4x4f, late: mat4x4f, share: f32) -> vec4f {
    // The two knots at the interval's ends must not lose the share's last digits in a sum.
    let middle_lags = share - (LANES + 4.0 - BEFORE);
    let a = vec4f(RESIDUAL[0], RESIDUAL[1], RESIDUAL[2], RESIDUAL[3]) / (middle_lags + 4.0);
    let b = vec4f(RESIDUAL[4], RESIDUAL[5], RESIDUAL[6], RESIDUAL[7]) / middle_lags;
    let c = vec4f(RESIDUAL[8], RESIDUAL[9], RESIDUAL[10], RESIDUAL[11]) / (middle_lags - 4.0);
    let scale = 1.0 / dot(a + b + c, vec4f(1.0));
    return early * (a * scale) + middle * (b * scale) + late * (c * scale);
}

@compute @workgroup_size(WORKGROUP)
fn interpolate(@builtin(global_invocation_id) id: vec3u) {
    if id.x >= ring.quads {
        return;
    }
    let bundle = bundles[id.y];
    let early = four_knots(bundle.knot_row, id.x);
    let middle = four_knots(bundle.knot_row + 4u, id.x);
    let late = four_knots(bundle.knot_row + 8u, id.x);
    for (var row = bundle.first; row < bundle.end; row++) {
        quads[row * ring.quads + id.x] = interpolated(early, middle, late, shares[row]);
    }
}
