// Brune's formula: looks up the stationary point for a cell's slowness, and gives the amplitude,
// attenuation and phase there as cubics that also serve the samples after it.
// The twin of src/synth/asymptotic/cpu/roots.rs.

struct Root {
    // The binary logarithm of the attenuated amplitude, and the phase in turns, against u.
    amplitude: vec4f,
    phase: vec4f,
    u: f32,
    u_step: f32,
    // How many samples from the cell on lie in this interval.
    reach: f32,
    // Cycles to the pixel in time and in distance, at u = 0 and then at u = 1. Not a matrix, since
    // naga's HLSL loses a store to a member with two rows.
    cycles: vec4f,
}

// A cell's slowness as a position in its table.
fn root_position(arrival: RootArrival, sample: u32) -> u32 {
    return min(ramp_at(arrival.position, sample - arrival.first), TABLE_SPAN - 1u);
}

fn find_interval(arrival: RootArrival, position: u32) -> u32 {
    var index = guides[arrival.guide + (position >> GUIDE_SHIFT)];
    // A variable outside the loop: on OpenGL, `break if` on a `let` of the body leaves too early.
    var beyond = false;
    loop {
        beyond = intervals[index].end <= position;
        index += u32(beyond);
        continuing {
            break if !beyond;
        }
    }
    return index;
}

// Cycles to the pixel at the two ends of an interval.
fn interval_cycles(arrival: RootArrival, interval: Interval) -> vec4f {
    // The phase per metre is ω₀p − k₀, and its slope in p is ω₀.
    let c = interval.phase;
    let slope = vec2f(c.y, c.y + 2.0 * c.z + 3.0 * c.w);
    let frequency = slope * interval.inverse_width / arrival.slowness_step;

    let positions = vec2f(vec2u(interval.start, interval.end));
    let slowness = arrival.least_slowness + positions * arrival.slowness_step;
    let whole_phase = arrival.base_phase + f32(interval.whole_phase) * arrival.unit;
    let phase = whole_phase + vec2f(c.x, dot(c, vec4f(1.0)));
    let wavenumber = frequency * slowness - phase;

    let at_start = pixel_cycles(frequency.x, wavenumber.x);
    let at_end = pixel_cycles(frequency.y, wavenumber.y);
    return vec4f(at_start, at_end);
}

fn look_up_root(arrival: RootArrival, sample: u32) -> Root {
    let position = root_position(arrival, sample);
    let interval = intervals[find_interval(arrival, position)];
    let step = f32(arrival.position.step) + arrival.position.fraction;

    // α + xβ, with the large constant phase in wrapping integers.
    var root: Root;
    root.amplitude = interval.amplitude + arrival.length * interval.decay;
    root.amplitude.x += arrival.log_gain;
    root.phase = interval.angle + arrival.length * interval.phase;
    let whole_phase = arrival.phase + bitcast<u32>(interval.whole_phase) * arrival.unit_phase;
    root.phase.x += to_turns(whole_phase);

    root.u = f32(position - interval.start) * interval.inverse_width;
    root.u_step = step * interval.inverse_width;
    root.reach = ceil(f32(interval.end - position) / step);
    if SHOW != VALUE {
        root.cycles = interval_cycles(arrival, interval);
    }
    return root;
}

fn cubic(c: vec4f, u: vec4f) -> vec4f {
    return c.x + u * (c.y + u * (c.z + u * c.w));
}

// The formula at these steps from the root's cell. Lanes outside 0 to `count` take `otherwise`.
fn root_values(root: Root, steps: vec4f, count: f32, otherwise: vec4f) -> vec4f {
    let inside = clamp(steps, vec4f(), vec4f(count - 1.0));
    let u = root.u + inside * root.u_step;
    let amplitude = exp2(cubic(root.amplitude, u));

    let in_time = mix(vec4f(root.cycles.x), vec4f(root.cycles.z), u);
    let in_space = mix(vec4f(root.cycles.y), vec4f(root.cycles.w), u);
    let wave = amplitude * cos_turns(cubic(root.phase, u));
    let values = shown(wave, amplitude, magnitude(in_time, in_space));
    return select(otherwise, values, steps == inside);
}
