// Evaluates the nodes of the exact integral for one trace, and adds them to a group of eight bins.
// The twin of nodes.rs and spread.rs in src/synth/exact/cpu.

// One dispatch's share of the work.
struct Spread {
    // Bins in a row.
    length: u32,
    // Paths to each trace.
    paths: u32,
    // Of a group's nodes, this dispatch takes `count` after the first `skip`.
    skip: u32,
    count: u32,
}

struct Node {
    weight: vec2f,
    // Frequency and wavenumber are whole units plus a rest, in Hz and in turns per metre.
    frequency_rest: f32,
    wavenumber_rest: f32,
    frequency: i32,
    wavenumber: i32,
    // Binary logarithm per metre.
    decay: f32,
    // 0 if the node holds for both headings.
    heading: u32,
    // Where the node lies among the bins.
    bin: i32,
    bin_fraction: f32,
}

struct Path {
    // The unit of frequency times the time, and that of wavenumber times the length.
    time_phase: u32,
    length_phase: u32,
    // Of the grid's centre, s.
    time: f32,
    // m.
    length: f32,
    // The polar phase shift.
    turns: f32,
    // Relative to that of the trace's strongest path.
    gain: f32,
    // Nodes with this heading do not take the path.
    excluded_heading: u32,
}

@group(0) @binding(0) var<uniform> spread: Spread;
@group(0) @binding(1) var<storage> nodes: array<Node>;
// The half-open range of nodes that reach each group of bins.
@group(0) @binding(2) var<storage> groups: array<vec2u>;
@group(0) @binding(3) var<storage> paths: array<Path>;
// Two complex bins to an element.
@group(0) @binding(4) var<storage, read_write> bins: array<vec4f>;

// gain · exp(−decay · x) · exp(i(ωt − kx)), with the large part of the phase in wrapping integers.
fn node_value(node: Node, path: Path) -> vec2f {
    let in_time = bitcast<u32>(node.frequency) * path.time_phase;
    let in_space = bitcast<u32>(node.wavenumber) * path.length_phase;
    let rest = node.frequency_rest * path.time - node.wavenumber_rest * path.length;

    let gain = select(path.gain, 0.0, node.heading == path.excluded_heading);
    let size = gain * exp2(node.decay * path.length);
    return size * cis_turns(to_turns(in_time - in_space) + path.turns + rest);
}

@compute @workgroup_size(WORKGROUP)
fn spread_nodes(@builtin(global_invocation_id) id: vec3u, @builtin(workgroup_id) group: vec3u) {
    let first_bin = id.x * BIN_GROUP;
    if first_bin >= spread.length {
        return;
    }

    let first = groups[id.x].x + spread.skip;
    let end = min(groups[id.x].y, first + spread.count);
    var real = mat2x4f();
    var imaginary = mat2x4f();
    for (var index = first; index < end; index++) {
        let node = nodes[index];
        var sum = vec2f();
        for (var path = 0u; path < spread.paths; path++) {
            sum += node_value(node, paths[group.y * spread.paths + path]);
        }
        let value = complex_product(node.weight, sum);

        let offsets = LANES + (f32(i32(first_bin) - node.bin) - node.bin_fraction);
        let weights = mat2x4f(gridding_kernel(offsets), gridding_kernel(offsets + 4.0));
        real += weights * value.x;
        imaginary += weights * value.y;
    }

    if first < end {
        let at = (group.y * spread.length + first_bin) / 2u;
        bins[at] += vec4f(real[0].xy, imaginary[0].xy).xzyw;
        bins[at + 1u] += vec4f(real[0].zw, imaginary[0].zw).xzyw;
        bins[at + 2u] += vec4f(real[1].xy, imaginary[1].xy).xzyw;
        bins[at + 3u] += vec4f(real[1].zw, imaginary[1].zw).xzyw;
    }
}
