// Draws the window's text, lines and images: triangles with a colour and a texture.
// All colours are in sRGB with premultiplied alpha, and are blended as they are.

struct Corner {
    @builtin(position) position: vec4f,
    @location(0) place_in_texture: vec2f,
    @location(1) colour: vec4f,
}

@group(0) @binding(0) var image: texture_2d<f32>;
@group(0) @binding(1) var smoothing: sampler;

@vertex
fn place_corner(
    @location(0) position: vec2f,
    @location(1) place_in_texture: vec2f,
    @location(2) colour: vec4f,
) -> Corner {
    return Corner(vec4f(position, 0.0, 1.0), place_in_texture, colour);
}

@fragment
fn shade(corner: Corner) -> @location(0) vec4f {
    return corner.colour * textureSample(image, smoothing, corner.place_in_texture);
}
