// Complex numbers as vec2f, and 2×2 matrices of them. The host declares the polynomials.
// The twin of src/base/numeric/complex_lanes.rs and src/medium/response/cpu/matrix.rs.

const ZERO = vec2f(0.0, 0.0);
const ONE = vec2f(1.0, 0.0);
const LOG2_E = 1.44269504;

// sin(π · turns) and cos(π · turns), for at most half a turn either way.
fn half_sine(turns: vec4f) -> vec4f {
    let s = turns * turns;
    let upper = HALF_SINE[2] + s * (HALF_SINE[3] + s * HALF_SINE[4]);
    return turns * (HALF_SINE[0] + s * (HALF_SINE[1] + s * upper));
}

fn half_cosine(turns: vec4f) -> vec4f {
    let s = turns * turns;
    let upper = HALF_COSINE[3] + s * (HALF_COSINE[4] + s * HALF_COSINE[5]);
    return HALF_COSINE[0] + s * (HALF_COSINE[1] + s * (HALF_COSINE[2] + s * upper));
}

// Four complex numbers.
struct Quad {
    re: vec4f,
    im: vec4f,
}

// exp(2πi · phase) for fixed-point phases, to 2e-7.
fn unit_quad(phases: vec4u) -> Quad {
    let turns = vec4f(bitcast<vec4i>(phases)) * 0x1p-32f;
    let sine = half_sine(turns);
    return Quad(1.0 - 2.0 * sine * sine, 2.0 * sine * half_cosine(turns));
}

fn quad_product(a: Quad, b: Quad) -> Quad {
    return Quad(a.re * b.re - a.im * b.im, a.re * b.im + a.im * b.re);
}

fn times(a: vec2f, b: vec2f) -> vec2f {
    return complex_product(a, b);
}

fn reciprocal(z: vec2f) -> vec2f {
    return vec2f(z.x, -z.y) / dot(z, z);
}

// The root with a positive real part, of a number that is not zero.
fn root(z: vec2f) -> vec2f {
    let larger = sqrt(0.5 * (sqrt(dot(z, z)) + abs(z.x)));
    let smaller = 0.5 * abs(z.y) / larger;
    let parts = select(vec2f(smaller, larger), vec2f(larger, smaller), z.x >= 0.0);
    return vec2f(parts.x, select(parts.y, -parts.y, z.y < 0.0));
}

// exp(−z), and 1 − exp(−z). Each is accurate where it is small.
struct Decay {
    kept: vec2f,
    lost: vec2f,
}

// The real part of the exponent is not negative.
fn decay(z: vec2f) -> Decay {
    let level = max(-LOG2_E * z.x, DEEPEST_DECAY);
    let whole = round(level);
    let r = level - whole;
    let upper = EXP2_LESS_ONE[3] + r * (EXP2_LESS_ONE[4] + r * EXP2_LESS_ONE[5]);
    let middle = EXP2_LESS_ONE[1] + r * (EXP2_LESS_ONE[2] + r * upper);
    let growth = r * (EXP2_LESS_ONE[0] + r * middle);
    let size = ldexp(1.0 + growth, i32(whole));
    // A choice, since a compiler may regroup a sum.
    let size_less_one = select(size - 1.0, growth, whole == 0.0);

    let all_turns = z.y / TAU;
    let turns = vec4f(all_turns - round(all_turns));
    let sine = half_sine(turns).x;
    let chord = 2.0 * size * sine;
    let across = chord * half_cosine(turns).x;
    return Decay(vec2f(size - chord * sine, -across), vec2f(chord * sine - size_less_one, across));
}

// A horizontal part and a vertical one.
struct Pair {
    x: vec2f,
    z: vec2f,
}

// Each field is named by its row and its column.
struct Matrix {
    xx: vec2f,
    xz: vec2f,
    zx: vec2f,
    zz: vec2f,
}

fn diagonal(xx: vec2f, zz: vec2f) -> Matrix {
    return Matrix(xx, ZERO, ZERO, zz);
}

// The same matrix with depth reversed.
fn mirrored(m: Matrix) -> Matrix {
    return Matrix(m.xx, -m.xz, -m.zx, m.zz);
}

fn negated(m: Matrix) -> Matrix {
    return Matrix(-m.xx, -m.xz, -m.zx, -m.zz);
}

fn scaled(m: Matrix, by: vec2f) -> Matrix {
    return Matrix(times(m.xx, by), times(m.xz, by), times(m.zx, by), times(m.zz, by));
}

fn plus(a: Matrix, b: Matrix) -> Matrix {
    return Matrix(a.xx + b.xx, a.xz + b.xz, a.zx + b.zx, a.zz + b.zz);
}

fn minus(a: Matrix, b: Matrix) -> Matrix {
    return plus(a, negated(b));
}

fn apply(m: Matrix, to: Pair) -> Pair {
    return Pair(times(m.xx, to.x) + times(m.xz, to.z), times(m.zx, to.x) + times(m.zz, to.z));
}

fn product(a: Matrix, b: Matrix) -> Matrix {
    let left = apply(a, Pair(b.xx, b.zx));
    let right = apply(a, Pair(b.xz, b.zz));
    return Matrix(left.x, right.x, left.z, right.z);
}

fn inverted(m: Matrix) -> Matrix {
    let scale = reciprocal(times(m.xx, m.zz) - times(m.xz, m.zx));
    return scaled(Matrix(m.zz, -m.xz, -m.zx, m.xx), scale);
}
