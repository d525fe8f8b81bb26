// The wave from a hard end of the band. The twin of `Edge::profile`.

// The real and imaginary parts of the envelope at four samples from `sample` on.
fn edge_envelope(arrival: EdgeArrival, sample: u32) -> mat2x4f {
    let distance = abs(lag_at(arrival.carrier, sample) + LANES) * arrival.profile_step;
    let front = arrival.kind == 2u;
    let inverse = 1.0 / select(distance + FRESNEL_SHIFT, 1.0 + distance * distance, front);
    let v = FRESNEL_SHIFT * inverse;
    let real = v * septic(FRESNEL_REAL, v) * select(select(-1.0, 1.0, arrival.kind == 1u), 0.0, front);
    let imaginary = select(-v * septic(FRESNEL_IMAGINARY, v), distance * inverse, front);

    let samples = vec4u(sample) + vec4u(0u, 1u, 2u, 3u);
    let signed = select(vec4f(-arrival.amplitude), vec4f(arrival.amplitude), samples >= vec4u(arrival.jump));
    let size = select(vec4f(), signed, samples - arrival.first < vec4u(arrival.end - arrival.first));
    return mat2x4f(size * real, size * imaginary);
}

fn septic(c: array<f32, 8>, v: vec4f) -> vec4f {
    return c[0] + v * (c[1] + v * (c[2] + v * (c[3] + v * (c[4] + v * (c[5] + v * (c[6] + v * c[7]))))));
}

fn edge_values(arrival: EdgeArrival, sample: u32) -> vec4f {
    let envelope = edge_envelope(arrival, sample);
    let phase = to_turns(ramp_at(arrival.carrier.phase, sample)) + LANES * to_turns(arrival.carrier.phase.step);
    let values = envelope[0] * cos_turns(phase) - envelope[1] * cos_turns(phase - 0.25);
    return shown(values, magnitude(envelope[0], envelope[1]), carrier_cycles(arrival.carrier));
}
