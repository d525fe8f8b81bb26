// Draws a picture's planes into the section's rectangle, as density or as wiggles. The picture may
// be for another range than the one in view, while a newer one is on its way.
// The host declares CLIP.

struct Display {
    // Seven steps from −1 to 1, then the envelope's colour. Wiggles use the last as their ink.
    colours: array<vec4f, 8>,
    // From a pixel of the window to a column and a row of the picture.
    scale: vec2f,
    offset: vec2f,
    // The width, the cells from row to row, the rows, and 1 if one level serves them all.
    shape: vec4u,
    gain: f32,
    // For wiggles: the rows that a trace at its level swings, half the line's width in pixels,
    // and the opacity of the lobes.
    swing: f32,
    half_width: f32,
    fill: f32,
}

@group(0) @binding(0) var<uniform> display: Display;
@group(0) @binding(1) var<storage> planes: array<f32>;
@group(0) @binding(2) var<storage> levels: array<f32>;
// For wiggles: each trace's baseline, then for each row of pixels the nearest trace.
@group(0) @binding(3) var<storage> baselines: array<f32>;

@vertex
fn cover(@builtin(vertex_index) corner: u32) -> @builtin(position) vec4f {
    return vec4f(f32(corner & 1u) * 4.0 - 1.0, f32(corner & 2u) * 2.0 - 1.0, 0.0, 1.0);
}

fn row_gain(row: u32) -> f32 {
    return display.gain / max(levels[select(row, display.shape.z, display.shape.w == 1u)], 1e-30);
}

fn resolved_at(row: u32, column: f32) -> f32 {
    return planes[row * display.shape.y + min(u32(max(column, 0.0)), display.shape.x - 1u)];
}

fn envelope_at(row: u32, column: f32) -> f32 {
    return sqrt(max(resolved_at(row + display.shape.z, column), 0.0));
}

// The twin of `Palette::shade`.
@fragment
fn density(@builtin(position) pixel: vec4f) -> @location(0) vec4f {
    let place = pixel.xy * display.scale + display.offset;
    let row = min(u32(max(place.y, 0.0)), display.shape.z - 1u);
    let inside = all(place >= vec2f()) && all(place <= vec2f(display.shape.xz));
    let gain = select(0.0, row_gain(row), inside);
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
    let ends = vec2f(resolved_at(trace, place.x - display.scale.x), resolved_at(trace, place.x + display.scale.x));
    let values = vec4f(resolved_at(trace, place.x), ends, envelope_at(trace, place.x));
    // All in pixels of the window, upward from the baseline.
    let heights = clamp(values * gain, vec4f(-CLIP), vec4f(CLIP)) * display.swing / display.scale.y;
    let up = (baselines[trace] - place.y) / display.scale.y;
    let halfway = 0.5 * (heights.x + heights.yz);
    let low = min(heights.x, min(halfway.x, halfway.y)) - heights.w;
    let high = max(heights.x, max(halfway.x, halfway.y)) + heights.w;
    let line = saturate(min(up - low, high - up) + display.half_width + 0.5);
    let lobe = saturate(min(up, heights.x - up) + 0.5) * saturate(heights.x);
    return max(line * mix(1.0, 0.6, saturate(heights.w)), lobe * display.fill);
}

@fragment
fn wiggles(@builtin(position) pixel: vec4f) -> @location(0) vec4f {
    let place = pixel.xy * display.scale + display.offset;
    let rows = arrayLength(&baselines) - display.shape.z;
    let nearest = u32(baselines[display.shape.z + min(u32(max(place.y, 0.0)), rows - 1u)]);
    let last = display.shape.z - 1u;
    let cover = max(ink(nearest, place), max(ink(max(nearest, 1u) - 1u, place), ink(min(nearest + 1u, last), place)));
    return display.colours[7] * select(0.0, cover, place.x >= 0.0 && place.x <= f32(display.shape.x));
}
