// Phase arithmetic that every shader shares. The host declares WORKGROUP and COSINE.
//
// Phases are in turns. Large ones are u32 fractions of a turn, which wrap exactly and which no
// compiler can reassociate. WGSL's own sine and cosine promise only 2⁻¹¹, so none is used.

const PI = 3.14159265;
const TAU = 6.28318531;
// The offsets of the four samples in a quad.
const LANES = vec4f(0.0, 1.0, 2.0, 3.0);

// An integer that grows evenly from sample to sample, and may wrap.
struct Ramp {
    start: u32,
    step: u32,
    // The part of the step below one.
    fraction: f32,
}

fn ramp_at(ramp: Ramp, steps: u32) -> u32 {
    return ramp.start + ramp.step * steps + u32(ramp.fraction * f32(steps));
}

// A fixed-point phase as turns from −½ to ½.
fn to_turns(phase: u32) -> f32 {
    return f32(bitcast<i32>(phase)) * 0x1p-32f;
}

// cos(2π · turns). The twin of `cos_turns` in src/base/numeric/simd.rs.
fn cos_turns(turns: vec4f) -> vec4f {
    let reduced = turns - round(turns);
    let s = reduced * reduced;
    let upper = COSINE[3] + s * (COSINE[4] + s * COSINE[5]);
    return COSINE[0] + s * (COSINE[1] + s * (COSINE[2] + s * upper));
}

// exp(2πi · turns).
fn cis_turns(turns: f32) -> vec2f {
    return cos_turns(vec4f(turns, turns - 0.25, 0.0, 0.0)).xy;
}

fn complex_product(a: vec2f, b: vec2f) -> vec2f {
    return vec2f(a.x * b.x - a.y * b.y, a.x * b.y + a.y * b.x);
}
