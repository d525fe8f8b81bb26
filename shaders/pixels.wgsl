// What a wave adds to a cell. In the window a cell is a pixel, and a wave too fine for it shows as
// its envelope, not as moiré. The host declares SHOW and RESOLVED; `Pixel` is the twin.

const VALUE = 0u;
const RESOLVED_PART = 1u;

// Cycles to the pixel in time and in distance, from Hz and turns per metre.
fn pixel_cycles(frequency: f32, wavenumber: f32) -> vec2f {
    return vec2f(frequency * batch.dt, (wavenumber - frequency * batch.reduction_slowness) * batch.spacing);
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
    let lost = smoothstep(vec4f(RESOLVED.x), vec4f(RESOLVED.y), cycles);
    if SHOW == RESOLVED_PART {
        return (1.0 - lost) * values;
    }
    return lost * lost * envelope * envelope;
}
