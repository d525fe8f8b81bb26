// The sum over k. An invocation adds a run of nodes for four receivers and eight frequencies.
// The twin of src/synth/complete/cpu/hankel.rs.

struct Run {
    // The nodes of this dispatch, counted within each band.
    first_node: u32,
    end_node: u32,
    // The nodes and the quads of receivers that the Bessel functions were made for.
    nodes: u32,
    quads: u32,
    terms: u32,
    sensors: u32,
    // The index of the first of these bands' frequencies, and the count of all.
    first_frequency: u32,
    frequencies: u32,
}

@group(0) @binding(0) var<uniform> run: Run;
@group(0) @binding(1) var<storage> bands: array<Band>;
@group(0) @binding(2) var<storage> terms: array<Term>;
@group(0) @binding(3) var<storage> table: array<vec4f>;
@group(0) @binding(4) var<storage> bessels: array<vec4f>;
// By quad, then sensor, then frequency.
@group(0) @binding(5) var<storage, read_write> sums: array<Quad>;

// The quads of frequencies in each half of a row of the table.
const ROW_QUADS = BAND / 4u;

// A column for each of four frequencies.
fn outer(column: vec4f, row: vec4f) -> mat4x4f {
    return mat4x4f(column * row.x, column * row.y, column * row.z, column * row.w);
}

fn add_one(at: u32, re: vec4f, im: vec4f) {
    sums[at] = Quad(sums[at].re + re, sums[at].im + im);
}

fn add_four(at: u32, re: mat4x4f, im: mat4x4f) {
    add_one(at, re[0], im[0]);
    add_one(at + 1u, re[1], im[1]);
    add_one(at + 2u, re[2], im[2]);
    add_one(at + 3u, re[3], im[3]);
}

// A workgroup has one half of one band for one sensor, so it reads the table in step.
@compute @workgroup_size(WORKGROUP)
fn hankel(@builtin(global_invocation_id) id: vec3u, @builtin(workgroup_id) team: vec3u) {
    if id.x >= run.quads {
        return;
    }
    let sensor = team.y % run.sensors;
    let half_band = team.y / run.sensors;
    let band = bands[half_band / 2u];
    let end = min(run.end_node, band.nodes);

    var re_low: mat4x4f;
    var re_high: mat4x4f;
    var im_low: mat4x4f;
    var im_high: mat4x4f;
    for (var index = 0u; index < run.terms; index++) {
        if terms[index].sensor != sensor {
            continue;
        }
        let plane = terms[index].order * run.nodes;
        for (var place = run.first_node; place < end; place++) {
            let receivers = bessels[(plane + node_index(band, place)) * run.quads + id.x];
            let at = 2u * (ROW_QUADS * table_row(band, index, place) + half_band % 2u);
            re_low += outer(receivers, table[at]);
            re_high += outer(receivers, table[at + 1u]);
            im_low += outer(receivers, table[at + ROW_QUADS]);
            im_high += outer(receivers, table[at + ROW_QUADS + 1u]);
        }
    }

    let frequency = run.first_frequency + half_band * BAND / 2u;
    let at = (id.x * run.sensors + sensor) * run.frequencies + frequency;
    add_four(at, re_low, im_low);
    add_four(at + 4u, re_high, im_high);
}
