// The uniform approximation near a caustic. The twin of `Caustic::envelope`.

// Two rows: (stretch, chirp, decay, split), then the complex (even, odd).
fn zone_shape(arrival: ZoneArrival, depth: f32) -> mat2x4f {
    let position = sqrt(max(depth, 0.0)) * f32(SHAPE_ROWS - 1u);
    let row = min(u32(position), SHAPE_ROWS - 2u);
    // In the shadow the shape goes from the first row toward the one after the table.
    let shadow = depth < 0.0;
    let scaled = depth / arrival.shadow_scale;
    let levelling = select(1.0, 1.0 / (1.0 + scaled * scaled), shadow);
    let t = select(position - f32(row), -scaled * sqrt(levelling), shadow);
    let near = arrival.rows + 2u * row;
    let far = arrival.rows + 2u * select(row + 1u, SHAPE_ROWS, shadow);
    let real = mix(zone_rows[near], zone_rows[far], t) * vec4f(1.0, levelling, 1.0, 1.0);
    return mat2x4f(real, mix(zone_rows[near + 1u], zone_rows[far + 1u], t));
}

// The complex f₀ and f₁, blended into their large-ζ forms toward the zone's border.
// `extent` is the ζ that the whole zone spans.
fn zone_functions(arrival: ZoneArrival, depth: f32, extent: f32) -> vec4f {
    let zeta = extent * depth;
    let front = arrival.front != 0.0;
    let position = saturate(0.5 + 0.5 * zeta / ZONE_REACH) * f32(CANONICAL_ROWS - 1u);
    let row = min(u32(position), CANONICAL_ROWS - 2u);
    let at = row + select(0u, CANONICAL_ROWS, front);
    let narrow = min(extent, 1.0);
    let cut = sqrt(narrow) * vec2f(1.0, narrow);
    let uniform_form = cut.xxyy * mix(zone_rows[at], zone_rows[at + 1u], position - f32(row));

    let root = sqrt(max(zeta, 1e-12));
    let ray = sqrt(PI / root) * cis_turns(zeta * root / (3.0 * PI) - 0.125);
    let rays = select(vec4f(2.0 * ray.x, 0.0, 0.0, 2.0 * root * ray.y), vec4f(ray, 0.0, 0.0), front);
    let fading = 1.0 - smoothstep(vec2f(BLEND_START), vec2f(1.0), vec2f(abs(zeta) / ZONE_REACH, depth));
    let weight = fading.x * fading.y;
    let blended = weight * uniform_form + select(0.0, 1.0 - weight, zeta > 0.0) * rays;
    return blended * vec4f(1.0, select(1.0, -1.0, arrival.front < 0.0), 1.0, 1.0);
}

// The mean and the half difference of the two roots' attenuations, the latter over √z.
fn zone_attenuation(loss: f32, slope: f32, z: f32) -> vec2f {
    let y = slope * sqrt(abs(z));
    let both = exp(min(vec2f(y - loss, -y - loss), vec2f()));
    let lit = 0.5 * vec2f(both.x + both.y, both.x - both.y);
    let pair = select(cis_turns(y / TAU) * exp(-loss), lit, z > 0.0);
    // For a small y the difference cancels, and its series takes over.
    let small = abs(y) < 0.1;
    let series = exp(-loss) * (1.0 + sign(z) * y * y / 6.0);
    return vec2f(pair.x, slope * select(pair.y / select(y, 1.0, small), series, small));
}

// The zone's complex value at one sample.
fn zone_value(arrival: ZoneArrival, sample: u32) -> vec2f {
    let depth = lag_at(arrival.carrier, sample) * arrival.depth_step;
    let shape = zone_shape(arrival, depth);
    let z = shape[0].x * depth;
    let f = zone_functions(arrival, depth, arrival.power * shape[0].x);
    let attenuation = zone_attenuation(arrival.length * max(shape[0].z, 0.0), arrival.length * shape[0].w, z);
    let even = shape[1].xy * attenuation.x - shape[1].zw * (z * attenuation.y);
    let odd = shape[1].zw * attenuation.x - shape[1].xy * attenuation.y;
    let sum = complex_product(even, f.xy) * inverseSqrt(arrival.power) + complex_product(odd, f.zw) / arrival.power;
    let turns = to_turns(ramp_at(arrival.carrier.phase, sample)) + arrival.length * shape[0].y * depth * depth;
    return complex_product(sum, cis_turns(turns)) * arrival.gain;
}
