// The wave from a hard end of the band. The twin of src/synth/asymptotic/cpu/edges.rs; the formula
// is `Edge::profile` in src/synth/asymptotic/edge.rs.

// Four complex numbers.
struct Envelope {
    real: vec4f,
    imaginary: vec4f,
}

// The polynomial of the seventh degree with these coefficients, lowest power first.
fn septic(c: array<f32, 8>, v: vec4f) -> vec4f {
    let upper = c[4] + v * (c[5] + v * (c[6] + v * c[7]));
    return c[0] + v * (c[1] + v * (c[2] + v * (c[3] + v * upper)));
}

// The envelope at four samples from `sample` on.
fn edge_envelope(arrival: EdgeArrival, sample: u32) -> Envelope {
    let distance = abs(lag_at(arrival.carrier, sample) + LANES) * arrival.profile_step;
    let front = arrival.kind == EDGE_FRONT;

    // One division serves both Fresnel's fit in v and the front's iζ / (1 + ζ²).
    let inverse = 1.0 / select(distance + FRESNEL_SHIFT, 1.0 + distance * distance, front);
    let v = FRESNEL_SHIFT * inverse;
    let real_sign = select(select(-1.0, 1.0, arrival.kind == EDGE_FALLING), 0.0, front);
    let real = v * septic(FRESNEL_REAL, v) * real_sign;
    let imaginary = select(-v * septic(FRESNEL_IMAGINARY, v), distance * inverse, front);

    let samples = vec4u(sample) + vec4u(0u, 1u, 2u, 3u);
    let after_jump = samples >= vec4u(arrival.jump);
    let signed = select(vec4f(-arrival.amplitude), vec4f(arrival.amplitude), after_jump);
    // Samples before the first wrap round, and so fail this test too.
    let reached = samples - arrival.first < vec4u(arrival.end - arrival.first);
    let size = select(vec4f(), signed, reached);
    return Envelope(size * real, size * imaginary);
}

// The real part of the envelope times its carrier, at the same samples.
fn edge_values(arrival: EdgeArrival, sample: u32) -> vec4f {
    let envelope = edge_envelope(arrival, sample);
    let ramp = arrival.carrier.phase;
    let phase = to_turns(ramp_at(ramp, sample)) + LANES * to_turns(ramp.step);
    let values = envelope.real * cos_turns(phase) - envelope.imaginary * cos_turns(phase - 0.25);

    let size = magnitude(envelope.real, envelope.imaginary);
    return shown(values, size, carrier_cycles(arrival.carrier));
}
