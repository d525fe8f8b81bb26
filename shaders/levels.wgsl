// The level that each row of a picture is drawn relative to: the twin of `trace_level`, less the
// guard against spikes, which synthetics do not need. The host declares PEAK_OVER_MEAN.

// The width, the cells from row to row, and the rows.
@group(0) @binding(0) var<uniform> shape: vec4u;
// Every row's resolved part, then every row's squared envelope.
@group(0) @binding(1) var<storage> planes: array<vec4f>;
// One for each row, then one for the whole picture.
@group(0) @binding(2) var<storage, read_write> levels: array<f32>;

// Weighs an envelope as the sinusoid under it would weigh.
const SINUSOID = 0.849;
const SAMPLED_ROWS = 60u;

@compute @workgroup_size(WORKGROUP)
fn row_levels(@builtin(global_invocation_id) id: vec3u) {
    if id.x >= shape.z {
        return;
    }
    let quads = shape.y / 4u;
    // Sums are kept relative to the greatest size so far, so that cubes cannot underflow.
    var greatest = 1e-30;
    var sums = vec2f();
    for (var quad = 0u; quad < quads; quad++) {
        let at = id.x * quads + quad;
        let both = abs(planes[at]) + SINUSOID * sqrt(max(planes[at + shape.z * quads], vec4f()));
        let sizes = select(vec4f(), both, vec4u(4u * quad) + vec4u(LANES) < vec4u(shape.x));
        let top = max(greatest, max(max(sizes.x, sizes.y), max(sizes.z, sizes.w)));
        let shrink = greatest / top;
        let scaled = sizes / top;
        sums = sums * shrink * shrink * vec2f(1.0, shrink) + vec2f(dot(scaled, scaled), dot(scaled * scaled, scaled));
        greatest = top;
    }
    levels[id.x] = greatest * PEAK_OVER_MEAN * max(sums.y, 1e-9) / max(sums.x, 1e-9);
}

// The twin of `section_level`: a twentieth of the rows are stronger.
@compute @workgroup_size(WORKGROUP)
fn picture_level(@builtin(global_invocation_id) id: vec3u) {
    if id.x > 0u {
        return;
    }
    let count = min(shape.z, SAMPLED_ROWS);
    var level = 3e38;
    for (var rank = 0u; rank <= count / 20u; rank++) {
        var next = 0.0;
        for (var sample = 0u; sample < count; sample++) {
            let candidate = levels[(2u * sample + 1u) * shape.z / (2u * count)];
            next = max(next, select(0.0, candidate, candidate < level));
        }
        level = select(level, next, next > 0.0);
    }
    levels[shape.z] = level;
}
