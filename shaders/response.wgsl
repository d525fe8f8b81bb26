// The response of the layers in each cell of one band, weighted for the sum over k.
// The twin of src/medium/response/cpu/mod.rs and src/synth/complete/cpu/table.rs.

// One end of the route: the source or the receivers.
struct Site {
    stratum: u32,
    is_fluid: u32,
    // The rigidity that SH waves feel there, over the other.
    love_factor: f32,
    unused: u32,
}

struct Cells {
    source: Site,
    receiver: Site,
    band: Band,
    steps: u32,
    // The step at which the lower depth is reached.
    lower_step: u32,
    terms: u32,
    is_source_lower: u32,
    has_sh: u32,
    is_moment: u32,
    is_pressure: u32,
    is_derivative: u32,
    // Past the band's slowest wave.
    slowest: f32,
    unused: u32,
}

struct Step {
    action: u32,
    stratum: u32,
    thickness: f32,
    love_factor: f32,
}

const CROSS_SOLID = 0u;
const CROSS_FLUID = 1u;
const SLIP = 2u;
const LOWER = 3u;

@group(0) @binding(0) var<uniform> cells: Cells;
@group(0) @binding(1) var<storage> nodes: array<Node>;
@group(0) @binding(2) var<storage> steps: array<Step>;
// For each stratum, the band's frequencies.
@group(0) @binding(3) var<storage> materials: array<Material>;
@group(0) @binding(4) var<storage> terms: array<Term>;
// For each term and node, the real parts at the band's frequencies, then the imaginary ones.
@group(0) @binding(5) var<storage, read_write> table: array<f32>;

// A frequency of the band, and a wavenumber in the unit that its own sums are done in.
struct Cell {
    lane: u32,
    k: f32,
    unit: f32,
}

// The traction at one end is this times its displacement.
struct End {
    traction: Matrix,
    sh_traction: vec2f,
}

// The displacement at the source's depth under unit loads at the receivers'.
struct Green {
    motion: Matrix,
    sh_motion: vec2f,
    source: End,
    receiver: End,
}

fn material_in(stratum: u32, cell: Cell) -> Material {
    let own = materials[stratum * BAND + cell.lane];
    let scale = 1.0 / (cell.unit * cell.unit);
    return Material(own.p_square * scale, own.s_square * scale, own.rigidity, own.inertia * scale);
}

// The step that can stand for the half-space, since nothing below it is felt.
fn first_felt(cell: Cell) -> u32 {
    var loss = 0.0;
    var index = cells.lower_step - 1u;
    while index > 0u {
        let next = steps[index];
        let material = material_in(next.stratum, cell);
        let body = max(material.p_square.x, material.s_square.x);
        loss += next.thickness * cell.unit * sqrt(max(cell.k * cell.k - body, 0.0));
        if loss > UNFELT && next.action == CROSS_SOLID {
            break;
        }
        index -= 1u;
    }
    return index;
}

fn green_in(cell: Cell) -> Green {
    let first = first_felt(cell);
    var sweep = Sweep(diagonal(ZERO, ZERO), ZERO, diagonal(ONE, ONE), ONE);
    var is_between = false;
    var lower: End;
    var below_upper: End;

    for (var index = first; index < cells.steps; index++) {
        let next = steps[index];
        let material = material_in(next.stratum, cell);
        let thickness = next.thickness * cell.unit;
        if next.action == CROSS_SOLID {
            let waves = waves_in(material, next.love_factor, cell.k);
            if index == first {
                sweep.impedance = waves.impedance;
                sweep.sh_impedance = waves.sh_impedance;
            } else {
                sweep = cross_solid(sweep, waves, passage_of(waves, cell.k, thickness), is_between);
            }
        } else if next.action == CROSS_FLUID {
            sweep = cross_fluid(sweep, material, cell.k, thickness, is_between);
        } else if next.action == SLIP {
            sweep = slip(sweep, is_between);
        } else if next.action == LOWER {
            lower = End(negated(sweep.impedance), -sweep.sh_impedance);
            is_between = true;
        } else {
            below_upper = End(negated(sweep.impedance), -sweep.sh_impedance);
            sweep.impedance = diagonal(ZERO, ZERO);
            sweep.sh_impedance = ZERO;
            is_between = false;
        }
    }

    // The second sweep ran with depth reversed.
    let upper = End(mirrored(sweep.impedance), sweep.sh_impedance);
    let stiffness = minus(upper.traction, below_upper.traction);
    let is_source_lower = cells.is_source_lower != 0u;
    var compliance: Matrix;
    if select(cells.source.is_fluid, cells.receiver.is_fluid, is_source_lower) != 0u {
        compliance = diagonal(ZERO, reciprocal(stiffness.zz));
    } else {
        compliance = inverted(stiffness);
    }

    let motion = product(sweep.transfer, compliance);
    var sh_motion = ZERO;
    if cells.has_sh != 0u {
        let sh_stiffness = upper.sh_traction - below_upper.sh_traction;
        sh_motion = times(sweep.sh_transfer, reciprocal(sh_stiffness));
    }
    if is_source_lower {
        return Green(motion, sh_motion, lower, upper);
    }
    return Green(Matrix(motion.xx, motion.zx, motion.xz, motion.zz), sh_motion, upper, lower);
}

// A fluid's horizontal motion follows from its pressure: U = −kN/(ρω²).
fn fluid_u(material: Material, normal: vec2f, k: f32) -> vec2f {
    return -k * times(normal, reciprocal(material.inertia));
}

// The horizontal, the shear and the vertical reading at the source, under one load.
fn readings_under(load: Pair, green: Green, cell: Cell) -> array<vec2f, 3> {
    let material = material_in(cells.source.stratum, cell);
    let motion = apply(green.motion, load);
    let traction = apply(green.source.traction, motion);

    var u = motion.x;
    var shear_strain: vec2f;
    if cells.source.is_fluid != 0u {
        u = fluid_u(material, traction.z, cell.k);
        shear_strain = 2.0 * cell.k * motion.z;
    } else {
        shear_strain = times(traction.x, reciprocal(material.rigidity));
    }
    if cells.is_moment == 0u {
        return array(u, ZERO, motion.z);
    }

    let inverse_modulus = times(material.p_square, reciprocal(material.inertia));
    let unsheared = traction.z - 2.0 * cell.k * times(material.rigidity, u);
    let dilatation = times(unsheared, inverse_modulus);
    return array(cell.k * u, shear_strain, dilatation);
}

// The horizontal and the shear reading of SH waves.
fn sh_readings(green: Green, cell: Cell) -> array<vec2f, 2> {
    if cells.has_sh == 0u || cells.is_moment == 0u {
        return array(green.sh_motion, ZERO);
    }
    let rigidity = cells.source.love_factor * material_in(cells.source.stratum, cell).rigidity;
    let traction = times(green.source.sh_traction, green.sh_motion);
    return array(cell.k * green.sh_motion, times(traction, reciprocal(rigidity)));
}

// The node's weight, with the cell's unit taken back to the route's.
fn weight_of(node: Node, cell: Cell) -> f32 {
    let for_moment = select(1.0, cell.unit, cells.is_moment != 0u);
    let for_pressure = select(1.0, cell.unit, cells.is_pressure != 0u);
    let for_strain = select(1.0, node.k, cells.is_derivative != 0u);
    return node.area / cell.unit * for_moment * for_pressure * for_strain;
}

@compute @workgroup_size(WORKGROUP)
fn respond(@builtin(global_invocation_id) id: vec3u) {
    let place = id.x / BAND;
    if place >= cells.band.nodes {
        return;
    }
    let node = nodes[node_index(cells.band, place)];
    let unit = node.k + cells.slowest;
    let cell = Cell(id.x % BAND, node.k / unit, unit);
    let green = green_in(cell);

    // The loads whose work is the receiver's U, and its W or its pressure.
    let felt = green.receiver.traction;
    var along_load = Pair(ONE, ZERO);
    if cells.receiver.is_fluid != 0u {
        let material = material_in(cells.receiver.stratum, cell);
        along_load = Pair(ZERO, fluid_u(material, felt.zz, cell.k));
    }
    var down_load = Pair(ZERO, ONE);
    if cells.is_pressure != 0u {
        down_load = Pair(-felt.zx, -felt.zz);
    }
    let along = readings_under(along_load, green, cell);
    let down = readings_under(down_load, green, cell);
    let across = sh_readings(green, cell);

    let weight = weight_of(node, cell);
    for (var index = 0u; index < cells.terms; index++) {
        let low = terms[index].low;
        let high = terms[index].high;
        let sum = low.x * along[0] + low.y * along[1] + low.z * along[2]
            + low.w * down[0] + high.x * down[1] + high.y * down[2]
            + high.z * across[0] + high.w * across[1];
        let at = 2u * BAND * table_row(cells.band, index, place) + cell.lane;
        table[at] = weight * sum.x;
        table[at + BAND] = weight * sum.y;
    }
}
