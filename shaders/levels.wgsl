// The level that each row of a picture is drawn relative to: the twin of `trace_level`, less the
// guard against spikes, which synthetics do not need. The host declares PEAK_OVER_MEAN.

struct Shape {
    columns: u32,
    // The cells from row to row: a multiple of four.
    stride: u32,
    rows: u32,
    padding: u32,
}

@group(0) @binding(0) var<uniform> shape: Shape;
// Every row's resolved part, then every row's squared envelope.
@group(0) @binding(1) var<storage> planes: array<vec4f>;
// One for each row, then one for the whole picture.
@group(0) @binding(2) var<storage, read_write> levels: array<f32>;

// Weighs an envelope as the sinusoid under it would weigh: Σ|sin|³ / Σsin² = 8/(3π).
const SINUSOID = 0.849;
// Floors that keep a silent row from dividing by zero.
const LEAST_SIZE = 1e-30;
const LEAST_SUM = 1e-9;

// The picture's level is judged from at most this many rows, since one invocation does it.
const SAMPLED_ROWS = 60u;
// One in this many of them is stronger, and may clip.
const ROWS_PER_STRONGER = 20u;
// Above any level: nearly the greatest f32.
const ABOVE_ALL = 3e38;

// PEAK_OVER_MEAN · Σ|v|³ / Σv², for one row.
@compute @workgroup_size(WORKGROUP)
fn row_levels(@builtin(global_invocation_id) id: vec3u) {
    let row = id.x;
    if row >= shape.rows {
        return;
    }
    let quads = shape.stride / 4u;

    // Σv² and Σ|v|³ are kept relative to the greatest size so far, so that cubes cannot underflow.
    var greatest = LEAST_SIZE;
    var sums = vec2f();
    for (var quad = 0u; quad < quads; quad++) {
        let at = row * quads + quad;
        let envelopes = sqrt(max(planes[at + shape.rows * quads], vec4f()));
        let is_in_row = vec4u(4u * quad) + vec4u(LANES) < vec4u(shape.columns);
        let sizes = select(vec4f(), abs(planes[at]) + SINUSOID * envelopes, is_in_row);

        let top = max(greatest, max(max(sizes.x, sizes.y), max(sizes.z, sizes.w)));
        let shrink = greatest / top;
        let scaled = sizes / top;
        let terms = vec2f(dot(scaled, scaled), dot(scaled * scaled, scaled));
        sums = sums * shrink * shrink * vec2f(1.0, shrink) + terms;
        greatest = top;
    }

    let squares = max(sums.x, LEAST_SUM);
    let cubes = max(sums.y, LEAST_SUM);
    levels[row] = greatest * PEAK_OVER_MEAN * cubes / squares;
}

// The twin of `section_level`. Each round steps down to the next weaker of the sampled rows.
@compute @workgroup_size(WORKGROUP)
fn picture_level(@builtin(global_invocation_id) id: vec3u) {
    if id.x > 0u {
        return;
    }
    let count = min(shape.rows, SAMPLED_ROWS);
    var level = ABOVE_ALL;
    for (var rank = 0u; rank <= count / ROWS_PER_STRONGER; rank++) {
        var next = 0.0;
        for (var sample = 0u; sample < count; sample++) {
            // The middle row of each of `count` equal bands.
            let candidate = levels[(2u * sample + 1u) * shape.rows / (2u * count)];
            next = max(next, select(0.0, candidate, candidate < level));
        }
        level = select(level, next, next > 0.0);
    }
    levels[shape.rows] = level;
}
