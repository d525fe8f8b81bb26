//! Draws pictures inside egui's pass, straight from their buffers.

use super::picture::Picture;
use super::view::View;
use crate::base::gpu::Access::{Read, Uniform};
use crate::base::gpu::Gpu;
use crate::figure::colour::Rgb;
use crate::figure::style::{Normalize, Style};
use crate::figure::wiggle::CLIP;

/// `Display` in `shaders/display.wgsl`.
#[derive(Clone, Copy, bytemuck::Pod, bytemuck::Zeroable)]
#[repr(C)]
struct Uniforms {
    colours: [[f32; 4]; 8],
    scale: [f32; 2],
    offset: [f32; 2],
    shape: [u32; 4],
    gain: f32,
    swing: f32,
    half_width: f32,
    fill: f32,
}

fn shader() -> String {
    format!("const CLIP = {CLIP:?};\n{}", include_str!("../../shaders/display.wgsl"))
}

pub struct Display {
    gpu: Gpu,
    layout: wgpu::BindGroupLayout,
    /// For density, and for wiggles.
    pipelines: [wgpu::RenderPipeline; 2],
}

struct Draw(wgpu::RenderPipeline, wgpu::BindGroup);

impl egui_wgpu::CallbackTrait for Draw {
    fn paint(
        &self,
        _: egui::PaintCallbackInfo,
        pass: &mut wgpu::RenderPass<'static>,
        _: &egui_wgpu::CallbackResources,
    ) {
        pass.set_pipeline(&self.0);
        pass.set_bind_group(0, &self.1, &[]);
        pass.draw(0..3, 0..1);
    }
}

impl Display {
    pub fn new(gpu: &Gpu, format: wgpu::TextureFormat) -> Self {
        let (layout, module) = (
            gpu.layout("display", wgpu::ShaderStages::FRAGMENT, &[Uniform, Read, Read, Read]),
            gpu.shader("display", &shader()),
        );
        let pipeline = |(entry, blend)| {
            gpu.device.create_render_pipeline(&wgpu::RenderPipelineDescriptor {
                label: Some(entry),
                layout: Some(&gpu.pipeline_layout(entry, &layout)),
                vertex: wgpu::VertexState {
                    module: &module,
                    entry_point: Some("cover"),
                    compilation_options: Default::default(),
                    buffers: &[],
                },
                fragment: Some(wgpu::FragmentState {
                    module: &module,
                    entry_point: Some(entry),
                    compilation_options: Default::default(),
                    targets: &[Some(wgpu::ColorTargetState {
                        format,
                        blend,
                        write_mask: wgpu::ColorWrites::ALL,
                    })],
                }),
                primitive: Default::default(),
                depth_stencil: None,
                multisample: Default::default(),
                multiview_mask: None,
                cache: None,
            })
        };
        let pipelines =
            [("density", None), ("wiggles", Some(wgpu::BlendState::PREMULTIPLIED_ALPHA_BLENDING))]
                .map(pipeline);
        Self { gpu: gpu.clone(), layout, pipelines }
    }

    /// Draws the part of `picture` that is in `view`. Wiggles take `ink`, with lobes if `filled`.
    pub fn draw(
        &self,
        ui: &egui::Ui,
        rect: egui::Rect,
        view: View,
        picture: &Picture,
        style: &Style,
        (ink, filled): (Rgb, bool),
    ) {
        let ([columns, stride, rows], zoom) = (picture.shape(), f64::from(ui.pixels_per_point()));
        if rows == 0 {
            return;
        }
        let height =
            if picture.rows.swing.is_some() { picture.height as f64 } else { f64::from(rows) };
        let column =
            |fraction| picture.view.time.fraction(view.time.at(fraction)) * f64::from(columns);
        let row = |fraction: f64| {
            (1.0 - picture.view.distance.fraction(view.distance.at(1.0 - fraction))) * height
        };
        let scale = [
            (column(1.0) - column(0.0)) / f64::from(rect.width()),
            (row(1.0) - row(0.0)) / f64::from(rect.height()),
        ];
        let mut colours = style.colours.stops();
        colours[7] = picture.rows.swing.map_or(colours[7], |_| ink);
        let uniforms = Uniforms {
            colours: colours.map(|Rgb(r, g, b)| [r, g, b, 255].map(|part| f32::from(part) / 255.0)),
            scale: scale.map(|scale| (scale / zoom) as f32),
            offset: [
                column(0.0) - scale[0] * f64::from(rect.left()),
                row(0.0) - scale[1] * f64::from(rect.top()),
            ]
            .map(|offset| offset as f32),
            shape: [columns, stride, rows, (style.normalize == Normalize::Global).into()],
            gain: style.gain as f32,
            swing: (picture.rows.swing.unwrap_or(0.0) / picture.view.distance.length() * height)
                as f32,
            half_width: 0.45 * zoom as f32,
            fill: if filled { 0.85 } else { 0.0 },
        };
        let buffers = [
            &self.gpu.uniform("display", &uniforms),
            &picture.planes,
            &picture.levels,
            &picture.baselines,
        ];
        let draw = Draw(
            self.pipelines[usize::from(picture.rows.swing.is_some())].clone(),
            self.gpu.bind("display", &self.layout, &buffers),
        );
        ui.painter().add(egui_wgpu::Callback::new_paint_callback(rect, draw));
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn the_windows_shaders_validate_and_match_the_host() {
        let modules = [super::shader(), crate::viewer::picture::levels_shader()]
            .map(|source| crate::base::gpu::validated(&source));
        let (_, display) = modules[0]
            .types
            .iter()
            .find(|(_, each)| each.name.as_deref() == Some("Display"))
            .unwrap();
        let naga::TypeInner::Struct { members, span } = &display.inner else { panic!() };
        assert_eq!(
            (*span as usize, members[3].offset as usize),
            (size_of::<super::Uniforms>(), std::mem::offset_of!(super::Uniforms, shape))
        );
    }
}
