// The uniform approximation near a caustic (Chester, Friedman & Ursell, 1957). The twin of
// src/synth/asymptotic/cpu/zones.rs; the formula is in src/synth/asymptotic/caustic.rs.

// A floor under ζ in the large-ζ forms, which keeps them finite where they are not used.
const LEAST_ZETA = 1e-12;
// Below this y the difference in sinh(y) cancels, and two terms of its series are within 1e-6.
const SERIES_REACH = 0.1;

// The smooth functions of slowness in the formula. The last two are complex.
struct Shape {
    stretch: f32,
    chirp: f32,
    decay: f32,
    split: f32,
    even: vec2f,
    odd: vec2f,
}

// The two roots' attenuations: their mean, and their half difference over √z.
struct Attenuation {
    mean: f32,
    difference: f32,
}

fn zone_shape(arrival: ZoneArrival, depth: f32) -> Shape {
    let position = sqrt(max(depth, 0.0)) * f32(SHAPE_ROWS - 1u);
    let row = min(u32(position), SHAPE_ROWS - 2u);

    // In the shadow the shape goes from the first row toward the one after the table.
    let shadow = depth < 0.0;
    let scaled = depth / arrival.shadow_scale;
    let levelling = select(1.0, 1.0 / (1.0 + scaled * scaled), shadow);
    let t = select(position - f32(row), -scaled * sqrt(levelling), shadow);

    // Each shape takes two rows.
    let near = arrival.rows + 2u * row;
    let far = arrival.rows + 2u * select(row + 1u, SHAPE_ROWS, shadow);
    let real = mix(zone_rows[near], zone_rows[far], t);
    let amplitudes = mix(zone_rows[near + 1u], zone_rows[far + 1u], t);
    return Shape(real.x, real.y * levelling, real.z, real.w, amplitudes.xy, amplitudes.zw);
}

// The complex f₀ and f₁, from their table.
fn uniform_forms(zeta: f32, front: bool) -> vec4f {
    let position = saturate(0.5 + 0.5 * zeta / ZONE_REACH) * f32(CANONICAL_ROWS - 1u);
    let row = min(u32(position), CANONICAL_ROWS - 2u);
    let at = row + select(0u, CANONICAL_ROWS, front);
    return mix(zone_rows[at], zone_rows[at + 1u], position - f32(row));
}

// The same for a large ζ, where each root gives √π · ζ^(−1/4) · exp(±i(⅔ ζ^(3/2) − π/4)).
fn ray_forms(zeta: f32, front: bool) -> vec4f {
    let root = sqrt(max(zeta, LEAST_ZETA));
    let ray = sqrt(PI / root) * cis_turns(zeta * root / (3.0 * PI) - 0.125);
    let both_rays = vec4f(2.0 * ray.x, 0.0, 0.0, 2.0 * root * ray.y);
    return select(both_rays, vec4f(ray, 0.0, 0.0), front);
}

// f₀ and f₁, blended into their large-ζ forms toward the zone's border.
// `extent` is the ζ that the whole zone spans.
fn zone_functions(arrival: ZoneArrival, depth: f32, extent: f32) -> vec4f {
    let zeta = extent * depth;
    let front = arrival.front != 0.0;

    // Near the source the integrals are cut down to the band that the zone really has.
    let narrow = min(extent, 1.0);
    let cut = sqrt(narrow) * vec2f(1.0, narrow);
    let near_forms = cut.xxyy * uniform_forms(zeta, front);
    let far_forms = ray_forms(zeta, front);

    let to_border = vec2f(abs(zeta) / ZONE_REACH, depth);
    let fading = 1.0 - smoothstep(vec2f(BLEND_START), vec2f(1.0), to_border);
    let weight = fading.x * fading.y;
    let blended = weight * near_forms + select(0.0, 1.0 - weight, zeta > 0.0) * far_forms;

    // f₀ is conjugated at a front whose lesser slownesses are lit.
    return blended * vec4f(1.0, select(1.0, -1.0, arrival.front < 0.0), 1.0, 1.0);
}

// exp(−loss) · cosh y and exp(−loss) · sinh y / √z, with y = slope · √z, imaginary in the shadow.
fn zone_attenuation(loss: f32, slope: f32, z: f32) -> Attenuation {
    let y = slope * sqrt(abs(z));
    let both = exp(min(vec2f(y - loss, -y - loss), vec2f()));
    let lit = 0.5 * vec2f(both.x + both.y, both.x - both.y);
    let pair = select(cis_turns(y / TAU) * exp(-loss), lit, z > 0.0);

    let small = abs(y) < SERIES_REACH;
    let series = exp(-loss) * (1.0 + sign(z) * y * y / 6.0);
    return Attenuation(pair.x, slope * select(pair.y / select(y, 1.0, small), series, small));
}

// The zone's complex value at one sample.
fn zone_value(arrival: ZoneArrival, sample: u32) -> vec2f {
    let depth = lag_at(arrival.carrier, sample) * arrival.depth_step;
    let shape = zone_shape(arrival, depth);
    let z = shape.stretch * depth;
    let f = zone_functions(arrival, depth, arrival.power * shape.stretch);

    let loss = arrival.length * max(shape.decay, 0.0);
    let attenuation = zone_attenuation(loss, arrival.length * shape.split, z);
    let even = shape.even * attenuation.mean - shape.odd * (z * attenuation.difference);
    let odd = shape.odd * attenuation.mean - shape.even * attenuation.difference;

    // even · x^(−1/3) · f₀ + odd · x^(−2/3) · f₁.
    let even_term = complex_product(even, f.xy) * inverseSqrt(arrival.power);
    let odd_term = complex_product(odd, f.zw) / arrival.power;

    let carrier_turns = to_turns(ramp_at(arrival.carrier.phase, sample));
    let turns = carrier_turns + arrival.length * shape.chirp * depth * depth;
    return complex_product(even_term + odd_term, cis_turns(turns)) * arrival.gain;
}
