//! Draws pictures inside egui's pass, straight from their buffers.

use crate::base::gpu::Access::{Read, Uniform};
use crate::base::gpu::Gpu;
use crate::figure::colour::Rgb;
use crate::figure::style::{Normalize, Style};
use crate::figure::wiggle::CLIP;
use crate::viewer::picture::Picture;
use crate::viewer::view::View;
use egui::{PaintCallback, Rect, Ui};
use std::sync::Arc;

/// Half the width of a wiggle's line, in points.
const HALF_WIDTH: f32 = 0.45;
/// That of filled lobes, as in figures.
const LOBE_OPACITY: f32 = 0.85;

/// How wiggles are drawn. Density takes no notice of it.
#[derive(Clone, Copy)]
pub struct Pen {
    pub ink: Rgb,
    pub fills_lobes: bool,
}

/// `Display` in `shaders/display.wgsl`, which describes each field.
#[derive(Clone, Copy, bytemuck::Pod, bytemuck::Zeroable)]
#[repr(C)]
struct Uniforms {
    colours: [[f32; 4]; 8],
    scale: [f32; 2],
    offset: [f32; 2],
    columns: u32,
    stride: u32,
    rows: u32,
    has_one_level: u32,
    gain: f32,
    swing: f32,
    half_width: f32,
    fill: f32,
}

impl Uniforms {
    /// `zoom` is the pixels in a point.
    fn new(rect: Rect, zoom: f64, view: View, picture: &Picture, style: &Style, pen: Pen) -> Self {
        let shape = picture.shape();
        // Density is addressed by its rows, and wiggles by the pixels that they were spaced for.
        let height = if picture.rows.are_wiggles() { picture.height } else { picture.rows.count() };
        let height = height as f64;

        // The picture's column and row, this far across and down the view.
        let own = picture.view;
        let column = |across| own.time.fraction(view.time.at(across)) * f64::from(shape.columns);
        let row = |down: f64| (1.0 - own.distance.fraction(view.distance.at(1.0 - down))) * height;
        let columns_per_point = (column(1.0) - column(0.0)) / f64::from(rect.width());
        let rows_per_point = (row(1.0) - row(0.0)) / f64::from(rect.height());
        let first_column = column(0.0) - columns_per_point * f64::from(rect.left());
        let first_row = row(0.0) - rows_per_point * f64::from(rect.top());

        let mut colours = style.colours.stops();
        if picture.rows.are_wiggles() {
            let [.., last] = &mut colours;
            *last = pen.ink;
        }
        Self {
            colours: colours.map(opaque),
            scale: [(columns_per_point / zoom) as f32, (rows_per_point / zoom) as f32],
            offset: [first_column as f32, first_row as f32],
            columns: shape.columns,
            stride: shape.stride,
            rows: shape.rows,
            has_one_level: (style.normalize == Normalize::Global).into(),
            gain: style.gain as f32,
            swing: (picture.rows.swing.unwrap_or(0.0) / own.distance.length() * height) as f32,
            half_width: HALF_WIDTH * zoom as f32,
            fill: if pen.fills_lobes { LOBE_OPACITY } else { 0.0 },
        }
    }
}

fn opaque(Rgb(r, g, b): Rgb) -> [f32; 4] {
    [r, g, b, u8::MAX].map(|part| f32::from(part) / f32::from(u8::MAX))
}

fn shader() -> String {
    format!("const CLIP = {CLIP:?};\n{}", include_str!("../../../shaders/display.wgsl"))
}

pub struct Display {
    gpu: Gpu,
    layout: wgpu::BindGroupLayout,
    density: wgpu::RenderPipeline,
    wiggles: wgpu::RenderPipeline,
}

impl Display {
    pub fn new(gpu: &Gpu, format: wgpu::TextureFormat) -> Self {
        let bindings = [Uniform, Read, Read, Read];
        let layout = gpu.layout("display", wgpu::ShaderStages::FRAGMENT, &bindings);
        let module = gpu.shader("display", &shader());

        let pipeline = |entry: &str, blend: Option<wgpu::BlendState>| {
            let target =
                wgpu::ColorTargetState { format, blend, write_mask: wgpu::ColorWrites::ALL };
            gpu.render_pipeline(&module, ["cover", entry], &layout, &[], target)
        };
        let density = pipeline("density", None);
        let wiggles = pipeline("wiggles", Some(wgpu::BlendState::PREMULTIPLIED_ALPHA_BLENDING));
        Self { gpu: gpu.clone(), layout, density, wiggles }
    }

    /// Fills `rect` with the part of `picture` that is in `view`.
    pub fn draw(
        &self,
        ui: &Ui,
        rect: Rect,
        view: View,
        picture: &Picture,
        style: &Style,
        pen: Pen,
    ) {
        if picture.rows.count() == 0 {
            return;
        }
        let uniforms = Uniforms::new(rect, ui.pixels_per_point().into(), view, picture, style, pen);
        let uniforms = self.gpu.uniform("display", &uniforms);
        let buffers = [&uniforms, &picture.planes, &picture.levels, &picture.baselines];

        let pipeline = if picture.rows.are_wiggles() { &self.wiggles } else { &self.density };
        let bindings =
            self.gpu.bind("display", &self.layout, buffers.map(wgpu::Buffer::as_entire_binding));
        let draw = Draw { pipeline: pipeline.clone(), bindings };
        ui.painter().add(PaintCallback { rect, callback: Arc::new(draw) });
    }
}

/// One picture's turn in egui's pass.
pub struct Draw {
    pipeline: wgpu::RenderPipeline,
    bindings: wgpu::BindGroup,
}

impl Draw {
    /// Fills the pass's viewport.
    pub fn record(&self, pass: &mut wgpu::RenderPass<'_>) {
        pass.set_pipeline(&self.pipeline);
        pass.set_bind_group(0, &self.bindings, &[]);
        // One triangle covers the rectangle.
        pass.draw(0..3, 0..1);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::base::gpu::portable;
    use crate::synth::gpu::layout::size_and_offset;
    use std::mem::offset_of;

    #[test]
    fn the_shader_is_portable_and_matches_the_host() {
        let found = size_and_offset(&portable([shader()])[0], "Display", "columns");
        assert_eq!(found, (size_of::<Uniforms>(), offset_of!(Uniforms, columns)));
    }
}
