// What a wave adds to a cell. In the window a cell is a pixel, and a wave too fine for it shows as
// its envelope, not as moiré. The host declares SHOW, FADE_START and FADE_END, from
// src/synth/gpu/pixel.rs. The twin of `lost` in src/synth/gpu/picture.rs.

// Two of the values of SHOW. The third asks for the unresolved part.
const VALUE = 0u;
const RESOLVED_PART = 1u;

// Cycles to the pixel in time and in distance, from Hz and turns per metre.
fn pixel_cycles(frequency: f32, wavenumber: f32) -> vec2f {
    let in_time = frequency * batch.dt;
    let in_space = (wavenumber - frequency * batch.reduction_slowness) * batch.spacing;
    return vec2f(in_time, in_space);
}

fn carrier_cycles(carrier: Carrier) -> vec4f {
    return vec4f(length(pixel_cycles(carrier.frequency, carrier.wavenumber)));
}

fn magnitude(a: vec4f, b: vec4f) -> vec4f {
    return sqrt(a * a + b * b);
}

// The value, its resolved part, or the squared envelope of the rest.
fn shown(values: vec4f, envelope: vec4f, cycles: vec4f) -> vec4f {
    if SHOW == VALUE {
        return values;
    }
    let lost = smoothstep(vec4f(FADE_START), vec4f(FADE_END), cycles);
    if SHOW == RESOLVED_PART {
        return (1.0 - lost) * values;
    }
    return lost * lost * envelope * envelope;
}
