// Each receiver's Bessel functions at each node, four receivers to an invocation.
// The twin of src/synth/complete/cpu/rows.rs and src/base/numeric/bessel.rs.

struct Rows {
    nodes: u32,
    quads: u32,
    orders: u32,
    // 1, or 2 for the ends of a gauge.
    feet: u32,
    // The excess times the distance at which the taper has closed.
    closed: f32,
    // The invocations in a row of the dispatch.
    width: u32,
    unused: vec2u,
}

// One foot of each of four receivers.
struct Feet {
    // The size of the distance, and the same as whole units and a remainder.
    distance: vec4f,
    whole: vec4u,
    remainder: vec4f,
    // Its sign.
    side: vec4f,
    weight: vec4f,
}

@group(0) @binding(0) var<uniform> rows: Rows;
@group(0) @binding(1) var<storage> nodes: array<Node>;
@group(0) @binding(2) var<storage> feet: array<Feet>;
// By order, then node, then quad.
@group(0) @binding(3) var<storage, read_write> values: array<vec4f>;

fn quartic(c: array<f32, 5>, x: vec4f) -> vec4f {
    return c[0] + x * (c[1] + x * (c[2] + x * (c[3] + x * c[4])));
}

fn sextic(c: array<f32, 7>, x: vec4f) -> vec4f {
    return c[0] + x * (c[1] + x * quartic(array(c[2], c[3], c[4], c[5], c[6]), x));
}

fn far(modulus: array<f32, 5>, phase: array<f32, 5>, inverse: vec4f, turns: vec4f) -> vec4f {
    let square = CROSSOVER * CROSSOVER * inverse * inverse;
    let shifted = turns + inverse * quartic(phase, square);
    let sine = half_sine(shifted - round(shifted));
    return quartic(modulus, square) * sqrt(inverse) * (1.0 - 2.0 * sine * sine);
}

// J₀ to J₄ at y, of which `turns` is the phase less whole turns.
fn bessel(y: vec4f, turns: vec4f) -> array<vec4f, 5> {
    let inverse = 1.0 / max(y, vec4f(CROSSOVER));
    let j0 = far(MODULUS_0, PHASE_0, inverse, turns - 0.125);
    let j1 = far(MODULUS_1, PHASE_1, inverse, turns - 0.375);
    let j2 = 2.0 * inverse * j1 - j0;
    let j3 = 4.0 * inverse * j2 - j1;
    let j4 = 6.0 * inverse * j3 - j2;

    let is_near = y < vec4f(CROSSOVER);
    let z = min(y, vec4f(CROSSOVER)) / CROSSOVER;
    let square = z * z;
    return array(
        select(j0, sextic(NEAR_0, square), is_near),
        select(j1, sextic(NEAR_1, square) * z, is_near),
        select(j2, sextic(NEAR_2, square) * square, is_near),
        select(j3, sextic(NEAR_3, square) * square * z, is_near),
        select(j4, sextic(NEAR_4, square) * square * square, is_near),
    );
}

// Falls from 1 to 0 as `share` goes from 0 to 1, by half of erfc.
fn fade(share: vec4f) -> vec4f {
    let x = FADE_REACH * (2.0 * min(share, vec4f(1.0)) - 1.0);
    let t = 1.0 / (1.0 + ERFC_SCALE * abs(x));
    let outer = 0.5 * quartic(ERFC, t) * t * exp(-x * x);
    return select(vec4f(0.0), select(outer, 1.0 - outer, x < vec4f(0.0)), share < vec4f(1.0));
}

@compute @workgroup_size(WORKGROUP)
fn bessel_rows(@builtin(global_invocation_id) id: vec3u) {
    let index = id.y * rows.width + id.x;
    let plane = rows.nodes * rows.quads;
    if index >= plane {
        return;
    }
    let node = nodes[index / rows.quads];

    var sums: array<vec4f, 5>;
    for (var end = 0u; end < rows.feet; end++) {
        let foot = feet[end * rows.quads + index % rows.quads];
        var even = foot.weight;
        if node.excess > 0.0 {
            even *= fade(node.excess * foot.distance / rows.closed);
        }
        let odd = even * foot.side;

        let whole_turns = vec4f(bitcast<vec4i>(foot.whole * node.unit_phase)) * 0x1p-32f;
        let j = bessel(node.k * foot.distance, whole_turns + node.k * foot.remainder / TAU);
        sums[0] += even * j[0];
        sums[1] += odd * j[1];
        sums[2] += even * j[2];
        sums[3] += odd * j[3];
        sums[4] += even * j[4];
    }
    for (var order = 0u; order < rows.orders; order++) {
        values[order * plane + index] = sums[order];
    }
}
