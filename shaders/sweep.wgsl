// Carries an impedance across one layer.
// The twin of src/medium/response/cpu/sweep.rs, which has the equations.

// A stratum at one frequency. A fluid has no S part.
struct Material {
    // (ω/vp)² and (ω/vs)².
    p_square: vec2f,
    s_square: vec2f,
    rigidity: vec2f,
    // ρω².
    inertia: vec2f,
}

// What a sweep holds at the level that it has reached.
struct Sweep {
    impedance: Matrix,
    sh_impedance: vec2f,
    // From the displacement here to that at the lower depth.
    transfer: Matrix,
    sh_transfer: vec2f,
}

// The waves that go down in a solid.
struct Waves {
    // The decay rates of P and S waves with depth, and p − s.
    p: vec2f,
    s: vec2f,
    gap: vec2f,
    // 1/(k² − ps).
    inverse_determinant: vec2f,
    impedance: Matrix,
    sh_impedance: vec2f,
}

// What a layer does to them: E, 1 − E, and the S wave's own decay.
struct Passage {
    kept: Matrix,
    lost: Matrix,
    shear: Decay,
}

fn waves_in(material: Material, love_factor: f32, k: f32) -> Waves {
    let p = root(k * k * ONE - material.p_square);
    let s = root(k * k * ONE - material.s_square);
    let gap = times(material.s_square - material.p_square, reciprocal(p + s));
    let squares = times(gap, gap) + material.p_square + material.s_square;
    let inverse_determinant = 2.0 * reciprocal(squares);

    let modulus = times(material.inertia, inverse_determinant);
    let coupling = k * (modulus - 2.0 * material.rigidity);
    let impedance = Matrix(times(modulus, p), coupling, coupling, times(modulus, s));
    let sh_impedance = love_factor * times(material.rigidity, s);
    return Waves(p, s, gap, inverse_determinant, impedance, sh_impedance);
}

fn choose(no: Decay, yes: Decay, is_so: bool) -> Decay {
    return Decay(select(no.kept, yes.kept, is_so), select(no.lost, yes.lost, is_so));
}

fn passage_of(waves: Waves, k: f32, thickness: f32) -> Passage {
    // The wave that decays more is reckoned from the other, so that nothing can overflow.
    let is_s_first = waves.gap.x >= 0.0;
    let side = select(-1.0, 1.0, is_s_first);
    let first = decay(select(waves.p, waves.s, is_s_first) * thickness);
    let drop = times(first.kept, decay(waves.gap * side * thickness).lost);
    let second = Decay(first.kept - drop, first.lost + drop);
    let p_wave = choose(first, second, is_s_first);
    let s_wave = choose(second, first, is_s_first);

    let mixing = -side * k * times(drop, waves.inverse_determinant);
    let xz = times(mixing, waves.s);
    let zx = -times(mixing, waves.p);
    let shift = k * mixing;
    return Passage(
        Matrix(s_wave.kept + shift, xz, zx, p_wave.kept - shift),
        Matrix(s_wave.lost - shift, -xz, -zx, p_wave.lost + shift),
        s_wave,
    );
}

// For one kind of wave: the impedance at a layer's top, and the transfer to its bottom.
struct Crossing {
    impedance: vec2f,
    transfer: vec2f,
}

fn cross_scalar(below: vec2f, own: vec2f, fall: Decay) -> Crossing {
    let change = 0.5 * times(times(own - below, fall.lost), fall.kept + ONE);
    let share = times(own, reciprocal(own - change));
    return Crossing(times(below + change, share), times(fall.kept, share));
}

fn cross_solid(below: Sweep, waves: Waves, passage: Passage, is_between: bool) -> Sweep {
    let rising = mirrored(waves.impedance);
    let both_ways = diagonal(2.0 * rising.xx, 2.0 * rising.zz);
    let whole = product(inverted(plus(rising, below.impedance)), both_ways);
    let reflected = minus(whole, diagonal(ONE, ONE));

    let lost_going_down = product(reflected, passage.lost);
    let lost_going_up = product(mirrored(passage.lost), minus(reflected, lost_going_down));
    let change = plus(lost_going_down, lost_going_up);
    let to_waves = inverted(minus(whole, change));
    let traction = plus(product(below.impedance, whole), product(rising, change));
    let sh = cross_scalar(below.sh_impedance, waves.sh_impedance, passage.shear);

    var above = below;
    above.impedance = product(traction, to_waves);
    above.impedance.zx = above.impedance.xz;
    above.sh_impedance = sh.impedance;
    if is_between {
        above.transfer = product(product(product(below.transfer, whole), passage.kept), to_waves);
        above.sh_transfer = times(below.sh_transfer, sh.transfer);
    }
    return above;
}

fn cross_fluid(below: Sweep, fluid: Material, k: f32, thickness: f32, is_between: bool) -> Sweep {
    let p = root(k * k * ONE - fluid.p_square);
    let own = -times(fluid.inertia, reciprocal(p));
    let crossing = cross_scalar(below.impedance.zz, own, decay(p * thickness));

    var above = below;
    above.impedance.zz = crossing.impedance;
    if is_between {
        above.transfer = scaled(below.transfer, crossing.transfer);
    }
    return above;
}

// A fluid puts no shear on the solid, whose horizontal motion then follows from its vertical.
fn slip(solid: Sweep, is_between: bool) -> Sweep {
    let slide = -times(solid.impedance.xz, reciprocal(solid.impedance.xx));

    var fluid = solid;
    fluid.impedance = diagonal(ZERO, solid.impedance.zz + times(solid.impedance.xz, slide));
    fluid.sh_impedance = ZERO;
    if is_between {
        let column = apply(solid.transfer, Pair(slide, ONE));
        fluid.transfer = Matrix(ZERO, column.x, ZERO, column.z);
    }
    return fluid;
}
