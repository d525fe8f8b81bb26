// Draws a picture's planes into the section's rectangle, as density or as wiggles. The picture may
// be for another range than the one in view, while a newer one is on its way.
// The host declares CLIP.

struct Display {
    // Seven steps from −1 to 1, then the envelope's colour. Wiggles use the last as their ink.
    colours: array<vec4f, 8>,
    // From a pixel of the window to a column and a row of the picture.
    scale: vec2f,
    offset: vec2f,
    columns: u32,
    // The cells from row to row.
    stride: u32,
    rows: u32,
    // 1 if every row is drawn relative to the whole picture's level, and 0 if to its own.
    has_one_level: u32,
    gain: f32,
    // For wiggles: the rows that a trace at its level swings,
    swing: f32,
    // half the line's width in pixels,
    half_width: f32,
    // and the opacity of the lobes.
    fill: f32,
}

@group(0) @binding(0) var<uniform> display: Display;
// Every row's resolved part, then every row's squared envelope.
@group(0) @binding(1) var<storage> planes: array<f32>;
// One for each row, then one for the whole picture.
@group(0) @binding(2) var<storage> levels: array<f32>;
// For wiggles: each trace's baseline, then for each row of pixels the nearest trace.
@group(0) @binding(3) var<storage> baselines: array<f32>;

// Keeps the gain of a silent row finite.
const LEAST_LEVEL = 1e-30;
// The opacity of a wiggle where an envelope has widened its line into a band.
const BAND_OPACITY = 0.6;

// One triangle that covers the viewport: (−1, −1), (3, −1) and (−1, 3).
@vertex
fn cover(@builtin(vertex_index) corner: u32) -> @builtin(position) vec4f {
    return vec4f(f32(corner & 1u) * 4.0 - 1.0, f32(corner & 2u) * 2.0 - 1.0, 0.0, 1.0);
}

fn row_gain(row: u32) -> f32 {
    let level = levels[select(row, display.rows, display.has_one_level == 1u)];
    return display.gain / max(level, LEAST_LEVEL);
}

// The whole part of `place`, kept among the indices of `count` items.
fn index_at(place: f32, count: u32) -> u32 {
    return min(u32(max(place, 0.0)), count - 1u);
}

fn resolved_at(row: u32, column: f32) -> f32 {
    return planes[row * display.stride + index_at(column, display.columns)];
}

fn envelope_at(row: u32, column: f32) -> f32 {
    return sqrt(max(resolved_at(row + display.rows, column), 0.0));
}

// The twin of `Palette::shade`.
@fragment
fn density(@builtin(position) pixel: vec4f) -> @location(0) vec4f {
    let place = pixel.xy * display.scale + display.offset;
    let row = index_at(place.y, display.rows);
    let size = vec2f(vec2u(display.columns, display.rows));
    let is_inside = all(place >= vec2f()) && all(place <= size);
    let gain = select(0.0, row_gain(row), is_inside);

    // From 0 to 6 along the colours. Each mix is complete before the next one begins.
    let step = 3.0 + 3.0 * clamp(resolved_at(row, place.x) * gain, -1.0, 1.0);
    var colour = mix(display.colours[0], display.colours[1], saturate(step));
    colour = mix(colour, display.colours[2], saturate(step - 1.0));
    colour = mix(colour, display.colours[3], saturate(step - 2.0));
    colour = mix(colour, display.colours[4], saturate(step - 3.0));
    colour = mix(colour, display.colours[5], saturate(step - 4.0));
    colour = mix(colour, display.colours[6], saturate(step - 5.0));
    return mix(colour, display.colours[7], saturate(envelope_at(row, place.x) * gain));
}

// How much of a pixel one trace covers.
fn ink(trace: u32, place: vec2f) -> f32 {
    let gain = row_gain(trace);
    let values = vec4f(
        resolved_at(trace, place.x),
        resolved_at(trace, place.x - display.scale.x),
        resolved_at(trace, place.x + display.scale.x),
        envelope_at(trace, place.x),
    );

    // All in pixels of the window, upward from the baseline.
    let heights = clamp(values * gain, vec4f(-CLIP), vec4f(CLIP)) * display.swing / display.scale.y;
    let here = heights.x;
    let neighbours = heights.yz;
    let envelope = heights.w;
    let up = (baselines[trace] - place.y) / display.scale.y;

    // Within this pixel's column, the line runs half way to each neighbour.
    let halfway = 0.5 * (here + neighbours);
    let low = min(here, min(halfway.x, halfway.y)) - envelope;
    let high = max(here, max(halfway.x, halfway.y)) + envelope;
    let line = saturate(min(up - low, high - up) + display.half_width + 0.5);

    let lobe = saturate(min(up, here - up) + 0.5) * saturate(here);
    return max(line * mix(1.0, BAND_OPACITY, saturate(envelope)), lobe * display.fill);
}

// A pixel takes ink from the nearest trace, and from the one on each side of that.
@fragment
fn wiggles(@builtin(position) pixel: vec4f) -> @location(0) vec4f {
    let place = pixel.xy * display.scale + display.offset;
    let pixel_rows = arrayLength(&baselines) - display.rows;
    let nearest = u32(baselines[display.rows + index_at(place.y, pixel_rows)]);
    let above = max(nearest, 1u) - 1u;
    let below = min(nearest + 1u, display.rows - 1u);

    let covered = max(ink(nearest, place), max(ink(above, place), ink(below, place)));
    let is_inside = place.x >= 0.0 && place.x <= f32(display.columns);
    return display.colours[7] * select(0.0, covered, is_inside);
}
